//! Turns the text under a column's heading into a filter.

use leptos_dataset::{Field, FieldKind, Filter, Value};

use crate::{locale::is_numeric, settings::Settings};

type Compare = fn(&str, Value) -> Filter;

/// Longer signs come first, since they start with the shorter ones.
const SIGNS: [(&str, Compare); 6] = [
    (">=", Filter::ge),
    ("<=", Filter::le),
    ("<>", Filter::ne),
    (">", Filter::gt),
    ("<", Filter::lt),
    ("=", Filter::eq),
];

fn is_text(kind: FieldKind) -> bool {
    use FieldKind::*;
    matches!(kind, Text | MultilineText | Email | Phone | Url | Multilingual)
}

pub(super) fn is_ordered(kind: FieldKind) -> bool {
    is_numeric(kind) || matches!(kind, FieldKind::Date | FieldKind::Time | FieldKind::DateTime)
}

/// Whether a server can be asked to sort and filter by it.
pub(super) fn is_comparable(kind: FieldKind) -> bool {
    is_text(kind)
        || is_ordered(kind)
        || matches!(kind, FieldKind::Boolean | FieldKind::Enum | FieldKind::Guid)
}

/// Text is looked for anywhere in the field. A number or date may follow a sign, or be a range: `1..5`.
pub(super) fn read(
    path: &str,
    field: &Field,
    text: &str,
    settings: Settings,
) -> Result<Filter, String> {
    let text = text.trim();
    if is_text(field.kind()) {
        return Ok(Filter::contains(path, text));
    }
    let value =
        |text: &str| settings.locale().meaning(field, text.trim(), &Value::Null, &settings.words());
    let signed = SIGNS.iter().find_map(|(sign, compare)| Some((compare, text.strip_prefix(sign)?)));
    Ok(match (signed, text.split_once("..")) {
        (Some((compare, rest)), _) => compare(path, value(rest)?),
        (_, Some((low, ""))) => Filter::ge(path, value(low)?),
        (_, Some(("", high))) => Filter::le(path, value(high)?),
        (_, Some((low, high))) => Filter::ge(path, value(low)?).and(Filter::le(path, value(high)?)),
        _ => Filter::eq(path, value(text)?),
    })
}
