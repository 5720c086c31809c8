//! Keeps only the rows near the viewport, and near focus, in the page.
//!
//! `<For>` may move an element that stays, which takes focus from it. This moves the other rows
//! around the one that has focus.

use std::{cell::Cell, time::Duration};

use leptos::{html::Div, prelude::*, tachys::view::any_view::AnyViewState};
use leptos_dataset::{DataSet, internal::names_paged};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{
    paged::is_awaited,
    row::row,
    sheet::{Block, Sheet},
};
use crate::{focus, task::Latest};

/// Rows kept on each side of the viewport, for the frames that scrolling runs ahead of the page.
const SPARE: usize = 3;

/// How many rows one task draws after a leap. The rest follow in later tasks, so that none is long.
const AT_ONCE: usize = 4;

struct Mounted {
    data: DataSet,
    at: RwSignal<usize>,
    owner: Owner,
    view: AnyViewState,
    element: Element,
}

/// The missing rows that wait for a later task. Those beside the focused row, `near`, never do.
fn put_off(
    shown: &[(usize, DataSet)],
    kept: &[Mounted],
    first: usize,
    near: Option<usize>,
) -> Vec<usize> {
    let missing = shown.iter().filter(|(_, data)| kept.iter().all(|row| row.data != *data));
    let may_wait =
        missing.map(|(at, _)| *at).filter(|at| near.is_none_or(|near| near.abs_diff(*at) > 1));
    let (above, from_first): (Vec<_>, Vec<_>) = may_wait.partition(|at| *at < first);
    from_first.into_iter().chain(above).skip(AT_ONCE).collect()
}

pub(super) fn fill(sheet: Sheet, body: NodeRef<Div>, first_visible: Signal<usize>) {
    let (parent, layout) = (Owner::new(), sheet.layout());
    let (visible_rows, row_height) = (layout.visible_rows, layout.row_height);
    let selection = Memo::new(move |_| {
        sheet.marked.get().map(|cell| Block::between(cell, cell)).or_else(|| sheet.selection())
    });
    let shown = Memo::new(move |_| {
        let first = first_visible.get().min(sheet.count().saturating_sub(visible_rows));
        let viewport = first.saturating_sub(SPARE)..first + visible_rows + 1 + SPARE;
        // With its neighbours there, Tab leads on from a row that was scrolled away.
        let near = sheet
            .wanted
            .get()
            .or(sheet.focused())
            .map_or(0..0, |(at, _)| at.saturating_sub(1)..at + 2);
        let before = near.start..near.end.min(viewport.start);
        let after = near.start.max(viewport.end)..near.end;
        let indices = before.chain(viewport).chain(after);
        indices.filter_map(|at| Some((at, sheet.row(at)?))).collect::<Vec<_>>()
    });
    let (again, later) = (Trigger::new(), Latest::new());
    let awaited = Cell::new(None);
    let (last_first, is_catching_up) = (Cell::new(0), Cell::new(false));
    Effect::new(move |mounted: Option<Vec<Mounted>>| {
        again.track();
        let (mut shown, mut wanted) = (shown.get(), sheet.wanted.get());
        let Some(body) = body.get() else { return Vec::new() };
        untrack(|| {
            let waits = awaited.take().filter(|cell| names_paged() && wanted == Some(*cell));
            if waits.is_some_and(|cell| !is_awaited(sheet, cell)) {
                wanted = None;
                sheet.wanted.set(None);
            }
            let mut kept = mounted.unwrap_or_default();
            let has_scrolled = last_first.replace(first_visible.get()) != first_visible.get();
            is_catching_up.set(!kept.is_empty() && (has_scrolled || is_catching_up.get()));
            kept.retain_mut(|row| {
                let stays = shown.iter().any(|(_, data)| *data == row.data);
                if !stays {
                    if row.element.contains(document().active_element().as_deref()) {
                        let column = sheet.focus.get().map_or(0, |(_, column)| column);
                        wanted = wanted
                            .or(Some((row.at.get().min(sheet.count().saturating_sub(1)), column)));
                    }
                    row.view.unmount();
                    row.owner.cleanup();
                }
                stays
            });
            if is_catching_up.get() {
                let near = wanted.or(sheet.focused()).map(|(at, _)| at);
                let put_off = put_off(&shown, &kept, first_visible.get(), near);
                shown.retain(|(at, _)| !put_off.contains(at));
                is_catching_up.set(!put_off.is_empty());
                if is_catching_up.get() {
                    later.start(Duration::from_millis(1), Box::pin(async move { again.notify() }));
                }
            }
            let (mut mounted, active) = (Vec::new(), document().active_element());
            let mut next: Option<Element> = None;
            for (at, data) in shown.into_iter().rev() {
                let known = kept
                    .iter()
                    .position(|row| row.data == data)
                    .map(|known| kept.swap_remove(known));
                let is_placed = known.as_ref().is_some_and(|row| row.at.get() == at);
                let mut row = known.unwrap_or_else(|| {
                    let owner = parent.child();
                    let at = owner.with(|| RwSignal::new(at));
                    let view = owner.with(|| row(sheet, data, at, selection).build());
                    let element = view.elements().swap_remove(0);
                    Mounted { data, at, owner, view, element }
                });
                let has_focus = row.element.contains(active.as_deref());
                let stray =
                    || row.element.next_element_sibling().filter(|it| Some(it) != next.as_ref());
                while let Some(stray) = has_focus.then(stray).flatten()
                    && row.element.before_with_node_1(&stray).is_ok()
                {}
                if !row.element.is_connected() || row.element.next_element_sibling() != next {
                    row.view.mount(&body, next.as_deref());
                }
                if !is_placed {
                    if has_focus && layout.tools.position.is_some() {
                        sheet.scroll_to(at);
                    }
                    row.at.set(at);
                    let _ = row.element.set_attribute("aria-rowindex", &(at + 2).to_string());
                    let style = row.element.unchecked_ref::<HtmlElement>().style();
                    let _ =
                        style.set_property("top", &format!("{}px", at.saturating_mul(row_height)));
                }
                next = Some(row.element.clone());
                mounted.push(row);
            }
            if let Some(cell) = wanted {
                let _ = HtmlElement::style(&body).set_property(
                    "height",
                    &format!("{}px", sheet.count().saturating_mul(row_height)),
                );
                sheet.scroll_to(cell.0);
                if names_paged() && cell.0 < sheet.count() && sheet.row(cell.0).is_none() {
                    // Until the row is loaded, no key may reach another.
                    sheet.scroller.get().inspect(|scroller| drop(scroller.focus()));
                    awaited.set(wanted);
                    if waits.is_none() {
                        sheet.focus.set(None);
                        sheet.wanted.set(wanted);
                    }
                } else {
                    sheet.element(cell).map_or_else(|| sheet.leave(), |cell| focus::enter(&cell));
                    sheet.wanted.set(None);
                }
            }
            mounted
        })
    });
}
