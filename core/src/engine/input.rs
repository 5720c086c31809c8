//! What the user's input does to the parts: typing, edits, Undo, Discard and a conflict's answer.

use std::rc::Rc;

use super::{page::Saving, parts::Parts, summary::may_travel};
use crate::{
    conflict::Choice,
    draft::Life,
    error::CommitError,
    journal::{Edit, Undone},
    model::{
        edit::{Base, Cell, Op},
        prompt::{PromptLevel, RowId, UserPrompt},
        schema::Field,
        shape::{Catalog, Shape},
        value::Value,
    },
    odata::convert::coerce,
    saves::Last,
    store::{Layer, Typed},
};

/// The value as its field holds it, or the reason that it can't.
pub(super) fn checked(field: &Field, value: Value, catalog: &Catalog) -> Result<Value, String> {
    let mismatch = format!("`{value}` does not fit a field of kind {:?}", field.kind);
    let mut value = coerce(field, value).ok_or(mismatch)?;
    if let (Value::Reference(reference), Some(target)) = (&mut value, catalog.target(field)) {
        reference.key =
            reference.key.canonical(&target.schema).map_err(|error| error.to_string())?;
    }
    field.check(&value).map_err(|violation| violation.to_string())?;
    Ok(value)
}

/// Adds an operation to the journal's current step.
pub(super) fn append(parts: &mut Parts, edit: Edit) {
    if parts.page.saving() == Saving::Auto {
        parts.draft.activate(None);
    }
    parts.saves.note(Last::Nothing);
    parts.journal.append(edit, !parts.draft.is_active(), &mut parts.store);
}

/// Adds an operation as a step of its own, unless a group is under way.
pub(super) fn record(parts: &mut Parts, row: RowId, shape: &Rc<Shape>, op: Op, base: Option<Base>) {
    if !parts.page.is_grouping() {
        parts.journal.begin_step();
    }
    append(parts, Edit { row, shape: shape.clone(), op, base });
}

/// Makes a checked value the cell's own. Returns false if the cell already shows it.
pub(super) fn put(
    parts: &mut Parts,
    cell: Cell,
    shape: &Rc<Shape>,
    value: Value,
    base: Option<Base>,
) -> bool {
    let differs = !parts.store.shown(cell).same(&value);
    if differs {
        record(parts, cell.0, shape, Op::Set(cell.1, value), base);
    }
    differs
}

pub(super) fn type_text(
    parts: &mut Parts,
    cell: Cell,
    shape: Rc<Shape>,
    text: String,
    meaning: Result<Value, String>,
) {
    let earlier = parts.store.take_typed(cell);
    let flagged = meaning.is_err() && earlier.as_ref().is_some_and(|typed| typed.flagged);
    let base = earlier.map_or_else(|| parts.journal.base(cell, &parts.store), |typed| typed.base);
    let step = parts.page.is_grouping().then(|| parts.journal.step());
    parts.store.put_typed(cell, Typed { text, meaning, flagged, step, base, shape });
    parts.saves.note(Last::Nothing);
}

/// Turns a cell's typed text into an edit, or flags it. Returns whether it was valid.
pub(super) fn enter(parts: &mut Parts, cell: Cell) -> bool {
    match parts.store.take_typed(cell) {
        Some(Typed { meaning: Ok(value), base, shape, .. }) => {
            put(parts, cell, &shape, value, Some(base));
        }
        Some(typed) => {
            parts.store.put_typed(cell, Typed { flagged: true, ..typed });
            return false;
        }
        None => {}
    }
    true
}

pub(super) fn enter_all(parts: &mut Parts) {
    for cell in parts.store.all_typed().iter().map(|(cell, _)| *cell).collect::<Vec<_>>() {
        enter(parts, cell);
    }
}

pub(super) fn undo(parts: &mut Parts) {
    enter_all(parts);
    let newest = parts.journal.last_step();
    let texts = parts.store.all_typed().iter().map(|(cell, typed)| (*cell, typed.step));
    match texts.rev().find(|(_, step)| step.is_none() || *step >= newest) {
        Some((invalid, None)) => return drop(parts.store.take_typed(invalid)),
        Some((_, Some(step))) if Some(step) != newest || may_travel(parts) => {
            parts.journal.undo_texts(step, &mut parts.store);
            if Some(step) != newest {
                return;
            }
        }
        _ => {}
    }
    if parts.journal.ends_resumed() {
        let text = "Undo stops here: the changes before are from an earlier visit. Discard drops them all.";
        return parts.board.set_notices(vec![UserPrompt::new(PromptLevel::Info, text)]);
    }
    if !(may_travel(parts) && parts.journal.can_undo(&parts.store)) {
        return;
    }
    let is_local = parts.draft.is_local();
    match (parts.journal.undo(&mut parts.store), parts.draft.open_mut()) {
        _ if is_local => parts.forget_draft(),
        _ if parts.journal.is_empty() => parts.rebuild(),
        (Undone::Nothing, _) => {}
        (Undone::Reverse(writes), Some(open)) => open.unwind(writes, parts.store.ripples()),
        _ => parts.rebuild(),
    }
    parts.board.set_notices(Vec::new());
    parts.saves.note(Last::Nothing);
}

pub(super) fn redo(parts: &mut Parts) {
    if may_travel(parts) && parts.journal.can_redo() {
        parts.journal.redo(&mut parts.store);
        parts.saves.note(Last::Nothing);
    }
}

pub(super) fn discard(parts: &mut Parts) {
    let Parts { store, journal, draft, saves, .. } = parts;
    store.drop_typed(&|_, _| true);
    journal.discard(!draft.is_active(), parts.page.saving() == Saving::Auto, store);
    store.revert();
    // Nobody will find out now whether the edits were saved.
    if let Life::InDoubt { evidence, .. } = draft.life() {
        saves.end_sending(Err(CommitError::OutcomeUnknown(evidence.cause().clone())));
    }
    draft.end();
    if journal.has_staged() {
        draft.activate(None);
    }
    saves.cancel_queued();
    saves.forget();
    parts.forget_draft();
    parts.conflicts.set_unsure(false);
    parts.board.clear();
    parts.health.nudge();
    parts.reload();
}

pub(super) fn resolve(parts: &mut Parts, cell: Cell, choice: Choice) {
    let Some(theirs) = parts.conflicts.take(cell) else { return };
    if choice == Choice::Mine {
        return parts.journal.rest_on(cell, theirs, &mut parts.store);
    }
    parts.store.take_typed(cell);
    let was_staged = parts.journal.drop_cell(cell, &mut parts.store);
    if was_staged {
        parts.store.assume(cell, &theirs, Layer::Saved);
        parts.rebuild();
    }
    parts.store.take_as_saved(cell);
}
