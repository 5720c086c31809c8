use std::time::Duration;

use leptos_dataset_server::Server;
use serde_json::json;
use tokio::{
    spawn,
    task::yield_now,
    time::{Instant, advance},
};

use crate::client::{Client, ERPNET, Reply};

/// Starts a GET and lets it run until it has to wait.
async fn start(client: &Client, path: &'static str) -> tokio::task::JoinHandle<Reply> {
    let client = client.clone();
    let request = spawn(async move { client.get(path).await });
    yield_now().await;
    request
}

#[tokio::test(start_paused = true)]
async fn open_transactions_are_limited_per_login() {
    let erpnet = Client::new(ERPNET, json!({ "max_transactions": 1 }));
    let first = erpnet.transaction().await;
    erpnet.post("BeginTransaction", "").await.is(429);
    erpnet.with("Authorization", "Bearer other").transaction().await;
    first.end(false).await;
    erpnet.transaction().await;
}

#[tokio::test(start_paused = true)]
async fn the_rate_limit_says_when_to_come_back() {
    let erpnet = Client::new(ERPNET, json!({ "requests_per_minute": 1 }));
    erpnet.get("").await.is(200);
    advance(Duration::from_secs(20)).await;
    assert_eq!(erpnet.get("").await.is(429).header("retry-after"), "40");
    erpnet.at("/odata/").get("").await.is(200);
    advance(Duration::from_secs(40)).await;
    erpnet.get("").await.is(200);
}

#[tokio::test(start_paused = true)]
async fn five_requests_queue_behind_a_poll_that_holds_the_slot() {
    let draft = Client::new(ERPNET, json!({ "poll_takes_slot": true })).transaction().await;
    let begun = Instant::now();
    start(&draft, "WaitForChanges").await;
    let mut queued = Vec::new();
    for _ in 0..5 {
        queued.push(start(&draft, "").await);
    }
    draft.get("").await.is(429);
    for request in queued {
        request.await.unwrap().is(200);
    }
    assert_eq!(begun.elapsed().as_secs(), 120);
}

#[tokio::test(start_paused = true)]
async fn the_site_serves_two_requests_at_a_time() {
    let erpnet = Client::new(ERPNET, json!({ "poll_takes_slot": true }));
    for login in ["Bearer one", "Bearer two"] {
        start(&erpnet.with("Authorization", login).transaction().await, "WaitForChanges").await;
    }
    erpnet.get("").await.is(429);
}

#[tokio::test]
async fn a_set_token_is_required_on_every_service() {
    let server = Client::new("/", json!({ "token": "right" }));
    for root in [ERPNET, "/api/", "/odata/"] {
        server.at(root).get("").await.is(401);
        server.at(root).with("Authorization", "Bearer wrong").get("").await.is(401);
        server.at(root).with("Authorization", "Bearer right").get("").await.is(200);
    }
}

#[tokio::test]
async fn only_loopback_origins_are_allowed() {
    let plain = Client::new("/odata/", json!({})).with("Access-Control-Request-Method", "PATCH");
    for (origin, allowed) in [("http://127.0.0.1:8080", true), ("http://localhost.example", false)]
    {
        let reply = plain.with("Origin", origin).send("OPTIONS", "Orders", "").await;
        assert_eq!(reply.header("access-control-allow-origin") == origin, allowed);
    }
}

#[tokio::test]
async fn a_sandbox_has_its_own_data_drafts_and_settings() {
    let top = Client::new("/", json!({}));
    top.post("test/sandboxes", r#"{"no_such_setting":1}"#).await.is(400).has("no_such_setting");
    top.post("test/sandboxes", r#"{"expired_status":7}"#).await.is(400);
    let made = top.post("test/sandboxes", r#"{"no_metadata":true}"#).await.is(200);
    let sandbox = top.at(&format!("{}/", made.json["root"].as_str().unwrap()));
    sandbox.get("api/$metadata").await.is(404);
    sandbox.delete("api/SalesOrder(~101)").await.is(204);
    sandbox.post("api/workflow/", "").await.is(200);
    sandbox.get("test/state").await.has(r#""open_drafts":1"#);
    top.get("test/state").await.has(r#""open_drafts":0"#);
    top.get("api/SalesOrder(~101)").await.is(200);
    Client::of(Server::default()).post("test/sandboxes", "{}").await.is(404);
}
