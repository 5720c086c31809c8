//! A cell's value, and its plain text form. Numbers are decimals throughout.

use std::{collections::BTreeMap, fmt};

use rust_decimal::{Decimal, RoundingStrategy};
use time::{Date, PrimitiveDateTime};
use uuid::Uuid;

use super::{
    model::{Kind, PRECISION},
    timestamp,
};

#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Decimal),
    Date(Date),
    /// In UTC, or in no zone at all.
    Time(PrimitiveDateTime),
    Guid(Uuid),
    Text(String),
    /// By upper-case language code.
    Languages(BTreeMap<String, String>),
}

impl Value {
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        let (value, expected) = match kind {
            Kind::Text(..) | Kind::Languages(_) => return Ok(text.into()),
            Kind::Choice(choices) if choices.members.contains(&text) => return Ok(text.into()),
            Kind::Choice(choices) => {
                return Err(format!("must be one of {}", choices.members.join(", ")));
            }
            Kind::Boolean => (text.parse().ok().map(Self::Boolean), "true or false"),
            Kind::Integer => (text.parse::<i32>().ok().map(Self::from), "a 32-bit whole number"),
            Kind::Decimal(_) | Kind::Amount(_) | Kind::Quantity(..) => {
                (number(text).map(Self::Number), "a number of at most 28 digits")
            }
            Kind::Date => (timestamp::date(text).map(Self::Date), "a date"),
            Kind::Time => (timestamp::parse(text).map(Self::Time), "a date and time with a zone"),
            Kind::Key
            | Kind::Guid
            | Kind::Reference(_)
            | Kind::Parent(_)
            | Kind::Children(..)
            | Kind::Part(_) => (text.parse().ok().map(Self::Guid), "a GUID"),
        };
        value.ok_or_else(|| format!("must be {expected}"))
    }

    pub fn english(text: &str) -> Self {
        Self::Languages([("EN".into(), text.into())].into())
    }

    /// This multi-language text with another English.
    pub fn with_english(&self, english: String) -> Self {
        let mut texts = if let Self::Languages(texts) = self { texts.clone() } else { [].into() };
        texts.insert("EN".into(), english);
        Self::Languages(texts)
    }

    /// Zero for anything but a number, so that rules can go on while a cell is empty.
    pub fn number(&self) -> Decimal {
        if let Self::Number(number) = self { *number } else { Decimal::ZERO }
    }

    pub fn guid(&self) -> Option<Uuid> {
        if let Self::Guid(guid) = self { Some(*guid) } else { None }
    }

    /// The form in which queries compare: text in several languages counts as its English.
    pub fn comparable(self) -> Self {
        if let Self::Languages(_) = self { Self::Text(self.to_string()) } else { self }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Time(time) => timestamp::format(*time).fmt(f),
            Self::Guid(guid) => guid.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Languages(texts) => {
                texts.get("EN").or(texts.values().next()).map_or(Ok(()), |text| text.fmt(f))
            }
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

/// Rounds to `scale`; `None` if the result would not fit a column of that scale.
pub fn fit(number: Decimal, scale: u32) -> Option<Decimal> {
    let mut rounded = number.round_dp_with_strategy(scale, RoundingStrategy::MidpointAwayFromZero);
    if rounded.is_zero() {
        rounded.set_sign_positive(true);
    }
    (rounded.abs() < Decimal::from(10_i128.pow(PRECISION - scale))).then_some(rounded)
}

fn number(text: &str) -> Option<Decimal> {
    // The decimal parser allows digit separators, which no protocol does, and recurses per digit.
    if text.contains('_') || text.len() > 100 {
        return None;
    }
    match text.split_once(['e', 'E']) {
        None => text.parse().ok(),
        Some((_, exponent)) => {
            exponent.parse::<i8>().ok().and_then(|_| Decimal::from_scientific(text).ok())
        }
    }
}
