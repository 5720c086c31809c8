//! Values for generated rows, chosen by a property's type and a row's place.

use rust_decimal::Decimal;
use time::{Date, Duration};

use crate::{
    csdl::{
        model::{Kind, Model, Property, TypeId},
        value::{Record, Value},
    },
    domain::row::numbered_key,
};

/// Complex types may hold themselves.
const MAX_DEPTH: usize = 4;
/// 1 January 2024.
const FIRST_JULIAN_DAY: i32 = 2_460_311;

#[derive(Clone, Copy)]
pub struct Sampler<'m> {
    model: &'m Model,
    /// In the row's home, from 0.
    position: usize,
    /// Unique in the store.
    number: u32,
    depth: usize,
}

impl<'m> Sampler<'m> {
    pub fn new(model: &'m Model, position: usize, number: u32) -> Self {
        Self { model, position, number, depth: 0 }
    }

    /// Takes the concrete types in turn. There may be none.
    pub fn record(self, declared: TypeId) -> Option<Record> {
        let kinds = self.model.concrete(declared);
        let kind = *kinds.get(self.position.checked_rem(kinds.len())?)?;
        let mut record = Record::new(kind);
        for property in self.model.properties(kind) {
            record.insert(property.name(), self.value(property));
        }
        for part in self.model.key(kind) {
            record.set(self.model, part.path(), self.key(self.model.property(kind, part.path())?));
        }
        Some(record)
    }

    /// The second string key has a quote in it, since clients forget to double those.
    pub fn key(self, property: &Property) -> Value {
        let count = self.position + 1;
        match property.kind() {
            Kind::Text if count == 2 => self.fitted(property, "K'2".into()),
            Kind::Text => self.fitted(property, format!("K{count}")),
            Kind::Decimal | Kind::Float => Value::Number(count.into()),
            _ => self.item(property),
        }
    }

    pub fn value(self, property: &Property) -> Value {
        if !property.is_list() {
            return self.item(property);
        }
        let items =
            (0..2).map(|next| Self { position: self.position + next, ..self }.item(property));
        Value::List(items.filter(|item| *item != Value::Null).collect())
    }

    fn item(self, property: &Property) -> Value {
        let (position, count) = (self.position, self.position as i64 + 1);
        let day = Date::from_julian_day(FIRST_JULIAN_DAY + (position % 100_000) as i32).ok();
        let value = match property.kind() {
            // Mostly true, since booleans often say what may be done with a row.
            Kind::Boolean => Some(Value::Boolean(position % 3 != 2)),
            Kind::Integer(_, most) => Some(Value::Number(count.min(*most).into())),
            Kind::Decimal if property.scale() == Some(0) => Some(Value::Number(count.into())),
            Kind::Decimal | Kind::Float => Some(Value::Number(Decimal::new(count * 10 + 5, 1))),
            Kind::Text => Some(self.fitted(property, format!("{} {count}", property.name()))),
            Kind::Guid => Some(Value::Guid(numbered_key(self.number))),
            Kind::Date => day.map(Value::Date),
            Kind::Instant => day.map(|day| Value::Instant(day.midnight() + Duration::hours(9))),
            Kind::Clock => Some(Value::Text(format!("{:02}:30:00", (8 + position) % 24))),
            Kind::Duration => Some(Value::Duration((count * 900).into())),
            Kind::Binary => Some(Value::Text(format!("AAA{}", letter(position)))),
            Kind::Stream => None,
            Kind::Spatial(shape) => Some(Value::Json(geo_json(shape, position % 80))),
            Kind::Untyped => Some(Value::Json(count.to_string())),
            Kind::Enum(enumeration) => enumeration.member(position),
            Kind::Complex(_) if self.depth >= MAX_DEPTH => None,
            Kind::Complex(kind) => {
                Self { depth: self.depth + 1, ..self }.record(*kind).map(Value::Complex)
            }
        };
        value.unwrap_or(Value::Null)
    }

    /// Text that is too long gives way to a code.
    fn fitted(self, property: &Property, text: String) -> Value {
        let room = property.max_length().unwrap_or(usize::MAX);
        let code = format!("{}{}", letter(self.position), self.position + 1);
        Value::Text(if text.chars().count() <= room {
            text
        } else {
            code.chars().take(room).collect()
        })
    }
}

fn letter(position: usize) -> char {
    char::from(b'A' + (position % 26) as u8)
}

fn geo_json(shape: &str, x: usize) -> String {
    let ring = format!("[[{x},0],[{x},1],[{},1],[{x},0]]", x + 1);
    let (shape, coordinates) = match shape {
        "Collection" => return r#"{"type":"GeometryCollection","geometries":[]}"#.into(),
        "LineString" | "MultiPoint" => (shape, ring),
        "Polygon" | "MultiLineString" => (shape, format!("[{ring}]")),
        "MultiPolygon" => (shape, format!("[[{ring}]]")),
        _ => ("Point", format!("[{x},0]")),
    };
    format!(r#"{{"type":"{shape}","coordinates":{coordinates}}}"#)
}
