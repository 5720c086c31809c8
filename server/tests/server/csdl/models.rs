//! Files that can't be served, and real models in `$CONFORMANCE_DIR`.

use std::fs;

use leptos_dataset_server::{Product, Server};

use super::{DEPOT, server};
use crate::{client::Client, conformance::cases, scratch::Scratch};

#[test]
fn a_bad_file_is_named_with_its_fault() {
    let (scratch, model) = (Scratch::new(), fs::read_to_string(DEPOT).unwrap());
    let file = scratch.0.join("model.xml");
    let problem = |product| server(&file, product).router().unwrap_err();
    assert!(problem(None).contains("model.xml"));
    for (text, fault) in [
        ("{}".into(), "it is not XML"),
        ("<html/>".into(), "its root is <html>"),
        ("<a>".repeat(10_000), "nested too deeply"),
        ("<a>\n</b>".into(), "line 2 is not well-formed"),
        (model.replace("</edmx:Edmx>", ""), "<Edmx> is never closed"),
        (model.replace("\"4.0\"", "\"1.0\""), "only OData 4"),
        (model.replace("Type=\"d.Care\"", "Type=\"d.X\""), "Depot.Route: the type Depot.X is not"),
        (model.replace("BaseType=\"d.Size\"", "BaseType=\"d.Box\""), "form a circle"),
        (
            model.replace("<PropertyRef Name=\"Name\"/>", ""),
            "Routes: its type Depot.Route has no key",
        ),
        (model.replace("EntityContainer", "Other"), "no entity set"),
    ] {
        fs::write(&file, text).unwrap();
        assert!(problem(None).contains(fault), "{}", problem(None));
    }
    fs::write(&file, model).unwrap();
    assert!(problem(Some(Product::BusinessCentral)).contains("'companies' or 'Company'"));
    let alone = Server { product: Some(Product::AspNet), ..Server::default() };
    assert!(alone.router().unwrap_err().contains("--csdl"));
}

/// Lists a set, finds its first and second rows by their ids, and writes to them. Returns whether the
/// model lets it be listed.
async fn visit(service: &Client, path: &str) -> bool {
    let list = service.get(path).await;
    if list.text.contains("The model rules out") {
        return false;
    }
    let ids = service.get(&format!("{path}/$ref")).await.is(200).json;
    let ids = ids["value"].as_array().cloned().unwrap_or(vec![ids]);
    assert!(list.status == 200 && !ids.is_empty(), "{path}: {}", list.text);
    let anywhere = service.at("").with("If-Match", "*");
    for id in ids.iter().take(2).map(|id| id["@odata.id"].as_str().unwrap()) {
        for reply in
            [anywhere.get(&format!("{id}?$expand=*")).await, anywhere.patch(id, "{}").await]
        {
            let is_ruled_out = reply.text.contains("The model rules out");
            assert!(reply.status == 200 || is_ruled_out, "{id}: {}", reply.text);
        }
    }
    true
}

#[tokio::test]
async fn every_set_of_the_real_models_is_served() {
    let Some(dir) = cases("") else { return };
    let pages = "services/business-central.xml";
    for (file, product, prefix, listed) in [
        ("services/aspnet.xml", None, "", 11),
        ("services/sap-cap.xml", None, "", 49),
        ("services/sap-rap.xml", None, "", 4),
        (pages, None, "", 167),
        (pages, Some(Product::BusinessCentral), "Company('K1')/", 166),
        ("csdl/Northwind.xml", None, "", 26),
        ("csdl/TripPin.xml", None, "", 5),
        ("csdl/annotations.xml", None, "", 7),
        ("csdl/csdl-16.1.xml", None, "", 5),
        ("csdl/special-characters.xml", None, "", 1),
    ] {
        let service = Client::of(server(dir.join(file), product)).at("/csdl/");
        let names: Vec<String> =
            serde_json::from_value(service.get("").await.column("value", "url")).unwrap();
        let mut count = 0;
        for name in names.iter().filter(|name| product.is_none() || *name != "Company") {
            let name = percent_encoding::utf8_percent_encode(name, percent_encoding::CONTROLS);
            count += usize::from(visit(&service, &format!("{prefix}{name}")).await);
        }
        assert_eq!(count, listed, "{file}");
    }
}

#[tokio::test]
async fn business_centrals_own_pages_take_its_habits() {
    let Some(file) = cases("services/business-central.xml") else { return };
    let company =
        Client::of(server(file, Some(Product::BusinessCentral))).at("/csdl/Company('K1')/");
    let made = company.post("salesDocuments", "{}").await.is(201).has(r#""number":"""#);
    let document = company.at(made.header("location"));
    document.post("/salesDocumentsworkflowSalesDocumentLines", "{}").await.is(201);
    document.patch("", "{}").await.is(400).has("BadRequest_InvalidToken");
}
