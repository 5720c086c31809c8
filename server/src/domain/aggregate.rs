//! The rows that are copied, versioned and saved together.

use std::{
    cmp::Ordering,
    collections::BTreeMap,
    sync::{Arc, OnceLock},
};

use rust_decimal::Decimal;
use uuid::Uuid;

use super::{
    model::Set,
    row::{Row, RowId},
    value::Value,
};

/// An order with its lines and contact, a customer with its party, or any other row alone. A
/// deleted aggregate is empty.
///
/// Each write copies it and compares the copy. So its rows lie in shelves that copies share, and
/// neither step looks into a shelf that was not touched.
#[derive(Clone, Debug, Default)]
pub struct Aggregate(BTreeMap<RowId, Arc<Shelf>>);

/// Rows with neighbouring keys. It is never empty.
#[derive(Clone, Debug, Default)]
struct Shelf {
    rows: BTreeMap<RowId, Arc<Row>>,
    sums: OnceLock<LineSums>,
}

/// What the rules need to know of all lines.
#[derive(Clone, Copy, Debug)]
pub struct LineSums {
    pub last_number: Option<Decimal>,
    /// A tenth of the base quantities. `None` if that is too large.
    pub tenths: Option<Decimal>,
}

pub enum Difference<'a> {
    Inserted(&'a Row),
    Updated { old: &'a Row, new: &'a Row },
    Deleted(&'a Row),
}

/// The highest id on a row's shelf. Random keys differ at their start, and numbered ones at their end.
fn shelf_of((set, key): RowId) -> RowId {
    let free = if key.as_u128() >> 96 == 0 { 0xff } else { u128::MAX >> 8 };
    (set, Uuid::from_u128(key.as_u128() | free))
}

/// The values of each key that either map has, but for those that they share.
fn unshared<'a, T>(
    old: impl Iterator<Item = (&'a RowId, &'a Arc<T>)>,
    new: impl Iterator<Item = (&'a RowId, &'a Arc<T>)>,
) -> impl Iterator<Item = (Option<&'a T>, Option<&'a T>)>
where
    T: 'a,
{
    let (mut olds, mut news) = (old.peekable(), new.peekable());
    std::iter::from_fn(move || {
        loop {
            let order = match (olds.peek(), news.peek()) {
                (Some((_, old)), Some((_, new))) if Arc::ptr_eq(old, new) => Ordering::Equal,
                (Some((old, _)), Some((new, _))) => old.cmp(new),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => return None,
            };
            match (olds.next_if(|_| order.is_le()), news.next_if(|_| order.is_ge())) {
                (Some((_, old)), Some((_, new))) if Arc::ptr_eq(old, new) => {}
                (old, new) => return Some((old.map(|it| &**it.1), new.map(|it| &**it.1))),
            }
        }
    })
}

impl LineSums {
    fn of(parts: impl Iterator<Item = Self>) -> Self {
        let none = Self { last_number: None, tenths: Some(Decimal::ZERO) };
        parts.fold(none, |all, part| Self {
            last_number: all.last_number.max(part.last_number),
            tenths: all.tenths.zip(part.tenths).and_then(|(all, part)| all.checked_add(part)),
        })
    }
}

impl Aggregate {
    pub fn row(&self, id: RowId) -> Option<&Row> {
        self.0.get(&shelf_of(id))?.rows.get(&id).map(Arc::as_ref)
    }

    fn shelves(&self, set: Set) -> impl Iterator<Item = &Shelf> {
        self.0.range((set, Uuid::nil())..=(set, Uuid::max())).map(|(_, shelf)| &**shelf)
    }

    /// In the order of their keys.
    pub fn rows(&self, set: Set) -> impl Iterator<Item = &Row> {
        self.shelves(set).flat_map(|shelf| shelf.rows.values()).map(Arc::as_ref)
    }

    pub fn root(&self) -> Option<&Row> {
        self.0.values().next()?.rows.values().next().map(Arc::as_ref)
    }

    pub fn version(&self) -> Option<&Value> {
        self.root().map(|root| root.get("ObjectVersion"))
    }

    pub fn line_sums(&self) -> LineSums {
        let of_line = |line: &Arc<Row>| LineSums {
            last_number: Some(line.get("LineNo").number()),
            tenths: Some(line.get("QuantityBase").number() / Decimal::TEN),
        };
        let of_shelf = |shelf: &Shelf| {
            *shelf.sums.get_or_init(|| LineSums::of(shelf.rows.values().map(of_line)))
        };
        LineSums::of(self.shelves(Set::Line).map(of_shelf))
    }

    fn rows_beside(&mut self, id: RowId) -> &mut BTreeMap<RowId, Arc<Row>> {
        let shelf = Arc::make_mut(self.0.entry(shelf_of(id)).or_default());
        shelf.sums.take();
        &mut shelf.rows
    }

    pub fn put(&mut self, row: Row) {
        if self.row(row.id()) != Some(&row) {
            self.rows_beside(row.id()).insert(row.id(), Arc::new(row));
        }
    }

    pub fn remove(&mut self, id: RowId) {
        let rows = self.rows_beside(id);
        rows.remove(&id);
        if rows.is_empty() {
            self.0.remove(&shelf_of(id));
        }
    }

    /// What turns `old` into `self`.
    pub fn since<'a>(&'a self, old: &'a Self) -> Vec<Difference<'a>> {
        let rows = |shelf: Option<&'a Shelf>| shelf.into_iter().flat_map(|shelf| &shelf.rows);
        let shelves = unshared(old.0.iter(), self.0.iter());
        let pairs = shelves.flat_map(|(old, new)| unshared(rows(old), rows(new)));
        let difference = |pair| match pair {
            (Some(old), Some(new)) => (old != new).then_some(Difference::Updated { old, new }),
            (Some(old), None) => Some(Difference::Deleted(old)),
            (None, new) => new.map(Difference::Inserted),
        };
        pairs.filter_map(difference).collect()
    }
}

impl Difference<'_> {
    /// The row as it is now, or as it last was.
    pub fn row(&self) -> &Row {
        match self {
            Self::Inserted(row) | Self::Updated { new: row, .. } | Self::Deleted(row) => row,
        }
    }
}

impl FromIterator<Row> for Aggregate {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut aggregate = Self::default();
        rows.into_iter().for_each(|row| aggregate.put(row));
        aggregate
    }
}
