//! Removes a row. Where the record may not belong to its parent, the user says how.

use futures_util::FutureExt;
use leptos::{html::Dialog, prelude::*};
use leptos_dataset::{Collection, DataSet, Pending, internal::record};

use super::sheet::Sheet;
use crate::{
    binding::new_id,
    notice::{button, live, nothing},
    words::Word,
};

fn can_delete(row: DataSet) -> bool {
    record(row).is_some_and(|(engine, handle)| engine.can_remove(handle))
}

fn can_unlink(collection: &Collection, row: DataSet) -> bool {
    collection.can_unlink() && row.schema().is_some_and(|schema| schema.is_updatable())
}

/// Whether the model leaves any way to remove the row.
pub(super) fn is_possible(collection: &Collection, row: DataSet) -> bool {
    can_delete(row) || can_unlink(collection, row)
}

/// The server's refusal shows as a prompt, but one that comes before any request has no other place.
fn report(sheet: Sheet, outcome: Pending<()>) {
    let refusal = outcome.now_or_never().and_then(Result::err);
    sheet.remark.set(refusal.map(|error| error.to_string()).unwrap_or_default());
}

/// What the row's Remove button does.
pub(super) fn remove(sheet: Sheet, row: DataSet) {
    if row.is_new() || sheet.collection().is_owned() {
        report(sheet, row.delete());
    } else {
        sheet.asked.set(Some(row));
    }
}

/// The question, while there is one. It goes if its row does, as by Undo or another user's change.
pub(super) fn question(sheet: Sheet, label: Signal<String>) -> AnyView {
    let is_open = Memo::new(move |_| sheet.asked.get().is_some());
    live(move || if is_open.get() { untrack(|| dialog(sheet, label)) } else { nothing() })
}

fn dialog(sheet: Sheet, label: Signal<String>) -> AnyView {
    let (Some(row), settings) = (sheet.asked.get(), sheet.settings) else { return nothing() };
    let (dialog, title_id, text_id) = (NodeRef::<Dialog>::new(), new_id(), new_id());
    let position = move || sheet.rows.with(|rows| rows.iter().position(|known| *known == row));
    let close = move || {
        dialog.get().inspect(|dialog| dialog.close());
        sheet.asked.set(None);
        // From the row's own button, focus moves on to its neighbour when the row goes.
        match position() {
            Some(at) => sheet.go_to((at, sheet.layout().columns.len())),
            None => sheet.leave(),
        }
    };
    Effect::new(move || match dialog.get() {
        Some(_) if position().is_none() || !sheet.can_remove.get() => untrack(close),
        Some(dialog) if !dialog.open() => {
            let _ = dialog.show_modal();
        }
        _ => {}
    });
    let answer = move |word, act: fn(Sheet, DataSet)| {
        let click = move || {
            untrack(close);
            untrack(|| act(sheet, row));
        };
        button(settings.word(word), Box::new(click))
    };
    // The first button takes focus, so a second Enter destroys nothing.
    let mut answers = vec![answer(Word::Cancel, |_, _| {})];
    let mut meanings = Vec::new();
    if can_unlink(&sheet.collection(), row) {
        answers
            .push(answer(Word::Unlink, |sheet, row| report(sheet, sheet.collection().unlink(row))));
        meanings.push(Word::UnlinkMeans);
    }
    if can_delete(row) {
        answers.push(answer(Word::Delete, |sheet, row| report(sheet, row.delete())));
        meanings.push(Word::DeleteMeans);
    }
    let title = Signal::derive(move || {
        let number = position().map_or(0, |at| at + 1).to_string();
        settings.say(Word::RemoveQuestion, &[&number, &label.get()])
    });
    let meaning = |word| view! { <p>{settings.word(word)}</p> }.into_any();
    view! {
        <dialog class="lds-dialog" role="alertdialog" node_ref=dialog
            aria-labelledby=title_id.clone() aria-describedby=text_id.clone()
            on:close=move |_| if sheet.asked.try_get_untracked() == Some(Some(row)) { untrack(close) }>
            <strong id=title_id.clone()>{title}</strong>
            <div id=text_id.clone()>{meanings.into_iter().map(meaning).collect::<Vec<_>>()}</div>
            <div class="lds-answers">{answers}</div>
        </dialog>
    }
    .into_any()
}
