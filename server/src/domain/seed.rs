//! The data of a new database. Keys are fixed, so that tests and links can name them.

use rust_decimal::Decimal;
use uuid::Uuid;

use super::{
    aggregate::Aggregate,
    checks::Prompt,
    model::{Kind, Set},
    row::{Row, numbered_key as key},
    rules,
    value::Value,
    view::{Aggregates, View},
};

/// Code, names, price in cents, unit, pieces per unit, stock, category.
type Product = (&'static str, [&'static str; 3], i64, &'static str, i32, i32, &'static str);

#[rustfmt::skip]
const PRODUCTS: [Product; 12] = [
    ("CP-15", ["Copper pipe 15 mm", "Kupferrohr 15 mm", "Медна тръба 15 мм"], 1250, "pcs", 1, 100, "Plumbing"),
    ("BV-20", ["Ball valve", "Kugelhahn", "Сферичен кран"], 800, "pcs", 1, 50, "Plumbing"),
    ("WS-200", ["Wood screws, box of 200", "Holzschrauben, 200 Stück", "Винтове за дърво, 200 броя"], 425, "box", 200, 30, "Fasteners"),
    ("EL-15", ["Elbow fitting 15 mm", "Winkelstück 15 mm", "Коляно 15 мм"], 135, "pcs", 1, 800, "Plumbing"),
    ("WP-100", ["Wall plugs, box of 100", "Dübel, 100 Stück", "Дюбели, 100 броя"], 390, "box", 100, 120, "Fasteners"),
    ("JB-80", ["Junction box", "Abzweigdose", "Разклонителна кутия"], 260, "pcs", 1, 340, "Electrical"),
    ("CB-16", ["Circuit breaker 16 A", "Schutzschalter 16 A", "Автоматичен прекъсвач 16 A"], 975, "pcs", 1, 75, "Electrical"),
    ("LP-60", ["LED panel 60 × 60", "LED-Panel 60 × 60", "LED панел 60 × 60"], 3490, "pcs", 1, 60, "Electrical"),
    ("CD-18", ["Cordless drill 18 V", "Akkubohrer 18 V", "Акумулаторна бормашина 18 V"], 14900, "pcs", 1, 12, "Tools"),
    ("PW-300", ["Pipe wrench 300 mm", "Rohrzange 300 mm", "Тръбен ключ 300 мм"], 2740, "pcs", 1, 25, "Tools"),
    ("ST-10", ["Sealing tape, pack of 10", "Dichtband, 10 Rollen", "Уплътнителна лента, 10 броя"], 560, "pack", 10, 200, "Supplies"),
    ("SW-250", ["Solder wire 250 g", "Lötdraht 250 g", "Тинол 250 г"], 1820, "pcs", 1, 0, "Supplies"),
];

/// Customer, date, notes, and each line's product and quantity.
type Order<'a> = (u32, &'a str, &'a str, &'a [(u32, i32)]);

const ORDERS: [Order; 12] = [
    (1, "2026-03-02", "Deliver to the rear gate.", &[(1, 2), (2, 5), (3, 4)]),
    (2, "2026-03-03", "Second order.", &[(2, 3), (4, 10)]),
    (500, "2026-03-05", "", &[(6, 24), (7, 6)]),
    (3, "2026-03-06", "Call the site office before delivery.", &[(9, 4), (5, 6), (3, 6)]),
    (17, "2026-03-09", "", &[(8, 36), (6, 36), (7, 4)]),
    (42, "2026-03-10", "Quote 2026-118 applies.", &[(1, 40), (4, 80), (11, 3), (10, 2)]),
    (1, "2026-03-12", "", &[(11, 5)]),
    (88, "2026-03-13", "Partial delivery is fine.", &[(2, 12), (1, 16)]),
    (131, "2026-03-16", "", &[(10, 6), (9, 1), (5, 2)]),
    (204, "2026-03-18", "Collection from the warehouse.", &[(3, 10), (5, 10)]),
    (3, "2026-03-19", "", &[(7, 18), (6, 50)]),
    (356, "2026-03-23", "Label each carton with the floor.", &[(8, 12), (3, 2), (11, 1)]),
];

const FIRST_CUSTOMERS: [&str; 3] = ["Harbour Supplies", "Chef's A&B + #1", "Acme Trading"];
const PLACES: &str = "Alder Anchor Aspen Beacon Birch Bluewater Bridgeway Cedar Clearview \
    Copperleaf Eastgate Evergreen Fairwind Granite Highland Ironwood Juniper Keystone Lakeside \
    Maple Meridian Northstar Oakridge Pinnacle Quarry Riverside Silverline Summit Westbrook Willow";
const TRADES: &str = "Builders Construction Contracting Electrical Engineering Facilities \
    Fabrication Hardware Heating Hotels Installations Interiors Joinery Logistics Maintenance \
    Marine Plumbing Properties Roofing Wholesale";
const CUSTOMERS: u32 = 600;
/// The extra products have the keys from 10,001.
const EXTRA_PRODUCTS: u32 = 9_600;
const RELEASED_ORDER: u32 = 12;

pub fn aggregates(big_order_lines: u32, extra_products: u32) -> Result<Aggregates, Prompt> {
    let rows = (1..=CUSTOMERS).map(customer).chain((1..).zip(PRODUCTS).map(product));
    let mut all = Aggregates::new();
    for row in rows.chain((1..=extra_products).map(extra_product)) {
        let (id, mut aggregate) = (row.id(), Aggregate::default());
        let view = View { saved: &all, staged: None };
        rules::changed(&mut aggregate, row.with("ObjectVersion", 1), "Name", view)?;
        all.insert(id, aggregate);
    }
    let mut line_keys = (201..).map(key);
    for (number, facts) in (1..).zip(ORDERS) {
        add_order(&mut all, number, facts, &mut line_keys)?;
    }
    if big_order_lines > 0 {
        // The last product is out of stock, and would raise a warning on each of its lines.
        let lines: Vec<_> = (0..big_order_lines).map(|n| (n % 11 + 1, n as i32 % 5 + 1)).collect();
        let facts = (CUSTOMERS, "2026-03-25", "Annual call-off order.", lines.as_slice());
        add_order(&mut all, 99, facts, &mut (100_000_001..).map(key))?;
    }
    Ok(all)
}

fn customer(number: u32) -> Row {
    let at = number as usize - 1;
    let word = |words: &'static str, at| words.split(' ').nth(at).unwrap_or_default();
    let name = match FIRST_CUSTOMERS.get(at) {
        Some(name) => name.to_string(),
        None => format!("{} {}", word(PLACES, at % 30), word(TRADES, (at / 30 + at % 30) % 20)),
    };
    let domain: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let limit = match number {
        CUSTOMERS => 1_000_000_000,
        _ => [10_000, 5_000, 25_000, 15_000, 50_000][at % 5],
    };
    Row::new((Set::Customer, key(3000 + number)))
        .with("Email", Value::Text(format!("orders@{}.example", domain.to_lowercase())))
        .with("Name", Value::Text(name))
        .with("Number", Value::Text(format!("C-{number:04}")))
        .with("CreditLimit", limit)
        .with("PaymentDays", [30, 14, 45, 60][at % 4])
}

fn product((number, facts): (u32, Product)) -> Row {
    let (code, names, cents, unit, factor, stock, category) = facts;
    let names = ["EN", "DE", "BG"].map(String::from).into_iter().zip(names.map(String::from));
    Row::new((Set::Product, key(400 + number)))
        .with("Code", code)
        .with("Name", Value::Languages(names.collect()))
        .with("Price", Value::Number(Decimal::new(cents, 2)))
        .with("Stock", stock)
        .with("Active", Value::Boolean(stock > 0))
        .with("Category", category)
        .with("Unit", unit)
        .with("BaseUnit", "pcs")
        .with("BaseFactor", factor)
}

fn extra_product(number: u32) -> Row {
    let name = [("EN".to_owned(), format!("Extra part {number}"))];
    product((EXTRA_PRODUCTS + number, ("", [""; 3], 100, "pcs", 1, 1_000_000, "Supplies")))
        .with("Code", Value::Text(format!("X-{number:04}")))
        .with("Name", Value::Languages(name.into_iter().collect()))
}

fn add_order(
    all: &mut Aggregates,
    number: u32,
    (customer, date, notes, lines): Order,
    line_keys: &mut impl Iterator<Item = Uuid>,
) -> Result<(), Prompt> {
    let view = View { saved: all, staged: None };
    let id = (Set::Order, key(100 + number));
    let contact = Row::new((Set::Contact, id.1))
        .with("Name", "Goods inward")
        .with("Email", "goods-inward@customer.example")
        .with("Phone", Value::Text(format!("+44 20 7946 {number:04}")));
    let order = Row::new(id)
        .with("DocumentNo", Value::Text(format!("SO-{}", 1000 + number)))
        .with("Customer", Value::Guid(key(3000 + customer)))
        .with("DocumentDate", Value::parse(Kind::Date, date).unwrap_or(Value::Null))
        .with("Notes", if notes.is_empty() { Value::Null } else { notes.into() })
        .with("State", if number == RELEASED_ORDER { "Released" } else { "New" })
        .with("ObjectVersion", 1);
    let mut aggregate = Aggregate::from_iter([contact]);
    rules::changed(&mut aggregate, order, "DocumentDate", view)?;
    let delivery = aggregate.root().map_or(Value::Null, |o| o.get("RequiredDeliveryDate").clone());
    for ((at, &(product, quantity)), line_key) in (1..).zip(lines).zip(line_keys) {
        let line = Row::new((Set::Line, line_key))
            .with("SalesOrder", Value::Guid(id.1))
            .with("LineNo", at * 10)
            .with("Product", Value::Guid(key(400 + product)))
            .with("Quantity", quantity)
            .with("RequiredDeliveryDate", delivery.clone());
        rules::changed(&mut aggregate, line, "Product", view)?;
    }
    rules::ship(&mut aggregate)?;
    all.insert(id, aggregate);
    Ok(())
}
