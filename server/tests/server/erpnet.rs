use std::time::Duration;

use serde_json::{Value, json};
use tokio::{
    join,
    time::{Instant, advance, timeout},
};

use crate::client::{Client, ERPNET, key};

const ORDER: &str = "Crm_Sales_SalesOrders(~101)";
const LINES: &str = "Crm_Sales_SalesOrderLines";
const LINE: &str = "Crm_Sales_SalesOrderLines(~201)";

async fn begin(settings: Value) -> (Client, Client) {
    let outside = Client::new(ERPNET, settings);
    (outside.transaction().await, outside)
}

#[tokio::test(start_paused = true)]
async fn an_edit_is_staged_reported_once_and_saved_by_the_commit() {
    let (draft, outside) = begin(json!({})).await;
    let reply = draft.patch(LINE, r#"{"Quantity":{"Value":"3","Unit":"pcs"}}"#).await;
    assert_eq!(reply.is(204).text, "");
    let three = json!({ "Value": 3, "Unit": "pcs" });
    let euros = |value| json!({ "Value": value, "Currency": "EUR" });
    let line = json!({ "Quantity": three, "QuantityBase": three, "LineAmount": euros(37.5) });
    let total = euros(94.5);
    let order = json!({ "TotalLineAmount": total, "AmountToPay": total, "TotalAmount": total });
    let update = json!({
        "Crm_Sales_SalesOrders": { key(101): order },
        LINES: { key(201): line },
    });
    assert_eq!(draft.get("GetChanges").await.json["update"], update);
    draft.get("GetChanges").await.is(200).lacks("update");
    outside.get(ORDER).await.has("82.00").lacks("ObjectVersion").lacks(r#""Id""#);
    let id = draft.end(true).await.is(200).text;
    let saved = outside.get(&format!("{ORDER}?$select=default,ObjectVersion")).await;
    saved.has("94.50").has(r#""ObjectVersion":2"#);
    assert_eq!(
        draft.get(ORDER).await.is(500).json["message"],
        format!("Invalid TransactionId {id}")
    );
    let state = json!({ "open_drafts": 0, "begun": 1, "commits": 1, "parked_polls": 0 });
    assert_eq!(outside.state().await, state);
}

#[tokio::test(start_paused = true)]
async fn an_end_must_say_whether_to_commit() {
    let (draft, outside) = begin(json!({})).await;
    draft.delete(ORDER).await.is(204);
    draft.post("EndTransaction", "{}").await.is(500);
    draft.end(false).await.is(200);
    outside.get(ORDER).await.is(200);
}

#[tokio::test(start_paused = true)]
async fn a_broken_rule_refuses_the_whole_patch_with_a_500() {
    for (nested, pointer) in [(false, "/message"), (true, "/error/message")] {
        let (draft, _) = begin(json!({ "errors_nested": nested })).await;
        let reply = draft.patch(LINE, r#"{"Notes":"lost","Quantity":{"Value":0}}"#).await.is(500);
        assert_eq!(reply.json.pointer(pointer).unwrap(), "Quantity must be greater than zero.");
        draft.get(LINE).await.lacks("lost");
        draft.get("GetChanges").await.lacks("update");
    }
}

#[tokio::test(start_paused = true)]
async fn a_rejected_commit_keeps_or_kills_the_transaction() {
    for (kills, status) in [(false, 200), (true, 500)] {
        let (draft, _) = begin(json!({ "rejected_commit_kills": kills })).await;
        draft.patch(LINE, r#"{"Quantity":{"Value":1000}}"#).await.is(204);
        draft.end(true).await.is(500).has("credit limit of 10000 EUR.");
        draft.get(LINE).await.is(status);
    }
}

#[tokio::test(start_paused = true)]
async fn references_in_a_change_set_come_in_either_form() {
    for bare in [false, true] {
        let (draft, _) = begin(json!({ "bare_changes": bare, "string_numbers": bare })).await;
        let new = r#"{"Id":"~900","SalesOrder@odata.bind":"Crm_Sales_SalesOrders(~101)"}"#;
        draft.post(LINES, new).await.is(201).has(r#""LineNo":40"#);
        draft.patch(LINE, r#"{"Product":{"@odata.id":"General_Products_Products(~403)"}}"#).await;
        draft.delete("Crm_Sales_SalesOrderLines(~202)").await.is(204);
        let changes = draft.get("GetChanges").await;
        assert_eq!(changes.json["delete"], json!({ LINES: { key(202): {} } }));
        assert_eq!(changes.json["insert"][LINES][key(900)]["SalesOrder"].is_null(), bare);
        let line = &changes.json["update"][LINES][key(201)];
        assert_eq!((line["Product"].is_null(), line["ProductId"] == key(403)), (bare, bare));
        let value = if bare { json!("2") } else { json!(2) };
        assert_eq!(line["Quantity"], json!({ "Value": value, "Unit": "box" }));
    }
}

#[tokio::test(start_paused = true)]
async fn the_common_model_runs_its_rules_at_commit_and_tracks_nothing_unasked() {
    let outside = Client::new(ERPNET, json!({}));
    let draft = outside.with("TransactionId", &outside.post("BeginTransaction", "").await.text);
    draft.get("GetChanges").await.is(500).has("trackChanges");
    draft.get("WaitForChanges").await.is(500).has("trackChanges");
    draft.patch(LINE, r#"{"Quantity":{"Value":0}}"#).await.is(204);
    draft.end(true).await.is(500).has("greater than zero");
    draft.patch(LINE, r#"{"Quantity":{"Value":3}}"#).await.is(204);
    draft.delete("Crm_Sales_SalesOrderLines(~202)").await.is(204);
    draft.get(ORDER).await.has("82.00");
    draft.end(true).await.is(200);
    outside.get(ORDER).await.has("54.50");
}

#[tokio::test(start_paused = true)]
async fn a_poll_wakes_for_an_edit_then_for_shipping_then_gives_up() {
    let (draft, _) = begin(json!({})).await;
    let start = Instant::now();
    let edit = draft.patch(LINE, r#"{"Quantity":{"Value":3}}"#);
    let (woken, _) = join!(biased; draft.get("WaitForChanges"), edit);
    woken.has("TotalAmount").lacks("ShippingCost");
    assert_eq!(start.elapsed().as_secs(), 0);
    draft
        .get("WaitForChanges")
        .await
        .has(r#""ShippingCost":{"Value":85.80"#)
        .has(r#""CustomProperty_ShippingCost":{"Value":"85.80""#);
    assert_eq!(start.elapsed().as_secs(), 1);
    draft.get("WaitForChanges").await.is(200).lacks("update");
    assert_eq!(start.elapsed().as_secs(), 121);
}

#[tokio::test(start_paused = true)]
async fn a_dropped_poll_takes_nothing_and_frees_its_slot() {
    let (draft, _) = begin(json!({ "poll_takes_slot": true })).await;
    let start = Instant::now();
    let poll = timeout(Duration::from_secs(5), draft.get("WaitForChanges"));
    let (poll, parked, edit) =
        join!(biased; poll, draft.state(), draft.patch(LINE, r#"{"Notes":"queued"}"#));
    assert!(poll.is_err());
    assert_eq!((edit.status, start.elapsed().as_secs()), (204, 5));
    assert_eq!([&parked["parked_polls"], &draft.state().await["parked_polls"]], [1, 0]);
    draft.get("GetChanges").await.has("queued");
}

#[tokio::test(start_paused = true)]
async fn a_poll_ends_with_its_transaction() {
    let (draft, outside) = begin(json!({ "lifetime_ms": 3000 })).await;
    let start = Instant::now();
    join!(biased; draft.get("WaitForChanges"), draft.end(false)).0.has("Invalid TransactionId");
    let (draft, test) = (outside.transaction().await, outside.at("/test/"));
    join!(biased; draft.get("WaitForChanges"), test.post("expire", "")).0.is(500);
    assert_eq!(start.elapsed().as_secs(), 0);
    outside.transaction().await.get("WaitForChanges").await.has("Invalid TransactionId");
    assert_eq!(start.elapsed().as_secs(), 3);
}

#[tokio::test(start_paused = true)]
async fn activity_prolongs_only_a_sliding_lifetime() {
    for (sliding, status) in [(false, 500), (true, 200)] {
        let (draft, _) = begin(json!({ "sliding": sliding })).await;
        advance(Duration::from_secs(24 * 60)).await;
        draft.get(ORDER).await.is(200);
        advance(Duration::from_secs(60)).await;
        draft.get(ORDER).await.is(status);
    }
}

#[tokio::test(start_paused = true)]
async fn an_edit_of_a_big_order_reports_one_line_and_the_order() {
    let (draft, _) = begin(json!({ "big_order_lines": 10_000 })).await;
    draft.patch("Crm_Sales_SalesOrderLines(~100005000)", r#"{"Quantity":9}"#).await.is(204);
    let changes = draft.get("GetChanges").await.has("~199").json;
    assert_eq!(changes["update"][LINES].as_object().unwrap().len(), 1);
    draft.end(true).await.is(200);
}

#[tokio::test(start_paused = true)]
async fn the_model_describes_one_set_at_a_time() {
    let model = Client::new("/api/domain/currentmodel/", json!({}));
    let lines = model.get(LINES).await.is(200).has("Decimal_Quantity").has("Erp.Amount");
    assert_eq!(lines.column("References", "IsAggregateParent"), json!([true, false, false]));
    let orders = model.get("Crm_Sales_SalesOrders").await.has(r#""DisplayType":"MultiLine""#);
    assert_eq!(orders.column("ChildCollections", "ChildEntitySet"), json!([LINES]));
    model.get("Nothing").await.is(500);
}

#[tokio::test(start_paused = true)]
async fn a_batch_stages_its_parts_up_to_the_first_failure_unless_it_ignores_the_transaction() {
    for (manner, saved) in [("staged", "82.00"), ("saved", "94.50"), ("refused", "82.00")] {
        let outside = Client::new(ERPNET, json!({ "erpnet_batch": manner }));
        let id = outside.post("BeginTransaction", r#"{"model":"frontend"}"#).await.text;
        let draft = outside.with("transactionid", &id);
        let part = |quantity| {
            format!(
                "--b\r\nContent-Type: application/http\r\n\r\nPATCH {LINE} HTTP/1.1\r\n\
                 TransactionId: {id}\r\n\r\n{{\"Quantity\":{{\"Value\":{quantity}}}}}\r\n"
            )
        };
        let batch = draft.with("content-type", "multipart/mixed; boundary=b");
        let reply = batch.post("$batch", &([3, 0, 9].map(part).concat() + "--b--\r\n")).await;
        if manner == "refused" {
            reply.is(500);
        } else {
            assert_eq!(crate::batch::statuses(&reply.is(200)), ["204", "500"]);
            draft.get(ORDER).await.has("94.50");
        }
        outside.get(ORDER).await.has(saved);
    }
}
