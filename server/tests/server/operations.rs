use serde_json::{Value, json};

use crate::client::{Client, Reply, key};

fn plain() -> Client {
    Client::new("/odata/", json!({}))
}

async fn act(plain: &Client, action: &str, order: u32, id: u32, decline: bool) -> Reply {
    let body = json!({ "OrderId": key(order), "Id": key(id), "Decline": decline });
    plain.post(action, &body.to_string()).await
}

async fn kinds(plain: &Client, order: u32) -> Value {
    plain.get(&format!("OrderRecords(OrderId=~{order})")).await.is(200).column("value", "Kind")
}

#[tokio::test]
async fn an_undone_order_is_gone_and_its_records_stay() {
    let plain = plain();
    plain.post("Orders", r#"{"Id":"~900","CustomerId":"~3001"}"#).await.is(201);
    act(&plain, "TakePayment", 900, 1, false).await.is(200);
    act(&plain, "NotifyCustomer", 900, 2, false).await.is(200);
    act(&plain, "IssueInvoice", 900, 3, false).await.is(200);
    act(&plain, "ShipOrder", 900, 4, true).await.is(400);
    act(&plain, "CreditInvoice", 900, 3, false).await.is(200);
    plain.with("If-Match", "*").delete("Orders(~900)").await.is(204);
    act(&plain, "RefundPayment", 900, 1, false).await.is(200);
    plain.get("Orders(~900)").await.is(404);
    assert_eq!(
        kinds(&plain, 900).await,
        json!(["Payment", "Notification", "Invoice", "CreditNote", "Refund"])
    );
    assert_eq!(kinds(&plain, 101).await, json!([]));
}

#[tokio::test]
async fn a_declined_action_is_an_odata_error_and_stores_nothing() {
    let plain = plain();
    act(&plain, "TakePayment", 101, 1, false).await.is(200);
    act(&plain, "IssueInvoice", 101, 1, false).await.is(200);
    for (action, id, message) in [
        ("TakePayment", 2, "The card was declined."),
        ("RefundPayment", 1, "The bank refused the refund."),
        ("NotifyCustomer", 2, "The customer's mailbox is full."),
        ("IssueInvoice", 2, "The accounting period is closed."),
        ("CreditInvoice", 1, "The credit note was not approved."),
        ("ShipOrder", 2, "The carrier refused the parcel."),
    ] {
        let error = json!({ "error": { "code": "Declined", "message": message, "details": [] } });
        assert_eq!(act(&plain, action, 101, id, true).await.is(400).json, error);
    }
    assert_eq!(kinds(&plain, 101).await, json!(["Payment", "Invoice"]));
}

#[tokio::test]
async fn a_retry_gives_the_same_record_and_adds_none() {
    let plain = plain();
    for (action, kind) in [("TakePayment", "Payment"), ("RefundPayment", "Refund")] {
        let first = plain.post(action, r#"{"OrderId":"~101","Id":"~1"}"#).await.is(200);
        let first = first.has(&format!(r#""Id":"~1","OrderId":"~101","Kind":"{kind}""#));
        assert_eq!(act(&plain, action, 101, 1, false).await.is(200).text, first.text);
    }
    act(&plain, "TakePayment", 102, 1, false).await.is(409).has("another order");
    assert_eq!(kinds(&plain, 101).await, json!(["Payment", "Refund"]));
}

#[tokio::test]
async fn an_action_needs_its_order_and_a_reversal_its_record() {
    let plain = plain();
    act(&plain, "ShipOrder", 999, 1, false).await.is(404).has("no order");
    act(&plain, "TakePayment", 101, 1, false).await.is(200);
    act(&plain, "RefundPayment", 101, 2, false).await.is(404).has("no payment ~2");
    act(&plain, "RefundPayment", 102, 1, false).await.is(404);
    act(&plain, "CreditInvoice", 101, 1, false).await.is(404).has("no invoice ~1");
}

#[tokio::test]
async fn a_malformed_call_says_what_is_wrong() {
    let plain = plain();
    plain.post("ShipOrder", r#"{"OrderId":"~101"}"#).await.is(400).has("`Id`");
    plain.post("ShipOrder", r#"{"OrderId":"x","Id":"~1"}"#).await.is(400).has("OrderId must be");
    plain.post("ShipOrder", r#"{"OrderId":"~101","Id":"~1","Fail":1}"#).await.is(400).has("Fail");
    plain.get("OrderRecords()").await.is(400).has("OrderId=");
    plain.get("ShipOrder").await.is(405);
    plain.post("OrderRecords(OrderId=~101)", "").await.is(405);
}

#[tokio::test]
async fn only_the_plain_service_declares_the_operations() {
    let plain = plain();
    let metadata = plain.get("$metadata").await.has(r#"<Action Name="ShipOrder">"#);
    metadata.has(r#"<FunctionImport Name="OrderRecords" Function="Sales.OrderRecords"/>"#);
    plain.at("/api/").get("$metadata").await.is(200).lacks("ShipOrder");
}
