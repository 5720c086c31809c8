//! From a value to text: for an editor, for reading, and for the clipboard.

use leptos_dataset::{Decimal, Field, FieldKind, Value};

use super::Locale;
use crate::words::{Word, Words};

/// A field with more places than this, such as a rate, is not padded with zeros.
const PADDED_PLACES: u32 = 4;

pub(crate) fn is_numeric(kind: FieldKind) -> bool {
    use FieldKind::*;
    matches!(kind, Integer | Decimal | Double | Percent | Amount | Quantity)
}

/// Whether it is the first day of year 1, which many servers send in place of null.
pub(crate) fn is_no_date(value: &Value) -> bool {
    /// The second day starts here, in seconds since 1970.
    const SECOND_DAY: i64 = -62_135_510_400;
    match value {
        Value::Date(day) => (day.year(), day.ordinal()) == (1, 1),
        Value::DateTime(instant) => {
            (SECOND_DAY - 2 * 86_400..SECOND_DAY).contains(&instant.unix_timestamp())
        }
        _ => false,
    }
}

/// What stands after the number.
pub(crate) fn unit_of<'a>(field: &Field, value: &'a Value) -> Option<&'a str> {
    if field.kind() == FieldKind::Percent { Some("%") } else { value.unit() }
}

fn shown_number(field: &Field, value: &Value) -> Option<Decimal> {
    let factor = if field.kind() == FieldKind::Percent { 100 } else { 1 };
    Some(value.number()?.checked_mul(factor.into())?.normalize())
}

impl Locale {
    /// A value as the components show it, with its unit or currency.
    pub fn format(&self, value: &Value) -> String {
        self.show(&Field::default(), value, &Words::default())
    }

    /// For reading.
    pub(crate) fn show(&self, field: &Field, value: &Value, words: &Words) -> String {
        let text = self.show_for_editing(field, value, words);
        match (value, unit_of(field, value)) {
            (Value::Null, _) => text,
            _ if field.kind() == FieldKind::Password => "••••••".into(),
            (Value::Multilingual(_), _) if text.is_empty() => value.to_string(),
            (Value::CustomProperty(property), _) => {
                match self.format(&property.description().clone().into()).as_str() {
                    "" => text,
                    description => format!("{text} ({description})"),
                }
            }
            (_, Some(unit)) => format!("{text}\u{a0}{unit}"),
            _ => text,
        }
    }

    /// The text in an editor, which has no unit.
    pub(crate) fn show_for_editing(&self, field: &Field, value: &Value, words: &Words) -> String {
        match (value, shown_number(field, value)) {
            _ if is_no_date(value) => String::new(),
            (Value::Amount(amount), Some(number)) => {
                self.show_number(number, self.currency_places(amount.currency().unwrap_or("")))
            }
            (_, Some(number)) => {
                let places = field.scale().filter(|_| field.kind() == FieldKind::Decimal);
                self.show_number(
                    number,
                    places.filter(|places| *places <= PADDED_PLACES).unwrap_or(0),
                )
            }
            (Value::Double(number), _) if !number.is_finite() => value.to_string(),
            (Value::Double(_), _) => match value.to_string() {
                text if text.contains('e') => self.ungrouped(&text),
                digits => self.show_digits(digits, 0),
            },
            (Value::Unsupported(text), _) => field.list_text(value).unwrap_or_else(|| text.clone()),
            (Value::Date(date), _) => self.show_date(*date),
            (Value::Time(time), _) => self.show_time(*time),
            (Value::DateTime(clock), _) if field.is_wall_clock() => self.show_wall_clock(*clock),
            (Value::DateTime(instant), _) => self.show_instant(*instant),
            (Value::Boolean(yes), _) => words.say(if *yes { Word::Yes } else { Word::No }, &[]),
            (Value::Multilingual(texts), _) => texts.get(self.language()).unwrap_or("").into(),
            (Value::Text(name), _) => field
                .members()
                .find(|(member, _)| member == name)
                .map_or(&**name, |(_, label)| label)
                .into(),
            _ => value.to_string(),
        }
    }

    /// What a spreadsheet reads as the same value. A password is never copied.
    pub(crate) fn show_for_copying(&self, field: &Field, value: &Value, words: &Words) -> String {
        match (field.kind(), shown_number(field, value)) {
            (FieldKind::Password, _) => String::new(),
            (FieldKind::Percent, Some(number)) => self.ungrouped(&number.to_string()) + "%",
            (_, Some(number)) => self.ungrouped(&number.to_string()),
            (FieldKind::Double, _) => self.ungrouped(&value.to_string()),
            _ => self.show_for_editing(field, value, words),
        }
    }
}
