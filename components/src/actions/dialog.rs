//! Draws a [`Talk`]: its button, the outcome beside it, and the dialog.

use leptos::{html::Dialog, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent, MouseEvent};

use super::talk::{Line, Talk, Turn};
use crate::{
    binding::new_id,
    focus::is_composing,
    notice::{Click, button, live, live_list, live_text, nothing},
    prompts::prompt_view,
    task::effect,
    words::Word,
};

/// `fields` draws the parameters, anew each time that the dialog opens with them.
pub(super) fn view(
    talk: Talk,
    is_usable: Signal<bool>,
    start: Click,
    fields: impl Fn() -> AnyView + Send + 'static,
) -> AnyView {
    let is_usable = move || is_usable.get() && !talk.is_busy.get();
    let click = move |event| {
        if is_single(&event) && untrack(is_usable) {
            talk.begin();
            untrack(&start);
        }
    };
    let notes = move || talk.notes().iter().map(|note| prompt_view(note, talk.settings)).collect();
    let is_open = Memo::new(move |_| talk.turn.with(Option::is_some));
    let dialog = move || match is_open.get() {
        true => untrack(|| dialog(talk, read(talk, |it| it.has_fields).then(&fields))),
        false => nothing(),
    };
    view! {
        <div class="lds-action">
            <button type="button" class="lds-button" node_ref=talk.button on:click=click
                aria-disabled=move || (!is_usable()).then_some("true")
                aria-busy=move || talk.is_busy.get().then_some("true")>
                {talk.label}
            </button>
            <div class="lds-outcome" role="status">{live_list(notes)}</div>
            {live(dialog)}
        </div>
    }
    .into_any()
}

/// The second half of a double click would run the action again, or agree to the next question unread.
fn is_single(click: &MouseEvent) -> bool {
    click.detail() < 2
}

fn read<T: Default>(talk: Talk, read: impl FnOnce(&Turn) -> T) -> T {
    talk.turn.try_with(|turn| turn.as_ref().map(read)).flatten().unwrap_or_default()
}

fn dialog(talk: Talk, fields: Option<AnyView>) -> AnyView {
    let (dialog, title_id, text_id) = (NodeRef::<Dialog>::new(), new_id(), new_id());
    let (settings, role) = (talk.settings, if fields.is_some() { "dialog" } else { "alertdialog" });
    keep_modal(talk, dialog);
    let go = move || {
        let offer = untrack(|| read(talk, |turn| turn.offer.clone()));
        if let Some((_, go)) = offer.filter(|_| !talk.is_busy.get_untracked()) {
            untrack(|| go());
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let is_line = event_target::<Element>(&event).matches("input") == Ok(true);
        if event.key() == "Enter" && is_line && !event.default_prevented() && !is_composing(&event)
        {
            event.prevent_default();
            go();
        }
    };
    let offer = Memo::new(move |_| read(talk, |turn| Some(turn.offer.as_ref()?.0.clone())));
    // Work that is under way can't be called back, only left to run.
    let leave = Signal::derive(move || {
        let can_cancel = offer.with(Option::is_some) && !talk.is_busy.get();
        settings.say(if can_cancel { Word::Cancel } else { Word::Close }, &[])
    });
    let text = Signal::derive(move || match talk.is_busy.get() {
        true => settings.say(Word::Running, &[]),
        false => read(talk, |turn| turn.text.clone()),
    });
    let lines = move || match read(talk, |turn| turn.lines.clone()) {
        lines if lines.is_empty() => nothing(),
        lines => {
            let items: Vec<_> = lines.iter().map(|line| item(talk, line)).collect();
            view! { <ul>{items}</ul> }.into_any()
        }
    };
    // The holder stays in place for Leptos to find, since the dialog may move.
    view! {
        <div class="lds-holder">
            <dialog class="lds-dialog lds-action-dialog" role=role node_ref=dialog
                aria-labelledby=title_id.clone() aria-describedby=text_id.clone()
                on:keydown=on_key on:close=move |_| talk.close()>
                <strong id=title_id.clone()>{talk.label}</strong>
                <div id=text_id.clone() aria-live="polite"><p>{live_text(text)}</p>{live(lines)}</div>
                <div class="lds-parameters" hidden=move || !read(talk, |turn| turn.has_fields)>
                    {fields.unwrap_or_else(nothing)}
                </div>
                <div class="lds-answers">
                    {button(leave, Box::new(move || talk.close()))}
                    <button type="button" class="lds-button lds-primary" on:click=move |event| if is_single(&event) { go() }
                        hidden=move || offer.with(Option::is_none)
                        aria-disabled=move || talk.is_busy.get().then_some("true")>
                        {live_text(Signal::derive(move || offer.get().unwrap_or_default()))}
                    </button>
                </div>
            </dialog>
        </div>
    }
    .into_any()
}

fn item(talk: Talk, (about, prompt): &Line) -> AnyView {
    view! { <li><b>{about.clone()}</b>{prompt_view(prompt, talk.settings)}</li> }.into_any()
}

/// Opens the dialog, and gives focus back to the button when it goes.
fn keep_modal(talk: Talk, dialog: NodeRef<Dialog>) {
    let opened = StoredValue::new_local(None);
    effect(move || {
        let (Some(dialog), has_fields) = (dialog.get(), read(talk, |turn| turn.has_fields)) else {
            return;
        };
        if opened.with_value(Option::is_none) {
            // Inside a grid it would get the cells' styles, keys and clipboard.
            if let Ok(Some(grid)) = dialog.closest(".lds-grid") {
                let _ = grid.after_with_node_1(&dialog);
            }
            let _ = dialog.show_modal();
            opened.set_value(Some(dialog.clone()));
        }
        // Each new question starts at Cancel, so that a second Enter agrees to nothing.
        if let (false, Ok(Some(cancel))) = (has_fields, dialog.query_selector(".lds-answers>*")) {
            let _ = cancel.unchecked_ref::<HtmlElement>().focus();
        }
    });
    on_cleanup(move || {
        if let Some(dialog) = opened.try_get_value().flatten() {
            dialog.close();
            dialog.remove();
            let _ = talk.button.try_get_untracked().flatten().map(|button| button.focus());
        }
    });
}
