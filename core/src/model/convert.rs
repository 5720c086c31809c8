//! Conversions between [`Value`] and Rust's types.

use rust_decimal::Decimal;
use time::{Date, OffsetDateTime, Time};
use uuid::Uuid;

use crate::model::value::{Amount, CustomProperty, Key, Multilingual, Quantity, Reference, Value};

/// A type that can be read out of a cell. Implement it to read a field as your own type.
pub trait FromValue: Sized {
    /// `None` if the value is null or of another type.
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! variants {
    ($($variant:ident($source:ty)),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value)
            }
        }

        impl FromValue for $source {
            fn from_value(value: Value) -> Option<Self> {
                match value {
                    Value::$variant(value) => Some(value),
                    _ => None,
                }
            }
        }
    )*};
}
variants!(
    Boolean(bool),
    Integer(i64),
    Double(f64),
    Text(String),
    Guid(Uuid),
    Date(Date),
    Time(Time),
    DateTime(OffsetDateTime),
    Amount(Amount),
    Quantity(Quantity),
    Multilingual(Multilingual),
    CustomProperty(CustomProperty),
    Reference(Reference)
);

impl FromValue for Value {
    fn from_value(value: Value) -> Option<Self> {
        Some(value)
    }
}

/// Also reads the number out of an integer, amount or quantity.
impl FromValue for Decimal {
    fn from_value(value: Value) -> Option<Self> {
        value.number()
    }
}

impl FromValue for i32 {
    fn from_value(value: Value) -> Option<Self> {
        i64::from_value(value)?.try_into().ok()
    }
}

impl From<Decimal> for Value {
    fn from(value: Decimal) -> Self {
        Self::Decimal(value)
    }
}

impl From<i32> for Value {
    fn from(value: i32) -> Self {
        Self::Integer(value.into())
    }
}

impl From<&str> for Value {
    fn from(value: &str) -> Self {
        Self::Text(value.into())
    }
}

impl From<Key> for Value {
    fn from(key: Key) -> Self {
        Self::Reference(Reference::new(key))
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
