//! What Plain does beyond one row at a time, and the ways of other servers that it can act out.

use serde_json::json;

use crate::client::{Client, key};

#[tokio::test]
async fn an_order_is_posted_with_its_lines_or_not_at_all() {
    let plain = Client::new("/odata/", json!({}));
    let order = r#"{"Id":"~900","CustomerId":"~3001","Lines":[{},{"Id":"~901","Quantity":0}]}"#;
    plain.post("Orders", order).await.is(400).has(r#""target":"Lines(~901)/Quantity""#);
    plain.get("Orders(~900)").await.is(404);
    let made = plain.post("Orders", &order.replace(":0", ":4")).await.is(201);
    assert_eq!(made.column("Lines", "LineNo"), json!([10, 20]));
}

#[tokio::test]
async fn an_unlinked_row_lives_on() {
    let plain = Client::new("/odata/", json!({}));
    let product = plain.get("OrderLines(~201)").await.json["ProductId"].clone();
    let list = format!("Products({})/OrderLines", product.as_str().unwrap());
    plain.get(&list).await.has("~201");
    let unlink = format!("{list}/$ref?$id=http://localhost/odata/OrderLines(~201)");
    plain.delete(&unlink).await.is(204);
    plain.delete(&unlink).await.is(404);
    plain.get(&list).await.lacks("~201");
    plain.get("OrderLines(~201)").await.has(r#""ProductId":null"#);
    plain.post(&format!("{list}/$ref"), r#"{"@odata.id":"OrderLines(~201)"}"#).await.is(204);
    plain.delete(&format!("{list}(~201)/$ref")).await.is(204);
    plain.delete("Orders(~101)/Lines/$ref?$id=OrderLines(~201)").await.is(400);
    assert_eq!(plain.post(&list, r#"{"SalesOrderId":"~101"}"#).await.json["ProductId"], product);
}

#[tokio::test]
async fn the_metadata_tells_what_is_owned_and_what_is_mandatory() {
    for root in ["/odata/", "/api/"] {
        let metadata = Client::new(root, json!({})).get("$metadata").await.text;
        let line = |name: &str| metadata.lines().find(|line| line.contains(name)).unwrap();
        assert_eq!(metadata.matches("OnDelete").count(), 1);
        assert!(line(r#"Name="Lines""#).contains("Cascade"));
        assert!(line(r#"Name="DocumentNo""#).contains("Core.Immutable"));
        assert!(line(r#"Name="Code""#).contains("FieldControlType/Mandatory"));
        assert!(!line(r#"Name="Notes""#).contains("Mandatory"));
    }
}

#[tokio::test]
async fn the_server_can_make_the_keys() {
    let plain = Client::new("/odata/", json!({ "server_keys": true }));
    let made = plain.post("Customers", r#"{"Id":"~900","Name":"A"}"#).await.is(201);
    assert_ne!(made.json["Id"], key(900));
    let metadata = plain.get("$metadata").await.text;
    assert!(metadata.lines().any(|it| it.contains("Path=\"Name\"") && it.contains("Computed")));
}

#[tokio::test]
async fn without_etags_an_unguarded_patch_revives_a_row() {
    let plain = Client::new("/odata/", json!({ "no_etags": true }));
    let (row, body) = ("Customers(~3600)", r#"{"Name":"A"}"#);
    assert_eq!(plain.get(row).await.lacks("etag").header("etag"), "");
    plain.delete(row).await.is(204);
    plain.with("If-Match", "*").patch(row, body).await.is(404);
    plain.patch(row, body).await.is(201).has("~3600");
    assert_eq!(plain.patch(row, body).await.is(200).header("etag"), "");
}

#[tokio::test]
async fn query_options_can_be_refused_or_ignored() {
    let settings =
        json!({ "refuse_write_select": true, "refuse_count": true, "ignore_search": true });
    let plain = Client::new("/odata/", settings);
    plain
        .post("Customers?$select=Name", r#"{"Id":"~900","Name":"A"}"#)
        .await
        .is(400)
        .has("$select");
    plain.get("Customers(~900)?$select=Name").await.is(404);
    plain.get("Orders?$count=true").await.is(400).has("$count");
    plain.get("Orders?$search=nothing").await.has("SO-1001");
}
