//! The values that rows hold.

use std::{collections::BTreeMap, fmt, sync::Arc};

use rust_decimal::Decimal;
use time::{Date, PrimitiveDateTime};
use uuid::Uuid;

use super::model::{Kind, Model, TypeId};
use crate::domain::timestamp;

/// Null sorts first, as OData has it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Decimal),
    Text(String),
    Guid(Uuid),
    Date(Date),
    Instant(PrimitiveDateTime),
    /// In seconds.
    Duration(Decimal),
    /// Of an enum: its number and its name.
    Member(i64, String),
    Complex(Record),
    List(Vec<Value>),
    /// Kept as it was sent.
    Json(String),
}

impl Value {
    /// Whether, as a foreign key, it refers to nothing.
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Guid(guid) => guid.is_nil(),
            other => *other == Self::Null,
        }
    }

    pub fn number(&self) -> Option<Decimal> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null | Self::Complex(_) | Self::List(_) => Ok(()),
            Self::Boolean(flag) => flag.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) | Self::Member(_, text) | Self::Json(text) => text.fmt(f),
            Self::Guid(guid) => guid.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Instant(instant) => timestamp::format(*instant).fmt(f),
            Self::Duration(length) => {
                let sign = if *length < Decimal::ZERO { "-" } else { "" };
                let whole = length.abs().trunc().mantissa();
                let (days, hours, minutes) = (whole / 86400, whole / 3600 % 24, whole / 60 % 60);
                let seconds = (length.abs() % Decimal::from(60)).normalize();
                write!(f, "{sign}P{days}DT{hours}H{minutes}M{seconds}S")
            }
        }
    }
}

/// The values of an entity or of a complex value, and its own type.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    kind: TypeId,
    values: BTreeMap<Arc<str>, Value>,
}

impl Record {
    pub fn new(kind: TypeId) -> Self {
        Self { kind, values: BTreeMap::new() }
    }

    pub fn kind(&self) -> TypeId {
        self.kind
    }

    /// Tells a value that was never given from one that is null.
    pub fn find(&self, path: &str) -> Option<&Value> {
        match path.split_once('/') {
            None => self.values.get(path),
            Some((name, rest)) => match self.values.get(name)? {
                Value::Complex(inner) => inner.find(rest),
                _ => None,
            },
        }
    }

    pub fn get(&self, path: &str) -> &Value {
        self.find(path).unwrap_or(&Value::Null)
    }

    pub fn insert(&mut self, name: &Arc<str>, value: Value) {
        self.values.insert(name.clone(), value);
    }

    /// Makes the complex values on the way, where they are missing.
    pub fn set(&mut self, model: &Model, path: &str, value: Value) {
        let Some((name, rest)) = path.split_once('/') else {
            return self.insert(&path.into(), value);
        };
        let mut inner = match (self.get(name), model.property(self.kind, name).map(|it| it.kind()))
        {
            (Value::Complex(inner), _) => inner.clone(),
            (_, Some(Kind::Complex(kind))) => Self::new(*kind),
            _ => return,
        };
        inner.set(model, rest, value);
        self.insert(&name.into(), Value::Complex(inner));
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Arc<str>, &Value)> {
        self.values.iter()
    }

    pub fn key<'a>(&'a self, model: &Model) -> Vec<&'a Value> {
        model.key(self.kind).iter().map(|part| self.get(part.path())).collect()
    }
}
