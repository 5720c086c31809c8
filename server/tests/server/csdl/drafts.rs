//! Drafts in any model that has a `DraftRoot`.

use std::fs;

use serde_json::{Value, json};

use super::{column, count, server};
use crate::{
    client::{Client, Reply},
    conformance::cases,
    scratch::Scratch,
};

const ONCE: &str = "$filter=(IsActiveEntity eq false or SiblingEntity/IsActiveEntity eq null)";

/// The names that one model gives its root and that root's actions.
#[derive(Clone, Copy)]
struct Names {
    namespace: &'static str,
    root: &'static str,
    /// A text of the root.
    field: &'static str,
    list: &'static str,
    /// Edit, Prepare and Activate.
    steps: [&'static str; 3],
    /// New and Discard.
    rap: Option<[&'static str; 2]>,
}

/// The URL of the first row of a list.
async fn first(service: &Client, list: &str, query: &str) -> String {
    let ids = column(service, &format!("{list}/$ref?{query}"), "@odata.id").await;
    ids[0].as_str().unwrap().strip_prefix("/csdl/").unwrap().into()
}

fn made(reply: Reply) -> String {
    reply.is(201).header("location").strip_prefix("/csdl/").unwrap().into()
}

/// Returns the first root as it was generated.
async fn edit_and_save(service: &Client, names: Names) -> Value {
    let Names { namespace, root, field, list, steps: [edit, prepare, activate], rap } = names;
    let act = async |row: &str, name: &str, body: &str| {
        service.post(&format!("{row}/{namespace}.{name}"), body).await
    };
    let (once, drafts) = (format!("{root}?{ONCE}"), "$filter=IsActiveEntity eq false");
    assert_eq!(column(service, &once, "IsActiveEntity").await, json!(vec![true; 6]));
    let active = first(service, root, "").await;
    let whole = format!("{active}?$expand=DraftAdministrativeData,SiblingEntity,{list}");
    let generated = service.get(&whole).await.is(200).lacks(r#""HasDraftEntity":true"#);
    let generated = generated.has(r#""DraftAdministrativeData":null,"SiblingEntity":null"#).json;
    let children = format!("{active}/{list}");
    let before = column(service, &children, "@odata.etag").await;
    assert_eq!(count(service, &children).await, 2);

    let preserve = r#"{"PreserveChanges":true}"#;
    act(&active, edit, preserve).await.is(200).has(r#""HasActiveEntity":true"#);
    act(&active, edit, preserve).await.is(409);
    service.get(&whole).await.has(r#""InProcessByUser":"clerk""#).has(r#""HasDraftEntity":true"#);
    assert_eq!(count(service, &once).await, 6);
    let draft = first(service, root, drafts).await;
    let change = json!({ field: "Z" }).to_string();
    service.patch(&draft, &change).await.is(200);
    let lines = format!("{draft}/{list}");
    service.delete(&first(service, &lines, "").await).await.is(204);
    for _ in 0..2 {
        let line = made(service.post(&lines, "{}").await);
        service.patch(&line, "{}").await.is(200).has(r#""IsActiveEntity":false"#);
    }
    assert_eq!(count(service, &children).await, before.as_array().unwrap().len());
    assert_ne!(service.get(&active).await.json[field], "Z");
    act(&draft, prepare, "").await.is(200);
    assert_eq!(act(&draft, activate, "{}").await.is(200).json[field], "Z");
    assert_eq!(column(service, &children, "IsActiveEntity").await, json!(vec![true; 3]));
    service.get(&draft).await.is(404);

    act(&active, edit, preserve).await.is(200);
    let draft = first(service, root, drafts).await;
    match rap {
        Some([_, discard]) => act(&draft, discard, "").await.is(204),
        None => service.delete(&draft).await.is(204),
    };
    let after = service.get(&whole).await.lacks(r#""HasDraftEntity":true"#);
    after.has(r#""DraftAdministrativeData":null,"SiblingEntity":null"#);
    assert_eq!(count(service, &children).await, 3);

    let draft = made(match rap {
        Some([new, _]) => act(root, new, r#"{"ResultIsActiveEntity":false}"#).await,
        None => service.post(root, "{}").await,
    });
    service.patch(&draft, &change).await.is(200).has(r#""HasActiveEntity":false"#);
    made(service.post(&format!("{draft}/{list}"), "{}").await);
    let saved = act(&draft, &format!("{activate}?$expand={list}"), "").await.is(200);
    assert_eq!(saved.column(list, "IsActiveEntity"), json!([true]));
    assert_eq!(column(service, &once, "IsActiveEntity").await, json!(vec![true; 7]));
    generated
}

#[tokio::test]
async fn the_sap_services_own_model_is_served_with_drafts() {
    for draft_uuid in [false, true] {
        let (scratch, settings) = (Scratch::new(), json!({ "draft_uuid": draft_uuid }));
        let model = Client::new("/sap/odata/", settings).get("$metadata").await.text;
        let file = scratch.0.join("model.xml");
        // No rule fills these in here.
        let model = ["Sales.Customer", "Sales.OrderContact"].iter().fold(model, |model, kind| {
            model.replace(&format!(r#"{kind}" Nullable="false""#), &format!(r#"{kind}""#))
        });
        fs::write(&file, model).unwrap();
        let names = Names {
            namespace: "Sales",
            root: "Orders",
            field: "Notes",
            list: "Lines",
            steps: ["Edit", "Prepare", "Activate"],
            rap: draft_uuid.then_some(["Create", "Discard"]),
        };
        let service = Client::of(server(file, None)).at("/csdl/");
        let order = edit_and_save(&service, names).await;
        assert_eq!(order["__FieldControl"]["Notes"], 3);
        assert_eq!(order["SAP__Messages"], json!([]));
        let order = first(&service, "Orders", "").await;
        service.post(&format!("{order}/Sales.Release"), "").await.is(204);
        service.post(&format!("{order}/Sales.Activate"), "").await.is(400);
    }
}

#[tokio::test]
async fn the_real_sap_models_are_edited_and_saved() {
    let Some(dir) = cases("services") else { return };
    let cap = Client::of(server(dir.join("sap-cap.xml"), None)).at("/csdl/");
    let names = Names {
        namespace: "com.c_salesordermanage_sd",
        root: "SalesOrderManage",
        field: "PurchaseOrderByCustomer",
        list: "_Item",
        steps: ["draftEdit", "draftPrepare", "draftActivate"],
        rap: None,
    };
    assert_eq!(edit_and_save(&cap, names).await["fieldControlType_item"], 3);

    let rap = Client::of(server(dir.join("sap-rap.xml"), None)).at("/csdl/");
    let names = Names {
        namespace: "com.sap.gateway.srvd.c_slsordreqfrmextsource_sd.v0001",
        root: "SalesOrderRequest",
        steps: ["Edit", "Prepare", "Activate"],
        rap: Some(["CreateSalesOrderRequest", "Discard"]),
        ..names
    };
    let request = edit_and_save(&rap, names).await;
    assert_eq!(request["_Item"][1]["SalesOrderRequest"], request["SalesOrderRequest"]);
    assert_eq!(request["SAP__Messages"], json!([]));
    assert_eq!(request["__FieldControl"]["SalesOrderRequestFileMimeType"], 3);
    for control in column(&rap, "SalesOrderRequest", "__OperationControl").await.as_array().unwrap()
    {
        assert_eq!(control["Edit"], true);
    }
}
