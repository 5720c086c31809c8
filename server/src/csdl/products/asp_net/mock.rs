//! The rows of the ASP.NET Core mock.

use serde_json::{Value, json};

use super::AspNet;
use crate::csdl::{
    products::trade::{self, Trade},
    service::{Blueprint, Mock},
};

static HABITS: AspNet = AspNet {
    not_enabled: &[
        ("Suppliers", &["$count"]),
        ("Regions", &["$select", "$expand", "$filter", "$orderby", "$count", "$top"]),
    ],
};

const TRADE: Trade = Trade::new(["Order", "Lines", "Total"], ["Quantity", "UnitPrice", "Amount"]);

pub static MOCK: Mock =
    Mock::new(|| Blueprint::mock(include_str!("model.xml"), &HABITS, &TRADE, rows()));

fn rows() -> Vec<(String, Value)> {
    let mut rows = Vec::new();
    let mut add = |set: &str, row| rows.push((set.into(), row));
    for (id, name) in (1..).zip(["North", "South"]) {
        add("Regions", json!({ "Id": id, "Name": name }));
        add("Suppliers", json!({ "Id": id, "Name": format!("{name} Wholesale") }));
        add("Carriers", json!({ "Id": id, "Name": format!("{name} Freight") }));
        add(
            "Bins",
            json!({ "Place": { "Aisle": "A", "Level": id }, "Label": format!("Bin A{id}") }),
        );
    }
    for (at, name) in trade::customers() {
        let address = json!({ "Street": format!("{} Market Street", at + 1), "City": "Old Town" });
        add(
            "Customers",
            json!({ "Id": at + 1, "Name": name, "Address": address, "Tags": ["retail"] }),
        );
    }
    for (at, (name, price)) in trade::products() {
        add(
            "Products",
            json!({
                "@odata.type": "#Shop.Goods", "Id": at + 1, "Name": name, "Price": price, "WeightKg": at + 2,
                "Supplier@odata.bind": format!("Suppliers({})", at / 2 + 1),
            }),
        );
    }
    add(
        "Products",
        json!({ "@odata.type": "#Shop.Labour", "Id": 5, "Name": "Assembly", "Price": 30, "Hours": 2 }),
    );
    for at in trade::orders() {
        let lines = trade::lines(at).map(|(line, product, price, quantity)| {
            json!({ "Id": line + 1, "ProductId": product + 1, "Quantity": quantity, "UnitPrice": price })
        });
        add(
            "Orders",
            json!({
                "Id": at + 1, "Number": format!("SO-{}", 1001 + at), "OrderDate": "2024-03-01",
                "CustomerId": at + 1, "Carrier@odata.bind": (at == 0).then_some("Carriers(1)"),
                "Lines": lines.collect::<Value>(),
            }),
        );
    }
    rows
}
