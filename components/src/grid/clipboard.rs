//! Decides whether copy, cut and paste are the grid's or the text box's, and copies.

use std::cell::RefCell;

use leptos::prelude::*;
use leptos_dataset::internal::{Listener, names_paged};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event};

use super::{
    cell_text,
    paste::{self, plan::Origin},
    sheet::{Block, Sheet, cell_of},
};
use crate::{focus::TextBox, table_text, words::Phrase};

const TEXT: &str = "text/plain";

/// Marks what a grid has copied, for a grid in another tab.
const OWN: &str = "application/x-leptos-dataset";

thread_local! {
    /// Not every browser and clipboard manager keeps the mark.
    static LAST_COPIED: RefCell<String> = const { RefCell::new(String::new()) };
}

/// With focus on a cell that has no text box, these events go to the body, so we listen on the window.
pub(super) fn listen(sheet: Sheet) {
    let listen = |name| {
        let hear = move |event: Event| {
            if untrack(|| hear(sheet, name, event.unchecked_ref())).is_some() {
                event.prevent_default();
            }
        };
        Listener::new(name, false, Box::new(hear))
    };
    StoredValue::new_local(["copy", "cut", "paste"].map(listen));
}

fn hear(sheet: Sheet, name: &str, event: &ClipboardEvent) -> Option<()> {
    let (scroller, footer) = (sheet.scroller.try_get()??, sheet.footer.get()?);
    let focused = document().active_element()?;
    let (clipboard, text_box) = (event.clipboard_data()?, TextBox::new(&focused));
    let is_in_rows = scroller.contains(Some(&focused));
    let selection = sheet.selection().filter(|_| is_in_rows);
    let cell = match cell_of(&focused).filter(|_| is_in_rows) {
        Some(cell) => cell,
        None if names_paged() && is_in_rows && sheet.wanted.get().is_some() => {
            sheet.say(Phrase::NotLoadedYet, &[]);
            return Some(());
        }
        // Beneath the rows, as at Add row, a paste adds to them.
        None if name == "paste"
            && text_box.is_none()
            && (is_in_rows || footer.contains(Some(&focused))) =>
        {
            paste::end_of(sheet)
        }
        None => return None,
    };
    let text_box = text_box.filter(|_| selection.is_none());
    let block = selection.unwrap_or(Block::between(cell, cell));
    if name != "paste" {
        if text_box.is_some() {
            return None;
        }
        if names_paged() && !sheet.rows.with(|rows| rows.has_all(block.span())) {
            sheet.say(Phrase::NotLoadedYet, &[]);
            return Some(());
        }
        let text = copy(sheet, &block);
        clipboard.set_data(TEXT, &text).ok()?;
        let _ = clipboard.set_data(OWN, "cells");
        LAST_COPIED.set(text);
        if name == "cut" {
            paste::clear(sheet, block);
        }
        return Some(());
    }
    let text = clipboard.get_data(TEXT).ok().filter(|text| !text.is_empty())?;
    let is_for_text_box = match &text_box {
        Some(lines @ TextBox::Lines(_)) if !lines.is_all_selected() => !text.contains('\t'),
        Some(_) => !text.contains(['\t', '\r', '\n']),
        None => false,
    };
    let is_own = clipboard.get_data(OWN).is_ok_and(|mark| !mark.is_empty())
        || LAST_COPIED.with_borrow(|last| last.lines().eq(text.lines()));
    let origin = if is_own { Origin::Own } else { Origin::Clipboard };
    (!is_for_text_box).then(|| paste::paste(sheet, block, &text, origin))
}

fn copy(sheet: Sheet, block: &Block) -> String {
    let layout = sheet.layout();
    let rows = block.rows.clone().filter_map(|at| sheet.row(at)).map(|row| {
        let columns = block.columns.clone().filter_map(|at| layout.columns.get(at));
        columns.map(|column| cell_text::for_copying(sheet, row, column)).collect()
    });
    table_text::write(&rows.collect::<Vec<_>>())
}
