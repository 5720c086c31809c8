//! The draft service at `/sap/odata/`.

mod actions;
mod drafts;
mod lists;
mod locks;
mod rap;

use serde_json::Value;

use crate::client::{Client, Reply};

const ROOT: &str = "/sap/odata/";
const ACTIVE: &str = "Orders(Id=~101,IsActiveEntity=true)";
const DRAFT: &str = "Orders(Id=~101,IsActiveEntity=false)";
const LINE: &str = "OrderLines(Id=~201,IsActiveEntity=false)";
const PRESERVE: &str = r#"{"PreserveChanges":true}"#;

/// A client with the CSRF token, and no other header.
pub async fn with_token(client: &Client) -> Client {
    let fetched = client.at(ROOT).with("X-CSRF-Token", "Fetch").send("HEAD", "", "").await.is(200);
    client.at(ROOT).with("X-CSRF-Token", fetched.header("x-csrf-token"))
}

async fn clerk(settings: Value) -> Client {
    with_token(&Client::new(ROOT, settings)).await.with("If-Match", "*")
}

async fn editing(settings: Value) -> Client {
    let sap = clerk(settings).await;
    act(&sap, ACTIVE, "Edit", PRESERVE).await.is(200);
    sap
}

async fn act(sap: &Client, row: &str, action: &str, body: &str) -> Reply {
    sap.post(&format!("{row}/Sales.{action}"), body).await
}

async fn saved(sap: &Client) -> Reply {
    sap.at("/odata/").get("Orders(~101)?$expand=Lines,Contact").await
}
