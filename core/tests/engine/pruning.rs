//! A pruned graph leaves out what the service does not show to this user.

use crate::rig::*;

fn generous(site: &Site) -> Graph {
    site.order_graph()
        .properties(["Margin", "Customer.Rating", "Agent.Name"])
        .collection("Lines", |line| line.property("Cost").order_by("Cost"))
        .collection("Audits", |audit| audit.property("Text"))
}

#[test]
fn a_path_that_the_schema_lacks_is_empty_and_no_error() {
    on_all(async |site| {
        let tab = Tab::new(site.protocol(), site.network(), generous(&site).pruned(), |_| {});
        let tab = tab.loaded(key(101)).await;
        for path in ["Margin", "Customer.Rating", "Agent.Name", "Audits", "Lines.Cost"] {
            assert!(tab.is_pruned(tab.top, path), "{path}");
            assert_eq!(tab.value(tab.top, path), Ok(Value::Null));
            assert_eq!(tab.field(tab.top, path), Ok(None));
            assert_eq!(tab.set(tab.top, path, 1.into()).await.unwrap_err().kind(), ErrorKind::Path);
        }
        assert!(tab.is_pruned(tab.line(0), "Cost") && !tab.is_pruned(tab.top, "Lines.Quantity"));
        assert_eq!(tab.rows(tab.top, "Audits"), Ok(Vec::new()));
        let unnamed = tab.value(tab.top, "RequiredDeliveryDate").unwrap_err();
        assert!(unnamed.to_string().contains("add it to the graph"), "{unnamed}");

        tab.put(tab.line(0), "Quantity", 3);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn without_the_option_it_is_an_error_and_a_filter_is_never_pruned() {
    on_all(async |site| {
        let tab = Tab::new(site.protocol(), site.network(), generous(&site), |_| {});
        assert_eq!(tab.load(tab.root, key(101)).await.unwrap_err().kind(), ErrorKind::Path);
        let graph = Graph::new(site.orders()).properties(["DocumentNo", "Margin"]).pruned();
        let page = tab.query(Query::new(graph.clone()).order_by("Margin")).await.unwrap();
        assert_eq!(page.columns().map(|(path, _)| path).collect::<Vec<_>>(), ["DocumentNo"]);
        let filtered = tab.query(Query::new(graph).filter(Filter::ge("Margin", 1))).await;
        assert_eq!(filtered.unwrap_err().kind(), ErrorKind::Path);
    });
}

#[test]
fn a_collection_whose_set_the_service_will_not_describe_is_pruned_but_not_after_an_outage() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = Tab::new(site.protocol(), site.network(), site.order_graph().pruned(), |_| {});
        tab.schema(site.orders()).await.unwrap();
        tab.net.always(Call::Schema, Fault::LoseRequest);
        assert_eq!(tab.load(tab.root, key(101)).await.unwrap_err().kind(), ErrorKind::Network);
        tab.net.heal();
        tab.net.next(Call::Schema, Fault::answer(403, ""));
        tab.load(tab.root, key(101)).await.unwrap();
        assert!(tab.is_pruned(tab.top, "Lines"));
    });
}
