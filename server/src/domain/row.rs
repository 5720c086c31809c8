//! Rows, and the aggregates in which they are copied, versioned and saved.

use std::{cmp::Ordering, collections::BTreeMap, sync::Arc};

use uuid::Uuid;

use super::{
    model::{Field, Set},
    sales::LOCKED_STATES,
    value::Value,
};

pub type RowId = (Set, Uuid);

/// The GUID whose last group reads as `number` in decimal.
pub fn numbered_key(number: u32) -> Uuid {
    format!("00000000-0000-4000-8000-{number:012}").parse().unwrap_or_default()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub set: Set,
    pub key: Uuid,
    /// In the order of the set's fields.
    values: Vec<Value>,
}

impl Row {
    pub fn new((set, key): RowId) -> Self {
        Self { set, key, values: vec![Value::Null; set.fields().len()] }
            .with("Id", Value::Guid(key))
    }

    pub fn id(&self) -> RowId {
        (self.set, self.key)
    }

    pub fn cells(&self) -> impl Iterator<Item = (&'static Field, &Value)> {
        self.set.fields().iter().zip(&self.values)
    }

    pub fn get(&self, name: &str) -> &Value {
        self.position(name).map_or(&Value::Null, |at| &self.values[at])
    }

    pub fn put(&mut self, name: &str, value: impl Into<Value>) {
        if let Some(at) = self.position(name) {
            self.values[at] = value.into();
        }
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.put(name, value);
        self
    }

    pub fn is_locked(&self) -> bool {
        self.set.is_document() && LOCKED_STATES.contains(&self.get("State").to_string().as_str())
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.set.fields().iter().position(|field| field.name == name)
    }
}

/// An order with its lines and contact, a customer with its party, or any other row alone. A
/// deleted aggregate is empty. Copies share their rows, so a copy is cheap and an untouched row is
/// known by its address.
#[derive(Clone, Debug, Default)]
pub struct Aggregate(BTreeMap<RowId, Arc<Row>>);

pub enum Difference<'a> {
    Inserted(&'a Row),
    Updated { old: &'a Row, new: &'a Row },
    Deleted(&'a Row),
}

impl Aggregate {
    pub fn row(&self, id: RowId) -> Option<&Row> {
        self.0.get(&id).map(Arc::as_ref)
    }

    pub fn rows(&self, set: Set) -> impl Iterator<Item = &Row> {
        self.0.range((set, Uuid::nil())..=(set, Uuid::max())).map(|(_, row)| row.as_ref())
    }

    pub fn root(&self) -> Option<&Row> {
        self.0.values().next().map(Arc::as_ref)
    }

    pub fn version(&self) -> Option<&Value> {
        self.root().map(|root| root.get("ObjectVersion"))
    }

    pub fn put(&mut self, row: Row) {
        if self.row(row.id()) != Some(&row) {
            self.0.insert(row.id(), Arc::new(row));
        }
    }

    pub fn remove(&mut self, id: RowId) {
        self.0.remove(&id);
    }

    /// What turns `old` into `self`, in one pass over both.
    pub fn since<'a>(&'a self, old: &'a Self) -> Vec<Difference<'a>> {
        let (mut olds, mut news) = (old.0.iter().peekable(), self.0.iter().peekable());
        let mut differences = Vec::new();
        loop {
            let order = match (olds.peek(), news.peek()) {
                (Some((_, old)), Some((_, new))) if Arc::ptr_eq(old, new) => Ordering::Equal,
                (Some((old, _)), Some((new, _))) => old.cmp(new),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => return differences,
            };
            match (olds.next_if(|_| order.is_le()), news.next_if(|_| order.is_ge())) {
                (Some((_, old)), Some((_, new))) if !Arc::ptr_eq(old, new) && old != new => {
                    differences.push(Difference::Updated { old, new });
                }
                (Some((_, old)), None) => differences.push(Difference::Deleted(old)),
                (None, Some((_, new))) => differences.push(Difference::Inserted(new)),
                _ => {}
            }
        }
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
        Self(rows.into_iter().map(|row| (row.id(), Arc::new(row))).collect())
    }
}
