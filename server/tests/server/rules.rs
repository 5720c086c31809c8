use std::time::Duration;

use serde_json::json;
use tokio::time::advance;

use crate::client::{Client, key};

async fn draft() -> Client {
    Client::new("/api/", json!({})).workflow().await
}

#[tokio::test(start_paused = true)]
async fn quantity_gives_base_quantity_amount_and_total() {
    let path = "SalesOrderLine(~203)?$select=*&$expand=SalesOrder($select=TotalAmount)";
    let reply = draft().await.patch(path, r#"{"Quantity":6}"#).await.is(200);
    reply.has(r#""QuantityBase":1200"#).has(r#""LineAmount":25.50"#).has(r#""TotalAmount":90.50"#);
}

#[tokio::test(start_paused = true)]
async fn rules_fire_in_field_order_and_only_on_a_real_change() {
    let (draft, line) = (draft().await, "SalesOrderLine(~201)?$select=UnitPrice,Unit");
    let reply = draft.patch(line, r#"{"UnitPrice":1,"ProductGuid":"~403"}"#).await;
    reply.has(r#""UnitPrice":4.25,"Unit":"box""#);
    let reply = draft.patch(line, r#"{"ProductGuid":"~402","UnitPrice":1}"#).await;
    reply.has(r#""UnitPrice":1,"Unit":"pcs""#);
    draft.patch(line, r#"{"ProductGuid":"~402"}"#).await.has(r#""UnitPrice":1,"#);
}

#[tokio::test(start_paused = true)]
async fn the_document_date_and_the_customer_move_the_other_dates() {
    let draft = draft().await;
    let order = "SalesOrder(~101)?$select=*&$expand=Lines($select=RequiredDeliveryDate)";
    let reply = draft.patch(order, r#"{"DocumentDate":"2026-05-01"}"#).await;
    assert_eq!(reply.json["PaymentDueDate"], "2026-05-31");
    assert_eq!(reply.json["RequiredDeliveryDate"], "2026-05-08");
    assert_eq!(reply.column("Lines", "RequiredDeliveryDate"), json!(vec!["2026-05-08"; 3]));
    let reply = draft.patch(order, r#"{"CustomerGuid":"~3002"}"#).await;
    assert_eq!(reply.json["PaymentDueDate"], "2026-05-15");
}

#[tokio::test(start_paused = true)]
async fn stock_warns_a_large_total_informs_and_neither_stops_a_commit() {
    let draft = draft().await;
    let reply =
        draft.patch("SalesOrderLine(~201)?$select=Availability", r#"{"Quantity":101}"#).await;
    let texts = json!(["Only 100 in stock.", "Orders of 1,000 EUR or more ship with priority."]);
    assert_eq!(reply.messages(), texts);
    assert_eq!(reply.column("@workflow.messages", "Level"), json!([1, 2]));
    assert_eq!(reply.column("@workflow.messages", "EntityGuid"), json!([key(201), key(101)]));
    assert_eq!(reply.is(200).json["Availability"], texts[0]);
    assert_eq!(draft.post("workflow/commit", "").await.is(200).messages(), texts);
}

#[tokio::test(start_paused = true)]
async fn shipping_is_computed_late_in_a_draft_and_at_once_at_commit() {
    let (draft, order) = (draft().await, "SalesOrder(~101)?$select=ShippingCost");
    draft.delete("SalesOrderLine(~203)").await.is(204);
    draft.get(order).await.has(":85.70");
    advance(Duration::from_secs(1)).await;
    draft.get(order).await.has(":5.70");
    draft.delete("SalesOrderLine(~202)").await;
    draft.delete("SalesOrderLine(~201)").await;
    draft.post("workflow/commit", "").await.is(200);
    draft.at("/api/").get(order).await.has(":0.00");
}

#[tokio::test(start_paused = true)]
async fn a_new_order_needs_a_customer_and_keeps_its_keys() {
    let draft = draft().await;
    draft.post("SalesOrder?$select=Title", r#"{"Guid":"~900"}"#).await.is(201).has("SO-1013");
    draft.post("SalesOrder", r#"{"Guid":"~900"}"#).await.is(409);
    draft.post("SalesOrder(~900)/Lines", r#"{"Guid":"~902","ProductGuid":"~401"}"#).await.is(201);
    draft.post("SalesOrderLine", r#"{"Guid":"~901","SalesOrderGuid":"~900"}"#).await.is(201);
    draft.patch("OrderContact(~900)", r#"{"Name":"Site office"}"#).await.is(200);
    let rejected =
        draft.post("workflow/commit", "").await.is(400).has(r#""SourceName":"Customer""#);
    assert_eq!(rejected.messages(), json!(["Choose a customer."]));
    draft.patch("SalesOrder(~900)", r#"{"CustomerGuid":"~3001"}"#).await;
    draft.post("workflow/commit", "").await.is(200);
    let saved = draft.at("/odata/").get("Orders(~900)?$expand=Lines,Contact").await;
    assert_eq!(saved.column("Lines", "Id"), json!([key(902), key(901)]));
    assert_eq!(saved.column("Lines", "LineNo"), json!([10, 20]));
    saved.has("Site office").has(r#""TotalAmount":12.50"#);
}

#[tokio::test(start_paused = true)]
async fn every_digit_survives_and_overflow_is_a_prompt() {
    let (draft, line) = (draft().await, "SalesOrderLine(~201)?$select=UnitPrice,Quantity");
    let price = r#""UnitPrice":12345678901234567.89"#;
    draft.patch(line, &format!("{{{price}}}")).await.is(200).has(price);
    let reply = draft.patch(line, r#"{"Quantity":1e20}"#).await.is(400);
    reply.has("The result is too large.").has(r#""Quantity":2,"#);
    let order = draft.patch("SalesOrder(~101)", r#"{"DocumentDate":"9999-12-31"}"#).await;
    order.is(400).has("The result is too large.");
}

#[tokio::test(start_paused = true)]
async fn a_conflict_rejects_the_whole_commit_unless_the_last_writer_wins() {
    for (check_version, status, notes) in [(true, 400, "theirs"), (false, 200, "mine")] {
        let outside = Client::new("/api/", json!({ "check_version": check_version }));
        let draft = outside.workflow().await;
        draft.patch("SalesOrder(~101)", r#"{"Notes":"mine"}"#).await;
        draft.patch("Customer(~3001)", r#"{"Name":"Renamed"}"#).await;
        outside.patch("SalesOrder(~101)", r#"{"Notes":"theirs"}"#).await.is(200);
        let reply = draft.post("workflow/commit", "").await.is(status);
        assert_eq!(reply.text.contains("The order was changed by someone else."), check_version);
        let saved =
            outside.get("SalesOrder(~101)?$select=Notes&$expand=Customer($select=Name)").await;
        assert_eq!(saved.has(notes).text.contains("Renamed"), !check_version);
    }
}
