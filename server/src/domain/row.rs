//! A row and its values.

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
