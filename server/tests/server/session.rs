use serde_json::json;

use crate::client::Client;

const CUSTOMER: &str = r#"{"Name":"A"}"#;

#[tokio::test]
async fn a_write_needs_the_csrf_token_and_its_cookie() {
    let plain = Client::new("/odata/", json!({ "csrf": true }));
    assert_eq!(plain.post("$batch", "").await.is(403).header("x-csrf-token"), "Required");
    let fetched = plain.with("X-CSRF-Token", "fetch").send("HEAD", "", "").await.is(200);
    let token = plain.with("X-CSRF-Token", fetched.header("x-csrf-token"));
    token.post("Customers", CUSTOMER).await.is(403);
    let both = token.with("Cookie", fetched.header("set-cookie").split(';').next().unwrap());
    both.post("Customers", CUSTOMER).await.is(201);
    plain.at("/test/").post("sign-in", "").await.is(204);
    both.post("Customers", CUSTOMER).await.is(403);
}

#[tokio::test]
async fn an_ended_session_gets_the_sign_in_page() {
    let plain = Client::new("/odata/", json!({}));
    let test = plain.at("/test/");
    test.post("sign-out", "").await.is(204);
    plain.post("Customers", r#"{"Id":"~900","Name":"A"}"#).await.is(200).has("<html");
    test.post("sign-out?redirect", "").await.is(204);
    let sent_on = plain.at("/api/").get("SalesOrder").await.is(302);
    plain.at("").get(sent_on.header("location")).await.is(200).has("Sign in");
    test.post("sign-in", "").await.is(204);
    plain.get("Customers(~900)").await.is(404);
}

#[tokio::test]
async fn only_loopback_origins_may_send_cookies() {
    let plain = Client::new("/odata/", json!({}));
    let near = plain.with("Origin", "http://localhost:8080").get("").await;
    assert_eq!(near.header("access-control-allow-credentials"), "true");
    assert!(near.header("access-control-expose-headers").contains("x-csrf-token"));
    let far = plain.with("Origin", "http://example.com").get("").await;
    assert_eq!(far.header("access-control-allow-origin"), "");
    let foreign = plain.at("/test/").with("Origin", "http://localhost:8080");
    let page = foreign.get("sign-in-page?foreign").await.is(200);
    assert_eq!(page.header("access-control-allow-origin"), "");
}
