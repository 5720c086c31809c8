//! Lists that show each document once.

use serde_json::json;

use super::*;

const ONCE: &str = "(IsActiveEntity eq false or SiblingEntity/IsActiveEntity eq null)";

#[tokio::test]
async fn a_list_shows_the_users_own_drafts_in_place_of_their_orders() {
    let sap = editing(json!({})).await;
    let ann = sap.with("Cookie", "user=ann");
    sap.post("Orders", r#"{"Notes":"this or that"}"#).await.is(201);
    let list =
        format!("Orders?$filter={ONCE}&$count=true&$orderby=IsActiveEntity,DocumentNo&$top=3");
    let mine = sap.get(&list).await.has(r#""@odata.count":13"#);
    assert_eq!(mine.column("value", "DocumentNo"), json!(["SO-1001", "SO-1013", "SO-1002"]));
    assert_eq!(mine.column("value", "IsActiveEntity"), json!([false, false, true]));
    let hers = ann.get(&list).await.has(r#""@odata.count":12"#);
    assert_eq!(hers.column("value", "HasDraftEntity"), json!([true, false, false]));
    for (query, count) in [
        ("$filter=IsActiveEntity eq true".into(), 12),
        (format!("$filter={ONCE} and contains(Notes,'this or that')"), 1),
        (format!("$filter=(DocumentNo eq 'SO-1001' or DocumentNo in ('SO-1002')) and {ONCE}"), 2),
        (format!("$filter={ONCE}&$search=SO-1001"), 1),
        (format!("$filter={ONCE}&$skip=10"), 3),
        (
            "$filter=DraftAdministrativeData/InProcessByUser eq 'clerk' and not HasDraftEntity"
                .into(),
            2,
        ),
    ] {
        let reply = sap.get(&format!("Orders?{query}")).await.is(200);
        assert_eq!(reply.json["value"].as_array().unwrap().len(), count, "{query}");
    }
    for bad in ["IsActiveEntity eq 3", "IsActiveEntity and", "(IsActiveEntity", "Nothing eq 1", ""]
    {
        sap.get(&format!("Orders?$filter={bad}")).await.is(400);
    }
    sap.get("Customers?$filter=IsActiveEntity eq true").await.is(400);
}

#[tokio::test]
async fn a_drafts_lines_come_in_pages() {
    let sap = editing(json!({ "page_size": 2 })).await;
    let order = sap.get(&format!("{DRAFT}?$expand=Lines($select=LineNo)")).await;
    let rest = sap.get(order.json["Lines@odata.nextLink"].as_str().unwrap()).await;
    assert_eq!(rest.column("value", "LineNo"), json!([30]));
    assert_eq!(rest.column("value", "IsActiveEntity"), json!([false]));
}
