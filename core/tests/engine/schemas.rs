//! Which schemas are read, when, and where they are kept.

use crate::rig::*;

fn sets_read(tab: &Tab) -> Vec<String> {
    tab.net.sent(Call::Schema).iter().map(|sent| resource(&sent.request).to_owned()).collect()
}

#[test]
fn a_referenced_sets_schema_waits_for_a_query_or_a_path_through_it() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = site.tab(|_| {});
        tab.load(tab.root, key(101)).await.unwrap();
        tab.edit(tab.top, "Customer", guid(3002)).await;
        assert_eq!(tab.shown(tab.top, "Customer"), "Chef's A&B + #1");
        assert_eq!(sets_read(&tab), ["Crm_Sales_SalesOrders", "Crm_Sales_SalesOrderLines"]);

        tab.net.forget();
        tab.query(Query::new(Graph::new(site.products()))).await.unwrap();
        tab.also(Graph::new(site.orders()).property("Customer.Number"), key(101)).await;
        assert_eq!(sets_read(&tab), ["General_Products_Products", "Crm_Sales_Customers"]);
    });
}

#[test]
fn the_schemas_of_one_level_are_read_together_within_the_request_limit() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let graph = site.order_graph().properties(["Customer.Number", "UserStatus.UserStatusName"]);
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        tab.load(tab.root, key(101)).await.unwrap();
        let sent = tab.net.sent(Call::Schema);
        assert_eq!(sent.len(), 4);
        assert!(sent[1..].iter().all(|it| it.at == sent[1].at && it.status == Some(200)));
    });
}

#[test]
fn a_cache_spares_later_pages_every_schema_until_it_is_cleared() {
    on_all(async |site| {
        let cache = SchemaCache::new();
        let reads = async |cache: Option<&SchemaCache>| {
            let tab = site.tab(|config| config.schemas = cache.cloned());
            tab.load(tab.root, key(102)).await.unwrap();
            tab.net.count(Call::Schema)
        };
        let first = reads(Some(&cache)).await;
        assert!(first > 0);
        assert_eq!((reads(Some(&cache)).await, reads(None).await), (0, first));

        // A page of the user who signed out must not fill the next user's cache.
        cache.clear();
        let old = site.tab(|config| config.schemas = Some(cache.clone()));
        cache.clear();
        old.load(old.root, key(101)).await.unwrap();
        assert_eq!(reads(Some(&cache)).await, first);
    });
}

#[test]
fn a_cache_keeps_services_apart() {
    run(async {
        let cache = SchemaCache::new();
        for service in [Service::Workflow, Service::Plain, Service::ErpNet] {
            let site = Site::new(service, Settings::default());
            let tab = site.open_with(|config| config.schemas = Some(cache.clone())).await;
            assert_eq!(tab.total(), "82");
        }
    });
}

#[test]
fn a_site_with_no_currentmodel_is_read_from_metadata_once() {
    let settings = Settings { no_currentmodel: true, ..Settings::default() };
    on_variants_of(&[Service::ErpNet], settings, async |site| {
        let cache = SchemaCache::new();
        let tab = site.open_real(101, |config| config.schemas = Some(cache.clone())).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.add_line(404, 10);
        tab.flush().await.unwrap();
        let total = tab.shown(tab.top, "TotalLineAmount");
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0, 10.0]);
        assert_eq!(tab.shown(tab.top, "TotalLineAmount"), total);
        assert!(site.open_real(112, |_| {}).await.lock(tab.top).is_some());

        let next = site.tab(|config| config.schemas = Some(cache.clone()));
        next.load(next.root, key(102)).await.unwrap();
        assert_eq!(next.net.count(Call::Schema), 0);
    });
}

#[test]
fn a_misspelt_set_does_not_bring_the_poorer_schemas_in() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = site.tab(|_| {});
        let error = tab.schema("Crm_Sales_Orders").await.unwrap_err();
        assert!(error.to_string().contains("Crm_Sales_Orders"), "{error}");
        let orders = tab.schema(site.orders()).await.unwrap();
        assert!(orders.field("Notes").unwrap().is_obsolete());
    });
}
