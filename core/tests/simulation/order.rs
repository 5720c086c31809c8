//! The one record that is edited: an order with lines, and the rules that a server runs on it.

use std::{collections::BTreeMap, fmt};

use Column::*;

/// A row's GUID.
pub type Id = u128;

pub const ORDER: Id = 1;
/// A quantity that the rules object to at once.
pub const BAD_QUANTITY: i64 = 0;
/// Notes that the rules object to at commit.
pub const BAD_NOTES: i64 = 3;
/// The user's values are below this. The rival's are above, and each is used once.
pub const RIVAL_VALUES: i64 = 100;

/// Every value is a number here. `Notes` travels as text, and `Product` as a reference, 0 for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Notes,
    Day,
    Due,
    Total,
    Shipping,
    Product,
    Quantity,
    Price,
    Amount,
}

impl Column {
    pub fn of(row: Id) -> &'static [Self] {
        match row {
            ORDER => &[Notes, Day, Due, Total, Shipping],
            _ => &[Product, Quantity, Price, Amount],
        }
    }

    pub fn writable(row: Id) -> &'static [Self] {
        &Self::of(row)[..3]
    }

    pub fn name(self) -> &'static str {
        ["Notes", "Day", "Due", "Total", "Shipping", "Product", "Quantity", "Price", "Amount"]
            [self as usize]
    }

    pub fn named(row: Id, name: &str) -> Option<Self> {
        Self::of(row).iter().copied().find(|column| column.name() == name)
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

#[derive(Clone, Default, PartialEq)]
pub struct Order(pub BTreeMap<Id, [i64; 9]>);

impl Order {
    pub fn with_lines(lines: impl Iterator<Item = Id>) -> Self {
        let mut order = Self(BTreeMap::from([(ORDER, [0; 9])]));
        order.set(ORDER, Day, 1);
        for line in lines {
            order.add(line);
            order.set(line, Product, 1);
        }
        order.ship();
        order
    }

    pub fn renamed(&self, rename: impl Fn(Id) -> Id) -> Self {
        Self(self.0.iter().map(|(row, cells)| (rename(*row), *cells)).collect())
    }

    pub fn has(&self, row: Id) -> bool {
        self.0.contains_key(&row)
    }

    pub fn get(&self, row: Id, column: Column) -> Option<i64> {
        Some(self.0.get(&row)?[column as usize])
    }

    /// Writes a cell and runs no rule.
    pub fn put(&mut self, row: Id, column: Column, value: i64) {
        self.0.entry(row).or_default()[column as usize] = value;
    }

    pub fn lines(&self) -> impl Iterator<Item = Id> {
        self.0.keys().copied().filter(|row| *row != ORDER)
    }

    pub fn cells(&self) -> impl Iterator<Item = (Id, Column, i64)> {
        self.0.iter().flat_map(|(row, cells)| {
            Column::of(*row).iter().map(|column| (*row, *column, cells[*column as usize]))
        })
    }

    pub fn add(&mut self, line: Id) {
        if !self.has(line) {
            self.put(line, Quantity, 1);
        }
    }

    pub fn remove(&mut self, line: Id) {
        self.0.remove(&line);
        self.sum();
    }

    /// Rules fire only when the value really changes.
    pub fn set(&mut self, row: Id, column: Column, value: i64) {
        if self.get(row, column).is_none_or(|old| old == value) {
            return;
        }
        self.put(row, column, value);
        if let Some(driven) = column.drives() {
            self.put(row, driven, value * 2);
        }
        self.sum();
    }

    fn sum(&mut self) {
        let mut total = 0;
        for cells in self.0.values_mut() {
            cells[Amount as usize] = cells[Quantity as usize] * cells[Price as usize];
            total += cells[Amount as usize];
        }
        self.put(ORDER, Total, total);
    }

    /// The rule that a draft runs late.
    pub fn ship(&mut self) {
        let quantity = self.lines().filter_map(|line| self.get(line, Quantity)).sum();
        self.put(ORDER, Shipping, quantity);
    }

    pub fn bad_lines(&self) -> impl Iterator<Item = Id> {
        self.lines().filter(|line| self.get(*line, Quantity) == Some(BAD_QUANTITY))
    }
}

impl fmt::Debug for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (row, column, value) in self.cells() {
            if column == Column::of(row)[0] {
                write!(f, " | #{row:x}")?;
            }
            write!(f, " {column:?}={value}")?;
        }
        Ok(())
    }
}
