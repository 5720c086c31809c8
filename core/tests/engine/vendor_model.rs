//! ERP.net's documented model, from the conformance folder.

use crate::{cases, rig::*};

const ORDERS: &str = "Crm_Sales_SalesOrders";
const PRODUCTS: &str = "General_Products_Products";

/// A tab on a service that has the vendor's schemas and takes every write.
fn on_model(graph: Graph, test: impl AsyncFn(Tab)) {
    if cases::read(&format!("erpnet-model/{ORDERS}.json")).is_none() {
        return;
    }
    run(async {
        let net = Network::answering(|request| match (request.method(), resource(request)) {
            (_, set) if request.url().contains("/currentmodel/") => {
                ok(&cases::read(&format!("erpnet-model/{set}.json")).unwrap())
            }
            (_, "BeginTransaction") => ok(&guid(7)),
            ("POST", _) => ok(&format!(r#"{{"Id":"{}"}}"#, guid(2))),
            ("PATCH", _) => Response::new(204, ""),
            _ => ok(r#"{"PaymentDueDate":"2020-05-08T00:00:00Z"}"#),
        });
        let protocol = ErpNet::new("/api/domain/odata").long_poll(false).into();
        test(Tab::new(protocol, net, graph, |_| {}).loaded(key(1)).await).await
    });
}

#[test]
fn an_inherited_child_is_bound_to_the_base_set() {
    on_model(Graph::new(ORDERS).properties(["Comments", "Lines"]), async |tab| {
        for (collection, name, set) in [
            ("Comments", "Document", "General_Documents_Documents"),
            ("Lines", "SalesOrder", ORDERS),
        ] {
            tab.net.forget();
            tab.add(tab.top, collection).unwrap();
            tab.settle().await;
            let body = format!(r#"{{"{name}@odata.bind":"{set}({})"}}"#, guid(1));
            assert_eq!(tab.net.bodies(Call::Create), [body]);
        }
    });
}

#[test]
fn a_child_with_no_flag_takes_its_one_reference_to_the_owner_and_none_is_guessed() {
    on_model(Graph::new(PRODUCTS).property("Relations"), async |tab| {
        let products = tab.schema(PRODUCTS).await.unwrap();
        for (name, parent) in
            [("Prices", Some("Product")), ("Lots", Some("Product")), ("Relations", None)]
        {
            let collection = products.field(name).unwrap();
            let rows = tab.schema(collection.target().unwrap()).await.unwrap();
            assert_eq!(rows.parent_reference(&products, collection).map(Field::name), parent);
        }
        tab.add(tab.top, "Relations").unwrap();
        tab.settle().await;
        assert_eq!(tab.net.bodies(Call::Update)[0], r#"{"Relations":[{}]}"#);
    });
}

#[test]
fn a_row_that_is_nested_in_its_owner_is_found_and_saved() {
    let Some(folder) = std::env::var_os("CONFORMANCE_DIR") else { return };
    run(async {
        let site = Site::of_model(std::path::Path::new(&folder).join("erpnet-model"));
        let graph = Graph::new(PRODUCTS).collection("Relations", |row| row.property("Notes"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        let first = tab.query(Query::new(Graph::new(PRODUCTS)).top(1)).await.unwrap();
        let tab = tab.loaded(first.records()[0].key()).await;
        let before = tab.rows(tab.top, "Relations").unwrap().len();
        let row = tab.add(tab.top, "Relations").unwrap();
        tab.put(row, "Notes", "Nested");
        tab.commit().await.unwrap();
        assert_eq!(tab.rows(tab.top, "Relations").unwrap()[before..], [row]);
        assert_eq!((tab.shown(row, "Notes").as_str(), tab.is_new(row)), ("Nested", false));
    });
}

#[test]
fn only_a_documents_state_locks_and_a_due_date_is_not_shifted() {
    on_model(Graph::new(ORDERS).property("PaymentDueDate"), async |tab| {
        assert!(tab.field(tab.top, "PaymentDueDate").unwrap().unwrap().is_wall_clock());
        tab.net.always(Call::Read, Fault::answer(200, r#"{"State":"Closed"}"#));
        let statuses = Graph::new("Systems_Documents_DocumentTypeUserStatuses").property("State");
        let status = tab.also(statuses, key(3)).await;
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(
            (tab.lock(tab.top), tab.lock(status)),
            (Some(Lock::State("Closed".into())), None)
        );
        tab.net.heal();
        tab.net.always(Call::Read, Fault::answer(200, r#"{"State":"New","ReadOnly":true}"#));
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(tab.lock(tab.top), Some(Lock::ReadOnly));
    });
}
