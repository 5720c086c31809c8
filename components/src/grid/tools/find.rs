//! Finds a text in the rows, most of which are not in the page for the browser to search.

use leptos::{html::Input, prelude::*};
use web_sys::KeyboardEvent;

use super::command::on_keys;
use crate::{
    focus::is_composing,
    grid::{
        cell_text,
        sheet::{Cell, Sheet},
    },
    lookup::fold,
    notice::live_text,
    words::{Phrase, Word},
};

fn matches(sheet: Sheet, text: &str) -> Vec<Cell> {
    let (layout, text, mut found) = (sheet.layout(), fold(text), Vec::new());
    for (at, row) in sheet.rows.get().into_iter().enumerate().filter(|_| !text.is_empty()) {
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
    // The rows are searched anew at each step, since they may have changed.
    let step = move |choose: fn(&[Cell], Option<Cell>) -> Option<usize>| {
        let text = input.get().map(|input| input.value()).unwrap_or_default();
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
