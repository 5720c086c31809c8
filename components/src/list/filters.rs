//! Which columns can be sorted and filtered, and what the text under a heading means.

use leptos_dataset::{Field, FieldKind, FilterKind, Value};

use super::condition::{Condition, can_contain, is_text};
use crate::{locale::is_numeric, settings::Settings, words::Word};

fn is_ordered(kind: FieldKind) -> bool {
    is_numeric(kind) || matches!(kind, FieldKind::Date | FieldKind::Time | FieldKind::DateTime)
}

fn is_comparable(kind: FieldKind) -> bool {
    is_text(kind)
        || is_ordered(kind)
        || matches!(kind, FieldKind::Boolean | FieldKind::Enum | FieldKind::Guid)
}

pub(super) fn can_sort(field: &Field) -> bool {
    is_comparable(field.kind()) && field.is_sortable()
}

pub(super) fn can_filter(field: &Field) -> bool {
    let is_matched = [FilterKind::Equals, FilterKind::Range, FilterKind::OneOf]
        .into_iter()
        .any(|kind| field.can_filter(kind));
    can_contain(field)
        || (is_matched && is_comparable(field.kind()) && field.kind() != FieldKind::Multilingual)
}

/// The forms that the field takes on every protocol. Text that is looked for anywhere needs none.
pub(super) fn hint(field: &Field) -> Option<&'static str> {
    match field.kind() {
        kind if is_ordered(kind) && field.can_filter(FilterKind::Range) => Some("=  >=  <=  1..5"),
        kind if is_ordered(kind) || (is_text(kind) && !can_contain(field)) => Some("="),
        _ => None,
    }
}

pub(super) fn refusal(field: &Field, settings: Settings) -> String {
    settings.say(Word::NoSuchFilter, &[hint(field).unwrap_or("=")])
}

pub(super) fn read(field: &Field, text: &str, settings: Settings) -> Result<Condition, String> {
    let (locale, words) = (settings.locale(), settings.words());
    let value = |text: &str| {
        let is_day = field.kind() == FieldKind::DateTime && !text.contains(':');
        let day = is_day.then(|| {
            locale.meaning(&field.operand("", FieldKind::Date), text, &Value::Null, &words)
        });
        day.filter(Result::is_ok)
            .unwrap_or_else(|| locale.meaning(field, text, &Value::Null, &words))
    };
    Condition::read(field, text, &value)
}
