//! An ErpNet change set, applied to a loaded order.

use serde_json::{Value as Json, json};

use crate::{cases, rig::*};

const ORDERS: &str = "Crm_Sales_SalesOrders";
const LINES: &str = "Crm_Sales_SalesOrderLines";
const ORDER_FIELDS: [&str; 2] = ["PaymentDueDate", "RequiredDeliveryDate"];
const LINE_FIELDS: [(&str, &str); 6] = [
    ("HistoricalUnitCost", "Erp.Amount"),
    ("LineAmount", "Erp.Amount"),
    ("Quantity", "Erp.Quantity"),
    ("QuantityBase", "Erp.Quantity"),
    ("RequiredDeliveryDate", "Edm.DateTimeOffset"),
    ("UnitPrice", "Erp.Amount"),
];

fn model(set: &str) -> Json {
    let attribute = |(name, kind): (&str, &str)| json!({ "Name": name, "Type": kind, "BaseInfo": { "DateTimeStorageType": "Date" } });
    if set == LINES {
        return json!({ "Attributes": LINE_FIELDS.map(attribute) });
    }
    json!({
        "Attributes": ORDER_FIELDS.map(|name| attribute((name, "Edm.DateTimeOffset"))),
        "ChildCollections": [{ "Name": "Lines", "ChildEntitySet": LINES }],
    })
}

/// Loads an order with the rows of `changes`, whose values `before` gives from the new ones.
/// Then a poll brings `changes`. Returns the tab and its rows, the order first.
async fn apply(changes: &str, before: fn(&str, &Json) -> Json) -> (Tab, Vec<Handle>) {
    let parsed: Json = changes.parse().unwrap();
    let rows = |set| {
        parsed["update"][set].as_object().unwrap().iter().map(|(id, fields)| {
            let old = fields.as_object().unwrap().iter();
            let old = old.map(|(name, new)| (name.clone(), before(name, new)));
            Json::Object(old.chain([("Id".into(), json!(id))]).collect())
        })
    };
    let mut order = rows(ORDERS).next().unwrap();
    order["Lines"] = rows(LINES).collect();
    let key = Key::from(order["Id"].as_str().unwrap());

    let net = Network::answering(move |request| match resource(request) {
        set @ (ORDERS | LINES) => ok(&model(set).to_string()),
        "BeginTransaction" => ok("a1b2"),
        _ => ok(&order.to_string()),
    });
    net.next(Call::Poll, Fault::answer(200, changes));
    net.always(Call::Poll, Fault::SlowRequest(120_000));
    let graph = Graph::new(ORDERS)
        .properties(ORDER_FIELDS)
        .collection("Lines", |line| line.properties(LINE_FIELDS.map(|(name, _)| name)));
    let tab = Tab::new(ErpNet::new("/odata/").into(), net, graph, |_| {}).loaded(key).await;
    tab.begin_workflow().await.unwrap();
    tab.settle().await;
    assert_eq!(tab.net.count(Call::Read), 0, "the values have to come from the change set");
    let rows = [vec![tab.top], tab.lines()].concat();
    (tab, rows)
}

fn another_value(_name: &str, new: &Json) -> Json {
    if new.is_string() { json!("1999-01-01T00:00:00Z") } else { json!({ "Value": 999 }) }
}

fn another_date(name: &str, new: &Json) -> Json {
    if name.ends_with("Date") { another_value(name, new) } else { new.clone() }
}

fn text(tab: &Tab, row: Handle, path: &str) -> String {
    tab.value(row, path).unwrap().to_string()
}

fn assert_in_column(tab: &Tab, path: &str, expected: &str) {
    let column: Vec<_> = tab.lines().into_iter().map(|line| text(tab, line, path)).collect();
    assert!(column.iter().any(|text| text == expected), "{column:?}");
}

/// Every cell shows what `changes` holds, as another JSON reader sees it.
fn assert_shows(tab: &Tab, changes: &str) {
    let parsed: Json = changes.parse().unwrap();
    let bare = |json: &Json| json.as_str().map_or_else(|| json.to_string(), Into::into);
    let expected = |json: &Json| match json {
        Json::Null => String::new(),
        Json::String(midnight) => midnight[..10].into(),
        _ => {
            let unit = json.get("Unit").unwrap_or(&json["Currency"]);
            format!("{} {}", bare(&json["Value"]), bare(unit))
        }
    };
    let lines = tab.lines().into_iter();
    let cells = lines.flat_map(|line| LINE_FIELDS.map(|(name, _)| (LINES, line, name)));
    for (set, row, name) in cells.chain(ORDER_FIELDS.map(|name| (ORDERS, tab.top, name))) {
        let mut rows = parsed["update"][set].as_object().unwrap().iter();
        let key = tab.key(row).unwrap();
        let (_, fields) = rows.find(|(id, _)| id.eq_ignore_ascii_case(key.as_literal())).unwrap();
        assert_eq!(text(tab, row, name), expected(&fields[name]), "{set}({key}).{name}");
    }
}

async fn assert_only_dates_are_notified(changes: &str) {
    let (tab, rows) = apply(changes, another_date).await;
    let dates = (0..rows.len()).map(|row| format!("{row}.RequiredDeliveryDate"));
    let expected: Vec<_> = ["0.PaymentDueDate".into()].into_iter().chain(dates).collect();
    assert_eq!(tab.changed_cells(&rows), expected);
}

const CHANGES: &str = include_str!("fixtures/changes.json");

#[test]
fn a_change_set_gives_exactly_its_values() {
    run(async {
        let (tab, _) = apply(CHANGES, another_value).await;
        assert_shows(&tab, CHANGES);
        assert_in_column(&tab, "UnitPrice", "0.30007 EUR");
        assert_in_column(&tab, "LineAmount", "12345678901234567.89 EUR");
        assert_in_column(&tab, "QuantityBase", "7.5 кг");
    });
}

#[test]
fn a_change_set_notifies_only_the_cells_that_it_changes() {
    run(assert_only_dates_are_notified(CHANGES));
}

#[test]
fn a_change_set_is_announced_in_one_batch() {
    run(async {
        let (tab, rows) = apply(CHANGES, another_value).await;
        let is_cell = |topic: &Topic| rows.iter().any(|row| tab.path_of(*row, *topic).is_some());
        let count = |batch: &Vec<Topic>| batch.iter().filter(|topic| is_cell(topic)).count();
        let cells: Vec<_> = tab.take_notices().iter().map(count).filter(|n| *n > 0).collect();
        assert_eq!(cells, [14]);
    });
}

#[test]
fn the_vendors_example_gives_exactly_its_values_and_notifies_only_its_changes() {
    let Some(changes) = cases::read("erpnet-get-changes.json") else { return };
    run(async {
        let (tab, rows) = apply(&changes, another_value).await;
        assert_eq!(rows.len(), 5);
        assert_shows(&tab, &changes);
        assert_in_column(&tab, "UnitPrice", "1.17348 BGN");
        assert_in_column(&tab, "QuantityBase", "20 бр");
        assert_only_dates_are_notified(&changes).await;
    });
}
