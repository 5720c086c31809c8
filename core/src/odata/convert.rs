//! Conversions between [`Value`] and Rust's types, and into a field's own type.

use rust_decimal::Decimal;
use time::{Date, OffsetDateTime, Time};
use uuid::Uuid;

use super::primitive;
use crate::{
    schema::{Field, FieldKind},
    value::{Amount, CustomProperty, Key, Multilingual, Quantity, Reference, Value},
};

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

impl Value {
    /// Reads OData's text form of a value, such as `1234.5` or `2026-03-04`.
    ///
    /// `None` if the text is malformed, or the kind can't hold it exactly.
    pub fn parse(kind: FieldKind, text: &str) -> Option<Self> {
        primitive::parse(kind, text).filter(|value| !matches!(value, Self::Unsupported(_)))
    }
}

/// Turns `value` into the variant that `field` holds, where that loses nothing.
pub(crate) fn coerce(field: &Field, value: Value) -> Option<Value> {
    use FieldKind as Kind;
    Some(match (field.kind, value) {
        (_, Value::Null) => Value::Null,
        (Kind::Enum, Value::Text(name)) => {
            let known =
                field.members.is_empty() || field.members().any(|(member, _)| member == name);
            known.then_some(Value::Text(name))?
        }
        (kind, value @ Value::Text(_)) if kind.is_text() => value,
        (Kind::CustomProperty, Value::Text(text)) => CustomProperty::new(text).into(),
        (Kind::Reference, Value::Text(text)) => Key::from(text).into(),
        (Kind::Reference, Value::Guid(id)) => Key::from(id).into(),
        (Kind::Reference, Value::Integer(id)) => Key::from(id).into(),
        (kind, Value::Text(text)) => return coerce(field, Value::parse(kind, &text)?),
        (Kind::Amount, value @ (Value::Integer(_) | Value::Decimal(_))) => {
            Amount::new(value.number()?, "").into()
        }
        (Kind::Quantity, value @ (Value::Integer(_) | Value::Decimal(_))) => {
            Quantity::new(value.number()?, "").into()
        }
        (Kind::Decimal | Kind::Percent, value @ (Value::Integer(_) | Value::Decimal(_))) => {
            value.number()?.into()
        }
        (Kind::Integer | Kind::Double, value @ (Value::Integer(_) | Value::Decimal(_))) => {
            Value::parse(field.kind, &value.to_string())?
        }
        (Kind::Boolean, value @ Value::Boolean(_))
        | (Kind::Double, value @ Value::Double(_))
        | (Kind::Guid, value @ Value::Guid(_))
        | (Kind::Date, value @ Value::Date(_))
        | (Kind::Time, value @ Value::Time(_))
        | (Kind::DateTime, value @ Value::DateTime(_))
        | (Kind::Amount, value @ Value::Amount(_))
        | (Kind::Quantity, value @ Value::Quantity(_))
        | (Kind::Multilingual, value @ Value::Multilingual(_))
        | (Kind::CustomProperty, value @ Value::CustomProperty(_))
        | (Kind::Reference, value @ Value::Reference(_)) => value,
        _ => return None,
    })
}
