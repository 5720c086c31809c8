//! Decides whether copy, cut and paste are the grid's or the text box's, and copies.

use leptos::prelude::*;
use leptos_dataset::{
    FieldKind,
    internal::{Listener, record},
};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event};

use super::{
    column::Column,
    paste,
    sheet::{Block, Sheet, cell_of},
    table_text,
};
use crate::{binding::look, focus::TextBox, outdated};

const TEXT: &str = "text/plain";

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
    let scroller = sheet.scroller.try_get()??;
    let focused = document().active_element().filter(|focused| scroller.contains(Some(focused)))?;
    let (cell, clipboard, selection) =
        (cell_of(&focused)?, event.clipboard_data()?, sheet.selection());
    let text_box = TextBox::new(&focused).filter(|_| selection.is_none());
    let block = selection.unwrap_or(Block::between(cell, cell));
    if name != "paste" {
        if text_box.is_some() {
            return None;
        }
        clipboard.set_data(TEXT, &copy(sheet, &block)).ok()?;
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
    (!is_for_text_box).then(|| paste::paste(sheet, block, table_text::read(&text)))
}

fn copy(sheet: Sheet, block: &Block) -> String {
    let (layout, locale, words) = (sheet.layout(), sheet.settings.locale(), sheet.settings.words());
    let rows = block.rows.clone().filter_map(|at| sheet.row(at)).map(|row| {
        let text = |column: &Column| {
            let field =
                column.field.as_ref().filter(|field| field.kind() != FieldKind::Password)?;
            let (engine, handle) =
                record(row).filter(|_| !look(row, &column.path, field).is_hidden())?;
            // What shows is what is copied.
            let estimate = outdated::estimate(row, &column.path).filter(|it| !it.is_null());
            let value = estimate.or_else(|| engine.value(handle, &column.path).ok())?;
            engine
                .typed_text(handle, &column.path)
                .or_else(|| Some(locale.show_for_copying(field, &value, &words)))
        };
        block
            .columns
            .clone()
            .filter_map(|at| layout.columns.get(at))
            .map(|column| text(column).unwrap_or_default())
            .collect()
    });
    table_text::write(&rows.collect::<Vec<_>>())
}
