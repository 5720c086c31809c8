use leptos_dataset_server::Server;
use serde_json::{Value, json};

use crate::{
    client::{Client, Reply},
    scratch::Scratch,
};

const ANY: &str = "If-Match: *\r\n";
const ORDER: &str = r#"{"CustomerId":"~3001"}"#;
const LINE: &str = "OrderLines(~201)";

/// The method and URL, the header lines and the body.
pub type Part<'a> = (&'a str, &'a str, &'a str);

fn plain(settings: Value) -> Client {
    Client::new("/odata/", settings)
}

fn http(id: usize, (line, headers, body): Part) -> String {
    let mime = format!("Content-Type: application/http\r\nContent-ID: {id}");
    format!("{mime}\r\n\r\n{line} HTTP/1.1\r\n{headers}\r\n{body}")
}

fn join(boundary: &str, sections: impl IntoIterator<Item = String>) -> String {
    let body: String = sections.into_iter().map(|it| format!("--{boundary}\r\n{it}\r\n")).collect();
    format!("{body}--{boundary}--")
}

fn change_set(parts: &[Part]) -> String {
    let parts = parts.iter().enumerate().map(|(at, part)| http(at + 1, *part));
    format!("Content-Type: multipart/mixed; boundary=c\r\n\r\n{}", join("c", parts))
}

async fn multipart(client: &Client, body: &str) -> Reply {
    client.with("Content-Type", "multipart/mixed;boundary=\"b\"").post("$batch", body).await
}

pub async fn save(client: &Client, parts: &[Part<'_>]) -> Reply {
    multipart(client, &join("b", [change_set(parts)])).await
}

pub async fn json_batch(client: &Client, requests: Value) -> Reply {
    let body = json!({ "requests": requests }).to_string();
    client.with("Content-Type", "application/json").post("$batch", &body).await
}

fn patch(id: &str, quantity: u32) -> Value {
    json!({ "id": id, "atomicityGroup": "g", "method": "patch", "url": LINE,
            "headers": { "if-match": "*" }, "body": { "Quantity": quantity } })
}

pub fn statuses(reply: &Reply) -> Vec<&str> {
    reply.text.split("HTTP/1.1 ").skip(1).map(|rest| &rest[..3]).collect()
}

async fn orders(client: &Client) -> Value {
    client.get("Orders?$count=true&$top=0").await.json["@odata.count"].clone()
}

#[tokio::test]
async fn a_change_set_makes_an_order_with_its_lines() {
    let plain = plain(json!({}));
    let parts = [
        ("POST /odata/Orders", "", r#"{"Id":"~900"}"#),
        ("POST $1/Lines", "", r#"{"ProductId":"~401","Quantity":2}"#),
        ("POST http://localhost/odata/OrderLines", "", r#"{"SalesOrder@odata.bind":"$1"}"#),
        ("PATCH $1", "", ORDER),
    ];
    let read = http(9, ("GET Orders(~900)?$select=ShippingCost", "", ""));
    let reply = multipart(&plain, &join("b", [change_set(&parts), read])).await.is(200);
    assert!(reply.header("content-type").starts_with("multipart/mixed; boundary="));
    assert_eq!(statuses(&reply), ["201", "201", "201", "200", "200"]);
    assert_eq!(reply.text.matches(r#""ShippingCost":5.30"#).count(), 2);
    reply.has("Content-ID: 4").has("boundary=changesetresponse");
}

#[tokio::test]
async fn a_failed_change_set_stores_nothing_in_the_file() {
    let dir = Scratch::new();
    let server = || Server { db: Some(dir.0.join("sales.db")), ..Server::default() };
    let plain = Client::of(server()).at("/odata/");
    let reply =
        save(&plain, &[("POST Orders", "", ORDER), ("POST $1/Lines", "", r#"{"Quantity":0}"#)])
            .await;
    assert_eq!(statuses(&reply), ["400"]);
    reply.is(200).has("Content-ID: 2").has(r#""target":"Quantity""#).lacks("changesetresponse");
    assert_eq!(orders(&plain).await, 12);
    save(&plain, &[("POST Orders", "", ORDER)]).await.has("201 Created");
    assert_eq!(orders(&Client::of(server()).at("/odata/")).await, 13);
}

#[tokio::test]
async fn the_rules_of_a_commit_run_at_the_end() {
    let plain = plain(json!({}));
    let reply = save(&plain, &[("POST Orders", "", "{}"), ("POST $1/Lines", "", "{}")]).await;
    reply.has("Content-ID: 1").has("Choose a customer").has(r#""target":"Customer""#);
    let dear = ("PATCH OrderLines(~201)", ANY, r#"{"UnitPrice":90000}"#);
    save(&plain, &[dear]).await.has("credit limit").lacks("Content-ID");
    let cheap = ("PATCH OrderLines(~201)", ANY, r#"{"UnitPrice":1}"#);
    assert_eq!(statuses(&save(&plain, &[dear, cheap]).await), ["200", "200"]);
}

#[tokio::test]
async fn etags_are_those_of_the_beginning_unless_they_move() {
    for (moving, expected) in [(false, &["200", "200"][..]), (true, &["412"])] {
        let plain = plain(json!({ "etags_move_in_batch": moving }));
        let tag = format!("If-Match: {}\r\n", plain.get("Orders(~101)").await.header("etag"));
        let order = ("PATCH Orders(~101)", tag.as_str(), r#"{"Notes":"x"}"#);
        let reply =
            save(&plain, &[("PATCH OrderLines(~201)", ANY, r#"{"Quantity":9}"#), order]).await;
        assert_eq!(statuses(&reply), expected);
        assert_eq!(statuses(&save(&plain, &[order]).await), [if moving { "200" } else { "412" }]);
        assert_eq!(statuses(&save(&plain, &[("DELETE Orders(~101)", "", "")]).await), ["428"]);
    }
}

#[tokio::test]
async fn a_failure_ends_a_multipart_batch_unless_told_to_go_on() {
    let plain = plain(json!({}));
    let body = join("b", [http(1, ("GET Nothing", "", "")), http(2, ("GET Orders", "", ""))]);
    assert_eq!(statuses(&multipart(&plain, &body).await), ["404"]);
    let going_on = plain.with("Prefer", "odata.continue-on-error");
    assert_eq!(statuses(&multipart(&going_on, &body).await), ["404", "200"]);
}

#[tokio::test]
async fn a_failed_group_fails_its_members_and_dependents() {
    let plain = plain(json!({}));
    let after = json!({ "id": "4", "dependsOn": ["g"], "method": "get", "url": LINE });
    let free = json!({ "id": "5", "method": "get", "url": LINE });
    let reply =
        json_batch(&plain, json!([patch("1", 9), patch("2", 0), patch("3", 8), after, free])).await;
    assert_eq!(reply.column("responses", "status"), json!([424, 400, 424, 424, 200]));
    assert_eq!(reply.column("responses", "id"), json!(["1", "2", "3", "4", "5"]));
    reply.has(r#""Quantity":2"#);
}

#[tokio::test]
async fn a_json_request_refers_to_what_it_depends_on() {
    let plain = plain(json!({}));
    let order =
        json!({ "id": "1", "method": "POST", "url": "Orders", "body": { "CustomerId": "~3001" } });
    let mut line = json!({ "id": "2", "method": "POST", "url": "$1/Lines", "body": {} });
    json_batch(&plain, json!([order, line])).await.is(400).has("dependsOn");
    line["dependsOn"] = json!(["1"]);
    let reply = json_batch(&plain, json!([order, line])).await;
    let bodies = reply.column("responses", "body");
    assert!(bodies[0]["Id"].is_string() && bodies[0]["Id"] == bodies[1]["SalesOrderId"]);
}

#[tokio::test]
async fn without_rollback_earlier_writes_stay_unreported() {
    let plain = plain(json!({ "no_rollback": true }));
    let reply = json_batch(&plain, json!([patch("1", 9), patch("2", 0), patch("3", 8)])).await;
    assert_eq!(reply.column("responses", "id"), json!(["2"]));
    plain.get(LINE).await.has(r#""Quantity":9"#);
    let reply = save(&plain, &[("POST Orders", "", ORDER), ("POST Orders", "", "{}")]).await;
    assert_eq!((statuses(&reply), orders(&plain).await), (vec!["400"], json!(13)));
}

#[tokio::test]
async fn settings_limit_the_form_the_size_and_the_ids() {
    let new = ("POST Orders", "", ORDER);
    let strict =
        plain(json!({ "batch_form": "multipart", "batch_limit": 1, "no_content_id": true }));
    json_batch(&strict, json!([patch("1", 9)])).await.is(415);
    save(&strict, &[new, new]).await.is(413).has("at most 1 requests");
    assert_eq!(orders(&strict).await, 12);
    save(&strict, &[new]).await.has("201 Created").lacks("Content-ID");
    let json_only = plain(json!({ "batch_form": "json" }));
    save(&json_only, &[new]).await.is(415);
    json_only.get("$metadata").await.has("<String>application/json").lacks("multipart");
}

#[tokio::test]
async fn a_repeatable_change_set_runs_once() {
    let plain = plain(json!({ "repeatable": true }));
    plain.get("$metadata").await.has(r#"Term="Repeatability.Supported""#);
    let date = "Mon, 02 Mar 2026 10:00:00 GMT";
    let stamp = format!("Repeatability-Request-ID: a\r\nRepeatability-First-Sent: {date}\r\n");
    let parts = [("POST Orders", stamp.as_str(), ORDER), ("POST $1/Lines", &stamp, "{}")];
    for _ in 0..2 {
        let reply = save(&plain, &parts).await.has("SO-1013");
        assert_eq!(reply.text.matches("repeatability-result: accepted").count(), 2);
    }
    save(&plain, &parts[..1]).await.has("result: rejected").has("different request");
    save(&plain, &[parts[0], ("POST $1/Lines", "", "{}")]).await.has("result: rejected");
    let half = plain.with("Repeatability-Request-ID", "b");
    half.post("Orders", ORDER).await.is(400);
    for _ in 0..2 {
        half.with("Repeatability-First-Sent", date).post("Orders", ORDER).await.is(201);
    }
    assert_eq!(orders(&plain).await, 14);
}

#[tokio::test]
async fn a_malformed_batch_is_explained_and_runs_nothing() {
    let plain = plain(json!({}));
    let new = ("POST Orders", "", ORDER);
    let good = join("b", [change_set(&[new, new])]);
    for (body, reason) in [
        (good.replace("\r\n", "\n"), "CRLF"),
        (good.replace("--b--", ""), "closing boundary"),
        (good.replace("Content-ID: 2", "Content-ID: 1"), "used twice"),
        (good.replace("\r\nContent-ID: 2", ""), "no Content-ID"),
        (good.replace("application/http", "text/plain"), "application/http"),
        (good.replace(" HTTP/1.1", ""), "HTTP/1.1"),
        (good.replace("POST Orders", "GET Orders"), "GET"),
        (good.replace("POST Orders", "POST /api/SalesOrder"), "not beneath"),
        (good.replace("POST Orders", "POST $batch"), "another"),
        (String::new(), "boundary"),
    ] {
        multipart(&plain, &body).await.is(400).has(reason);
    }
    let alone = json!({ "id": "x", "method": "get", "url": LINE });
    json_batch(&plain, json!([patch("1", 9), alone, patch("2", 9)])).await.is(400).has("split");
    json_batch(&plain, json!([{ "id": "1" }])).await.is(400).has("method");
    save(&plain, &[new, ("POST TakePayment", "", "{}")]).await.has("part of a change set");
    assert_eq!(orders(&plain).await, 12);
}
