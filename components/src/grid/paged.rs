//! Has the rows of a paged collection loaded as they come into view, or as a job needs them.

use std::{ops::Range, rc::Rc, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::internal::{Listener, is_browser, names_paged, record, sleep, spawn};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use super::{
    sheet::{Cell, Sheet},
    work::Work,
};
use crate::{
    shortcuts::letter,
    task::effect,
    whole::{self, Then, print_page},
    words::Phrase,
};

pub(super) const ALL: Range<usize> = 0..usize::MAX;

#[inline(always)]
pub(super) fn is_paged(sheet: Sheet) -> bool {
    names_paged() && {
        let layout = sheet.layout();
        record(layout.owner).is_some_and(|(engine, handle)| engine.is_paged(handle, &layout.path))
    }
}

/// Keeps the rows in view loaded, and those that are selected.
pub(super) fn follow(sheet: Sheet, first_visible: Signal<usize>) {
    let (layout, holder) = (sheet.layout(), Arc::default());
    let is_paged = Memo::new(move |_| is_paged(sheet));
    effect(move || {
        let Some((engine, handle)) = record(layout.owner).filter(|_| is_paged.get()) else {
            return;
        };
        let first = first_visible.get().min(sheet.count().saturating_sub(layout.visible_rows));
        let view = first..first + layout.visible_rows + 1;
        let rows = match sheet.selection().map(|block| block.rows.into_inner()) {
            // Rows are moved by numbering others anew.
            _ if layout.tools.position.is_some() => ALL,
            Some((top, last)) => top.min(view.start)..view.end.max(last + 1),
            None => view.clone(),
        };
        let pin = sheet.focus.get().and_then(|(row, _)| untrack(|| row.row_id()));
        layout.owner.row_id();
        untrack(|| engine.want_rows(handle, &layout.path, &holder, rows, pin));
        let is_busy = !sheet.rows.with(|rows| rows.has_all(view));
        if let Some(scroller) = sheet.scroller.get() {
            let _ = scroller.set_attribute("aria-busy", if is_busy { "true" } else { "false" });
        }
    });
    if is_browser() {
        sheet.settings.style("lds-paged", include_str!("paged.css"));
        whole::register(Rc::new(move |then| with_rows(sheet, ALL, then)));
        let on_key = move |event: Event| {
            let is_print = event.dyn_ref::<KeyboardEvent>().is_some_and(|it| {
                (it.ctrl_key() || it.meta_key())
                    && !(it.shift_key() || it.alt_key())
                    && letter(it) == Some('p')
            });
            let lacks_rows =
                || sheet.rows.try_with_untracked(|rows| !rows.has_all(ALL)) == Some(true);
            if is_print && !event.default_prevented() && lacks_rows() {
                event.prevent_default();
                print_page();
            }
        };
        StoredValue::new_local(Listener::new("keydown", false, Box::new(on_key)));
    }
}

/// Whether focus still waits for a row that is not loaded, or the user has gone elsewhere.
pub(super) fn is_awaited(sheet: Sheet, (row, _): Cell) -> bool {
    let layout = sheet.layout();
    sheet.scroller.get().is_some_and(|scroller| {
        let first = scroller.scroll_top().max(0) as usize / layout.row_height;
        document().active_element().as_ref() == Some(&scroller)
            && first.abs_diff(row) <= layout.visible_rows + 1
    })
}

/// Runs `then` once the rows at these positions are loaded, which is at once unless the grid is paged.
#[inline(always)]
pub(super) fn with_rows(sheet: Sheet, rows: Range<usize>, then: Then) {
    if is_paged(sheet) { load(sheet, rows, then) } else { then(None) }
}

/// The user waits meanwhile, so that nothing comes between a command and its effect.
fn load(sheet: Sheet, rows: Range<usize>, then: Then) {
    let is_all = rows == ALL;
    // A collection has one window, which would reach from here to the rows in view.
    if let Some((at, _)) = sheet.focused().filter(|_| !is_all && sheet.selection().is_none()) {
        sheet.scroll_to(at);
    }
    let window = sheet.collection().window(rows.clone());
    if sheet.rows.with_untracked(|known| known.has_all(rows)) {
        return then(Some(window));
    }
    let focused = sheet.focused();
    let (corner, work) = (sheet.corner.get_untracked(), Work::start(sheet, true));
    work.tell(sheet.settings.say(Phrase::LoadingRows, &[]), 0, 1);
    spawn(Box::pin(async move {
        let load = async {
            let outcome = window.loaded().await;
            outcome.map_err(|error| sheet.remark.try_set(error.to_string())).ok()
        };
        let outcome = work.unless_cancelled(Box::pin(load)).await;
        drop(work);
        // The dialog goes first and gives focus back, which ends the selection.
        sleep(1).await;
        if outcome.is_some() && !sheet.is_gone() {
            untrack(|| {
                // The read brings the server's order, and the user aimed by the one on screen.
                if sheet.focused() != focused && !(is_all && corner.is_none()) {
                    return sheet.say(Phrase::RowsMoved, &[]);
                }
                sheet.select_to(corner);
                then(Some(window));
            });
        }
    }));
}
