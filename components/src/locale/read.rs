//! From typed text to a checked value, or to the sentence that tells the user what is wrong.

use js_sys::{Array, Function, Reflect, RegExp};
use leptos_dataset::{
    Amount, CustomProperty, Decimal, Field, FieldKind, FromValue, Multilingual, OffsetDateTime,
    Quantity, Time, Value, Violation, internal::is_browser,
};
use wasm_bindgen::JsCast;

use super::{
    Locale,
    digits::{is_digits, plain},
    number::currency_in,
    show::{is_no_date, is_numeric},
};
use crate::{
    allowed::is_limited,
    words::{Word, Words},
};

/// 31 December 2026, 14:30: no part of it can be taken for another.
const EXAMPLE: i64 = 1_798_727_400;

impl Locale {
    /// `current` supplies what the text leaves out: the other languages, or a unit that is not
    /// `confirmed` yet.
    pub(crate) fn read(
        &self,
        field: &Field,
        text: &str,
        current: &Value,
        confirmed: &Value,
        words: &Words,
    ) -> Result<Value, String> {
        // The text of a time or a title holds less than the value does.
        if (!text.is_empty() || is_no_date(current))
            && text == self.show_for_editing(field, current, words)
        {
            return Ok(current.clone());
        }
        if is_limited(field) && !text.trim().is_empty() {
            return Err(words.say(Word::NotAChoice, &[text.trim()]));
        }
        let value = self.meaning(field, text, current, words)?;
        // A written unit can reassign the row's, so the confirmed one is left for the server's latest.
        let chosen = current.unit().filter(|_| current.unit() != confirmed.unit());
        let value = match (value.number(), value.unit(), chosen) {
            (Some(number), None, Some(unit)) => measured(field.kind(), number, unit),
            _ => value,
        };
        self.check(field, value, words)
    }

    /// The value, if it is within the field's limits.
    pub(crate) fn check(
        &self,
        field: &Field,
        value: Value,
        words: &Words,
    ) -> Result<Value, String> {
        let is_blank = match &value {
            Value::Text(text) => plain(text).is_empty(),
            Value::Multilingual(texts) => texts.iter().all(|(_, text)| plain(text).is_empty()),
            _ => false,
        };
        let checked =
            field.check(if is_blank && field.is_required() { &Value::Null } else { &value });
        let Err(violation) = checked else { return Ok(value) };
        let bound = |bound| self.show(field, &Value::Decimal(bound), words);
        let (word, limit) = match violation {
            Violation::TooLong(limit) => (Word::TooLong, limit.to_string()),
            Violation::TooManyDecimals(limit) if field.kind() == FieldKind::Percent => {
                (Word::TooManyDecimals, limit.saturating_sub(2).to_string())
            }
            Violation::TooManyDecimals(limit) => (Word::TooManyDecimals, limit.to_string()),
            Violation::TooManyDigits(limit) => (Word::TooManyDigits, limit.to_string()),
            Violation::BelowMinimum(limit) => (Word::BelowMinimum, bound(limit)),
            Violation::AboveMaximum(limit) => (Word::AboveMaximum, bound(limit)),
            Violation::Required => (Word::Required, String::new()),
            other => return Err(other.to_string()),
        };
        Err(words.say(word, &[&limit]))
    }

    /// The value that the text stands for, before the field's limits are checked.
    pub(crate) fn meaning(
        &self,
        field: &Field,
        text: &str,
        current: &Value,
        words: &Words,
    ) -> Result<Value, String> {
        let (kind, trimmed) = (field.kind(), text.trim());
        let is = |name: &str| name.eq_ignore_ascii_case(trimmed);
        let value = match kind {
            FieldKind::Multilingual => {
                let texts = Multilingual::from_value(current.clone()).unwrap_or_default();
                let texts = texts.with(self.language(), text);
                Some(if texts.iter().next().is_some() { texts.into() } else { Value::Null })
            }
            FieldKind::Text | FieldKind::MultilineText | FieldKind::Password
                if !text.is_empty() =>
            {
                matches(field, text).then(|| text.into())
            }
            _ if trimmed.is_empty() => Some(Value::Null),
            FieldKind::Email => {
                (is_email(trimmed) && matches(field, trimmed)).then(|| trimmed.into())
            }
            FieldKind::Phone | FieldKind::Url => matches(field, trimmed).then(|| trimmed.into()),
            FieldKind::CustomProperty => Some(CustomProperty::new(text).into()),
            FieldKind::Guid => Value::parse(kind, trimmed.trim_matches(['{', '}'])),
            FieldKind::Enum => {
                let mut members = field.members();
                members.find(|(name, label)| is(label) || is(name)).map(|(name, _)| name.into())
            }
            FieldKind::Boolean => {
                let says = |word, others: [&str; 2]| {
                    is(&words.say(word, &[])) || others.into_iter().any(is)
                };
                let (yes, no) = (says(Word::Yes, ["true", "1"]), says(Word::No, ["false", "0"]));
                (yes || no).then_some(yes.into())
            }
            FieldKind::Date => match self.read_wall_clock(trimmed.trim_end_matches('Z')) {
                Some(clock) if clock.time() != Time::MIDNIGHT => {
                    return Err(words.say(Word::DateOnly, &[]));
                }
                clock => clock.map(|clock| clock.date().into()),
            },
            FieldKind::Time => self.read_time(text).map(Value::from),
            // The field's zone is not known, so another offset can't be converted to it.
            FieldKind::DateTime if field.is_wall_clock() => Value::parse(kind, trimmed)
                .filter(|_| trimmed.ends_with('Z'))
                .or_else(|| self.read_wall_clock(text).map(Value::from)),
            FieldKind::DateTime => match Value::parse(kind, trimmed) {
                Some(value) => Some(value),
                None => self.read_instant(text, current, words)?.map(Value::from),
            },
            FieldKind::Amount | FieldKind::Quantity => {
                self.read_measure(field, trimmed, current.unit(), words)?
            }
            _ if is_numeric(kind) => self.read_numeric(field, text),
            _ => None,
        };
        let value = value.ok_or_else(|| self.complaint(field, trimmed, words))?;
        Ok(if is_no_date(&value) { Value::Null } else { value })
    }

    /// The value has a unit only if the text names one.
    fn read_measure(
        &self,
        field: &Field,
        text: &str,
        own: Option<&str>,
        words: &Words,
    ) -> Result<Option<Value>, String> {
        let read = |text, affix, unit| {
            let number =
                Value::parse(field.kind(), &self.read_number(text, affix, 0)?)?.number()?;
            Some(measured(field.kind(), number, unit))
        };
        if let Some(value) = read(text, None, "").or_else(|| read(text, own, own?)) {
            return Ok(Some(value));
        }
        if let Some(currency) = currency_in(text).filter(|_| field.kind() == FieldKind::Amount)
            && read(text, Some(currency), "").is_some()
            && !(field.unit_reference().is_some()
                && currency.len() == 3
                && text.ends_with(currency)
                && currency.is_ascii())
        {
            let word = if own.is_some() { Word::FixedUnit } else { Word::NoCurrency };
            return Err(words.say(word, &[own.unwrap_or("")]));
        }
        let (number, other) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
        // `1O0` is a mistyped number, whereas `1 m3` has a unit.
        let is_unit = number.ends_with(char::is_whitespace) || !other.contains(char::is_numeric);
        match (read(number, None, other).filter(|_| is_unit), field.unit_reference(), own) {
            (Some(_), None, Some(own)) => Err(words.say(Word::FixedUnit, &[own])),
            (value, reference, _) => Ok(value.filter(|_| reference.is_some())),
        }
    }

    fn read_numeric(&self, field: &Field, text: &str) -> Option<Value> {
        let kind = field.kind();
        let digits = match kind {
            FieldKind::Percent => self.read_number(text, Some("%"), -2)?,
            _ => self.read_number(text, currency_in(text), 0)?,
        };
        Value::parse(kind, &digits)
            .filter(|value| !matches!(value, Value::Double(number) if number.is_infinite()))
    }

    pub(crate) fn complaint(&self, field: &Field, text: &str, words: &Words) -> String {
        let kind = if field.is_wall_clock() { FieldKind::Date } else { field.kind() };
        let instant =
            OffsetDateTime::from_unix_timestamp(EXAMPLE).unwrap_or(OffsetDateTime::UNIX_EPOCH);
        let (word, value) = match kind {
            FieldKind::Integer => (Word::NotAnInteger, Value::Null),
            _ if is_numeric(kind) => (Word::NotANumber, Decimal::new(12_345, 1).into()),
            FieldKind::Date | FieldKind::DateTime if text.len() == 5 && is_digits(text) => {
                (Word::SerialDate, instant.date().into())
            }
            FieldKind::Date => (Word::NotADate, instant.date().into()),
            FieldKind::DateTime => (Word::NotADate, instant.into()),
            FieldKind::Time => (Word::NotATime, instant.time().into()),
            FieldKind::Email if !is_email(text) => (Word::NotAnEmail, Value::Null),
            FieldKind::Enum | FieldKind::Boolean | FieldKind::Reference => {
                (Word::NotAChoice, text.into())
            }
            _ => (Word::WrongFormat, Value::Null),
        };
        words.say(word, &[&self.format(&value)])
    }
}

fn measured(kind: FieldKind, number: Decimal, unit: &str) -> Value {
    match kind {
        FieldKind::Amount => Amount::new(number, unit).into(),
        FieldKind::Quantity => Quantity::new(number, unit).into(),
        _ => number.into(),
    }
}

fn is_email(text: &str) -> bool {
    let has_both_sides =
        text.rsplit_once('@').is_some_and(|(name, host)| !(name.is_empty() || host.is_empty()));
    has_both_sides && !text.contains(char::is_whitespace)
}

/// A pattern that the browser can't compile is left to the server.
fn matches(field: &Field, text: &str) -> bool {
    let compiled = || {
        let pattern = field.pattern().filter(|_| is_browser())?;
        let class = Reflect::get(&js_sys::global(), &"RegExp".into()).ok()?;
        Reflect::construct(class.unchecked_ref::<Function>(), &Array::of1(&pattern.into())).ok()
    };
    compiled().is_none_or(|pattern| pattern.unchecked_into::<RegExp>().test(text))
}
