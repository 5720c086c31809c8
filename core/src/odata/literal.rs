//! Values and keys as they stand in a URL, before percent-encoding.

use uuid::Uuid;

use super::primitive;
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        schema::{EntitySchema, Field, FieldKind},
        value::{Key, Value},
    },
};

pub(crate) fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

fn unquote(literal: &str) -> Option<String> {
    let inner = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    (!inner.split("''").any(|part| part.contains('\''))).then(|| inner.replace("''", "'"))
}

/// The literal for a value. `type_name` is what an enum's literal starts with.
pub fn write(value: &Value, type_name: &str) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Reference(reference) => reference.key.to_string(),
        Value::Text(_)
        | Value::Unsupported(_)
        | Value::Multilingual(_)
        | Value::CustomProperty(_) => {
            format!("{type_name}{}", quote(&value.to_string()))
        }
        _ => value
            .number()
            .map_or_else(|| value.to_string(), |number| number.normalize().to_string()),
    }
}

/// Reads a literal of `kind`; `None` if it is malformed.
pub fn parse(kind: FieldKind, literal: &str) -> Option<Value> {
    match kind {
        _ if literal == "null" => Some(Value::Null),
        FieldKind::Boolean => primitive::parse(kind, &literal.to_ascii_lowercase()),
        FieldKind::Enum | FieldKind::Unsupported => {
            primitive::parse(kind, &unquote(&literal[literal.find('\'')?..])?)
        }
        _ if kind.is_text() => unquote(literal).map(Value::Text),
        _ => primitive::parse(kind, literal),
    }
}

fn key_fields(schema: &EntitySchema) -> Result<Vec<&Field>> {
    let fields: Option<Vec<_>> = schema.key.iter().map(|name| schema.field(name)).collect();
    fields.filter(|fields| !fields.is_empty()).ok_or_else(|| {
        Error::new(ErrorKind::Unsupported, format!("the schema gives {} no usable key", schema.set))
    })
}

impl Key {
    /// A key of several fields.
    pub fn compound<'a>(parts: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        let parts: Vec<_> = parts
            .into_iter()
            .map(|(name, value)| format!("{name}={}", write(&value, "")))
            .collect();
        Self(parts.join(",").into())
    }

    /// The key in the one spelling by which the store knows the record.
    pub(crate) fn from_values(schema: &EntitySchema, values: &[Value]) -> Result<Self> {
        let literal = |field: &Field, value: &Value| match value {
            // A number too long for its Rust type still goes back unquoted.
            Value::Unsupported(text) if field.kind != FieldKind::Unsupported => text.clone(),
            _ => write(value, &field.type_name),
        };
        Ok(Self(match (&key_fields(schema)?[..], values) {
            ([field], [value]) => literal(field, value).into(),
            (fields, _) => {
                let part = |(field, value): (&&Field, _)| {
                    format!("{}={}", field.name, literal(field, value))
                };
                fields.iter().zip(values).map(part).collect::<Vec<_>>().join(",").into()
            }
        }))
    }

    /// The value of each key field, in the schema's order.
    pub(crate) fn values(&self, schema: &EntitySchema) -> Result<Vec<Value>> {
        let fields = key_fields(schema)?;
        let mut quoted = false;
        let parts: Vec<&str> = (self.0)
            .split(|letter| {
                quoted ^= letter == '\'';
                letter == ',' && !quoted
            })
            .collect();
        let value_of = |field: &&Field| {
            let named = parts
                .iter()
                .find_map(|part| part.strip_prefix(field.name.as_str())?.strip_prefix('='));
            let literal = named.or((fields.len() == 1).then_some(&self.0))?;
            let value = parse(field.kind, literal)
                .or_else(|| primitive::parse(field.kind, &unquote(literal)?));
            value.filter(|value| !value.is_null())
        };
        let values: Option<Vec<_>> = fields.iter().map(value_of).collect();
        values.filter(|_| parts.len() == fields.len()).ok_or_else(|| {
            let message = format!(
                "{self} is not a key of {}, whose key is {}",
                schema.set,
                schema.key.join(", ")
            );
            Error::new(ErrorKind::InvalidValue, message)
        })
    }

    pub(crate) fn canonical(&self, schema: &EntitySchema) -> Result<Self> {
        Self::from_values(schema, &self.values(schema)?)
    }
}

impl From<&str> for Key {
    fn from(text: &str) -> Self {
        Self(quote(text).into())
    }
}

impl From<String> for Key {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Uuid> for Key {
    fn from(id: Uuid) -> Self {
        Self::from_literal(id.hyphenated().encode_lower(&mut [0; 36]))
    }
}

impl From<&Key> for Key {
    fn from(key: &Key) -> Self {
        key.clone()
    }
}

macro_rules! key_from_display {
    ($($source:ty),*) => {$(
        impl From<$source> for Key {
            fn from(value: $source) -> Self {
                Self(value.to_string().into())
            }
        }
    )*};
}
key_from_display!(i32, i64, u32, u64);
