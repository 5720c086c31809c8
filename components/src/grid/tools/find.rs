//! Finds a text in the rows, most of which are not in the page for the browser to search.

use std::time::Duration;

use leptos::{html::Input, prelude::*};
use web_sys::KeyboardEvent;

use super::command::on_keys;
use crate::{
    focus::is_composing,
    grid::{
        cell_text,
        paged::{ALL, is_paged},
        sheet::{Cell, Sheet},
    },
    lookup::fold,
    notice::live_text,
    task::Latest,
    words::{Phrase, Word},
};

/// Picks among the matches, given the last one that was picked.
type Choice = fn(&[Cell], Option<Cell>) -> Option<usize>;

fn matches(sheet: Sheet, text: &str) -> Vec<Cell> {
    let (layout, text, mut found) = (sheet.layout(), fold(text), Vec::new());
    for (at, row) in sheet.loaded().into_iter().enumerate().filter(|_| !text.is_empty()) {
        let holds = |column| fold(&cell_text::for_reading(sheet, row, column)).contains(&text);
        found.extend(
            layout.columns.iter().enumerate().filter(|it| holds(it.1)).map(|it| (at, it.0)),
        );
    }
    found
}

fn bring_into_view(sheet: Sheet, (row, column): Cell) -> Option<()> {
    sheet.scroll_to(row);
    let scroller = sheet.scroller.get()?;
    let heading = scroller
        .query_selector(&format!("[role=columnheader]:nth-child({})", column + 1))
        .ok()??;
    let [cell, all] = [&heading, &scroller].map(|it| it.get_bounding_client_rect());
    scroller
        .scroll_by_with_x_and_y((cell.left() + cell.right() - all.left() - all.right()) / 2.0, 0.0);
    Some(())
}

pub(super) fn button(sheet: Sheet) -> AnyView {
    sheet.settings.style("lds-tools", include_str!("tools.css"));
    let (input, count) = (NodeRef::<Input>::new(), RwSignal::new(String::new()));
    let text = move || input.get().map(|input| input.value()).unwrap_or_default();
    // The rows are searched anew at each step, since they may have changed.
    let search = move |choose: Choice| {
        let text = text();
        let found = matches(sheet, &text);
        let at = choose(&found, sheet.marked.get()).filter(|at| *at < found.len());
        sheet.marked.set(at.map(|at| found[at]));
        at.and_then(|at| bring_into_view(sheet, found[at]));
        count.set(match at {
            Some(at) => sheet
                .settings
                .say(Word::RangeOfTotal, &[&(at + 1).to_string(), &found.len().to_string()]),
            None if text.trim().is_empty() => String::new(),
            None => sheet.settings.say(Word::NoMatches, &[]),
        });
    };
    // A paged grid has all of its rows from the first letter until focus leaves.
    let (all, loading) = (StoredValue::new(None), Latest::new());
    let step = move |choose: Choice| {
        let window =
            (is_paged(sheet) && !text().is_empty()).then(|| sheet.collection().window(ALL));
        all.set_value(window.clone());
        loading.cancel();
        let Some(window) = window.filter(|_| !sheet.rows.with(|rows| rows.has_all(ALL))) else {
            return search(choose);
        };
        count.set(sheet.settings.say(Phrase::LoadingRows, &[]));
        let work = async move {
            match window.loaded().await {
                Ok(()) => untrack(|| search(choose)),
                Err(error) => count.set(error.to_string()),
            }
        };
        loading.start(Duration::ZERO, Box::pin(work));
    };
    let on_key = move |event: KeyboardEvent| {
        match &*event.key() {
            _ if is_composing(&event) => return,
            "Enter" if event.shift_key() => untrack(|| {
                step(|found, last| {
                    found.iter().rposition(|it| Some(*it) < last).or(found.len().checked_sub(1))
                })
            }),
            "Enter" => untrack(|| {
                step(|found, last| found.iter().position(|it| Some(*it) > last).or(Some(0)))
            }),
            "Escape" => untrack(|| {
                sheet.marked.get().or(sheet.focused()).into_iter().for_each(|it| sheet.go_to(it))
            }),
            _ => return,
        }
        event.prevent_default();
    };
    let leave = move |_| {
        loading.cancel();
        all.try_set_value(None);
        sheet.marked.try_set(None);
        count.try_set(String::new());
    };
    let open = move || {
        if let Some(input) = input.get() {
            let _ = input.focus();
            input.select();
        }
    };
    on_keys(sheet, "Control+F", Box::new(open));
    let name = sheet.settings.word(Phrase::FindInRows);
    view! {
        <div class="lds-control lds-find">
            <input type="search" aria-label=name placeholder=name aria-keyshortcuts="Control+F" node_ref=input
                on:input=move |_| untrack(|| step(|_, _| Some(0))) on:keydown=on_key on:blur=leave />
            <span class="lds-unit" role="status">{live_text(count.into())}</span>
        </div>
    }
    .into_any()
}
