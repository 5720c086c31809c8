//! Ctrl+S, Ctrl+Z and Ctrl+Y, with ⌘ on a Mac.

use std::cell::Cell;

use leptos::prelude::*;
use leptos_dataset::{
    ODataClient,
    internal::{Listener, engine, is_browser},
};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

use crate::focus::TextBox;

/// Marks a text box of ours that holds no typed text, so has nothing of its own to undo.
pub(crate) const IDLE: &str = "data-lds-idle";

thread_local! {
    static LAST_USED: Cell<Option<ODataClient>> = const { Cell::new(None) };
}

/// Of several scopes on a page, the keys go to the one that had focus last.
pub(crate) fn claim(client: ODataClient) {
    LAST_USED.set(Some(client));
}

pub(crate) fn listen(client: ODataClient, save: Callback<()>) {
    if !is_browser() {
        return;
    }
    let hear = move |event: Event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
        let is_another_scopes =
            LAST_USED.get().is_some_and(|last| last != client && engine(last).is_some());
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        if !is_command || is_another_scopes || event.default_prevented() {
            return;
        }
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        if target.is_some_and(|target| matches!(target.closest(".lds-action-dialog"), Ok(Some(_))))
        {
            return;
        }
        match letter(event) {
            Some('s') => drop(save.try_run(())),
            _ if has_own_undo(event) => return,
            Some('z') if !event.shift_key() => client.undo(),
            Some('z') => client.redo(),
            Some('y') if event.ctrl_key() => client.redo(),
            _ => return,
        }
        event.prevent_default();
    };
    StoredValue::new_local(Listener::new("keydown", false, Box::new(hear)));
}

/// On a layout with no Latin letters, the key's place counts.
pub(crate) fn letter(event: &KeyboardEvent) -> Option<char> {
    let name = match event.key() {
        key if key.is_ascii() => key,
        _ => event.code().strip_prefix("Key")?.into(),
    };
    name.parse::<char>().ok().map(|letter| letter.to_ascii_lowercase())
}

fn has_own_undo(event: &Event) -> bool {
    let Some(target) = event.target().and_then(|target| target.dyn_into::<Element>().ok()) else {
        return false;
    };
    let is_editable = target.dyn_ref().is_some_and(HtmlElement::is_content_editable);
    (is_editable || TextBox::new(&target).is_some()) && !target.has_attribute(IDLE)
}
