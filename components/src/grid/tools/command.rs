//! A command on the selected rows: its button, and its key.

use leptos::prelude::*;
use leptos_dataset::internal::{Listener, record};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent, MouseEvent};

use crate::{
    focus::is_composing,
    grid::{
        paged::{ALL, with_rows},
        removal,
        sheet::{Block, Sheet, target_of},
    },
    notice::{live, live_text, nothing},
    shortcuts::letter,
    words::Phrase,
};

/// `keys` is written as for `aria-keyshortcuts`. ⌘ stands for Control too.
fn is_pressed(keys: &str, event: &KeyboardEvent) -> bool {
    let key = keys.rsplit('+').next().unwrap_or(keys);
    let held = [event.ctrl_key() || event.meta_key(), event.alt_key(), event.shift_key()];
    held == ["Control+", "Alt+", "Shift+"].map(|name| keys.contains(name))
        && (event.key() == key
            || letter(event).is_some_and(|it| key.parse() == Ok(it.to_ascii_uppercase())))
}

/// Runs `act` for the keys while focus is in the rows, before any editor hears of them.
pub(super) fn on_keys(sheet: Sheet, keys: &'static str, act: Box<dyn Fn()>) {
    let hear = move |event: Event| {
        let scroller = sheet.scroller.try_get_untracked().flatten();
        let is_in_rows = scroller.is_some_and(|it| it.contains(target_of(&event).as_deref()));
        if is_in_rows
            && event.dyn_ref().is_some_and(|event| is_pressed(keys, event) && !is_composing(event))
        {
            event.prevent_default();
            event.stop_propagation();
            untrack(&act);
        }
    };
    StoredValue::new_local(Listener::new("keydown", true, Box::new(hear)));
}

/// The button and the keys exist while `is_offered`. A click leaves focus in its cell.
pub(super) fn command(
    sheet: Sheet,
    name: Phrase,
    keys: &'static str,
    is_offered: Memo<bool>,
    act: fn(Sheet),
) -> AnyView {
    let run = move || {
        sheet.remark.set(String::new());
        untrack(|| {
            // Filling down reads the row above.
            let block = sheet.selection().or(sheet.focused().map(|it| Block::between(it, it)));
            let near = block.map_or(0..0, |it| it.span().start.saturating_sub(1)..it.span().end);
            let rows = if sheet.layout().tools.position.is_some() { ALL } else { near };
            with_rows(sheet, rows, Box::new(move |_| act(sheet)));
        });
    };
    live(move || {
        if !is_offered.get() {
            return nothing();
        }
        on_keys(sheet, keys, Box::new(run));
        let hint =
            keys.replace("Control", "Ctrl").replace("ArrowUp", "↑").replace("ArrowDown", "↓");
        view! {
            <button type="button" class="lds-button" aria-keyshortcuts=keys title=hint
                on:mousedown=|event: MouseEvent| event.prevent_default() on:click=move |_| run()>
                {live_text(sheet.settings.word(name))}
            </button>
        }
        .into_any()
    })
}

/// The selection, or else the cell that had focus last. With neither, the user is told.
pub(super) fn chosen(sheet: Sheet) -> Option<Block> {
    let block =
        sheet.selection().or_else(|| sheet.focused().map(|cell| Block::between(cell, cell)));
    if block.is_none() {
        sheet.say(Phrase::ChooseRow, &[]);
    }
    block
}

/// Enters what is being typed in these cells. If any of it is no value, the user is told.
pub(super) fn enter_typing(sheet: Sheet, block: &Block) -> Option<()> {
    let layout = sheet.layout();
    for (engine, row) in block.rows.clone().filter_map(|at| record(sheet.row(at)?)) {
        for column in block.columns.clone().filter_map(|at| layout.columns.get(at)) {
            if engine.typed_text(row, &column.path).is_some()
                && !engine.enter_text(row, &column.path)
            {
                sheet.say(Phrase::CorrectFirst, &[]);
                return None;
            }
        }
    }
    Some(())
}

pub(super) fn remove_button(sheet: Sheet) -> AnyView {
    command(sheet, Phrase::RemoveRows, "Alt+Shift+Delete", sheet.can_remove, |sheet| {
        let Some(block) = chosen(sheet) else { return };
        removal::remove(sheet, block.rows.filter_map(|at| sheet.row(at)).collect());
    })
}
