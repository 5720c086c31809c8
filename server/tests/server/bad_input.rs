use serde_json::json;

use crate::client::{Client, ERPNET};

#[tokio::test]
async fn bad_queries_are_refused() {
    let plain = Client::new("/odata/", json!({}));
    let deep_filter = format!("$filter={}", "(".repeat(5000));
    let deep_expand = format!(
        "$expand={}Lines{}",
        "Lines($expand=SalesOrder($expand=".repeat(50),
        "))".repeat(50)
    );
    for query in [
        "$select=Nothing",
        "$expand=Notes",
        "$expand=Lines(",
        "$top=-1",
        "$orderby=Lines",
        "$orderby=Notes up",
        "$filter=",
        "$filter=Notes eq 'open",
        "$filter=Notes eq 5",
        "$filter=%C3%A9 eq %FF",
        "$filter=TotalAmount eq 1e999",
        "$filter=DocumentDate eq 2026-%C3%A9-01",
        "$search=\"open",
        "$apply=x",
        &deep_filter,
        &deep_expand,
    ] {
        plain.get(&format!("Orders?{query}")).await.is(400);
    }
    let most = usize::MAX;
    plain.get(&format!("Orders?$top={most}&$skip={most}&$skiptoken={most}")).await.is(200);
}

#[tokio::test]
async fn any_value_in_any_field_gets_an_answer_and_a_refusal_changes_nothing() {
    let server = Client::new("/", json!({ "requests_per_minute": 0 }));
    let (zeros, nested) = (format!("\"{}\"", "0".repeat(100_000)), "[".repeat(100_000));
    let values = [
        "null",
        "true",
        "[]",
        "{}",
        "-1",
        "1e28",
        "1e-128",
        "\"\"",
        "\"é\"",
        "\"1_0\"",
        "\"~999\"",
        "79228162514264337593543950335",
        "-2147483648",
        "{\"Value\":{}}",
        "\"\\ud800\"",
        &zeros,
        &nested,
    ];
    for (root, path) in [
        (ERPNET, "Crm_Sales_SalesOrders(~101)"),
        (ERPNET, "Crm_Sales_SalesOrderLines(~203)"),
        (ERPNET, "General_Products_Products(~401)"),
        ("/api/", "SalesOrderLine(~202)"),
        ("/odata/", "Customers(~3001)"),
        ("/odata/", "Orders(~101)"),
    ] {
        let (client, path) = (server.at(root).with("If-Match", "*"), format!("{path}?$select=*"));
        let row = client.get(&path).await.is(200).json;
        for name in row.as_object().unwrap().keys() {
            for value in values {
                let before = client.get(&path).await.text;
                if client.patch(&path, &format!("{{\"{name}\":{value}}}")).await.status >= 400 {
                    assert_eq!(client.get(&path).await.text, before, "{name}");
                }
            }
        }
    }
}
