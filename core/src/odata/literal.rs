//! Values and keys as they stand in a URL, before percent-encoding.

use uuid::Uuid;

use super::primitive;
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        schema::{DRAFT_UUID, EntitySchema, Field, FieldKind, IS_ACTIVE},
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

/// Splits at each `separator` outside quotes.
pub(crate) fn split_unquoted(text: &str, separator: u8) -> Vec<&str> {
    let mut quoted = false;
    let is_separator = |letter| {
        quoted ^= letter == '\'';
        letter == char::from(separator) && !quoted
    };
    text.split(is_separator).collect()
}

fn key_name(field: &Field) -> &str {
    field.alias.as_ref().unwrap_or(&field.name)
}

/// A single contained record has none: its parent's key is enough.
fn key_fields(schema: &EntitySchema) -> Result<Vec<&Field>> {
    let fields: Option<Vec<_>> = schema.key.iter().map(|name| schema.field(name)).collect();
    fields.filter(|fields| !fields.is_empty() || schema.depth > 0).ok_or_else(|| {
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
                    format!("{}={}", key_name(field), literal(field, value))
                };
                fields.iter().zip(values).map(part).collect::<Vec<_>>().join(",").into()
            }
        }))
    }

    /// The value of each key field, in the schema's order.
    pub(crate) fn values(&self, schema: &EntitySchema) -> Result<Vec<Value>> {
        let fields = key_fields(schema)?;
        let own = if schema.depth > 0 { self.last_step() } else { &self.0 };
        let mut parts = split_unquoted(own, b',');
        let tells_twins =
            |part: &&str| matches!(part.split('=').next(), Some(IS_ACTIVE | DRAFT_UUID));
        parts.retain(|part| schema.twinning().is_none() || !tells_twins(part));
        let value_of = |field: &&Field| {
            let named =
                parts.iter().find_map(|part| part.strip_prefix(key_name(field))?.strip_prefix('='));
            let literal = named.or((fields.len() == 1).then_some(own))?;
            let value = parse(field.kind, literal)
                .or_else(|| primitive::parse(field.kind, &unquote(literal)?));
            value.filter(|value| !value.is_null())
        };
        let values: Option<Vec<_>> = fields.iter().map(value_of).collect();
        let is_whole = parts.len() == fields.len() || fields.is_empty();
        values.filter(|_| is_whole).ok_or_else(|| self.misfit(schema))
    }

    fn misfit(&self, schema: &EntitySchema) -> Error {
        let (set, names) = (&schema.set, schema.key.join(", "));
        let ancestors = if schema.depth > 0 { "its parent's, a slash and " } else { "" };
        let message = format!("{self} is not a key of {set}, whose key is {ancestors}{names}");
        Error::new(ErrorKind::InvalidValue, message)
    }

    /// A contained row's key without its ancestors'.
    pub(crate) fn last_step(&self) -> &str {
        split_unquoted(&self.0, b'/').pop().unwrap_or("")
    }

    /// The row's own part of the key, in the store's spelling.
    pub(crate) fn own(&self, schema: &EntitySchema) -> Result<Self> {
        match schema.twinning() {
            Some(twinning) => (twinning.spell)(schema, self),
            None => Self::from_values(schema, &self.values(schema)?),
        }
    }

    /// Puts before a contained row's own key its ancestors', from the key of its parent or a sibling.
    pub(crate) fn within(&self, near: &Self, schema: &EntitySchema) -> Self {
        if schema.depth == 0 {
            return self.clone();
        }
        let mut steps = split_unquoted(&near.0, b'/');
        steps.truncate(schema.depth.into());
        steps.push(self.last_step());
        Self(steps.join("/").into())
    }

    pub(crate) fn canonical(&self, schema: &EntitySchema) -> Result<Self> {
        if schema.depth > 0 && split_unquoted(&self.0, b'/').len() != usize::from(schema.depth) + 1
        {
            return Err(self.misfit(schema));
        }
        Ok(self.own(schema)?.within(self, schema))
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
