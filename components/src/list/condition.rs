//! What the user asks of one column, its text form, and the filter that it becomes.

use leptos_dataset::{Date, Field, FieldKind, Filter, FilterKind, Value};
use time::Duration;

use crate::locale::start_of_day;

type Compare = fn(&str, Value) -> Filter;

/// Longer signs come first, since they start with the shorter ones.
const SIGNS: [(&str, Compare); 5] = [
    (">=", Filter::ge),
    ("<=", Filter::le),
    ("<>", Filter::ne),
    (">", Filter::gt),
    ("<", Filter::lt),
];

/// SQL Server's `datetime` would round anything nearer than this up to the next day.
const TICK: Duration = Duration::milliseconds(3);

/// In a date-time column, a date stands for the whole of that day.
#[derive(Clone, PartialEq)]
pub(super) enum Condition {
    /// Or, for text, holds it.
    Equals(Value),
    Signed(&'static str, Value),
    /// Null leaves an end open.
    Between(Value, Value),
}

/// What a service has turned out to lack.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Lacks {
    pub lower_case: bool,
    pub less_than: bool,
}

pub(super) fn is_text(kind: FieldKind) -> bool {
    use FieldKind::*;
    matches!(kind, Text | MultilineText | Email | Phone | Url | Multilingual)
}

pub(super) fn can_contain(field: &Field) -> bool {
    is_text(field.kind()) && field.can_filter(FilterKind::Contains)
}

impl Condition {
    /// Text is taken as it is. Anything else may follow a sign, or be a range: `1..5`.
    pub fn read(
        field: &Field,
        text: &str,
        value: &dyn Fn(&str) -> Result<Value, String>,
    ) -> Result<Self, String> {
        let (text, value) = (text.trim(), |text: &str| value(text.trim()));
        let end = |text: &str| if text.trim().is_empty() { Ok(Value::Null) } else { value(text) };
        let signed = SIGNS.iter().find_map(|(sign, _)| Some((sign, text.strip_prefix(sign)?)));
        Ok(match (signed, text.split_once("..")) {
            _ if is_text(field.kind()) => Self::Equals(text.into()),
            (Some((sign, rest)), _) => Self::Signed(sign, value(rest)?),
            (_, Some((low, high))) => Self::Between(end(low)?, end(high)?),
            _ => Self::Equals(value(text.trim_start_matches('='))?),
        })
    }

    /// What [`read`](Self::read) takes.
    pub fn write(&self, show: &dyn Fn(&Value) -> String) -> String {
        match self {
            Self::Equals(Value::Null) => "=".into(),
            Self::Equals(value) => show(value),
            Self::Signed(sign, value) => format!("{sign}{}", show(value)),
            Self::Between(low, high) => format!("{}..{}", show(low), show(high)),
        }
    }

    /// Whether it asks for a comparison that some protocols lack.
    pub fn is_strict(&self) -> bool {
        matches!(self, Self::Signed(sign, _) if !sign.ends_with('='))
    }

    /// `None` if the model rules it out.
    pub fn filter(&self, path: &str, field: &Field, lacks: Lacks) -> Option<Filter> {
        let day = |value: &Value| match value {
            Value::Date(day) if field.kind() == FieldKind::DateTime => Some(*day),
            _ => None,
        };
        let start = |day: Date| {
            if field.is_wall_clock() { day.midnight().assume_utc() } else { start_of_day(day) }
        };
        let from = |day| Filter::ge(path, start(day));
        let before = |day| match lacks.less_than {
            true => Filter::le(path, start(day).saturating_sub(TICK)),
            false => Filter::lt(path, start(day)),
        };
        let has_range = field.can_filter(FilterKind::Range);
        Some(match self {
            Self::Equals(Value::Text(text)) if can_contain(field) => match lacks.lower_case {
                true => Filter::contains(path, text),
                false => Filter::contains_in_any_case(path, text),
            },
            Self::Equals(value) => match day(value) {
                Some(day) if has_range => from(day).and(before(day.next_day()?)),
                Some(day) => Filter::eq(path, start(day)),
                None if has_range || field.can_filter(FilterKind::Equals) => {
                    Filter::eq(path, value.clone())
                }
                None => Filter::one_of(path, [value.clone()]),
            },
            _ if !has_range => return None,
            Self::Signed(sign, value) => match (*sign, day(value)) {
                (_, None) => SIGNS.iter().find(|it| it.0 == *sign)?.1(path, value.clone()),
                (">=", Some(day)) => from(day),
                (">", Some(day)) => from(day.next_day()?),
                ("<=", Some(day)) => before(day.next_day()?),
                ("<", Some(day)) => before(day),
                (_, Some(day)) => before(day).or(from(day.next_day()?)),
            },
            Self::Between(low, high) => {
                let ends = [(">=", low), ("<=", high)].into_iter().filter(|it| !it.1.is_null());
                let filters = ends
                    .map(|(sign, end)| Self::Signed(sign, end.clone()).filter(path, field, lacks));
                filters.reduce(|low, high| Some(low?.and(high?)))??
            }
        })
    }
}
