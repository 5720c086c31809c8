use std::time::Duration;

use serde_json::{Value, json};
use tokio::time::advance;

use crate::client::{Client, key};

const LINE: &str = "SalesOrderLine(~201)?$select=Quantity,Notes";
const NOT_POSITIVE: &str = "Quantity must be greater than zero.";

async fn begin(settings: Value) -> Client {
    Client::new("/api/", settings).workflow().await
}

#[tokio::test(start_paused = true)]
async fn a_400_is_staged_and_its_prompt_stands_until_corrected() {
    let draft = begin(json!({})).await;
    let reply = draft.patch(LINE, r#"{"Quantity":0}"#).await.is(400).has(r#""Quantity":0"#);
    let prompt = json!({
        "Level": 0, "Text": NOT_POSITIVE, "Type": 1, "Details": null,
        "EntityGuid": key(201), "SourceName": "Quantity",
    });
    assert_eq!(reply.json["@workflow.messages"], json!([prompt]));
    draft.patch("SalesOrder(~101)", r#"{"Notes":"staged"}"#).await.is(400).has(NOT_POSITIVE);
    draft.post("workflow/commit", "").await.is(400).has(NOT_POSITIVE);
    assert_eq!(draft.patch(LINE, r#"{"Quantity":1}"#).await.is(200).messages(), json!([]));
    draft.post("workflow/commit", "").await.is(200);
    draft.at("/odata/").get("Orders(~101)").await.has("staged");
}

#[tokio::test(start_paused = true)]
async fn a_workflow_outlives_its_commits_and_close_discards_the_rest() {
    let draft = begin(json!({})).await;
    draft.patch(LINE, r#"{"Quantity":1000}"#).await.is(200).lacks("credit");
    draft.post("workflow/commit", "").await.is(400).has("credit").has(r#""EntityGuid":null"#);
    for quantity in [3, 4] {
        draft.patch(LINE, &json!({ "Quantity": quantity }).to_string()).await;
        draft.post("workflow/commit", "").await.is(200);
    }
    draft.patch(LINE, r#"{"Quantity":5}"#).await;
    draft.post("workflow/close", "").await.is(200);
    draft.get(LINE).await.is(404).has("WorkflowNotFound");
    draft.at("/api/").get(LINE).await.has(r#""Quantity":4"#);
}

#[tokio::test(start_paused = true)]
async fn outside_a_workflow_a_400_is_a_refusal() {
    let outside = Client::new("/api/", json!({}));
    outside.patch(LINE, r#"{"Notes":"lost","Quantity":0}"#).await.is(400).has(NOT_POSITIVE);
    outside.patch(LINE, r#"{"Quantity":1000}"#).await.is(400).has("credit limit");
    outside.get(LINE).await.has(r#""Quantity":2,"Notes":null"#);
}

#[tokio::test(start_paused = true)]
async fn the_last_valid_value_can_be_kept() {
    let draft = begin(json!({ "keep_last_valid": true })).await;
    let reply = draft.patch(LINE, r#"{"Quantity":-1,"Notes":"kept"}"#).await.is(400);
    reply.has(NOT_POSITIVE).has(r#""Quantity":2,"Notes":"kept""#);
    assert_eq!(draft.patch(LINE, "{}").await.is(200).messages(), json!([]));
}

#[tokio::test(start_paused = true)]
async fn messages_can_be_a_bare_camel_case_map() {
    let settings = json!({ "messages_map": true, "messages_camel_case": true, "bare_400": true });
    let reply = begin(settings).await.patch(LINE, r#"{"Quantity":0}"#).await.is(400).json;
    assert_eq!(reply.as_object().unwrap().len(), 1);
    assert_eq!(reply["@workflow.messages"][key(201) + ".Quantity"][0]["text"], NOT_POSITIVE);
}

#[tokio::test(start_paused = true)]
async fn a_strict_index_refuses_a_repeat_and_a_skip() {
    let draft = begin(json!({ "strict_index": true, "first_index": 1 })).await;
    for (index, status) in [("0", 409), ("1", 200), ("1", 409), ("3", 409), ("2", 200)] {
        draft.with("Workflow-Index", index).get(LINE).await.is(status);
    }
    draft.with("Workflow-Index", "3").post("workflow/commit", "").await.is(200);
    draft.with("Workflow-Index", "4").get(LINE).await.is(200);
}

#[tokio::test(start_paused = true)]
async fn close_metadata_and_expiry_answer_as_set() {
    let draft =
        begin(json!({ "no_close": true, "no_metadata": true, "expired_status": 410 })).await;
    draft.post("workflow/close", "").await.is(405);
    draft.get("$metadata").await.is(404);
    advance(Duration::from_secs(25 * 60)).await;
    draft.patch(LINE, "{}").await.is(410).lacks("@workflow.messages");
}

#[tokio::test(start_paused = true)]
async fn a_silent_400_is_staged_and_only_the_commit_gives_its_prompt() {
    let draft = begin(json!({ "silent_400": true })).await;
    let patched = draft.patch(LINE, r#"{"Quantity":0}"#).await;
    let posted = draft.post("Customer", r#"{"Guid":"~900","Name":"New"}"#).await;
    let error =
        json!({ "error": { "code": "BadRequest", "message": "The request is not valid." } });
    assert_eq!([patched.is(400).json, posted.is(400).json], [error.clone(), error]);
    draft.get(LINE).await.has(r#""Quantity":0"#);
    draft.get("Customer(~900)").await.is(200);
    assert_eq!(draft.post("workflow/commit", "").await.is(400).messages(), json!([NOT_POSITIVE]));
    draft.at("/api/").patch(LINE, r#"{"Quantity":0}"#).await.is(400).has(NOT_POSITIVE);
}

#[tokio::test(start_paused = true)]
async fn an_expired_workflow_can_answer_400_to_reads_and_writes_alike() {
    let draft = begin(json!({ "expired_status": 400 })).await;
    draft.at("/test/").post("expire", "").await.is(204);
    for reply in [draft.get(LINE).await, draft.patch(LINE, r#"{"Quantity":3}"#).await] {
        reply.is(400).has("WorkflowNotFound").lacks("@workflow.messages");
    }
    draft.at("/api/").get(LINE).await.has(r#""Quantity":2"#);
}

#[tokio::test(start_paused = true)]
async fn a_query_in_a_workflow_sees_its_new_rows_and_takes_an_index() {
    let draft = begin(json!({ "strict_index": true })).await;
    let at = |index: usize| draft.with("Workflow-Index", &index.to_string());
    at(0).post("Customer", r#"{"Guid":"~900","Name":"Zinc Works"}"#).await.is(201);
    for (index, query) in (1..).zip(["$top=1", "$search=zinc", "$filter=Name eq 'Zinc Works'"]) {
        let path = format!("Customer?{query}");
        assert_eq!(at(index).get(&path).await.column("value", "Guid"), json!([key(900)]));
        at(index).get(&path).await.is(409);
        draft.at("/api/").get(&path).await.is(200).lacks("~900");
    }
}
