//! The keys of a spreadsheet. Tab is the browser's own, and runs through the editors.

use leptos::prelude::*;
use leptos_dataset::internal::{names_paged, record};
use web_sys::{Element, KeyboardEvent};

use super::{
    paste,
    sheet::{Cell, Sheet, cell_of, target_of},
};
use crate::focus::{TextBox, is_composing};

pub(super) fn on_key(sheet: Sheet, event: &KeyboardEvent) {
    let Some(target) = target_of(event) else { return };
    if event.default_prevented() || event.alt_key() || is_composing(event) {
        return;
    }
    let is_handled = match cell_of(&target) {
        Some(cell) => act(sheet, event, &target, cell).is_some(),
        // Focus waits for a row that is being loaded, and an arrow would scroll away from it.
        None if names_paged() && sheet.wanted.get().is_some() => {
            if event.key() == "Escape" {
                sheet.wanted.set(None);
                sheet.leave();
            }
            !(event.key() == "Tab" || event.ctrl_key() || event.meta_key())
        }
        None if event.key() == "ArrowDown" && sheet.count() > 0 => {
            sheet.go_to(sheet.focused().unwrap_or_default());
            true
        }
        None => false,
    };
    if is_handled {
        event.prevent_default();
    }
}

/// `None` leaves the key to the browser.
fn act(sheet: Sheet, event: &KeyboardEvent, target: &Element, cell: Cell) -> Option<()> {
    let (key, layout, text_box) = (event.key(), sheet.layout(), TextBox::new(target));
    let (shift, command) = (event.shift_key(), event.ctrl_key() || event.meta_key());
    // As in a spreadsheet, a cell that was just reached is ready to be typed over, and keys move on.
    // Once the caret is in the text, they move the caret until it meets the edge.
    let is_editing = text_box.as_ref().is_some_and(|text_box| !text_box.is_all_selected());
    let is_multiline = matches!(text_box, Some(TextBox::Lines(_)));
    let has_lines =
        is_editing && text_box.as_ref().is_some_and(|text_box| text_box.text().contains('\n'));
    let extends = shift && key != "Enter";
    let (row, column) = sheet.corner.get().filter(|_| extends).unwrap_or(cell);
    let last_row = sheet.count().checked_sub(1)?;
    let last_column =
        (layout.columns.len() + usize::from(sheet.can_remove.get() && !extends)).checked_sub(1)?;
    let to = match key.as_str() {
        "ArrowUp" | "ArrowDown" if has_lines => return None,
        "ArrowUp" if command => (0, column),
        "ArrowDown" if command => (last_row, column),
        "ArrowUp" => (row.saturating_sub(1), column),
        "ArrowDown" => (row + 1, column),
        "PageUp" => (row.saturating_sub(layout.visible_rows), column),
        "PageDown" => (row + layout.visible_rows, column),
        "ArrowLeft" | "ArrowRight" => {
            let is_forward = (key == "ArrowRight") != is_right_to_left(target);
            let at_edge = |text_box: &TextBox<'_>| {
                let edge = if is_forward { text_box.length() } else { 0 };
                text_box.selection() == (edge, edge)
            };
            if is_editing && (shift || !text_box.as_ref().is_some_and(at_edge)) {
                return None;
            }
            (row, if is_forward { column + 1 } else { column.saturating_sub(1) })
        }
        "Home" if command => (0, 0),
        "End" if command => (last_row, layout.columns.len().saturating_sub(1)),
        "Home" if text_box.is_none() => (row, 0),
        "End" if text_box.is_none() => (row, last_column),
        "Enter" if (shift && is_multiline) || target.matches("button,a") == Ok(true) => {
            return None;
        }
        "Enter" if !enter(sheet, cell) => return Some(()),
        "Enter" => (if shift { row.saturating_sub(1) } else { row + 1 }, column),
        "F2" => return text_box.map(|text_box| text_box.select(u32::MAX, u32::MAX)),
        "Escape" => {
            match sheet.selection() {
                Some(_) => sheet.select_to(None),
                None => sheet.leave(),
            }
            return Some(());
        }
        "Delete" | "Backspace" => return sheet.selection().map(|block| paste::clear(sheet, block)),
        _ => return None,
    };
    let to = (to.0.min(last_row), to.1.min(last_column));
    if extends {
        sheet.select_to(Some(to));
        sheet.scroll_to(to.0);
    } else {
        sheet.go_to(to);
    }
    Some(())
}

/// `false` if the cell's text is not a valid value, so that focus stays for the correction.
fn enter(sheet: Sheet, (row, column): Cell) -> bool {
    let layout = sheet.layout();
    let (Some((engine, handle)), Some(column)) =
        (sheet.row(row).and_then(record), layout.columns.get(column))
    else {
        return true;
    };
    engine.typed_text(handle, &column.path).is_none() || engine.enter_text(handle, &column.path)
}

fn is_right_to_left(element: &Element) -> bool {
    let style = window().get_computed_style(element).ok().flatten();
    style.and_then(|style| style.get_property_value("direction").ok()).as_deref() == Some("rtl")
}
