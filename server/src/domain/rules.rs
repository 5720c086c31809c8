//! The rules that compute values. Each either succeeds or leaves the aggregate as it was.

use rust_decimal::Decimal;
use time::{Duration, OffsetDateTime};

use super::{
    aggregate::Aggregate,
    checks::{Prompt, Rule},
    lists,
    model::{DEFAULT_UNIT, Set},
    row::{Row, RowId},
    sales::CATEGORIES,
    value::{Value, fit},
    view::View,
};

const DEFAULT_PAYMENT_DAYS: i32 = 30;
const DELIVERY_DAYS: i32 = 7;
const NO_MONEY: Value = Value::Number(Decimal::from_parts(0, 0, 0, false, 2));

/// Adds a row with its defaults. A new order brings its contact, and a customer its party.
pub fn create(aggregate: &mut Aggregate, id: RowId) {
    let mut row = Row::new(id).with("ObjectVersion", 0);
    row = row.with("Unit", DEFAULT_UNIT).with("BaseUnit", DEFAULT_UNIT);
    match id.0 {
        Set::Order => {
            let today = Value::Date(OffsetDateTime::now_utc().date());
            let after = |days: i32| days_after(&today, days.into()).unwrap_or(Value::Null);
            row.put("PaymentDueDate", after(DEFAULT_PAYMENT_DAYS));
            row.put("RequiredDeliveryDate", after(DELIVERY_DAYS));
            row.put("DocumentDate", today);
            row = row.with("TotalAmount", NO_MONEY).with("ShippingCost", NO_MONEY);
            row.put("State", "New");
            aggregate.put(Row::new((Set::Contact, id.1)));
        }
        Set::Line => {
            let last = aggregate.line_sums().last_number;
            row.put("LineNo", Value::Number(last.unwrap_or_default() + Decimal::TEN));
            row = row.with("Quantity", 1).with("QuantityBase", 1);
            row.put("QuantityUnit", lists::unit(&DEFAULT_UNIT.into()));
            row = row.with("UnitPrice", NO_MONEY).with("LineAmount", NO_MONEY);
            if let Some(order) = aggregate.root() {
                row.put("SalesOrder", Value::Guid(order.key));
                row.put("RequiredDeliveryDate", order.get("RequiredDeliveryDate").clone());
            }
        }
        Set::Customer => {
            row = row.with("CreditLimit", NO_MONEY).with("PaymentDays", DEFAULT_PAYMENT_DAYS);
            aggregate.put(Row::new((Set::Party, id.1)));
        }
        Set::Product => {
            row = row.with("Price", NO_MONEY).with("Stock", 0).with("BaseFactor", 1);
            row = row.with("Active", Value::Boolean(true)).with("Category", CATEGORIES.members[0]);
        }
        _ => {}
    }
    aggregate.put(row);
}

/// Stores `row`, in which `field` has just changed, with everything that follows from the change.
pub fn changed(
    aggregate: &mut Aggregate,
    mut row: Row,
    field: &'static str,
    view: View,
) -> Result<(), Prompt> {
    let id = row.id();
    let overflow = || Prompt::at(id, field, Rule::Value, "The result is too large.");
    match (row.set, field) {
        (Set::Order, "Customer" | "DocumentDate") if *row.get("DocumentDate") != Value::Null => {
            let date = row.get("DocumentDate").clone();
            let customer = row.get("Customer").guid().and_then(|c| view.row((Set::Customer, c)));
            let days = customer.map_or(DEFAULT_PAYMENT_DAYS.into(), |customer| {
                customer.get("PaymentDays").number()
            });
            row.put("PaymentDueDate", days_after(&date, days).ok_or_else(overflow)?);
            if field == "DocumentDate" {
                let delivery = days_after(&date, DELIVERY_DAYS.into()).ok_or_else(overflow)?;
                let lines: Vec<_> = aggregate.rows(Set::Line).cloned().collect();
                for line in lines {
                    aggregate.put(line.with("RequiredDeliveryDate", delivery.clone()));
                }
                row.put("RequiredDeliveryDate", delivery);
            }
        }
        (Set::Line, "Product" | "Quantity" | "QuantityUnit" | "UnitPrice") => {
            let product = row.get("Product").guid().and_then(|key| view.row((Set::Product, key)));
            if field == "Product" {
                take_product(&mut row, product);
            } else if field == "QuantityUnit" {
                let unit = row.get(field).guid().and_then(|key| view.row((Set::Unit, key)));
                let missing = || Prompt::at(id, field, Rule::Value, "Unit is required.");
                row.put("Unit", unit.ok_or_else(missing)?.get("Code").clone());
            }
            let before = row.get("LineAmount").number();
            compute_line(&mut row, product).ok_or_else(overflow)?;
            add_to_total(aggregate, row.get("LineAmount").number() - before)
                .ok_or_else(overflow)?;
        }
        (Set::Customer, "Name") => {
            let id = (Set::Party, row.key);
            let party = aggregate.row(id).cloned().unwrap_or_else(|| Row::new(id));
            let names = party.get("PartyName").with_english(row.get("Name").to_string());
            aggregate.put(party.with("PartyName", names));
        }
        (Set::Party, "PartyName") => {
            if let Some(customer) = aggregate.root().cloned() {
                aggregate.put(customer.with("Name", row.get(field).clone().comparable()));
            }
        }
        _ => {}
    }
    aggregate.put(row);
    Ok(())
}

pub fn delete(aggregate: &mut Aggregate, row: &Row) -> Result<(), Prompt> {
    if row.set != Set::Line {
        *aggregate = Aggregate::default();
        return Ok(());
    }
    add_to_total(aggregate, -row.get("LineAmount").number()).ok_or_else(too_large)?;
    aggregate.remove(row.id());
    Ok(())
}

/// Computes an order's shipping cost, which a draft leaves until later.
pub fn ship(aggregate: &mut Aggregate) -> Result<(), Prompt> {
    let Some(order) = aggregate.rows(Set::Order).next() else { return Ok(()) };
    let flat = Decimal::from(if aggregate.rows(Set::Line).next().is_some() { 5 } else { 0 });
    let cost = aggregate.line_sums().tenths.and_then(|tenths| tenths.checked_add(flat));
    let order = order.clone().with("ShippingCost", cost.and_then(money).ok_or_else(too_large)?);
    aggregate.put(order);
    Ok(())
}

fn take_product(line: &mut Row, product: Option<&Row>) {
    for unit in ["Unit", "BaseUnit"] {
        line.put(unit, product.map_or(DEFAULT_UNIT.into(), |product| product.get(unit).clone()));
    }
    line.put("QuantityUnit", lists::unit(line.get("Unit")));
    if let Some(product) = product {
        line.put("UnitPrice", product.get("Price").clone());
    }
}

fn compute_line(line: &mut Row, product: Option<&Row>) -> Option<()> {
    let quantity = line.get("Quantity").number();
    let packing = product.map_or(Decimal::ONE, |product| product.get("BaseFactor").number());
    let as_packed = product.is_some_and(|product| product.get("Unit") == line.get("Unit"));
    let factor = if as_packed { packing } else { lists::pieces(line.get("Unit")).into() };
    let pieces = quantity.checked_mul(factor)?;
    line.put("QuantityBase", Value::Number(fit(pieces, 3)?));
    line.put("LineAmount", money(quantity.checked_mul(line.get("UnitPrice").number())?)?);
    let stock = product.map(|product| product.get("Stock").number().normalize());
    let short = stock.filter(|stock| pieces > stock.saturating_mul(packing));
    let warning = short.map(|stock| format!("Only {stock} in stock."));
    line.put("Availability", warning.map_or(Value::Null, Value::Text));
    Some(())
}

/// Adjusts the total without reading the other lines, of which there may be thousands.
fn add_to_total(aggregate: &mut Aggregate, amount: Decimal) -> Option<()> {
    let order = aggregate.root()?;
    let total = money(order.get("TotalAmount").number().checked_add(amount)?)?;
    aggregate.put(order.clone().with("TotalAmount", total));
    Some(())
}

fn money(amount: Decimal) -> Option<Value> {
    let mut amount = fit(amount, 2)?;
    amount.rescale(2);
    Some(Value::Number(amount))
}

fn days_after(date: &Value, days: Decimal) -> Option<Value> {
    let Value::Date(date) = date else { return None };
    let later = date.checked_add(Duration::days(i32::try_from(days).ok()?.into()))?;
    (1..=9999).contains(&later.year()).then_some(Value::Date(later))
}

fn too_large() -> Prompt {
    Prompt::general(Rule::Value, "The order's amounts are too large.".into())
}
