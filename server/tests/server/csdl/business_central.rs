use std::time::Duration;

use serde_json::{Value, json};

use super::{column, count, expect, grouped, mock};
use crate::{
    batch::{json_batch, save},
    client::{Client, key},
};

const API: &str = "/business-central/api/v2.0/";
const PAGES: &str = "/business-central/ODataV4/Company('Demo Company')/";
const LINE: &str = "salesOrders(~101)/salesOrderLines(~201)";
const PAGE_ORDER: &str = "SalesOrder(Document_Type='Order',No='SO-1001')";

fn company(client: &Client) -> Client {
    client.at(&format!("{API}companies({})/", key(1)))
}

fn api() -> Client {
    company(&mock(API))
}

fn quantities(values: &[i32]) -> Value {
    let url = format!("companies(~1)/{LINE}");
    (1..)
        .zip(values)
        .map(|(id, it)| grouped(id, "patch", &url, json!({ "quantity": it })))
        .collect()
}

#[tokio::test]
async fn data_lies_beneath_a_company_and_lines_beneath_their_order() {
    let root = mock(API);
    root.get("salesOrders").await.is(400).has("Name a company");
    root.get("companies(~1)/salesOrderLines").await.is(404);
    root.get("companies(~1)/$metadata").await.is(404);
    assert_eq!(count(&root, "companies(~1)/salesOrders(~101)/salesOrderLines").await, 3);
    assert_eq!(count(&root, "companies(~2)/salesOrders").await, 0);
    root.post("companies(~2)/salesOrders", r#"{"customerId":"~3001"}"#).await.is(400);
}

#[tokio::test]
async fn an_update_needs_the_current_etag() {
    let api = api();
    let guarded = api.with("If-Match", api.get(LINE).await.header("etag"));
    api.patch(LINE, "{}").await.is(400).has("BadRequest_InvalidToken");
    guarded.patch(LINE, r#"{"quantity":2}"#).await.is(200).has(r#""amountExcludingTax":240"#);
    guarded.patch(LINE, "{}").await.is(409).has("Request_EntityChanged");
    api.get("salesOrders(~101)").await.has("388.75");
}

#[tokio::test]
async fn a_duplicate_key_and_a_broken_rule_have_their_codes() {
    let api = api().with("If-Match", "*");
    api.post("customers", r#"{"id":"~3001"}"#)
        .await
        .is(409)
        .has("Internal_EntityWithSameKeyExists");
    api.patch(LINE, r#"{"quantity":0}"#).await.is(400).has("Application_").lacks("target");
}

#[tokio::test]
async fn empty_values_are_not_null_and_null_clears_nothing() {
    let api = api().with("If-Match", "*");
    let order = api.post("salesOrders", "{}").await.is(201).lacks("null").has(r#""number":"""#);
    order.has(r#""orderDate":"0001-01-01""#).has("00000000-0000-0000-0000-000000000000");
    api.patch("salesOrders(~101)", r#"{"customerId":null}"#).await.is(200).has("~3001");
    let blank = r#"{"customerId":"00000000-0000-0000-0000-000000000000"}"#;
    api.patch("salesOrders(~101)?$expand=customer", blank).await.has(r#""customer":null"#);
}

#[tokio::test]
async fn enum_members_stay_escaped() {
    let api = api().with("If-Match", "*");
    api.get("customers(~3001)").await.has(r#""blocked":"_x0020_""#);
    api.patch("salesOrders(~101)", r#"{"status":"In Review"}"#).await.is(400);
    api.patch("salesOrders(~101)", r#"{"status":"In_x0020_Review"}"#).await.is(200);
}

#[tokio::test]
async fn a_bound_action_answers_204_and_changes_the_row() {
    let (api, pages) = (api(), mock(PAGES));
    api.post("salesOrders(~101)/Microsoft.NAV.post", "").await.is(204);
    api.get("salesOrders(~101)").await.has(r#""status":"Open""#);
    api.post("customers(~3001)/Microsoft.NAV.post", "").await.is(404);
    pages.post(&format!("{PAGE_ORDER}/NAV.Release"), "").await.is(204);
    pages.get(PAGE_ORDER).await.has("Released");
}

#[tokio::test]
async fn pages_refuse_what_may_not_be_edited() {
    let pages = mock(PAGES).with("If-Match", "*");
    pages
        .at("/business-central/ODataV4/")
        .get("$metadata")
        .await
        .has("NAV.AllowEdit")
        .lacks("Computed");
    pages.patch(PAGE_ORDER, r#"{"Status":"Open"}"#).await.is(400).has("read-only");
    pages.patch("Customers('C0001')", r#"{"No":"C0001"}"#).await.is(400).has("read-only");
    pages.post("Customers", r#"{"No":"NEW"}"#).await.is(201);
    let lines = format!("{PAGE_ORDER}/SalesOrderSalesLines");
    pages.post(&lines, r#"{"No":"P1"}"#).await.is(201).has(r#""Document_No":"SO-1001""#);
    pages.post(&lines, r#"{"Quantity":-1}"#).await.is(400).has("greater than zero");
}

#[tokio::test]
async fn only_the_api_takes_a_deep_insert_and_nothing_a_deep_update() {
    let (api, lines) = (api().with("If-Match", "*"), r#"{"salesOrderLines":[{"unitPrice":3}]}"#);
    api.post("salesOrders", lines).await.is(201).has(r#""totalAmountExcludingTax":3"#);
    api.patch("salesOrders(~101)", lines).await.is(400).has("no deep update");
    mock(PAGES)
        .post("SalesOrder", r#"{"SalesOrderSalesLines":[{}]}"#)
        .await
        .is(400)
        .has("Only API");
}

#[tokio::test]
async fn a_filter_has_no_or_across_fields_and_ignores_lambdas() {
    let api = api();
    let across = "GET customers?$filter=contains(number,'1') or contains(displayName,'1')";
    expect(&api, 501, &[(across, "BadRequest_MethodNotImplemented")]).await;
    assert_eq!(count(&api, "customers?$filter=number eq 'C0001' or number eq 'C0002'").await, 2);
    assert_eq!(count(&api, "salesOrders?$filter=salesOrderLines/any(l:l/quantity gt 9)").await, 4);
    assert_eq!(count(&api, "customers?$search=Harbour").await, 60);
}

#[tokio::test]
async fn unlinking_an_item_keeps_it() {
    let api = api();
    api.delete("itemCategories(~501)/items(~401)/$ref").await.is(204);
    assert_eq!(column(&api, "itemCategories(~501)/items", "number").await, json!(["P2"]));
    api.get("items(~401)").await.is(200).lacks("null");
}

#[tokio::test]
async fn a_page_has_at_most_20000_rows() {
    let reply = api().with("Prefer", "odata.maxpagesize=30000").get("items").await;
    assert_eq!(reply.header("preference-applied"), "odata.maxpagesize=20000");
}

#[tokio::test(start_paused = true)]
async fn too_many_requests_get_429_for_five_minutes() {
    let root = Client::new(API, json!({ "product_requests": 1 }));
    root.get("companies").await.is(200);
    assert_eq!(root.get("companies").await.is(429).header("retry-after"), "");
    root.with("Authorization", "Bearer other").get("companies").await.is(200);
    tokio::time::advance(Duration::from_secs(300)).await;
    root.get("companies").await.is(200);
}

#[tokio::test]
async fn a_batch_is_json_of_at_most_100_requests_without_references() {
    let root = mock(API);
    save(&root, &[("POST companies(~1)/customers", "", "{}")]).await.is(415);
    json_batch(&root, quantities(&[1; 100])).await.is(200);
    json_batch(&root, quantities(&[1; 101])).await.is(400).has("100");
    let parts = [(1, "companies(~1)/salesOrders"), (2, "$1/salesOrderLines")];
    let parts = parts.map(|(id, url)| grouped(id, "post", url, json!({})));
    json_batch(&root, json!(parts)).await.is(400).has("earlier request");
}

#[tokio::test]
async fn only_snapshot_isolation_undoes_a_batch_and_undone_parts_show_success() {
    for (isolation, stored) in [("snapshot", 1), ("", 5)] {
        let root = mock(API).with("Isolation", isolation);
        let reply = json_batch(&root, quantities(&[5, 0])).await.is(200);
        assert_eq!(reply.column("responses", "status"), json!([200, 400]));
        assert_eq!(company(&root).get(LINE).await.json["quantity"], stored);
    }
}
