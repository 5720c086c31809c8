//! Moves focus to the field that a prompt or a conflict is about, wherever on the page it is.

use std::{cell::RefCell, rc::Rc};

use leptos::{html::Div, prelude::*};
use leptos_dataset::{ODataClient, RowId, internal::is_browser};
use wasm_bindgen::JsCast;
use web_sys::{Element, FocusEvent, HtmlElement, HtmlInputElement, HtmlTextAreaElement, Node};

use crate::binding::new_id;

/// Focuses a row's field and returns `true`, if it is the one that shows it.
type Reveal = Rc<dyn Fn(RowId, &str) -> bool>;

/// Where a row stands, from 1, in a grid that sorts its rows itself.
type Numbering = Rc<dyn Fn(RowId) -> Option<usize>>;

type Place = (String, ODataClient, Reveal, Option<Numbering>);

thread_local! {
    static PLACES: RefCell<Vec<Place>> = const { RefCell::new(Vec::new()) };
}

/// Offers a place for as long as the current component lives.
pub(crate) fn register(client: ODataClient, reveal: Reveal, numbering: Option<Numbering>) {
    if is_browser() {
        let id = new_id();
        PLACES.with_borrow_mut(|places| places.push((id.clone(), client, reveal, numbering)));
        on_cleanup(move || PLACES.with_borrow_mut(|places| places.retain(|place| place.0 != id)));
    }
}

/// `false` if no component shows the field.
pub(crate) fn reveal(client: ODataClient, row: RowId, name: &str) -> bool {
    let places = PLACES.with_borrow(Vec::clone);
    untrack(|| places.iter().any(|(_, owner, reveal, _)| *owner == client && reveal(row, name)))
}

pub(crate) fn row_number(client: ODataClient, row: RowId) -> Option<usize> {
    let places = PLACES.with_borrow(Vec::clone);
    places.iter().filter(|place| place.1 == client).find_map(|place| place.3.as_ref()?(row))
}

/// Focuses the control in a field or cell, or else the wrapper itself, and selects its text.
pub(crate) fn enter(wrapper: &Element) {
    // Nothing in a closed section can take focus.
    while let Ok(Some(section)) = wrapper.closest("details:not([open])")
        && section.set_attribute("open", "").is_ok()
    {}
    let control =
        wrapper.query_selector("input,textarea,select,button,a[href],[tabindex]").ok().flatten();
    let control = control.as_ref().unwrap_or(wrapper);
    let _ = control.unchecked_ref::<HtmlElement>().focus();
    if let Some(text_box) = TextBox::new(control) {
        text_box.select(0, u32::MAX);
    }
}

/// An `<input>` that takes text, or a `<textarea>`.
pub(crate) enum TextBox<'a> {
    Line(&'a HtmlInputElement),
    Lines(&'a HtmlTextAreaElement),
}

macro_rules! either {
    ($text_box:expr, $element:ident => $body:expr) => {
        match $text_box {
            TextBox::Line($element) => $body,
            TextBox::Lines($element) => $body,
        }
    };
}

impl<'a> TextBox<'a> {
    pub fn new(element: &'a Element) -> Option<Self> {
        let line =
            element.dyn_ref::<HtmlInputElement>().filter(|input| input.type_() != "checkbox");
        line.map(Self::Line).or_else(|| element.dyn_ref().map(Self::Lines))
    }

    pub fn text(&self) -> String {
        either!(self, element => element.value())
    }

    /// In UTF-16 units, like the selection.
    pub fn length(&self) -> u32 {
        self.text().encode_utf16().count() as u32
    }

    pub fn selection(&self) -> (u32, u32) {
        let (start, end) =
            either!(self, element => (element.selection_start(), element.selection_end()));
        (start.ok().flatten().unwrap_or(0), end.ok().flatten().unwrap_or(0))
    }

    pub fn is_all_selected(&self) -> bool {
        self.selection() == (0, self.length())
    }

    pub fn select(&self, start: u32, end: u32) {
        let _ = either!(self, element => element.set_selection_range(start, end));
    }

    /// Replaces the text and keeps the caret. Text that was all selected, ready to be typed over, still is.
    pub fn show(&self, text: &str) {
        if self.text() == text {
            return;
        }
        let has_focus = either!(self, element => element.matches(":focus")) == Ok(true);
        let selection = has_focus
            .then(|| if self.is_all_selected() { (0, u32::MAX) } else { self.selection() });
        either!(self, element => element.set_value(text));
        if let Some((start, end)) = selection {
            self.select(start, end);
        }
    }
}

/// Whether a key belongs to an input method. Safari ends the composition before its Enter arrives.
pub(crate) fn is_composing(event: &web_sys::KeyboardEvent) -> bool {
    event.is_composing() || event.key_code() == 229
}

/// Keeps a component from being drawn anew under the user's hands, when its labels arrive late.
#[derive(Clone, Copy, Default)]
pub(crate) struct Respite {
    pub wrapper: NodeRef<Div>,
    left: Trigger,
}

impl Respite {
    /// While it is `true`, the caller will hear when focus leaves.
    pub fn is_due(self) -> bool {
        let has_focus =
            self.wrapper.get_untracked().is_some_and(|it| it.matches(":focus-within") == Ok(true));
        if has_focus {
            self.left.track();
        }
        has_focus
    }

    pub fn on_focus_out(self, event: &FocusEvent) {
        let next = event.related_target().and_then(|next| next.dyn_into::<Node>().ok());
        if self.wrapper.try_get_untracked().flatten().is_some_and(|it| !it.contains(next.as_ref()))
        {
            self.left.notify();
        }
    }
}
