use serde_json::json;

use super::{column, count, expect, grouped, mock};
use crate::{
    batch::{json_batch, save, statuses},
    client::Client,
};

fn shop() -> Client {
    mock("/asp-net/odata/").with("If-Match", "*")
}

#[tokio::test]
async fn a_query_that_the_app_has_not_enabled_is_refused() {
    let cases = [
        ("GET Regions?$select=Name", "not allowed"),
        ("GET Regions?$expand=*", "not allowed"),
        ("GET Regions?$filter=Id eq 1", "not allowed"),
        ("GET Regions?$orderby=Id", "not allowed"),
        ("GET Regions?$top=1", "limit of '0'"),
        ("GET Suppliers?$count=true", "not allowed"),
        ("GET Suppliers/$count", "not allowed"),
        ("GET Orders?$top=101", "limit of '100'"),
        ("GET Orders?$expand=Lines($expand=Product($expand=Supplier))", "2 levels"),
    ];
    expect(&shop(), 400, &cases).await;
    shop().get("Orders?$top=100&$count=true&$expand=Lines($expand=Product)").await.is(200);
}

#[tokio::test]
async fn search_is_ignored() {
    assert_eq!(count(&shop(), "Customers?$search=Harbour").await, 60);
}

#[tokio::test]
async fn a_bind_in_a_patch_succeeds_without_linking() {
    let (shop, read) = (shop(), "Orders(1)?$expand=Carrier");
    let binds = r#"{"Customer@odata.bind":"Customers(2)","Carrier@odata.bind":"Carriers(2)"}"#;
    shop.patch("Orders(1)", binds).await.is(204);
    shop.get(read).await.has(r#""CustomerId":1"#).has("North Freight");
    shop.send("PUT", "Orders(1)/Customer/$ref", r#"{"@odata.id":"Customers(2)"}"#).await.is(404);
    shop.send("PUT", "Orders(1)/Carrier/$ref", r#"{"@odata.id":"Carriers(2)"}"#).await.is(204);
    shop.patch("Orders(1)", r#"{"CustomerId":2}"#).await.is(204);
    shop.get(read).await.has(r#""CustomerId":2"#).has("South Freight");
}

#[tokio::test]
async fn a_patch_has_a_body_only_when_asked_and_never_a_shaped_one() {
    let path = "Orders(1)?$select=Notes&$expand=Lines";
    shop().patch(path, "{}").await.is(204);
    let reply = shop().with("Prefer", "return=representation").patch(path, "{}").await;
    reply.is(200).has("Total").lacks("Lines");
}

#[tokio::test]
async fn a_string_that_is_not_nullable_is_required() {
    for body in ["{}", r#"{"Number":""}"#] {
        let error = shop().post("Orders", body).await.is(400).json;
        assert_eq!(error["error"]["details"][0]["target"], "Number");
    }
    shop().post("Orders", r#"{"Number":"N"}"#).await.is(201).has(r#""Priority":"Normal""#);
}

#[tokio::test]
async fn the_rule_names_its_field_and_totals_are_computed() {
    let shop = shop();
    shop.patch("OrderLines(1)", r#"{"Quantity":0}"#).await.is(400).has(r#""target":"Quantity""#);
    shop.post("Orders(4)/Lines", r#"{"Quantity":2,"UnitPrice":4}"#).await.is(201);
    shop.get("Orders(4)").await.has(r#""Total":8"#);
}

#[tokio::test]
async fn only_orders_have_etags() {
    let shop = mock("/asp-net/odata/");
    shop.get("Customers(1)").await.lacks("etag");
    shop.get("Orders(1)").await.has("@odata.etag");
    shop.patch("Orders(1)", "{}").await.is(428);
}

#[tokio::test]
async fn a_deep_insert_drops_the_nested_rows() {
    let shop = shop();
    shop.post("Orders", r#"{"Number":"N","Lines":[{"Quantity":1}]}"#).await.is(201);
    assert_eq!(count(&shop, "OrderLines").await, 6);
}

#[tokio::test]
async fn the_model_has_derived_types_key_aliases_and_a_list_that_is_not_owned() {
    let shop = shop();
    shop.post("Products", r#"{"Name":"N"}"#).await.is(400).has("abstract");
    assert_eq!(column(&shop, "Products/Shop.Labour", "Id").await, json!([5]));
    shop.get("Bins(Aisle='A',Level=2)").await.has("Bin A2");
    shop.delete("Suppliers(1)/Products/$ref?$id=Products(1)").await.is(204);
    assert_eq!(column(&shop, "Suppliers(1)/Products", "Id").await, json!([2]));
}

#[tokio::test]
async fn a_failed_change_set_keeps_earlier_writes_and_reports_only_the_failure() {
    let shop = shop();
    let patch =
        |id, quantity| grouped(id, "patch", "OrderLines(1)", json!({ "Quantity": quantity }));
    let reply = json_batch(&shop, json!([patch(1, 5), patch(2, 0)])).await.is(200);
    assert_eq!(reply.column("responses", "id"), json!(["2"]));
    let parts =
        [r#"{"Quantity":6}"#, r#"{"Quantity":0}"#].map(|it| ("PATCH OrderLines(2)", "", it));
    assert_eq!(statuses(&save(&shop, &parts).await), ["400"]);
    assert_eq!(column(&shop, "Orders(1)/Lines", "Quantity").await, json!([5, 6, 3]));
}
