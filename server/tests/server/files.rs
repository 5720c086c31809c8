use std::{fs, path::PathBuf};

use leptos_dataset_server::Server;
use rusqlite::Connection;

use crate::client::{Client, ERPNET};

/// A directory that is removed afterwards.
struct Scratch(PathBuf);

impl Scratch {
    fn new() -> Self {
        let path =
            PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(uuid::Uuid::new_v4().to_string());
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn server(&self) -> Server {
        Server { db: Some(self.0.join("sales.db")), ..Server::default() }
    }

    fn sql(&self, sql: &str) {
        Connection::open(self.0.join("sales.db")).unwrap().execute_batch(sql).unwrap();
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

async fn everything(client: &Client) -> String {
    let path = "Crm_Sales_SalesOrders?$select=*&$expand=Customer,Contact,Lines($expand=Product)";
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

#[test]
fn a_newer_or_foreign_file_is_refused() {
    let refusal = |scratch: Scratch| scratch.server().router().unwrap_err();
    let newer = Scratch::new();
    drop(newer.server().router().unwrap());
    newer.sql("PRAGMA user_version = 2");
    assert!(refusal(newer).contains("format version 2 is newer"));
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
