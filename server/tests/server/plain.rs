use serde_json::json;

use crate::client::{Client, key};

const LINE: &str = "OrderLines(~201)";

#[tokio::test]
async fn a_write_needs_the_latest_etag() {
    let plain = Client::new("/odata/", json!({}));
    let read = plain.get(LINE).await;
    assert_eq!(read.json["@odata.etag"], read.header("etag"));
    plain.patch(LINE, "{}").await.is(428);
    let first = plain.with("If-Match", read.header("etag"));
    let saved = first.patch(LINE, r#"{"Quantity":3}"#).await.is(200).has("37.50");
    first.patch(LINE, r#"{"Quantity":4}"#).await.is(412);
    first.delete(LINE).await.is(412);
    plain.with("If-Match", saved.header("etag")).delete(LINE).await.is(204);
    plain.get(LINE).await.is(404);
}

#[tokio::test]
async fn an_error_names_its_target() {
    let plain = Client::new("/odata/", json!({})).with("If-Match", "*");
    let error = plain.patch(LINE, r#"{"Quantity":0}"#).await.is(400).json;
    assert_eq!(error["error"]["target"], "Quantity");
    assert_eq!(plain.post("Orders", "{}").await.is(400).json["error"]["target"], "Customer");
    plain.delete("Customers(~3001)").await.is(400).has("used by an order");
}

#[tokio::test]
async fn a_write_can_answer_without_content() {
    let plain = Client::new("/odata/", json!({ "patch_no_content": true })).with("If-Match", "*");
    let order = r#"{"Id":"~900","Customer@odata.bind":"Customers(~3001)"}"#;
    let created = plain.post("Orders", order).await.is(204);
    assert_eq!(created.header("location"), format!("/odata/Orders({})", key(900)));
    plain.post("Orders", order).await.is(409);
    assert_eq!(plain.patch(LINE, "{}").await.is(204).header("etag"), "");
}

#[tokio::test]
async fn a_number_may_be_a_string_only_when_declared() {
    let plain = Client::new("/odata/", json!({})).with("If-Match", "*");
    plain.patch(LINE, r#"{"Quantity":"3"}"#).await.is(400);
    let declared = plain.with("Content-Type", "application/json;IEEE754Compatible=true");
    declared.patch(LINE, r#"{"Quantity":"3"}"#).await.is(200);
}

#[tokio::test]
async fn a_plain_name_replaces_only_the_english() {
    let plain = Client::new("/odata/", json!({})).with("If-Match", "*");
    plain.patch("Products(~402)", r#"{"Name":"Valve"}"#).await.is(200).has(r#""Name":"Valve""#);
    let product = plain.at(crate::client::ERPNET).get("General_Products_Products(~402)").await;
    product.has(r#""DE":"Kugelhahn","EN":"Valve""#);
}

#[tokio::test]
async fn the_metadata_ties_references_to_their_keys() {
    let plain = Client::new("/odata/", json!({}));
    let metadata = plain.get("$metadata").await.has(r#"Term="Common.Text" Path="DocumentNo""#);
    metadata.has(r#"Name="CustomerId" Type="Edm.Guid" Nullable="false""#);
    let workflow = plain.at("/api/").get("$metadata").await;
    workflow.has(r#"Property="CustomerGuid" ReferencedProperty="Guid""#);
}
