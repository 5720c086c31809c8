//! The values that a cell can hold. None of them passes through `f64` or a time zone on the way.

use std::{cell::RefCell, fmt, sync::Arc};

use rust_decimal::Decimal;
use time::{Date, OffsetDateTime, Time};
use uuid::Uuid;

/// The value of one field.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    #[default]
    Null,
    /// Yes or no.
    Boolean(bool),
    /// An integer of any size up to 64 bits.
    Integer(i64),
    /// An exact decimal. A percentage is its fraction: 0.2 is 20 %.
    Decimal(Decimal),
    /// A floating-point number.
    Double(f64),
    /// Text, or the name of an enum member.
    Text(String),
    /// A GUID.
    Guid(Uuid),
    /// A calendar day.
    Date(Date),
    /// A time of day.
    Time(Time),
    /// An instant, with the offset that it came with.
    DateTime(OffsetDateTime),
    /// Money.
    Amount(Amount),
    /// A number of units.
    Quantity(Quantity),
    /// Text in several languages.
    Multilingual(Multilingual),
    /// An ERP.net custom property.
    CustomProperty(CustomProperty),
    /// Another record.
    Reference(Reference),
    /// The server's own text for something that no other variant can hold exactly. Read-only.
    Unsupported(String),
}

impl Value {
    /// Whether this is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The exact number in an integer, decimal, amount or quantity.
    pub fn number(&self) -> Option<Decimal> {
        match self {
            Self::Integer(number) => Some((*number).into()),
            Self::Decimal(value)
            | Self::Amount(Amount { value, .. })
            | Self::Quantity(Quantity { value, .. }) => Some(*value),
            _ => None,
        }
    }

    /// The currency of an amount, or the unit of a quantity.
    pub fn unit(&self) -> Option<&str> {
        match self {
            Self::Amount(amount) => amount.currency(),
            Self::Quantity(quantity) => quantity.unit(),
            _ => None,
        }
    }

    pub(crate) fn set_unit(&mut self, unit: Option<Arc<str>>) {
        if let Self::Amount(Amount { currency: slot, .. })
        | Self::Quantity(Quantity { unit: slot, .. }) = self
        {
            *slot = unit;
        }
    }

    /// Equality as a user means it: titles don't count, nor does a unit that one side leaves out.
    pub(crate) fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Reference(a), Self::Reference(b)) => a.key == b.key,
            (Self::Double(a), Self::Double(b)) => a == b || (a.is_nan() && b.is_nan()),
            (Self::Null, Self::Text(text)) | (Self::Text(text), Self::Null) => text.is_empty(),
            _ if self.number().is_some() && (self.unit().is_none() || other.unit().is_none()) => {
                self.number() == other.number()
            }
            _ => self == other,
        }
    }
}

/// Thousands of cells have one of a few units, so they share its text. Empty text is no unit.
pub(crate) fn shared_unit(unit: &str) -> Option<Arc<str>> {
    const KEPT: usize = 16;
    thread_local! {
        static UNITS: RefCell<Vec<Arc<str>>> = const { RefCell::new(Vec::new()) };
    }
    let share = |units: &mut Vec<Arc<str>>| {
        units.iter().find(|known| ***known == *unit).cloned().unwrap_or_else(|| {
            let unit = Arc::<str>::from(unit);
            units.truncate(KEPT - 1);
            units.push(unit.clone());
            unit
        })
    };
    (!unit.is_empty()).then(|| UNITS.with_borrow_mut(share))
}

/// A sum of money.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amount {
    value: Decimal,
    currency: Option<Arc<str>>,
}

impl Amount {
    /// An amount in a currency such as `"EUR"`. An empty currency leaves the field's own in place.
    pub fn new(value: Decimal, currency: &str) -> Self {
        Self { value, currency: shared_unit(currency) }
    }

    /// The number.
    pub fn value(&self) -> Decimal {
        self.value
    }

    /// The currency, if the server names one.
    pub fn currency(&self) -> Option<&str> {
        self.currency.as_deref()
    }
}

/// A number with a unit of measure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    value: Decimal,
    unit: Option<Arc<str>>,
}

impl Quantity {
    /// A quantity in a unit such as `"kg"`. An empty unit leaves the field's own in place.
    pub fn new(value: Decimal, unit: &str) -> Self {
        Self { value, unit: shared_unit(unit) }
    }

    /// The number.
    pub fn value(&self) -> Decimal {
        self.value
    }

    /// The unit, if the server names one.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }
}

/// One text in several languages. Language codes match in any letter case.
#[derive(Clone, Debug, Default)]
pub struct Multilingual(Vec<(String, String)>);

impl Multilingual {
    /// The text in one language, such as `"en"`.
    pub fn get(&self, language: &str) -> Option<&str> {
        self.iter().find(|(code, _)| code.eq_ignore_ascii_case(language)).map(|(_, text)| text)
    }

    /// Replaces one language and keeps the others. Empty text removes the language.
    #[must_use]
    pub fn with(mut self, language: &str, text: &str) -> Self {
        match self.0.iter().position(|(code, _)| code.eq_ignore_ascii_case(language)) {
            Some(at) if text.is_empty() => drop(self.0.remove(at)),
            Some(at) => self.0[at].1 = text.into(),
            None if text.is_empty() => {}
            None => self.0.push((language.to_ascii_uppercase(), text.into())),
        }
        self
    }

    /// Every language code with its text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(code, text)| (code.as_str(), text.as_str()))
    }

    pub(crate) fn push(&mut self, language: String, text: String) {
        self.0.push((language, text));
    }
}

impl PartialEq for Multilingual {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self.iter().all(|(code, text)| other.get(code) == Some(text))
    }
}

impl Eq for Multilingual {}

/// The value of an ERP.net custom property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CustomProperty(pub(crate) Box<CustomParts>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CustomParts {
    pub value: String,
    pub value_id: Option<String>,
    pub description: Multilingual,
}

impl CustomProperty {
    /// A value with no id or description; the server fills those in.
    pub fn new(value: impl Into<String>) -> Self {
        Self(Box::new(CustomParts { value: value.into(), ..CustomParts::default() }))
    }

    /// The value.
    pub fn value(&self) -> &str {
        &self.0.value
    }

    /// The id of the allowed value that was chosen.
    pub fn value_id(&self) -> Option<&str> {
        self.0.value_id.as_deref()
    }

    /// The description. One that the server sends as plain text has an empty language code.
    pub fn description(&self) -> &Multilingual {
        &self.0.description
    }
}

/// A link to another record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub(crate) key: Key,
    pub(crate) title: Option<Arc<str>>,
}

impl Reference {
    /// A link to the record with this key. Its title is read from the server.
    pub fn new(key: impl Into<Key>) -> Self {
        Self { key: key.into(), title: None }
    }

    /// Gives the title to show at once.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        self.title = Some(title.into());
        self
    }

    /// The record's key.
    pub fn key(&self) -> &Key {
        &self.key
    }

    /// The record's title, if it is known.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }
}

/// The key of a record.
///
/// A `Uuid`, an integer or a string converts into one. A string also serves for a GUID or integer
/// key, so a route parameter can be passed as it is. It displays as in an OData URL, before
/// percent-encoding: `42`, `'O''Neil'`, `Year=2026,Code='A'`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub(crate) Arc<str>);

impl Key {
    /// A key as it displays. It is checked against the schema when it is used.
    pub fn from_literal(literal: &str) -> Self {
        Self(literal.into())
    }

    /// The key as it displays.
    pub fn as_literal(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
