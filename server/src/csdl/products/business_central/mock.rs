//! The rows of the two Business Central mocks. Each has a second company, which is empty.

use serde_json::{Value, json};

use super::BusinessCentral;
use crate::csdl::{
    products::trade::{self, CUSTOMERS, LINES, ORDERS, PRODUCTS, Trade, key},
    service::{Blueprint, Mock},
};

const COMPANIES: [&str; 2] = ["Demo Company", "Chef's Outlet"];

const API_TRADE: Trade = Trade::new(
    ["salesOrder", "salesOrderLines", "totalAmountExcludingTax"],
    ["quantity", "unitPrice", "amountExcludingTax"],
)
.posting("status", "Open");

const PAGE_TRADE: Trade = Trade::new(
    ["SalesOrder", "SalesOrderSalesLines", "Total_Amount"],
    ["Quantity", "Unit_Price", "Line_Amount"],
)
.posting("Status", "Released");

pub static API: Mock = Mock::new(|| {
    Blueprint::mock(include_str!("api.xml"), &BusinessCentral, &API_TRADE, api_rows())
});

pub static PAGES: Mock = Mock::new(|| {
    Blueprint::mock(include_str!("pages.xml"), &BusinessCentral, &PAGE_TRADE, page_rows())
});

fn api_rows() -> Vec<(String, Value)> {
    let mut rows = Vec::new();
    for (at, name) in (0..).zip(COMPANIES) {
        rows.push(("companies".into(), json!({ "id": key(1, at), "name": name })));
    }
    let mut add = |set: &str, row| rows.push((format!("companies({})/{set}", key(1, 0)), row));
    add(
        "itemCategories",
        json!({ "id": key(501, 0), "code": "FURNITURE", "displayName": "Furniture" }),
    );
    for (at, name) in trade::customers() {
        let blocked = if at == 2 { "Ship" } else { "_x0020_" };
        let number = format!("C{:04}", at + 1);
        add(
            "customers",
            json!({ "id": key(CUSTOMERS, at), "number": number, "displayName": name, "blocked": blocked }),
        );
    }
    for (at, (name, price)) in trade::products() {
        let category = if at < 2 { key(501, 0) } else { uuid::Uuid::nil().to_string() };
        add(
            "items",
            json!({
                "id": key(PRODUCTS, at), "number": format!("P{}", at + 1), "displayName": name,
                "unitPrice": price, "itemCategoryId": category,
            }),
        );
    }
    for at in trade::orders() {
        let lines = trade::lines(at).map(|(line, item, price, quantity)| {
            json!({
                "id": key(LINES, line), "sequence": (item + 1) * 10_000, "lineType": "Item",
                "itemId": key(PRODUCTS, item), "quantity": quantity, "unitPrice": price,
            })
        });
        add(
            "salesOrders",
            json!({
                "id": key(ORDERS, at), "number": format!("SO-{}", 1001 + at), "orderDate": "2024-03-01",
                "customerId": key(CUSTOMERS, at), "status": if at == 1 { "In_x0020_Review" } else { "Draft" },
                "salesOrderLines": lines.collect::<Value>(),
            }),
        );
    }
    rows
}

fn page_rows() -> Vec<(String, Value)> {
    let mut rows: Vec<_> = COMPANIES.map(|name| ("Company".into(), json!({ "Name": name }))).into();
    let mut add = |set: &str, row| rows.push((format!("Company('{}')/{set}", COMPANIES[0]), row));
    add("ItemCategories", json!({ "Code": "FURNITURE", "Description": "Furniture" }));
    for (at, name) in trade::customers() {
        add("Customers", json!({ "No": format!("C{:04}", at + 1), "Name": name, "Blocked": " " }));
    }
    for (at, (name, price)) in trade::products() {
        add(
            "Items",
            json!({
                "No": format!("P{}", at + 1), "Description": name, "Unit_Price": price,
                "Item_Category_Code": if at < 2 { "FURNITURE" } else { "" },
            }),
        );
    }
    for at in trade::orders() {
        let lines = trade::lines(at).map(|(_, item, price, quantity)| {
            json!({
                "Line_No": (item + 1) * 10_000, "No": format!("P{}", item + 1),
                "Quantity": quantity, "Unit_Price": price,
            })
        });
        add(
            "SalesOrder",
            json!({
                "No": format!("SO-{}", 1001 + at), "Order_Date": "2024-03-01",
                "Sell_to_Customer_No": format!("C{:04}", at + 1), "SalesOrderSalesLines": lines.collect::<Value>(),
            }),
        );
    }
    rows
}
