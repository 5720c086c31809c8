//! The setting `draft_uuid`.

use serde_json::json;

use super::*;

const ZEROS: &str = "00000000-0000-0000-0000-000000000000";

fn location(reply: &Reply) -> &str {
    reply.header("location").strip_prefix(ROOT).unwrap()
}

#[tokio::test]
async fn each_draft_row_has_a_new_uuid_in_its_key() {
    let sap = clerk(json!({ "draft_uuid": true })).await;
    sap.get(ACTIVE).await.is(400);
    let active = format!("Orders(Id=~101,DraftUUID={ZEROS},IsActiveEntity=true)");
    let first = act(&sap, &active, "Edit?$expand=Lines", PRESERVE).await.is(200).lacks(ZEROS);
    let uuids = first.column("Lines", "DraftUUID");
    assert!(uuids[0] != uuids[1] && uuids[0] != first.json["DraftUUID"]);
    let key = format!("(Id=~201,DraftUUID={},IsActiveEntity=false)", uuids[0].as_str().unwrap());
    sap.patch(&format!("OrderLines{key}"), r#"{"Quantity":0}"#).await.is(200);
    let refused = act(&sap, location(&first), "Activate", "").await.is(400);
    refused.has(&format!("_it/Lines{key}/Quantity"));
    sap.at("/test/").post("sap/unlock", "").await.is(204);
    let resumed = act(&sap, location(&first), "Resume?$expand=DraftAdministrativeData", "").await;
    resumed.has(r#""InProcessByUser":"clerk""#);
    act(&sap, location(&first), "Discard", "").await.is(204);
    let second = act(&sap, &active, "Edit", PRESERVE).await.is(200);
    sap.get(location(&first)).await.is(404);
    sap.get(&format!("OrderLines{key}")).await.is(404);
    act(&sap, location(&second), "Activate", "").await.is(200).has(ZEROS);
}

#[tokio::test]
async fn a_new_order_comes_only_from_the_new_action() {
    let sap = clerk(json!({ "draft_uuid": true })).await;
    let model = sap.get("$metadata").await.has(r#""NewAction" String="Sales.Create""#);
    model.has(r#""Insertable" Bool="false""#).has("_it/__OperationControl/Edit");
    sap.post("Orders", "{}").await.is(405);
    act(&sap, "Orders", "Create", "{}").await.is(400);
    let made = act(&sap, "Orders", "Create", r#"{"ResultIsActiveEntity":false}"#).await.is(201);
    sap.get(location(&made)).await.has(r#""IsActiveEntity":false"#);
}
