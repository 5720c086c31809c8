//! Removes rows. Where a record may not belong to its parent, the user says how.

use std::sync::Arc;

use futures_util::FutureExt;
use leptos::prelude::*;
use leptos_dataset::{Collection, DataSet, Pending, internal::record};

use super::{
    modal::{Kind, Modal},
    sheet::Sheet,
};
use crate::{
    built::built,
    notice::{button, nothing},
    task::effect,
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

/// Acts on the rows as one step for Undo. The server's refusal shows as a prompt, but one that
/// comes before any request has no other place than the remark.
fn for_each(sheet: Sheet, rows: &[DataSet], act: fn(Sheet, DataSet) -> Pending<()>) {
    let mut refusal = None;
    sheet.layout().owner.client().group_edits(|| {
        for row in rows {
            refusal = act(sheet, *row).now_or_never().and_then(Result::err).or(refusal.take());
        }
    });
    sheet.select_to(None);
    sheet.remark.set(refusal.map(|error| error.to_string()).unwrap_or_default());
}

pub(super) fn remove(sheet: Sheet, rows: Vec<DataSet>) {
    if rows.iter().all(|row| row.is_new()) || sheet.collection().is_owned() {
        for_each(sheet, &rows, |_, row| row.delete());
    } else {
        let rows: Arc<[DataSet]> = rows.into();
        sheet.dialog.set(Some(Arc::new(move || question(sheet, &rows))));
    }
}

/// It goes if its first row does, as by Undo or another user's change.
fn question(sheet: Sheet, rows: &Arc<[DataSet]>) -> AnyView {
    let (Some(&first), settings) = (rows.first(), sheet.settings) else { return nothing() };
    let position = move || sheet.position(first);
    // From the row's own button, focus moves on to its neighbour when the row goes.
    let modal = Modal::new(
        sheet,
        Box::new(move || match position() {
            Some(at) => sheet.go_to((at, sheet.layout().columns.len())),
            None => sheet.leave(),
        }),
    );
    effect(move || {
        if position().is_none() || !sheet.can_remove.get() {
            modal.close();
        }
    });
    let answer = |word, act| {
        let rows = rows.clone();
        let click = move || {
            modal.close();
            untrack(|| for_each(sheet, &rows, act));
        };
        button(settings.word(word), Box::new(click))
    };
    // The first button takes focus, so a second Enter destroys nothing.
    let (mut answers, mut meanings) = (vec![modal.cancel_button()], Vec::new());
    if rows.iter().all(|row| can_unlink(&sheet.collection(), *row)) {
        answers.push(answer(Word::Unlink, |sheet, row| sheet.collection().unlink(row)));
        meanings.push(Word::UnlinkMeans);
    }
    if rows.iter().all(|row| can_delete(*row)) {
        answers.push(answer(Word::Delete, |_, row| row.delete()));
        meanings.push(Word::DeleteMeans);
    }
    let count = rows.len();
    let title = Signal::derive(move || {
        let (word, number) = match count {
            1 => (Word::RemoveQuestion, position().map_or(0, |at| at + 1)),
            _ => (Word::RemoveSeveral, count),
        };
        settings.say(word, &[&number.to_string(), &sheet.label.get()])
    });
    let meaning = |word| built(view! { <p>{settings.word(word)}</p> });
    let content = meanings.into_iter().map(meaning).collect::<Vec<_>>().into_any();
    modal.view(Kind::Question, title, content, answers)
}
