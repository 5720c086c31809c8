//! The rows of the Dataverse mock.

use serde_json::{Value, json};

use super::Dataverse;
use crate::csdl::{
    products::trade::{self, CUSTOMERS, LINES, ORDERS, PRODUCTS, Trade, key},
    service::{Blueprint, Mock},
};

const CONTACTS: u32 = 701;

static HABITS: Dataverse = Dataverse {
    choices: &[
        ("prioritycode", 1, "Low"),
        ("prioritycode", 2, "Normal"),
        ("prioritycode", 3, "High"),
        ("statecode", 0, "Active"),
        ("statecode", 1, "Inactive"),
    ],
};

const TRADE: Trade = Trade::new(
    ["salesorder", "order_details", "totalamount"],
    ["quantity", "priceperunit", "extendedamount"],
);

pub static MOCK: Mock =
    Mock::new(|| Blueprint::mock(include_str!("model.xml"), &HABITS, &TRADE, rows()));

fn rows() -> Vec<(String, Value)> {
    let mut rows = Vec::new();
    let mut add = |set: &str, row| rows.push((set.into(), row));
    for (at, name) in trade::customers() {
        add(
            "accounts",
            json!({ "accountid": key(CUSTOMERS, at), "name": name, "accountnumber": format!("C{:04}", at + 1) }),
        );
    }
    for (at, name) in (0..).zip(["Head Buyer", "Site Manager", "Sole Trader"]) {
        let account = (at < 2).then(|| key(CUSTOMERS, 0));
        add(
            "contacts",
            json!({ "contactid": key(CONTACTS, at), "fullname": name, "_parentcustomerid_value": account }),
        );
    }
    for (at, (name, price)) in trade::products() {
        add(
            "products",
            json!({
                "productid": key(PRODUCTS, at), "name": name, "price": price,
                "account_products@odata.bind": [format!("accounts({})", key(CUSTOMERS, at / 2))],
            }),
        );
    }
    for at in trade::orders() {
        let lines = trade::lines(at).map(|(line, product, price, quantity)| {
            json!({
                "salesorderdetailid": key(LINES, line), "_productid_value": key(PRODUCTS, product),
                "quantity": quantity, "priceperunit": price,
            })
        });
        let customers = [Some(key(CUSTOMERS, 0)), Some(key(CUSTOMERS, 1)), Some(key(CONTACTS, 2))];
        add(
            "salesorders",
            json!({
                "salesorderid": key(ORDERS, at), "name": format!("SO-{}", 1001 + at), "prioritycode": 2,
                "_customerid_value": customers.get(at as usize), "order_details": lines.collect::<Value>(),
            }),
        );
    }
    rows
}
