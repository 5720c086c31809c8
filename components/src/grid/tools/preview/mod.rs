//! Shows a doubtful paste or file before it goes in, and takes the user's corrections.

mod choices;
mod review;
mod table;

use std::sync::Arc;

use leptos::{html::Button, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use self::review::Review;
use super::decode::Unmarked;
use crate::{
    grid::{
        modal::{Kind, Modal},
        paste::{self, names::Names, plan::Plan},
    },
    notice::{live, live_text, primary},
    task::effect,
    words::{Phrase, Word},
};

pub(super) fn open(plan: Plan, names: Names, file: Option<Unmarked>) {
    let sheet = plan.sheet;
    sheet.remark.set(String::new());
    sheet.dialog.set(Some(Arc::new(move || {
        dialog(Review::new(plan.clone(), names.clone(), file.clone()))
    })));
}

fn dialog(review: Review) -> AnyView {
    let sheet = review.get().plan.sheet;
    let settings = sheet.settings;
    settings.style("lds-preview", include_str!("preview.css"));
    let opener = StoredValue::new_local(document().active_element());
    let give_back =
        move || drop(opener.get_value().map(|it| it.unchecked_into::<HtmlElement>().focus()));
    let (modal, button) = (Modal::new(sheet, Box::new(give_back)), NodeRef::<Button>::new());
    let accept = move || {
        let state = untrack(|| review.get());
        modal.close();
        untrack(|| paste::look_up(state.plan.clone(), state.names.clone(), Box::new(paste::enter)));
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" && event_target::<Element>(&event).matches("button") != Ok(true) {
            event.prevent_default();
            accept();
        }
    };
    let notes = Signal::derive(move || {
        let state = review.get();
        let mut notes = state.plan.remarks();
        notes.extend(state.is_unsure.then(|| settings.say(Phrase::CheckReading, &[])));
        notes.extend(match state.flagged.iter().sum::<usize>() {
            _ if state.names.open() > 0 => Some(settings.say(Word::Loading, &[])),
            0 => None,
            count => Some(settings.say(Phrase::PreviewFlagged, &[&count.to_string()])),
        });
        notes.join(" ")
    });
    let content = view! {
        <div class="lds-preview" on:keydown=on_key>
            {choices::view(review)}
            {live(move || table::view(review))}
            <p role="status">{live_text(notes)}</p>
        </div>
    };
    let label = Signal::derive(move || {
        settings.say(Phrase::PreviewAccept, &[&review.get().plan.fitting().len().to_string()])
    });
    let answers = vec![modal.cancel_button(), primary(label, button, Box::new(accept))];
    let view =
        modal.view(Kind::Form, settings.word(Phrase::PreviewTitle), content.into_any(), answers);
    effect(move || drop(button.get().map(|button| button.focus())));
    view
}
