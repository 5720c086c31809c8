use leptos_dataset_server::Product;
use serde_json::json;

use super::{DEPOT, column, count, expect, grouped, mock, server};
use crate::{
    batch::{json_batch, save, statuses},
    client::{Client, key},
    scratch::Scratch,
};

const ROOT: &str = "/dataverse/api/data/v9.2/";
const ORDER: &str = "salesorders(~101)";
const FORMATTED: &str = "OData.Community.Display.V1.FormattedValue";

#[tokio::test]
async fn a_patch_without_if_match_revives_a_deleted_row() {
    let org = mock(ROOT);
    let stale = org.with("If-Match", org.get(ORDER).await.header("etag"));
    org.patch(ORDER, r#"{"name":"a"}"#).await.is(204);
    stale.patch(ORDER, "{}").await.is(412);
    org.delete(ORDER).await.is(204);
    org.get("salesorderdetails(~201)").await.is(404);
    org.with("If-Match", "*").patch(ORDER, "{}").await.is(404);
    org.patch(ORDER, r#"{"name":"b"}"#).await.is(204);
    org.get(ORDER).await.is(200).has(r#""name":"b""#);
    org.post("salesorders", r#"{"salesorderid":"~101"}"#).await.is(412);
}

#[tokio::test]
async fn a_lookup_is_written_through_the_right_navigation() {
    let org = mock(ROOT);
    let refused = [
        (r#"PATCH salesorders(~101) {"_customerid_value":"~3002"}"#, "read-only"),
        (
            r#"PATCH salesorders(~101) {"customerid_account@odata.bind":"contacts(~701)"}"#,
            "can't lead",
        ),
        (
            r#"PATCH accounts(~3001) {"new_mainproductid@odata.bind":"products(~401)"}"#,
            "no navigation",
        ),
    ];
    expect(&org, 400, &refused).await;
    org.patch(ORDER, r#"{"customerid_contact@odata.bind":"/contacts(~701)"}"#).await.is(204);
    let order = org.get("salesorders(~101)?$expand=customerid_account,customerid_contact").await;
    order.has(r#""_customerid_value":"~701","customerid_account":null"#).has("Head Buyer");
}

#[tokio::test]
async fn a_lookup_that_is_not_nullable_can_be_empty() {
    let org = mock(ROOT);
    org.patch(ORDER, r#"{"customerid_account@odata.bind":null}"#).await.is(204);
    org.delete("salesorders(~103)/customerid_contact/$ref").await.is(204);
    let customers = column(&org, "salesorders", "_customerid_value").await;
    assert_eq!(customers, json!([null, key(3002), null, null]));
}

#[tokio::test]
async fn a_write_has_a_body_only_when_asked() {
    let org = mock(ROOT).with("Host", "localhost:1");
    let made =
        org.post("salesorders", r#"{"salesorderid":"~900","order_details":[{}]}"#).await.is(204);
    assert_eq!(
        made.header("odata-entityid"),
        format!("http://localhost:1{ROOT}salesorders({})", key(900))
    );
    assert_eq!([made.header("location"), made.header("etag")], ["", ""]);
    let asking = org.with("Prefer", "return=representation");
    let changed = asking.patch("salesorders(~900)?$select=name&$expand=order_details", "{}").await;
    changed.is(200).has(r#""name""#).lacks("totalamount").lacks("order_details");
    assert_eq!(count(&org, "salesorders(~900)/order_details").await, 1);
}

#[tokio::test]
async fn the_rule_holds_for_any_line_and_totals_are_computed() {
    let org = mock(ROOT);
    org.post("salesorderdetails", r#"{"quantity":0}"#)
        .await
        .is(400)
        .has("greater than zero")
        .lacks("target");
    let huge = r#"{"quantity":79228162514264337593543950335}"#;
    org.patch("salesorderdetails(~201)", huge).await.is(400).has("too large");
    org.patch("salesorderdetails(~201)", r#"{"quantity":2,"extendedamount":1}"#).await.is(204);
    org.get(ORDER).await.has("388.75");
}

#[tokio::test]
async fn some_queries_are_refused() {
    let cases = [
        ("GET accounts?$skip=1", "$skip"),
        ("GET accounts?$search=a", "$search"),
        ("GET accounts?$top=5001", "5000"),
        ("GET accounts?$filter=contains(tolower(name),'a')", "tolower"),
        ("GET salesorders?$expand=order_details($top=1;$expand=productid)", "$top or $orderby"),
        ("GET salesorders?$expand=order_details($orderby=quantity;$expand=productid)", "$orderby"),
        ("GET accounts?$expand=account_products($expand=account_products)", "many-to-many"),
    ];
    let org = mock(ROOT);
    expect(&org, 400, &cases).await;
    org.get("accounts?$expand=account_products($top=1;$orderby=name)").await.is(200);
    assert_eq!(count(&org, "accounts?$filter=contains(name,'HARBOUR')").await, 1);
}

#[tokio::test]
async fn a_query_has_at_most_15_expands() {
    let three = "customerid_account($expand=order_customer_accounts($expand=*))";
    let five = three.replace('*', "customerid_account,customerid_contact,order_details");
    let fifteen = format!(
        "salesorders?$expand={five},order_details($expand=salesorderid($expand={five},*)))"
    );
    let org = mock(ROOT);
    let query = |last| fifteen.replace(",*)))", &format!(",order_details($expand={last})))"));
    org.get(&query("salesorderid,productid")).await.is(200);
    org.get(&query("salesorderid,productid($expand=account_products)"))
        .await
        .is(400)
        .has("at most 15");
}

#[tokio::test]
async fn paging_needs_the_same_size_and_an_unchanged_link() {
    let org = mock(ROOT);
    let sized = |size: &str| org.at("").with("Prefer", &format!("odata.maxpagesize={size}"));
    let first = sized("2").get(&format!("{ROOT}accounts?$select=accountnumber")).await;
    let link = first.json["@odata.nextLink"].as_str().unwrap();
    assert_eq!(column(&sized("2"), link, "accountnumber").await, json!(["C0003", "C0004"]));
    sized("3").get(link).await.is(400);
    org.at("").get(link).await.is(400);
    sized("2").get(&format!("{link}&$count=true")).await.is(400);
    sized("2").get(&format!("{ROOT}accounts?$top=2")).await.is(400);
    let large = sized("9000").get(&format!("{ROOT}products")).await;
    assert_eq!(large.header("preference-applied"), "odata.maxpagesize=5000");
}

#[tokio::test]
async fn formatted_values_come_only_when_asked() {
    let org = mock(ROOT);
    org.get(ORDER).await.lacks(FORMATTED);
    let prefer = format!("odata.maxpagesize=5,odata.include-annotations=\"{FORMATTED}\"");
    let order = org.with("Prefer", &prefer).get("salesorders(~103)").await.json;
    assert_eq!(order[format!("prioritycode@{FORMATTED}")], "Normal");
    assert_eq!(order[format!("_customerid_value@{FORMATTED}")], "Sole Trader");
}

#[tokio::test]
async fn metadata_has_annotations_only_when_asked() {
    mock(ROOT).get("$metadata?annotations=true").await.has("Computed");
    let org = Client::of(server(DEPOT, Some(Product::Dataverse))).at("/csdl/");
    let (scratch, bare) = (Scratch::new(), org.get("$metadata").await.lacks("Annotation").text);
    std::fs::write(scratch.0.join("bare.xml"), bare).unwrap();
    Client::of(server(scratch.0.join("bare.xml"), None)).get("csdl/Closed?$top=1").await.is(200);
}

#[tokio::test(start_paused = true)]
async fn too_many_requests_are_told_when_to_retry() {
    let org = Client::new(ROOT, json!({ "product_requests": 1 }));
    org.get("products").await.is(200);
    assert_eq!(org.get("products").await.is(429).header("retry-after"), "300");
}

#[tokio::test]
async fn a_failed_change_set_is_an_outer_400_and_stores_nothing() {
    let org = mock(ROOT);
    let order = ("POST salesorders", "", "{}");
    let line = |body| ("POST salesorderdetails", "", body);
    let failed = save(&org, &[order, line(r#"{"quantity":0}"#)]).await.is(400);
    assert!(failed.header("content-type").starts_with("multipart/mixed"));
    assert_eq!(count(&org, "salesorders").await, 4);
    let saved = save(&org, &[order, line(r#"{"salesorderid@odata.bind":"$1"}"#)]).await.is(200);
    assert_eq!(statuses(&saved), ["204", "204"]);
}

#[tokio::test]
async fn a_batch_is_multipart_of_at_most_1000_requests() {
    let org = mock(ROOT);
    json_batch(&org, json!([grouped(1, "post", "products", json!({}))])).await.is(415);
    save(&org, &[("POST products", "", "{}"); 1001]).await.is(400).has("1000");
}
