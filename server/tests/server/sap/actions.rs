//! The business actions, here and on ErpNet.

use serde_json::json;

use super::*;
use crate::client::ERPNET;

#[tokio::test]
async fn a_discount_lowers_the_prices_each_time_in_a_draft_or_in_the_saved_order() {
    let sap = editing(json!({})).await;
    let half = r#"{"Percent":50}"#;
    let first = act(&sap, DRAFT, "ApplyDiscount", half).await.has(r#""TotalAmount":41.00"#);
    assert_eq!(first.header("sap-messages"), "");
    act(&sap, DRAFT, "ApplyDiscount", r#"{"Percent":"50"}"#).await.has(r#""TotalAmount":20.5"#);
    for bad in ["{}", r#"{"Percent":101}"#, r#"{"Percent":null}"#] {
        act(&sap, DRAFT, "ApplyDiscount", bad).await.is(400).has(r#""target":"Percent""#);
    }
    saved(&sap).await.has(r#""TotalAmount":82.00"#);
    act(&sap, ACTIVE, "ApplyDiscount", half).await.is(200);
    saved(&sap).await.has(r#""TotalAmount":41.00"#);
}

#[tokio::test]
async fn a_released_order_cannot_be_edited() {
    let sap = editing(json!({})).await;
    act(&sap, DRAFT, "Release", "").await.is(400);
    sap.delete(DRAFT).await.is(204);
    let select = format!("{ACTIVE}?$select=__OperationControl/Edit");
    sap.get(&select).await.has(r#""__OperationControl":{"Edit":true}"#).lacks("__FieldControl");
    let released = act(&sap, ACTIVE, "Release", "").await.is(200);
    assert!(released.header("sap-messages").contains("released"));
    released.has(r#"{"Edit":false,"Release":false}"#).has(r#""Notes":1}"#);
    act(&sap, ACTIVE, "Edit", PRESERVE).await.is(400).has("is Released");
    sap.patch(ACTIVE, "{}").await.is(400);
}

#[tokio::test]
async fn a_line_is_duplicated_within_its_draft() {
    let sap = editing(json!({})).await;
    sap.patch(LINE, r#"{"UnitPrice":1.25,"Quantity":2}"#).await.is(200);
    let copy = act(&sap, LINE, "Duplicate", "").await.is(200);
    copy.has(r#""LineNo":40"#).has(r#""LineAmount":2.50"#).has(r#""HasActiveEntity":false"#);
    act(&sap, "OrderLines(Id=~201,IsActiveEntity=true)", "Duplicate", "").await.is(400);
    act(&sap, DRAFT, "Duplicate", "").await.is(404);
}

#[tokio::test]
async fn erpnet_recalculates_in_a_transaction_and_not_once_released() {
    let (outside, order) = (Client::new(ERPNET, json!({})), "Crm_Sales_SalesOrders(~101)");
    let model = outside.at("/api/domain/currentmodel/").get("Crm_Sales_SalesOrders").await;
    model.has(r#""Name":"Recalculate""#);
    let plain = outside.at("/odata/").with("If-Match", "*");
    plain.patch("OrderLines(~201)", r#"{"UnitPrice":777}"#).await.is(200);
    let (draft, action) = (outside.transaction().await, format!("{order}/Recalculate"));
    draft.post(&action, r#"{"all":true}"#).await.is(500);
    draft.post(&action, "").await.is(204);
    draft.get("GetChanges").await.has("~201").has("UnitPrice").has("82.00");
    saved(&outside).await.has(r#""UnitPrice":777"#);
    draft.end(false).await.is(200);
    outside.post(&action, "{}").await.is(204);
    saved(&outside).await.has(r#""TotalAmount":82.00"#);
    outside.post(&format!("{order}/ChangeState"), r#"{"newState":"Released"}"#).await.is(204);
    outside.get(order).await.has(r#""ReadOnly":true"#);
    outside.post(&action, "").await.is(500).has("is Released");
    outside.patch(order, r#"{"DocumentNotes":"late"}"#).await.is(500).has("is Released");
}
