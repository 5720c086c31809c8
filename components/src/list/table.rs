//! Draws a list's headings, filter boxes and rows.

use std::sync::Arc;

use leptos::prelude::*;
use leptos_dataset::{DraftState, Field, Page, Record, Value};
use web_sys::{Event, KeyboardEvent};

use super::{criteria::Criteria, filters, selection::Selection, source::List};
use crate::{
    editors::{keypad, viewer::value_view},
    focus::is_composing,
    locale::is_numeric,
    lock::user_name,
    notice::{self, nothing},
    settings::Settings,
    words::{Phrase, Word},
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
    let sort = move |_| criteria.update(|criteria| criteria.toggle_sort(&path.get_value()));
    let content = match filters::can_sort(field) {
        true => view! { <button type="button" on:click=sort>{label}</button> }.into_any(),
        false => label.into_any(),
    };
    view! { <th scope="col" class=class_of(field) aria-sort=direction>{content}</th> }.into_any()
}

pub(super) fn filter_box(list: List, path: &str, field: &Arc<Field>) -> AnyView {
    let (settings, path, own) = (list.settings, path.to_owned(), field.clone());
    if !filters::can_filter(field) {
        return nothing();
    }
    let show = |value: &Value| settings.locale().show_for_copying(field, value, &settings.words());
    let first = list.criteria.with(|criteria| Some(criteria.condition(&path)?.write(&show)));
    let filter = move |event: &Event| {
        let text = event_target_value(event);
        let condition =
            (!text.trim().is_empty()).then(|| untrack(|| filters::read(&own, &text, settings)));
        list.criteria.try_maybe_update(|criteria| (criteria.set_filter(&path, condition), ()));
    };
    let (is_number, on_change) = (is_numeric(field.kind()), filter.clone());
    // A text that a script has changed brings no `change` event.
    let on_key = move |event: KeyboardEvent| match &*event.key() {
        "Enter" if !is_composing(&event) => filter(&event),
        _ if is_number => drop(keypad::press_decimal(&event, &untrack(|| settings.locale()))),
        _ => {}
    };
    let (name, hint) = (settings.say(Word::FilterBy, &[field.label()]), filters::hint(field));
    view! {
        <div class="lds-control">
            <input type="text" size="8" aria-label=name placeholder=hint prop:value=first.unwrap_or_default() on:change=move |event| on_change(&event) on:keydown=on_key />
        </div>
    }
    .into_any()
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
                view! { <a href=href>{notice::text(text.unwrap_or_else(|| title.clone()))}</a> }
                    .into_any()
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
        DraftState::Locked(user) => ("locked", Phrase::MarkLocked, user.as_str()),
        DraftState::Unsaved(user) => ("unsaved", Phrase::MarkUnsaved, user.as_str()),
        _ => ("own", Phrase::MarkDraft, ""),
    };
    let text = settings.say(word, &[&user_name(user, settings)]);
    view! { " "<span class="lds-mark" data-draft=kind>{notice::text(text)}</span> }.into_any()
}
