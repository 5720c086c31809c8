//! The metadata of real services, served with generated rows.

use super::*;
use crate::cases;

/// Every field that a generated page could show.
fn fields(graph: Graph, schema: &EntitySchema) -> Graph {
    let shows = |field: &&Field| {
        field.kind() != FieldKind::Collection && field.visibility() != FieldVisibility::Never
    };
    graph.properties(schema.fields().filter(shows).map(Field::name))
}

/// Reads a page of each set, searches it, and opens its first record with its collections.
fn open_every_set(file: &str, product: Option<Product>, plain: Plain) {
    let Some(document) = cases::read(&format!("services/{file}")) else { return };
    let mock = Mock::of_model(&format!("{product:?}-{file}"), &document, product);
    run(async {
        let tab = mock.tab(plain, Graph::default());
        for schema in syntax::read_csdl(&document).unwrap() {
            let (set, schema) = (schema.set(), tab.schema(schema.set()).await.unwrap());
            let mut graph = fields(Graph::new(set), &schema);
            let page = tab.query(Query::new(graph.clone()).top(2).count()).await;
            let page = page.unwrap_or_else(|error| panic!("{set}: {error}"));
            if let Err(error) = tab.query(all(set).search("a b").top(2)).await {
                assert_eq!(
                    (error.kind(), error.status()),
                    (ErrorKind::Unsupported, None),
                    "{error}"
                );
            }
            for list in
                schema.fields().filter(|field| field.kind() == FieldKind::Collection).take(8)
            {
                let rows = tab.schema(list.target().unwrap()).await.unwrap();
                graph = graph.collection(list.name(), |row| fields(row, &rows));
            }
            let root = tab.add_root(graph);
            let loaded = tab.load(root, page.records()[0].key().clone()).await;
            loaded.unwrap_or_else(|error| panic!("{set}: {error}"));
            tab.release_root(root);
        }
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn every_set_of_an_asp_net_service_opens() {
    open_every_set("aspnet.xml", None, Plain::new("/csdl/"));
    open_every_set("aspnet.xml", Some(Product::AspNet), Plain::asp_net("/csdl/"));
}

#[test]
fn every_set_of_business_centrals_pages_opens() {
    let plain = Plain::business_central("/csdl/").company("K1");
    open_every_set("business-central.xml", Some(Product::BusinessCentral), plain);
}

#[test]
fn every_set_of_two_sap_services_opens() {
    open_every_set("sap-cap.xml", None, Plain::new("/csdl/"));
    open_every_set("sap-rap.xml", None, Plain::new("/csdl/"));
}
