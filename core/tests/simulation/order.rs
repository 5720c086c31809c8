//! The records that are edited: orders with lines, and the rules that a server runs on them.

use std::{collections::BTreeMap, fmt};

use Column::*;

/// A row's GUID.
pub type Id = u128;

/// The orders that may be saved at the start. The keys after each are those of its lines.
pub const ORDERS: [Id; 2] = [1, 8];
/// A quantity that the rules object to at once.
pub const BAD_QUANTITY: i64 = 0;
/// Notes that the rules object to at commit.
pub const BAD_NOTES: i64 = 3;
/// The user's values are below this. The rival's are above, and each is used once.
pub const RIVAL_VALUES: i64 = 1_000;

/// What each `Raise` adds to the score at least, and what each `Post` adds.
const RAISED: i64 = 1_000;
pub const POSTED: i64 = 1_000_000;

/// How often `Raise` has run on an order with this score.
pub fn raises(score: i64) -> i64 {
    score % POSTED / RAISED
}

/// Every value is a number here. `Notes` travels as text, and `Product` as a reference, 0 for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Notes,
    Day,
    Due,
    Total,
    Shipping,
    /// Only actions change it.
    Score,
    Product,
    Quantity,
    Price,
    Amount,
}

impl Column {
    pub fn of(is_order: bool) -> &'static [Self] {
        if is_order {
            &[Notes, Day, Due, Total, Shipping, Score]
        } else {
            &[Product, Quantity, Price, Amount]
        }
    }

    pub fn writable(is_order: bool) -> &'static [Self] {
        &Self::of(is_order)[..3]
    }

    pub fn is_writable(self) -> bool {
        !matches!(self, Total | Shipping | Score | Amount)
    }

    pub fn name(self) -> &'static str {
        [
            "Notes", "Day", "Due", "Total", "Shipping", "Score", "Product", "Quantity", "Price",
            "Amount",
        ][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::of(true).iter().chain(Self::of(false)).copied().find(|column| column.name() == name)
    }

    /// The writable column that a change to this one overwrites.
    pub fn drives(self) -> Option<Self> {
        match self {
            Day => Some(Due),
            Product => Some(Price),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Row {
    /// An order is its own.
    pub order: Id,
    pub cells: [i64; 10],
}

#[derive(Clone, Default, PartialEq)]
pub struct Orders(pub BTreeMap<Id, Row>);

impl Orders {
    pub fn seeded(keys: &[Id], lines: Id) -> Self {
        let mut orders = Self::default();
        for &order in keys {
            orders.add(order, order);
            orders.set(order, Day, 1);
            for line in order + 1..=order + lines {
                orders.add(line, order);
                orders.set(line, Product, 1);
            }
        }
        orders.ship();
        orders
    }

    pub fn renamed(&self, rename: impl Fn(Id) -> Id) -> Self {
        let renamed =
            |(id, row): (&Id, &Row)| (rename(*id), Row { order: rename(row.order), ..*row });
        Self(self.0.iter().map(renamed).collect())
    }

    /// These orders with their lines.
    pub fn only(&self, orders: &[Id]) -> Self {
        let mut kept = self.clone();
        kept.0.retain(|_, row| orders.contains(&row.order));
        kept
    }

    /// Takes the place of each order that `other` has.
    pub fn overlay(&mut self, other: &Self) {
        self.0.retain(|_, row| !other.has(row.order));
        self.0.extend(&other.0);
    }

    /// With a blank order of this key, unless there is one.
    pub fn with_order(mut self, order: Option<Id>) -> Self {
        order.into_iter().for_each(|order| self.add(order, order));
        self
    }

    pub fn has(&self, row: Id) -> bool {
        self.0.contains_key(&row)
    }

    pub fn order_of(&self, row: Id) -> Option<Id> {
        Some(self.0.get(&row)?.order)
    }

    pub fn is_order(&self, row: Id) -> bool {
        self.order_of(row) == Some(row)
    }

    pub fn get(&self, row: Id, column: Column) -> Option<i64> {
        Some(self.0.get(&row)?.cells[column as usize])
    }

    /// Writes a cell and runs no rule.
    pub fn put(&mut self, row: Id, column: Column, value: i64) {
        self.0.entry(row).and_modify(|row| row.cells[column as usize] = value);
    }

    pub fn orders(&self) -> impl Iterator<Item = Id> {
        self.0.iter().filter(|(id, row)| row.order == **id).map(|(id, _)| *id)
    }

    pub fn lines(&self) -> impl Iterator<Item = Id> {
        self.0.iter().filter(|(id, row)| row.order != **id).map(|(id, _)| *id)
    }

    pub fn cells(&self) -> impl Iterator<Item = (Id, Column, i64)> {
        self.0.iter().flat_map(|(id, row)| {
            let columns = Column::of(row.order == *id).iter();
            columns.map(|column| (*id, *column, row.cells[*column as usize]))
        })
    }

    pub fn add(&mut self, row: Id, order: Id) {
        let mut cells = [0; 10];
        cells[Quantity as usize] = i64::from(row != order);
        self.0.entry(row).or_insert(Row { order, cells });
    }

    pub fn remove(&mut self, line: Id) {
        if let Some(row) = self.0.remove(&line) {
            self.put(row.order, Total, self.sum(row.order, Amount));
        }
    }

    /// Rules fire only when the value really changes.
    pub fn set(&mut self, id: Id, column: Column, value: i64) {
        let Some(Row { order, cells }) = self.0.get_mut(&id) else { return };
        if std::mem::replace(&mut cells[column as usize], value) == value {
            return;
        }
        if let Some(driven) = column.drives() {
            cells[driven as usize] = value * 2;
        }
        cells[Amount as usize] = cells[Quantity as usize] * cells[Price as usize];
        let order = *order;
        self.put(order, Total, self.sum(order, Amount));
    }

    /// The score tells how often this ran, and where among the edits to `Day`.
    pub fn raise(&mut self, order: Id) {
        if let Some(Row { cells, .. }) = self.0.get_mut(&order) {
            cells[Score as usize] += RAISED + cells[Day as usize] % 10;
        }
    }

    fn sum(&self, order: Id, column: Column) -> i64 {
        self.0.values().filter(|row| row.order == order).map(|row| row.cells[column as usize]).sum()
    }

    /// The rule that a draft runs late.
    pub fn ship(&mut self) {
        for order in self.orders().collect::<Vec<_>>() {
            self.put(order, Shipping, self.sum(order, Quantity));
        }
    }

    pub fn bad_lines(&self) -> impl Iterator<Item = Id> {
        self.lines().filter(|line| self.get(*line, Quantity) == Some(BAD_QUANTITY))
    }
}

impl fmt::Debug for Orders {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (row, column, value) in self.cells() {
            match column {
                Notes => write!(f, " || #{row:x}")?,
                Product => write!(f, " | #{row:x}")?,
                _ => {}
            }
            write!(f, " {column:?}={value}")?;
        }
        Ok(())
    }
}
