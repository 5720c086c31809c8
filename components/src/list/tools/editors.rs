//! Filters a column with the editor that its kind has in a form.

use std::sync::Arc;

use leptos::prelude::*;
use leptos_dataset::{Field, FieldKind, FilterKind, LoadState, Value, internal::Arguments};

use crate::{
    binding::{Binding, Place},
    editors::built_in,
    field::notes,
    list::{condition::Condition, source::List},
    notice::{live, nothing},
    words::{Phrase, Word},
};

/// The fields whose editors stand under the column's heading: one, or the two ends of a range.
fn operands(list: List, field: &Field) -> Option<Vec<Field>> {
    let labelled = |name, kind, label: Phrase| {
        field.operand(name, kind).with_label(&list.settings.say(label, &[field.label()]))
    };
    let only = |kind| labelled("Value", kind, Word::FilterBy.into());
    let say = |word: Word| list.settings.say(word, &[]);
    Some(match field.kind() {
        FieldKind::Date | FieldKind::DateTime if field.can_filter(FilterKind::Range) => {
            vec![
                labelled("From", FieldKind::Date, Phrase::FilterFrom),
                labelled("To", FieldKind::Date, Phrase::FilterTo),
            ]
        }
        _ if !(field.can_filter(FilterKind::Equals) || field.can_filter(FilterKind::OneOf)) => {
            return None;
        }
        FieldKind::Boolean => vec![
            only(FieldKind::Enum)
                .with_member("true", &say(Word::Yes))
                .with_member("false", &say(Word::No)),
        ],
        kind @ (FieldKind::Enum | FieldKind::Reference) => vec![only(kind)],
        _ => return None,
    })
}

/// What the editors hold for a condition. `None` for one from the address that they can't show.
fn values_of(condition: &Condition, is_range: bool) -> Option<Vec<Value>> {
    let is_day = |value: &Value| matches!(value, Value::Date(_) | Value::Null);
    match condition.clone() {
        Condition::Between(low, high) if is_range && is_day(&low) && is_day(&high) => {
            Some(vec![low, high])
        }
        Condition::Equals(Value::Boolean(yes)) => Some(vec![yes.to_string().into()]),
        Condition::Equals(value) if !is_range && !value.is_null() => Some(vec![value]),
        _ => None,
    }
}

fn condition_of(values: &[Value], kind: FieldKind) -> Option<Condition> {
    match values {
        _ if values.iter().all(Value::is_null) => None,
        [low, high] => Some(Condition::Between(low.clone(), high.clone())),
        [choice] if kind == FieldKind::Boolean => {
            Value::parse(kind, &choice.to_string()).map(Condition::Equals)
        }
        _ => values.first().cloned().map(Condition::Equals),
    }
}

pub(super) fn draw(list: List, path: &str, field: &Arc<Field>) -> Option<AnyView> {
    let operands: Vec<_> = operands(list, field)?.into_iter().map(Arc::new).collect();
    let first = match list.criteria.get().condition(path) {
        Some(condition) => values_of(condition, operands.len() > 1)?,
        None => Vec::new(),
    };
    list.settings.style("lds-list-tools", include_str!("tools.css"));
    let (data, path, kind) = (
        Arguments::of_fields(list.client, operands.clone())?.data(),
        path.to_owned(),
        field.kind(),
    );
    let is_ready = Memo::new(move |_| data.load_state() == LoadState::Ready);
    let editors = move || {
        let bind = |field: &Arc<Field>| {
            Binding::new(data, field.name(), field.clone(), Place::Grid, list.settings)
        };
        let (bindings, path): (Vec<_>, _) = (operands.iter().map(bind).collect(), path.clone());
        operands
            .iter()
            .zip(&first)
            .for_each(|(field, value)| drop(data.set(field.name(), value.clone())));
        let editors: Vec<_> =
            bindings.iter().map(|it| (built_in(*it), notes(*it)).into_any()).collect();
        Effect::new(move |last: Option<Vec<Value>>| {
            let values: Vec<_> = bindings.iter().map(|binding| binding.value()).collect();
            if last.is_some_and(|last| last != values) {
                list.criteria
                    .maybe_update(|it| it.set_filter(&path, condition_of(&values, kind).map(Ok)));
            }
            values
        });
        view! { <div class="lds-filter">{editors}</div> }.into_any()
    };
    Some(live(move || if is_ready.get() { untrack(&editors) } else { nothing() }))
}
