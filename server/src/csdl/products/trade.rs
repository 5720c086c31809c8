//! The mocks' business: a line's quantity is positive, and amounts and totals follow from it.

use rust_decimal::Decimal;

use crate::{
    csdl::{
        fault::{Cause, Fault},
        store::{Row, Store},
        value::Value,
    },
    domain::row::numbered_key,
};

pub const CUSTOMERS: u32 = 3001;
pub const PRODUCTS: u32 = 401;
pub const ORDERS: u32 = 101;
pub const LINES: u32 = 201;

/// What one mock calls the parts of an order.
pub struct Trade {
    /// The order's type, its lines and its total.
    order: [&'static str; 3],
    /// A line's quantity, price and amount.
    line: [&'static str; 3],
    /// The order's property that an action sets, and the value.
    posted: Option<[&'static str; 2]>,
}

impl Trade {
    pub const fn new(order: [&'static str; 3], line: [&'static str; 3]) -> Self {
        Self { order, line, posted: None }
    }

    pub const fn posting(self, property: &'static str, value: &'static str) -> Self {
        Self { posted: Some([property, value]), ..self }
    }

    /// Checks every line, and computes. `before` tells an order that came with its lines.
    pub fn settle(&self, store: &mut Store, before: &Store) -> Result<(), Fault> {
        let model = store.model().clone();
        let [kind, lines, total] = self.order;
        for order in store.all().iter().filter(|row| model.short_name(row.record().kind()) == kind)
        {
            let Some(lines) = model.navigation_named(order.record().kind(), lines) else {
                continue;
            };
            let mut sum = Decimal::ZERO;
            for (index, line) in store.follow(order, lines).iter().enumerate() {
                let amount =
                    self.price(store, line).map_err(|fault| match before.row(order.id()) {
                        Some(_) => fault,
                        None => fault.at(&format!("{}/{index}", lines.name())),
                    })?;
                sum = sum.checked_add(amount).ok_or_else(|| self.too_large())?;
            }
            store.set(order.id(), total, Value::Number(sum));
        }
        // A line need not have an order.
        let mut lines =
            store.all().into_iter().filter(|row| row.record().find(self.line[2]).is_some());
        lines.try_for_each(|line| self.price(store, &line).map(drop))
    }

    fn price(&self, store: &mut Store, line: &Row) -> Result<Decimal, Fault> {
        let [quantity, price, amount] = self.line;
        let [count, each] = [quantity, price].map(|name| line.record().get(name).number());
        if count.is_some_and(|count| count <= Decimal::ZERO) {
            return Err(Cause::Rule
                .fault(format!("{quantity} must be greater than zero."))
                .at(quantity));
        }
        let product = count.unwrap_or_default().checked_mul(each.unwrap_or_default());
        let product = product.ok_or_else(|| self.too_large())?.round_dp(2);
        store.set(line.id(), amount, Value::Number(product));
        Ok(product)
    }

    fn too_large(&self) -> Fault {
        Cause::Rule.fault("The amount is too large.").at(self.line[0])
    }

    pub fn post(&self, store: &mut Store, order: &Row) {
        let Some([name, text]) = self.posted else { return };
        let property = store.model().property(order.record().kind(), name);
        if let Some(value) = property.and_then(|property| property.kind().parse(text)) {
            store.set(order.id(), name, value);
        }
    }
}

/// The key of the row at a position among `CUSTOMERS`, `PRODUCTS`, `ORDERS` or `LINES`.
pub fn key(first: u32, position: u32) -> String {
    numbered_key(first + position).to_string()
}

/// Enough for several pages, each with its position. The second needs escaping in a URL.
pub fn customers() -> impl Iterator<Item = (u32, String)> {
    let named = ["Harbour Supplies", "Chef's A&B + #1", "Hillside Bakery"].map(String::from);
    (0..).zip(named.into_iter().chain((4..=60).map(|number| format!("Customer {number:02}"))))
}

/// Each with its position and its price.
pub fn products() -> impl Iterator<Item = (u32, (&'static str, f64))> {
    (0..).zip([("Desk", 120.0), ("Chair", 45.5), ("Lamp", 19.25), ("Shelf", 60.0)])
}

/// An order's lines. Each has its position among all lines, its product's position and price, and
/// its quantity. The first order has three, and the last has none.
pub fn lines(order: u32) -> impl Iterator<Item = (u32, u32, f64, u32)> {
    let count = [3, 2, 1].get(order as usize).copied().unwrap_or_default();
    products().take(count).map(move |(at, (_, price))| (order * 10 + at, at, price, at + 1))
}

/// Each order's position, which is also that of its customer.
pub fn orders() -> impl Iterator<Item = u32> {
    0..4
}
