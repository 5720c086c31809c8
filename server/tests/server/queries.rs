use serde_json::json;

use crate::client::{Client, ERPNET, key};

#[tokio::test]
async fn filters_and_searches_find_their_orders() {
    let plain = Client::new("/odata/", json!({}));
    for (query, numbers) in [
        ("$filter=CustomerId eq ~3001&$orderby=DocumentDate desc", vec![1007, 1001]),
        ("$filter=TotalAmount lt 50 or (DocumentDate le 2026-03-02)", vec![1001, 1002, 1007]),
        ("$filter=not (Notes ne null) and DocumentDate gt 2026-03-16", vec![1011]),
        ("$filter=DocumentNo in ('SO-1003','SO-1005')", vec![1003, 1005]),
        ("$filter=startswith(Customer/Name,'Chef''s')", vec![1002]),
        ("$filter=contains(Notes,'rear') or endswith(DocumentNo,'12')", vec![1001, 1012]),
        (r#"$search="CHEF's A%26B %2B %231""#, vec![1002]),
        (r#"$search="a\"b\\""#, vec![]),
        ("$search=1004", vec![1004]),
        ("$skip=10&$top=1", vec![1011]),
    ] {
        let reply = plain.get(&format!("Orders?{query}")).await.is(200).lacks("nextLink");
        let expected: Vec<_> = numbers.iter().map(|number| format!("SO-{number}")).collect();
        assert_eq!(reply.column("value", "DocumentNo"), json!(expected), "{query}");
    }
}

#[tokio::test]
async fn erpnet_takes_only_its_documented_operators() {
    let erpnet = Client::new(ERPNET, json!({}));
    let orders = async |filter: &str| {
        erpnet.get(&format!("Crm_Sales_SalesOrders?$select=Id&$filter={filter}")).await
    };
    let found =
        orders("Customer eq 'Crm_Customers(~3001)' and DocumentDate ge 2026-03-03T00:00:00Z");
    assert_eq!(found.await.column("value", "Id"), json!([key(107)]));
    for filter in ["Notes eq 'a' or Notes eq 'b'", "Notes ne 'a'", "TotalAmount gt 1"] {
        orders(filter).await.is(500).has("does not support");
    }
}

#[tokio::test]
async fn erpnet_pages_a_set_only_with_top() {
    let erpnet = Client::new(ERPNET, json!({}));
    let all = erpnet.get("Crm_Customers?$select=DisplayText").await.lacks("nextLink");
    let names = all.column("value", "DisplayText");
    let distinct: std::collections::HashSet<_> = names.as_array().unwrap().iter().collect();
    assert_eq!(distinct.len(), 600);
    let first = erpnet.get("Crm_Customers?$select=Id&$top=25&$count=true").await;
    assert_eq!(first.json["@odata.count"], 600);
    let second = erpnet.get(first.json["@odata.nextLink"].as_str().unwrap()).await;
    assert_eq!(second.json["value"][0]["Id"], key(3026));
}

#[tokio::test]
async fn expanded_lines_page_through_relative_links_on_every_protocol() {
    let server = Client::new("/", json!({ "page_size": 50, "big_order_lines": 120 }));
    for (root, set) in
        [(ERPNET, "Crm_Sales_SalesOrders"), ("/api/", "SalesOrder"), ("/odata/", "Orders")]
    {
        let client = server.at(root);
        let path = format!("{set}(~199)?$expand=Lines($select=LineNo;$orderby=LineNo desc)");
        let order = client.get(&path).await;
        let mut numbers = order.column("Lines", "LineNo").as_array().unwrap().clone();
        let mut link = order.json["Lines@odata.nextLink"].clone();
        while let Some(next) = link.as_str() {
            let page = client.get(next).await;
            numbers.extend(page.column("value", "LineNo").as_array().unwrap().clone());
            link = page.json["@odata.nextLink"].clone();
        }
        assert_eq!(numbers, (1..=120).rev().map(|n| n * 10).collect::<Vec<_>>(), "{root}");
    }
}

#[tokio::test]
async fn a_workflow_entity_has_only_its_guid_unless_more_is_selected() {
    let reply = Client::new("/api/", json!({})).get("SalesOrder(~103)?$expand=Customer").await;
    assert_eq!(reply.lacks("DocumentNo").json["Customer"], json!({ "Guid": key(3500) }));
}

#[tokio::test]
async fn ids_can_be_absolute() {
    let erpnet = Client::new(ERPNET, json!({ "absolute_ids": true })).with("Host", "localhost:1");
    let reply = erpnet.get("Crm_Customers(~3001)").await;
    reply.has(r#""@odata.id":"http://localhost:1/api/domain/odata/Crm_Customers(~3001)""#);
}
