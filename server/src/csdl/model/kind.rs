//! The types of values, and how each is spelled in a body and in a URL.

use std::sync::Arc;

use rust_decimal::Decimal;
use uuid::Uuid;

use super::{TypeId, xml::Element};
use crate::{csdl::value::Value, domain::timestamp};

#[derive(Clone, PartialEq)]
pub enum Kind {
    Boolean,
    /// With its least and greatest value.
    Integer(i64, i64),
    Decimal,
    Float,
    Text,
    Guid,
    Date,
    Instant,
    Clock,
    Duration,
    Binary,
    Stream,
    /// With the name of its GeoJSON shape, which is empty if any will do.
    Spatial(String),
    Untyped,
    Enum(Arc<Enumeration>),
    Complex(TypeId),
}

impl Kind {
    pub(super) fn primitive(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("Edm.")? {
            "Boolean" => Self::Boolean,
            "Byte" => Self::Integer(0, u8::MAX.into()),
            "SByte" => Self::Integer(i8::MIN.into(), i8::MAX.into()),
            "Int16" => Self::Integer(i16::MIN.into(), i16::MAX.into()),
            "Int32" => Self::Integer(i32::MIN.into(), i32::MAX.into()),
            "Int64" => Self::Integer(i64::MIN, i64::MAX),
            "Decimal" => Self::Decimal,
            "Single" | "Double" => Self::Float,
            "String" => Self::Text,
            "Guid" => Self::Guid,
            "Date" => Self::Date,
            "DateTimeOffset" => Self::Instant,
            "TimeOfDay" => Self::Clock,
            "Duration" => Self::Duration,
            "Binary" => Self::Binary,
            "Stream" => Self::Stream,
            "Untyped" | "PrimitiveType" | "ComplexType" => Self::Untyped,
            path if path.ends_with("Path") => Self::Text,
            other => {
                let shape = other.strip_prefix("Geography").or(other.strip_prefix("Geometry"))?;
                Self::Spatial(shape.into())
            }
        })
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer(..) | Self::Decimal | Self::Float)
    }

    /// Whether `IEEE754Compatible=true` makes it a string.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Decimal | Self::Integer(_, i64::MAX))
    }

    /// Reads a value that has lost its quotes.
    pub fn parse(&self, text: &str) -> Option<Value> {
        Some(match self {
            Self::Boolean => Value::Boolean(text.parse().ok()?),
            Self::Integer(least, most) => Value::Number(
                text.parse().ok().filter(|n: &i64| (least..=most).contains(&n))?.into(),
            ),
            Self::Decimal => Value::Number(number(text)?),
            Self::Float if ["INF", "-INF", "NaN"].contains(&text) => Value::Text(text.into()),
            Self::Float => match number(text) {
                Some(number) => Value::Number(number),
                None => {
                    let float = text.parse().ok().filter(|float: &f64| float.is_finite())?;
                    Value::Json(format!("{float:e}"))
                }
            },
            Self::Text => Value::Text(text.into()),
            Self::Guid => Value::Guid(Uuid::try_parse(text).ok().filter(|_| text.len() == 36)?),
            Self::Date => Value::Date(timestamp::date(text)?),
            Self::Instant => Value::Instant(timestamp::parse(text)?),
            Self::Clock => {
                let instant = timestamp::format(timestamp::parse(&format!("2000-01-01T{text}Z"))?);
                Value::Text(instant.split_once('T')?.1.trim_end_matches('Z').into())
            }
            Self::Duration => Value::Duration(seconds(text)?),
            Self::Binary => {
                let is_base64 = |c: char| c.is_ascii_alphanumeric() || "-_+/=".contains(c);
                text.chars().all(is_base64).then(|| Value::Text(text.into()))?
            }
            Self::Enum(enumeration) => enumeration.parse(text)?,
            Self::Stream | Self::Spatial(_) | Self::Untyped | Self::Complex(_) => return None,
        })
    }

    /// Reads a value as a URL spells it.
    pub fn literal(&self, token: &str) -> Option<Value> {
        let Some((prefix, rest)) = token.split_once('\'') else {
            let needs_quotes =
                matches!(self, Self::Text | Self::Enum(_) | Self::Duration | Self::Binary);
            return self.parse(token).filter(|_| !needs_quotes);
        };
        let text = rest.strip_suffix('\'').filter(|text| !text.replace("''", "").contains('\''))?;
        let fits = match self {
            Self::Text => prefix.is_empty(),
            Self::Duration => ["", "duration"].contains(&prefix),
            Self::Binary => prefix == "binary",
            Self::Enum(it) => prefix.is_empty() || it.names.iter().any(|name| name == prefix),
            _ => false,
        };
        self.parse(&text.replace("''", "'")).filter(|_| fits)
    }

    /// Spells a value for a URL, before percent-encoding.
    pub fn spell(&self, value: &Value) -> String {
        let prefix = match self {
            Self::Text => "",
            Self::Duration => "duration",
            Self::Binary => "binary",
            Self::Enum(enumeration) => &enumeration.names[0],
            _ => return value.to_string(),
        };
        format!("{prefix}'{}'", value.to_string().replace('\'', "''"))
    }

    /// What a language without null starts a field with.
    pub fn zero(&self) -> Option<Value> {
        match self {
            Self::Boolean => self.parse("false"),
            Self::Integer(..) | Self::Decimal | Self::Float => self.parse("0"),
            Self::Guid => Some(Value::Guid(Uuid::nil())),
            Self::Date => self.parse("0001-01-01"),
            Self::Instant => self.parse("0001-01-01T00:00:00Z"),
            Self::Clock => self.parse("00:00"),
            Self::Duration => self.parse("PT0S"),
            Self::Enum(enumeration) => enumeration.member(0),
            _ => self.parse(""),
        }
    }
}

fn number(text: &str) -> Option<Decimal> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i8>().ok().filter(|_| !digits.contains('_'))?;
    let step = if exponent < 0 { Decimal::new(1, 1) } else { Decimal::TEN };
    (0..exponent.unsigned_abs()).try_fold(digits.parse().ok()?, |n: Decimal, _| n.checked_mul(step))
}

/// The length of a duration such as `-P1DT2H30M`.
fn seconds(text: &str) -> Option<Decimal> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T'))?;
    let (days, clock) = text.split_once('T').unwrap_or((text, ""));
    let mut total = Decimal::ZERO;
    for (mut rest, units) in
        [(days, &[('D', 86400)][..]), (clock, &[('H', 3600), ('M', 60), ('S', 1)])]
    {
        for (unit, length) in units {
            if let Some((count, after)) = rest.split_once(*unit) {
                let count = number(count).filter(Decimal::is_sign_positive)?;
                total = total.checked_add(count.checked_mul((sign * length).into())?)?;
                rest = after;
            }
        }
        rest.is_empty().then_some(())?;
    }
    Some(total)
}

#[derive(PartialEq)]
pub struct Enumeration {
    /// Qualified by its namespace, and then by its alias.
    names: [String; 2],
    is_flags: bool,
    members: Vec<(String, i64)>,
}

impl Enumeration {
    pub(super) fn read(element: &Element, schema: &Element) -> Result<Self, String> {
        let (name, namespace) = (element.need("Name")?, schema.need("Namespace")?);
        let members = element.all("Member").zip(0..).map(|(member, position)| {
            let value = member.get("Value").and_then(|value| value.parse().ok());
            Ok((member.need("Name")?.into(), value.unwrap_or(position)))
        });
        Ok(Self {
            names: [namespace, schema.get("Alias").unwrap_or(namespace)]
                .map(|it| format!("{it}.{name}")),
            is_flags: element.is("IsFlags"),
            members: members.collect::<Result<_, String>>()?,
        })
    }

    /// Starts again after the last.
    pub fn member(&self, position: usize) -> Option<Value> {
        let (name, value) = self.members.get(position.checked_rem(self.members.len())?)?;
        Some(Value::Member(*value, name.clone()))
    }

    fn parse(&self, text: &str) -> Option<Value> {
        let value_of = |part: &str| {
            let named = self.members.iter().find(|(name, _)| name == part);
            named.map(|(_, value)| *value).or_else(|| part.parse().ok())
        };
        let bits = match self.is_flags {
            true => {
                text.split(',').try_fold(0, |bits, part| Some(bits | value_of(part.trim())?))?
            }
            false => value_of(text)?,
        };
        if let Some((name, _)) = self.members.iter().find(|(_, value)| *value == bits) {
            return Some(Value::Member(bits, name.clone()));
        }
        let parts = self.members.iter().filter(|(_, value)| *value != 0 && bits & value == *value);
        let is_whole = parts.clone().fold(0, |all, (_, value)| all | value) == bits;
        let names: Vec<_> = parts.map(|(name, _)| name.as_str()).collect();
        let spelled = if names.is_empty() { "0".into() } else { names.join(",") };
        (self.is_flags && is_whole).then_some(Value::Member(bits, spelled))
    }
}
