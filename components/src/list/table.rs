//! Draws a list's headings, filter boxes and rows.

use leptos::prelude::*;
use leptos_dataset::{DraftState, Field, Page, Record, Value};

use super::{criteria::Criteria, filters, selection::Selection};
use crate::{
    editors::viewer::value_view, locale::is_numeric, lock::user_name, notice::nothing,
    settings::Settings, words::Word,
};

fn class_of(field: &Field) -> &'static str {
    if is_numeric(field.kind()) { "lds-number" } else { "" }
}

pub(super) fn heading(path: &str, field: &Field, criteria: RwSignal<Criteria>) -> AnyView {
    let (path, label) = (StoredValue::new(path.to_owned()), field.label().to_owned());
    let direction = move || {
        let (_, is_descending) =
            criteria.get().sort.filter(|(sorted, _)| *sorted == path.get_value())?;
        Some(if is_descending { "descending" } else { "ascending" })
    };
    let sort = move |_| {
        criteria.update(|criteria| {
            criteria.toggle_sort(&path.get_value());
            criteria.page = 0;
        });
    };
    let content = match filters::can_sort(field) {
        true => view! { <button type="button" on:click=sort>{label}</button> }.into_any(),
        false => label.into_any(),
    };
    view! { <th scope="col" class=class_of(field) aria-sort=direction>{content}</th> }.into_any()
}

pub(super) fn filter_box(
    path: &str,
    field: &Field,
    criteria: RwSignal<Criteria>,
    settings: Settings,
) -> AnyView {
    let path = path.to_owned();
    let filter = move |event| {
        criteria.update(|criteria| {
            criteria.filters.insert(path.clone(), event_target_value(&event));
            criteria.page = 0;
        });
    };
    let (name, hint) = (settings.say(Word::FilterBy, &[field.label()]), filters::hint(field));
    let input = match filters::can_filter(field) {
        true => view! { <div class="lds-control"><input type="text" size="8" aria-label=name placeholder=hint on:change=filter /></div> }.into_any(),
        false => nothing(),
    };
    view! { <td>{input}</td> }.into_any()
}

/// The first cell is the link to the record, and has the mark of its draft.
pub(super) fn row(
    page: &Page,
    record: &Record,
    href: Option<&str>,
    selection: Option<Selection>,
    settings: Settings,
) -> AnyView {
    let key = String::from(js_sys::encode_uri_component(record.key().as_literal()));
    let mut href = href.map(|template| template.replace("{key}", &key));
    let title = Value::from(record.reference().clone()).to_string();
    let mut mark = record.draft_state().map(|state| draft_mark(state, settings));
    let mut cell = |path: &str, field: &Field| {
        let value = record.get::<Value>(path).unwrap_or_default();
        let look = record.look(path).cloned().unwrap_or_default();
        let text = Some(look.arrange(settings.locale().show(field, &value, &settings.words())))
            .filter(|text| !text.is_empty() && !look.is_hidden());
        let content = match href.take() {
            Some(href) => {
                view! { <a href=href>{text.unwrap_or_else(|| title.clone())}</a> }.into_any()
            }
            None => value_view(field, &value, &look, settings),
        };
        view! { <td class=class_of(field) data-path=path.to_owned()>{content}{mark.take()}</td> }
            .into_any()
    };
    let cells: Vec<_> = page.columns().map(|(path, field)| cell(path, field)).collect();
    let tick = selection.map(|selection| selection.cell(Some(record), settings));
    view! { <tr data-row="">{tick}{cells}</tr> }.into_any()
}

fn draft_mark(state: &DraftState, settings: Settings) -> AnyView {
    let (kind, word, user) = match state {
        DraftState::Locked(user) => ("locked", Word::MarkLocked, user.as_str()),
        DraftState::Unsaved(user) => ("unsaved", Word::MarkUnsaved, user.as_str()),
        _ => ("own", Word::MarkDraft, ""),
    };
    let text = settings.say(word, &[&user_name(user, settings)]);
    view! { " "<span class="lds-mark" data-draft=kind>{text}</span> }.into_any()
}
