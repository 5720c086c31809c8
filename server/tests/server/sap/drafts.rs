//! A draft from Edit or POST to Activate or its deletion.

use serde_json::json;

use super::*;
use crate::client::key;

#[tokio::test]
async fn the_model_names_the_draft_actions_messages_and_side_effects() {
    let sap = clerk(json!({})).await;
    let model = sap.get("$metadata").await.is(200);
    let mut reader = quick_xml::Reader::from_str(&model.text);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    model
        .has(r#"<PropertyValue Property="PreparationAction" String="Sales.Prepare"/>"#)
        .has(r#"<PropertyRef Name="Id"/><PropertyRef Name="IsActiveEntity"/>"#)
        .has(r#"Term="Common.Messages" Path="SAP__Messages""#)
        .has(r#"Term="Common.FieldControl" Path="__FieldControl/Notes""#)
        .has(r#"Path="in/__OperationControl/Release""#)
        .has("<String>Lines/RequiredDeliveryDate</String>")
        .has("Common.DraftNode")
        .lacks("NewAction");
}

#[tokio::test]
async fn edits_stay_in_the_draft_until_it_is_activated() {
    let sap = editing(json!({})).await;
    let path = format!("{LINE}?$select=Quantity&$expand=SalesOrder");
    let line = sap.patch(&path, r#"{"Quantity":9}"#);
    let order = line.await.is(200).lacks("UnitPrice").json["SalesOrder"].take();
    assert_eq!(order["HasActiveEntity"], true);
    assert_ne!(order["ShippingCost"], saved(&sap).await.json["ShippingCost"]);
    let body = r#"{"Id":"~999","IsActiveEntity":false,"Product@odata.bind":"Products(~401)"}"#;
    let added = sap.post(&format!("{DRAFT}/Lines"), body).await.is(201).lacks("~999");
    assert!(added.header("location").ends_with(",IsActiveEntity=false)"));
    sap.delete(&format!("{DRAFT}/Lines(Id=~202,IsActiveEntity=false)")).await.is(204);
    let minimal = sap.with("Prefer", "return=minimal");
    minimal.patch(&format!("{DRAFT}/Contact"), r#"{"Name":"Ada"}"#).await.is(204);
    saved(&sap).await.has(r#""TotalAmount":82.00"#).has("~202").lacks("Ada");
    sap.get(ACTIVE).await.has(r#""HasDraftEntity":true"#).lacks("SAP__Messages");
    sap.get(&format!("{ACTIVE}/SiblingEntity")).await.has(r#""IsActiveEntity":false"#);

    act(&sap, DRAFT, "Prepare", "").await.is(200);
    act(&sap, DRAFT, "Activate", "").await.is(200).has(r#""IsActiveEntity":true"#);
    let id = added.json["Id"].as_str().unwrap();
    saved(&sap).await.has(r#""Quantity":9"#).has(id).has("Ada").lacks("~202");
    sap.get(DRAFT).await.is(404);
    let expanded = sap.get(&format!("{ACTIVE}?$expand=DraftAdministrativeData")).await;
    expanded.has(r#""DraftAdministrativeData":null"#);
    let state = sap.state().await;
    assert_eq!([&state["open_drafts"], &state["begun"], &state["commits"]], [0, 1, 1]);
}

#[tokio::test]
async fn a_new_order_is_only_a_draft() {
    let sap = clerk(json!({})).await;
    let made = sap.post("Orders", "{}").await.is(201).has(r#""HasActiveEntity":false"#);
    let draft = made.header("location").strip_prefix(ROOT).unwrap();
    let plain = format!("Orders({})", made.json["Id"].as_str().unwrap());
    sap.at("/odata/").get(&plain).await.is(404);
    act(&sap, draft, "Activate", "").await.is(400).has(r#""target":"in/Customer""#);
    sap.patch(draft, r#"{"CustomerId":"~3001"}"#).await.is(200);
    act(&sap, draft, "Activate", "").await.is(200);
    sap.at("/odata/").get(&plain).await.is(200).has("SO-1013");
}

#[tokio::test]
async fn a_draft_keeps_an_invalid_value_and_cannot_be_activated() {
    let sap = editing(json!({})).await;
    sap.patch(LINE, r#"{"Quantity":0}"#).await.is(200).has(r#""Quantity":0"#);
    sap.patch(LINE, r#"{"Notes":"lost","Quantity":"many"}"#).await.is(400);
    sap.get(LINE).await.lacks("lost");
    let target = format!("Lines(Id={},IsActiveEntity=false)/Quantity", key(201));
    let state = sap.get(&format!("{DRAFT}?$select=SAP__Messages")).await;
    assert_eq!(state.column("SAP__Messages", "target"), json!([target]));
    assert_eq!(state.column("SAP__Messages", "numericSeverity"), json!([4]));
    let detail = act(&sap, DRAFT, "Activate", "").await.is(400).json["error"]["details"][0].take();
    assert_eq!(detail["target"], format!("in/{target}"));
    assert_eq!(detail["@Common.numericSeverity"], 4);
    assert_eq!(detail["@Common.additionalTargets"], json!([]));
    sap.delete(DRAFT).await.is(204);
    sap.get(LINE).await.is(404);
    saved(&sap).await.is(200).has(r#""TotalAmount":82.00"#);
}

#[tokio::test]
async fn activation_fails_if_the_saved_order_changed_since_edit() {
    let sap = editing(json!({})).await;
    let plain = sap.at("/odata/").with("If-Match", "*");
    plain.patch("OrderLines(~202)", r#"{"Notes":"theirs"}"#).await.is(200);
    sap.patch(DRAFT, r#"{"Notes":"mine"}"#).await.is(200);
    act(&sap, DRAFT, "Activate", "").await.is(400).has("changed by someone else");
    sap.get(DRAFT).await.has("mine");
}

#[tokio::test]
async fn warnings_need_consent_only_under_the_setting_and_the_preference() {
    for strict_warnings in [false, true] {
        let settings = json!({ "strict_warnings": strict_warnings, "transition_messages": true });
        let sap = editing(settings).await;
        sap.patch(LINE, r#"{"ProductId":"~412"}"#).await.is(200);
        let state = sap.get(&format!("{DRAFT}?$select=*,SAP__Messages")).await;
        assert_eq!(state.column("SAP__Messages", "numericSeverity"), json!([3]));
        let mut reply = act(&sap.with("Prefer", "handling=strict"), DRAFT, "Activate", "").await;
        if strict_warnings {
            assert_eq!(
                reply.is(412).has("in stock").header("preference-applied"),
                "handling=strict"
            );
            reply = act(&sap, DRAFT, "Activate", "").await;
        }
        assert!(reply.is(200).header("sap-messages").contains("The order was saved."));
    }
}

#[tokio::test]
async fn writes_need_a_whole_key_the_token_and_an_etag() {
    let bare = Client::new(ROOT, json!({}));
    for path in ["Orders(~101)", "Orders(Id=~101)", "Customers(Id=~3001,IsActiveEntity=true)"] {
        bare.get(path).await.is(400);
    }
    for path in ["Orders", "$batch"] {
        assert_eq!(bare.post(path, "{}").await.is(403).header("x-csrf-token"), "Required");
    }
    let sap = with_token(&bare).await;
    act(&sap, ACTIVE, "Edit", PRESERVE).await.is(428);
    let tagged = sap.with("If-Match", sap.get(ACTIVE).await.header("etag"));
    let draft = act(&tagged, ACTIVE, "Edit", PRESERVE).await.is(200);
    tagged.patch(DRAFT, "{}").await.is(412);
    sap.delete(DRAFT).await.is(428);
    sap.with("If-Match", draft.header("etag")).patch(DRAFT, "{}").await.is(200);
    sap.post("OrderLines", r#"{"SalesOrderId":"~101"}"#).await.is(405);
    sap.with("If-Match", "*").patch("Customers(~3001)", r#"{"Name":"New"}"#).await.is(200);
    clerk(json!({ "csrf": true })).await.post("Orders", "{}").await.is(403);
}

#[tokio::test]
async fn a_failed_change_set_undoes_its_activations() {
    let sap = editing(json!({})).await;
    let other = ["Orders(Id=~102,IsActiveEntity=true)", "Orders(Id=~102,IsActiveEntity=false)"];
    act(&sap, other[0], "Edit", PRESERVE).await.is(200);
    sap.patch(DRAFT, r#"{"Notes":"batched"}"#).await.is(200);
    sap.patch(other[1], r#"{"CustomerId":null}"#).await.is(200);
    let calls = [(DRAFT, "Prepare"), (DRAFT, "Activate"), (other[1], "Activate")];
    let parts = calls.iter().enumerate().map(|(at, (row, action))| {
        format!(
            "--c\r\nContent-Type: application/http\r\nContent-ID: {at}\r\n\r\n\
             POST {row}/Sales.{action} HTTP/1.1\r\nIf-Match: *\r\n\r\n{{}}\r\n"
        )
    });
    let parts: String = parts.collect();
    let body =
        format!("--b\r\nContent-Type: multipart/mixed; boundary=c\r\n\r\n{parts}--c--\r\n--b--");
    let batch = sap.with("Content-Type", "multipart/mixed; boundary=b");
    batch.post("$batch", &body).await.is(200).has("Choose a customer");
    saved(&sap).await.lacks("batched");
    assert_eq!(sap.state().await["commits"], 0);
    sap.patch(other[1], r#"{"CustomerId":"~3001"}"#).await.is(200);
    batch.post("$batch", &body).await.is(200).lacks("error");
    saved(&sap).await.has("batched");
    assert_eq!(sap.state().await["open_drafts"], 0);
}
