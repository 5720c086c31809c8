//! Turns the text under a column's heading into a filter.

use leptos_dataset::{Field, FieldKind, Filter, FilterKind, Value};

use crate::{locale::is_numeric, settings::Settings, words::Word};

type Compare = fn(&str, Value) -> Filter;

/// Longer signs come first, since they start with the shorter ones.
const SIGNS: [(&str, Compare); 5] = [
    (">=", Filter::ge),
    ("<=", Filter::le),
    ("<>", Filter::ne),
    (">", Filter::gt),
    ("<", Filter::lt),
];

fn is_text(kind: FieldKind) -> bool {
    use FieldKind::*;
    matches!(kind, Text | MultilineText | Email | Phone | Url | Multilingual)
}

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

fn can_contain(field: &Field) -> bool {
    is_text(field.kind()) && field.can_filter(FilterKind::Contains)
}

/// The forms that the field takes on every protocol. Text that is looked for anywhere needs none.
pub(super) fn hint(field: &Field) -> Option<&'static str> {
    match field.kind() {
        kind if is_ordered(kind) && field.can_filter(FilterKind::Range) => Some("=  >=  <=  1..5"),
        kind if is_ordered(kind) || (is_text(kind) && !can_contain(field)) => Some("="),
        _ => None,
    }
}

/// Whether the text asks for a comparison that some protocols lack.
pub(super) fn is_strict(field: &Field, text: &str) -> bool {
    let text = text.trim();
    !is_text(field.kind()) && text.starts_with(['<', '>']) && text.get(1..2) != Some("=")
}

pub(super) fn refusal(field: &Field, settings: Settings) -> String {
    settings.say(Word::NoSuchFilter, &[hint(field).unwrap_or("=")])
}

/// Text is looked for anywhere in the field, or else must be all of it. A number or date may follow
/// a sign, or be a range: `1..5`.
pub(super) fn read(
    path: &str,
    field: &Field,
    text: &str,
    settings: Settings,
) -> Result<Filter, String> {
    let text = text.trim();
    let has_range = field.can_filter(FilterKind::Range);
    let equal = |value: Value| match has_range || field.can_filter(FilterKind::Equals) {
        true => Filter::eq(path, value),
        false => Filter::one_of(path, [value]),
    };
    if is_text(field.kind()) {
        let contains = can_contain(field);
        return Ok(if contains { Filter::contains(path, text) } else { equal(text.into()) });
    }
    let value =
        |text: &str| settings.locale().meaning(field, text.trim(), &Value::Null, &settings.words());
    let signed = SIGNS.iter().find_map(|(sign, compare)| Some((compare, text.strip_prefix(sign)?)));
    Ok(match (signed, text.split_once("..")) {
        (None, None) => equal(value(text.trim_start_matches('='))?),
        _ if !has_range => return Err(refusal(field, settings)),
        (Some((compare, rest)), _) => compare(path, value(rest)?),
        (_, Some((low, ""))) => Filter::ge(path, value(low)?),
        (_, Some(("", high))) => Filter::le(path, value(high)?),
        (_, Some((low, high))) => Filter::ge(path, value(low)?).and(Filter::le(path, value(high)?)),
    })
}
