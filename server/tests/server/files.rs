use std::fs;

use leptos_dataset_server::Server;
use rusqlite::Connection;
use serde_json::Map;

use crate::{
    client::{Client, ERPNET},
    scratch::Scratch,
};

impl Scratch {
    fn server(&self) -> Server {
        Server { db: Some(self.0.join("sales.db")), ..Server::default() }
    }

    fn sql(&self, sql: &str) {
        Connection::open(self.0.join("sales.db")).unwrap().execute_batch(sql).unwrap();
    }
}

async fn everything(client: &Client) -> String {
    let path = "Crm_Sales_SalesOrders?$select=*&$expand=Customer($expand=Party),Contact,Lines($expand=Product)";
    client.at(ERPNET).get(path).await.is(200).text
}

#[tokio::test]
async fn commits_survive_a_restart_and_drafts_do_not() {
    let scratch = Scratch::new();
    let draft = Client::of(scratch.server()).at("/api/").workflow().await;
    draft.patch("SalesOrderLine(~201)", r#"{"UnitPrice":1.17348}"#).await.is(200);
    draft.patch("OrderContact(~103)", r#"{"Name":"Site office","Phone":null}"#).await.is(200);
    draft.delete("SalesOrder(~102)").await.is(204);
    draft.post("workflow/commit", "").await.is(200);
    draft.patch("SalesOrder(~101)", r#"{"Notes":"unsaved"}"#).await.is(200);
    let before = everything(&draft).await;
    drop(draft);
    assert!(before.contains("1.17348") && before.contains("Site office"));
    assert!(!before.contains("SO-1002") && !before.contains("unsaved"));
    assert_eq!(everything(&Client::of(scratch.server())).await, before);
}

#[tokio::test]
async fn order_records_survive_a_restart() {
    let scratch = Scratch::new();
    for _ in 0..2 {
        let plain = Client::of(scratch.server()).at("/odata/");
        plain.post("TakePayment", r#"{"OrderId":"~101","Id":"~1"}"#).await.is(200);
    }
    let listed = Client::of(scratch.server()).get("odata/OrderRecords(OrderId=~101)").await;
    listed.has(r#""value":[{"Id":"~1","OrderId":"~101","Kind":"Payment"}]"#);
}

#[tokio::test]
async fn a_commit_that_fails_half_way_saves_nothing() {
    let scratch = Scratch::new();
    let draft = Client::of(scratch.server()).at("/api/").workflow().await;
    let before = everything(&draft).await;
    scratch
        .sql("CREATE TRIGGER t BEFORE INSERT ON order_lines BEGIN SELECT RAISE(ABORT, 'no'); END");
    draft.patch("SalesOrderLine(~201)", r#"{"Quantity":3}"#).await.is(200);
    draft.post("workflow/commit", "").await.is(500);
    assert_eq!(everything(&draft).await, before);
    assert_eq!(everything(&Client::of(scratch.server())).await, before);
}

#[tokio::test]
async fn a_file_of_format_1_opens_whole_and_gains_the_real_names() {
    let scratch = Scratch::new();
    fs::write(scratch.0.join("sales.db"), include_bytes!("../fixtures/format-1.db")).unwrap();
    // What the server that wrote the file answered for each address.
    let answers: Map<_, _> =
        serde_json::from_str(include_str!("../fixtures/format-1.json")).unwrap();
    let server = Client::of(scratch.server());
    for (address, rows) in &answers {
        let mut now = server.get(&format!("odata/{address}")).await.is(200).json["value"].take();
        for row in now.as_array_mut().unwrap() {
            row.as_object_mut().unwrap().remove("@odata.etag");
        }
        assert_eq!(&now, rows, "{address}");
    }
    let erpnet = server.at(ERPNET);
    let customer = erpnet.get("Crm_Sales_Customers(~9001)?$expand=Party").await;
    assert_eq!(customer.has("C-0006").json["Party"]["PartyName"]["EN"], "Müller \"Nord\"");
    erpnet.get("Crm_Sales_SalesOrderLines(~203)").await.has("MeasurementUnits(~502)");
    erpnet.get("Crm_Sales_SalesOrders(~112)").await.has(r#""State":"New""#);
    let edit = r#"{"CustomProperty_Priority":{"Value":"High"}}"#;
    erpnet.patch("Crm_Sales_SalesOrders(~112)", edit).await.is(204);
    let names = r#"{"PartyName":{"EN":"Harbour","DE":"Hafen"}}"#;
    erpnet.patch("General_Contacts_Parties(~3001)", names).await.is(204);
    let before = everything(&server).await;
    assert!(before.contains("High") && before.contains("Hafen"));
    assert_eq!(everything(&Client::of(scratch.server())).await, before);
}

#[test]
fn a_damaged_file_of_format_1_is_left_as_it_is() {
    let scratch = Scratch::new();
    let file = scratch.0.join("sales.db");
    fs::write(&file, include_bytes!("../fixtures/format-1.db")).unwrap();
    scratch.sql("UPDATE order_lines SET Quantity = 'many'");
    let before = fs::read(&file).unwrap();
    assert!(scratch.server().router().unwrap_err().contains("order_lines.Quantity"));
    assert!(fs::read(&file).unwrap() == before);
}

#[test]
fn a_newer_or_foreign_file_is_refused() {
    let refusal = |scratch: Scratch| scratch.server().router().unwrap_err();
    let newer = Scratch::new();
    drop(newer.server().router().unwrap());
    newer.sql("PRAGMA user_version = 3");
    assert!(refusal(newer).contains("format version 3 is newer"));
    let foreign = Scratch::new();
    foreign.sql("CREATE TABLE recipes (name); PRAGMA user_version = 1");
    assert!(refusal(foreign).contains("not a reference server database"));
    let text = Scratch::new();
    fs::write(text.0.join("sales.db"), "a shopping list").unwrap();
    assert!(refusal(text).contains("not a database"));
}

#[tokio::test]
async fn an_app_is_served_with_its_index_as_the_fallback() {
    let scratch = Scratch::new();
    for (name, text) in [("index.html", "page"), ("app.wasm", "code"), ("app.wasm.br", "packed")] {
        fs::write(scratch.0.join(name), text).unwrap();
    }
    let app = Client::of(Server { static_dir: Some(scratch.0.clone()), ..Server::default() });
    app.get("erpnet/orders/new").await.is(200).has("page");
    app.get("odata/Nothing").await.is(404);
    assert_eq!(app.get("app.wasm").await.has("code").header("content-type"), "application/wasm");
    let packed = app.with("Accept-Encoding", "br").get("app.wasm").await.has("packed");
    assert_eq!(packed.header("content-encoding"), "br");
}
