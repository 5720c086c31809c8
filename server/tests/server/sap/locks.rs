//! Whose a draft is, and for how long.

use std::time::Duration;

use serde_json::json;
use tokio::time::advance;

use super::*;

const TAKE_OVER: &str = r#"{"PreserveChanges":false}"#;

async fn administrative(sap: &Client) -> Value {
    let order = sap.get(&format!("{ACTIVE}?$expand=DraftAdministrativeData")).await;
    order.is(200).json["DraftAdministrativeData"].take()
}

#[tokio::test(start_paused = true)]
async fn a_lock_keeps_others_out_until_it_has_been_idle_for_fifteen_minutes() {
    let sap = editing(json!({})).await;
    let ann = sap.with("Cookie", "theme=dark; user=ann");
    act(&sap, ACTIVE, "Edit", PRESERVE).await.is(409);
    ann.get(DRAFT).await.is(404);
    ann.get(&format!("{ACTIVE}/SiblingEntity")).await.is(204);
    ann.patch(LINE, "{}").await.is(423);
    ann.delete(ACTIVE).await.is(423);
    advance(Duration::from_secs(14 * 60)).await;
    sap.patch(DRAFT, r#"{"Notes":"mine"}"#).await.is(200);
    advance(Duration::from_secs(14 * 60)).await;
    act(&ann, ACTIVE, "Edit", TAKE_OVER).await.is(409).has("clerk");
    let first = administrative(&ann).await;
    assert_eq!(first["InProcessByUser"], "clerk");
    assert_eq!(first["DraftIsCreatedByMe"], false);
    advance(Duration::from_secs(24 * 3600)).await;
    assert_eq!(administrative(&ann).await["InProcessByUser"], "");
    sap.get(DRAFT).await.has("mine");
    act(&ann, ACTIVE, "Edit", PRESERVE).await.is(409);
    act(&ann, ACTIVE, "Edit", TAKE_OVER).await.is(200).lacks("mine");
    assert_ne!(administrative(&ann).await["DraftUUID"], first["DraftUUID"]);
    sap.patch(DRAFT, "{}").await.is(423);
    sap.with("Authorization", "Bearer ann").with("Cookie", "user=bob").get(DRAFT).await.is(200);
}

#[tokio::test]
async fn the_test_api_lapses_locks_and_drops_drafts() {
    let sap = editing(json!({})).await;
    let (ann, test) = (sap.with("Cookie", "user=ann"), sap.at("/test/"));
    ann.patch(ACTIVE, r#"{"Notes":"direct"}"#).await.is(423);
    test.post("sap/unlock", "").await.is(204);
    ann.patch(ACTIVE, r#"{"Notes":"direct"}"#).await.is(200);
    saved(&sap).await.has("direct");
    assert_eq!(sap.state().await["open_drafts"], 1);
    test.post("expire", "").await.is(204);
    sap.get(DRAFT).await.is(404);
}

#[tokio::test]
async fn deleting_an_active_order_takes_its_draft() {
    let sap = editing(json!({})).await;
    sap.delete(ACTIVE).await.is(204);
    sap.get(DRAFT).await.is(404);
    saved(&sap).await.is(404);
}
