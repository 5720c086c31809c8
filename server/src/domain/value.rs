//! A cell's value, and its plain text form. Numbers are decimals throughout.

use std::{collections::BTreeMap, fmt};

use rust_decimal::{Decimal, RoundingStrategy};
use time::{Date, Month};
use uuid::Uuid;

use super::model::{Kind, PRECISION};

#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Decimal),
    Date(Date),
    Guid(Uuid),
    Text(String),
    /// By upper-case language code.
    Languages(BTreeMap<String, String>),
}

impl Value {
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        let (value, expected) = match kind {
            Kind::Text(..) | Kind::Languages(_) => return Ok(text.into()),
            Kind::Choice(names) if names.contains(&text) => return Ok(text.into()),
            Kind::Choice(names) => return Err(format!("must be one of {}", names.join(", "))),
            Kind::Boolean => (text.parse().ok().map(Self::Boolean), "true or false"),
            Kind::Integer => (text.parse::<i32>().ok().map(Self::from), "a 32-bit whole number"),
            Kind::Decimal | Kind::Amount(_) | Kind::Quantity(_) => {
                (number(text).map(Self::Number), "a number of at most 28 digits")
            }
            Kind::Date => (date(text).map(Self::Date), "a date"),
            Kind::Key | Kind::Reference(_) | Kind::Parent | Kind::Lines | Kind::Contact => {
                (text.parse().ok().map(Self::Guid), "a GUID")
            }
        };
        value.ok_or_else(|| format!("must be {expected}"))
    }

    /// Zero for anything but a number, so that rules can go on while a cell is empty.
    pub fn number(&self) -> Decimal {
        if let Self::Number(number) = self { *number } else { Decimal::ZERO }
    }

    pub fn guid(&self) -> Option<Uuid> {
        if let Self::Guid(guid) = self { Some(*guid) } else { None }
    }

    /// The form in which queries compare: text in several languages counts as its English.
    pub fn comparable(&self) -> Self {
        if let Self::Languages(_) = self { Self::Text(self.to_string()) } else { self.clone() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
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

fn date(text: &str) -> Option<Date> {
    let shaped = |(at, byte): (usize, u8)| match at {
        4 | 7 => byte == b'-',
        _ => byte.is_ascii_digit(),
    };
    if text.len() != 10 || !text.bytes().enumerate().all(shaped) {
        return None;
    }
    let month = Month::try_from(text[5..7].parse::<u8>().ok()?).ok()?;
    let year = text[..4].parse().ok().filter(|year| *year > 0)?;
    Date::from_calendar_date(year, month, text[8..].parse().ok()?).ok()
}
