//! What ErpNet refuses as the vendor does, and the settings for what the vendor leaves open.

use serde_json::json;

use crate::client::{Client, ERPNET, key};

const ORDERS: &str = "Crm_Sales_SalesOrders";
const ORDER: &str = "Crm_Sales_SalesOrders(~101)";
const RELEASED: &str = "Crm_Sales_SalesOrders(~112)";
const LINES: &str = "Crm_Sales_SalesOrderLines";
const LINE: &str = "Crm_Sales_SalesOrderLines(~201)";
const PRODUCTS: &str = "General_Products_Products";

#[tokio::test]
async fn the_model_decides_what_can_be_sorted_and_filtered() {
    let erpnet = Client::new(ERPNET, json!({}));
    for (set, query, problem) in [
        (ORDERS, "$orderby=PaymentDueDate", "does not support $orderby"),
        (ORDERS, "$orderby=TotalLineAmount", "does not support $orderby"),
        (LINES, "$orderby=QuantityValue", "does not support $orderby"),
        (ORDERS, "$expand=Lines($orderby=Notes)", "does not support $orderby"),
        (ORDERS, "$filter=contains(DocumentNotes,'a')", "NotFilterable"),
        (ORDERS, "$filter=DocumentNo in ('SO-1001')", "does not support 'in'"),
        (ORDERS, "$filter=PaymentDueDate eq 2026-04-01Z", "does not support 'eq'"),
        (LINES, "$filter=LineNo ge 10", "does not support 'ge'"),
        (LINES, "$filter=Quantity ge 3", "Filter by QuantityValue"),
        (LINES, "$filter=UnitPriceValue ge 3", "NotFilterable"),
        (PRODUCTS, "$filter=Name eq 'Ball valve'", "only contains"),
        (PRODUCTS, "$filter=startswith(Name,'Ball')", "only contains"),
        (ORDERS, "$filter=DocumentDate ge 2026-03-02T25:00:00Z", "can't be compared"),
    ] {
        erpnet.get(&format!("{set}?{query}")).await.is(500).has(problem);
    }
    for (set, query, first) in [
        (ORDERS, "$orderby=DocumentNo desc", 112),
        (ORDERS, "$filter=State in ('Released','Closed')", 112),
        (ORDERS, "$filter=DocumentDate ge 2026-03-03T23:59:59.999Z", 102),
        (ORDERS, "$filter=DocumentDate eq 2026-03-05T10:00%2B02:00", 103),
        (ORDERS, "$filter=TotalAmount le 80 and contains(Notes,'e')&$orderby=TotalAmount", 102),
        (LINES, "$filter=QuantityValue ge 5", 202),
        (PRODUCTS, "$filter=contains(Name,'kugel') and Active", 402),
    ] {
        let reply = erpnet.get(&format!("{set}?$select=Id&{query}")).await.is(200);
        assert_eq!(reply.json["value"][0]["Id"], key(first), "{query}");
    }
}

#[tokio::test]
async fn a_released_order_and_its_children_are_locked() {
    for hides in [false, true] {
        let outside = Client::new(ERPNET, json!({ "released_not_read_only": hides }));
        let order = outside.get(&format!("{RELEASED}?$expand=Lines")).await.json;
        assert_eq!((&order["State"], &order["ReadOnly"]), (&json!("Released"), &json!(!hides)));
        let line = order["Lines"][0]["@odata.id"].as_str().unwrap();
        let new_line = json!({ "SalesOrder@odata.bind": RELEASED }).to_string();
        for client in [outside.transaction().await, outside] {
            for (method, path, body) in [
                ("PATCH", RELEASED, r#"{"DocumentNotes":"late"}"#),
                ("DELETE", RELEASED, ""),
                ("PATCH", line, r#"{"Quantity":1}"#),
                ("DELETE", line, ""),
                ("POST", LINES, &new_line),
                ("PATCH", "Crm_Sales_OrderContacts(~112)", r#"{"Name":"late"}"#),
            ] {
                client.send(method, path, body).await.is(500).has("SO-1012 is Released");
            }
        }
    }
}

#[tokio::test]
async fn the_state_changes_only_through_its_action() {
    let outside = Client::new(ERPNET, json!({}));
    let (draft, action) = (outside.transaction().await, format!("{ORDER}/ChangeState"));
    draft.patch(ORDER, r#"{"State":"Released"}"#).await.is(500).has("State is read-only");
    let status = "Systems_Documents_DocumentTypeUserStatuses(~603)";
    let release = |status| json!({ "newState": "Released", "userStatus": status }).to_string();
    for wrong in [json!(status), json!({ "Id": "~603" }), json!({ "@odata.id": ORDER })] {
        draft.post(&action, &release(wrong)).await.is(500).has("userStatus must be");
    }
    draft.post(&action, r#"{"newState":"Lost"}"#).await.is(500).has("newState must be one of");
    draft.get(&action).await.is(500);
    draft.post(&action, &release(json!({ "@odata.id": status }))).await.is(204);
    draft.get("GetChanges").await.has(r#""State":"Released","ReadOnly":true"#).has(status);
    outside.get(ORDER).await.has(r#""State":"New""#);
    draft.end(true).await.is(200);
    outside.post(&action, r#"{"newState":"New"}"#).await.is(500).has("can't go back");
    outside.post(&action, r#"{"newState":"Completed"}"#).await.is(204);
    outside.patch(LINE, r#"{"Notes":"late"}"#).await.is(500).has("is Completed");
}

#[tokio::test]
async fn an_update_with_a_stale_version_fails_and_one_without_is_unchecked() {
    for (checks, stale) in [(true, 500), (false, 204)] {
        let outside = Client::new(ERPNET, json!({ "check_version": checks }));
        outside.patch(LINE, r#"{"ObjectVersion":1,"Notes":"first"}"#).await.is(204);
        outside.get(&format!("{LINE}?$select=ObjectVersion")).await.has(r#""ObjectVersion":2"#);
        let draft = outside.transaction().await;
        for row in [ORDER, LINE] {
            draft.patch(row, r#"{"Notes":"stale","ObjectVersion":1}"#).await.is(stale);
            assert_eq!(draft.get(row).await.text.contains("stale"), !checks);
            draft.patch(row, r#"{"Notes":"fresh","ObjectVersion":2}"#).await.is(204);
            draft.patch(row, r#"{"Notes":"unchecked"}"#).await.is(204);
        }
    }
}

#[tokio::test]
async fn the_version_can_move_with_each_staged_write() {
    let outside = Client::new(ERPNET, json!({ "version_moves_in_draft": true }));
    let draft = outside.transaction().await;
    draft.patch(LINE, r#"{"Notes":"a","ObjectVersion":1}"#).await.is(204);
    draft.patch(ORDER, r#"{"Notes":"b","ObjectVersion":1}"#).await.is(500).has("someone else");
    draft.patch(ORDER, r#"{"Notes":"b","ObjectVersion":2}"#).await.is(204);
    draft.get("GetChanges").await.has(r#""ObjectVersion":3"#);
    let version = format!("{ORDER}?$select=ObjectVersion");
    assert_eq!(outside.get(&version).await.json["ObjectVersion"], 1);
    draft.end(true).await.is(200);
    assert_eq!(outside.get(&version).await.json["ObjectVersion"], 3);
}

#[tokio::test]
async fn calculated_attributes_can_be_left_out_of_change_sets() {
    let draft = Client::new(ERPNET, json!({ "omit_calculated": true })).transaction().await;
    draft.patch(LINE, r#"{"Quantity":3}"#).await.is(204);
    draft
        .get("GetChanges")
        .await
        .has(r#""LineAmount""#)
        .lacks("TotalLineAmount")
        .lacks("AmountToPay");
    draft.get(&format!("{ORDER}?$select=TotalLineAmount")).await.has("94.50");
}

#[tokio::test]
async fn foreign_errors_give_away_only_the_transactions_id() {
    let outside = Client::new(ERPNET, json!({ "foreign_errors": true }));
    let expired = outside.with("TransactionId", "17").get(ORDER).await.has(" 17\"");
    let missing = outside.get("Crm_Sales_SalesOrders(~1)").await.lacks("~1");
    let stale = outside.patch(ORDER, r#"{"ObjectVersion":7}"#).await;
    let broken = outside.patch(LINE, r#"{"Quantity":0}"#).await;
    for reply in [expired, missing, stale, broken] {
        let error = reply.is(500).lacks("NotFound").json;
        assert_eq!(error["type"], "System.InvalidOperationException");
        assert_eq!(error["code"], 0);
        assert!(!error["message"].as_str().unwrap().contains(|c: char| c.is_ascii_alphabetic()));
    }
}

#[tokio::test]
async fn a_strict_expand_needs_its_select_and_sorts_nothing() {
    for (strict, status, numbers) in [(false, 200, [10, 20, 30]), (true, 500, [20, 10, 30])] {
        let erpnet = Client::new(ERPNET, json!({ "strict_expand": strict }));
        let get = async |query| erpnet.get(&format!("{ORDER}?{query}")).await;
        get("$select=Id&$expand=Customer").await.is(status);
        get("$select=Lines&$expand=Lines($select=Id;$expand=Product)").await.is(status);
        get("$select=Lines&$expand=Lines($orderby=LineNo)").await.is(status);
        assert_eq!(
            get("$select=Lines&$expand=Lines").await.column("Lines", "LineNo"),
            json!(numbers)
        );
    }
}

#[tokio::test]
async fn context_parameters_are_taken_on_every_route() {
    let context = "CurrentEnterpriseCompanyId=~1&CurrentRoleId=nonsense";
    let outside = Client::new("/api/domain/", json!({})).with("Prefer", "CurrentRoleId=1");
    let begin = format!("odata/BeginTransaction?{context}");
    let id = outside.post(&begin, r#"{"trackChanges":true}"#).await.is(200).text;
    let draft = outside.with("TransactionId", &id);
    let function = format!("odata/{ORDER}/GetPropertyAllowedValues(propertyName='State')");
    for (method, path, body, status) in [
        ("GET", "currentmodel/Crm_Sales_SalesOrders", "", 200),
        ("GET", "odata/$metadata", "", 200),
        ("GET", &function, "", 200),
        ("PATCH", &format!("odata/{ORDER}"), r#"{"Notes":"a"}"#, 204),
        ("GET", "odata/WaitForChanges", "", 200),
        ("GET", "odata/GetChanges", "", 200),
        ("POST", "odata/EndTransaction", r#"{"commit":true}"#, 200),
    ] {
        draft.send(method, &format!("{path}?{context}"), body).await.is(status);
    }
}

#[tokio::test]
async fn a_query_in_a_transaction_sees_its_new_rows() {
    let outside = Client::new(ERPNET, json!({}));
    let draft = outside.transaction().await;
    draft.post(PRODUCTS, r#"{"PartNumber":"Z-1","Name":{"EN":"Zinc"}}"#).await.is(201);
    for query in ["$search=zinc", "$filter=PartNumber eq 'Z-1'", "$orderby=PartNumber desc&$top=1"]
    {
        draft.get(&format!("{PRODUCTS}?{query}")).await.has("Zinc");
        outside.get(&format!("{PRODUCTS}?{query}")).await.is(200).lacks("Zinc");
    }
}
