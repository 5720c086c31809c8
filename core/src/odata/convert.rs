//! Reads a value from OData's text form, and turns one into a field's own type.

use super::primitive;
use crate::model::{
    schema::{Field, FieldKind},
    value::{Amount, CustomProperty, Key, Quantity, Value},
};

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
