//! Base, mine and theirs: which edits someone else's change is in the way of, and whether a commit
//! or a create that got no reply went through.

mod doubt;
mod saved;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::{
    doubt::{Doubt, Footing, Verdict, has_left_its_mark, holds_all, may_have_ruled},
    saved::{Saved, SavedRows},
};
use crate::{
    model::{
        edit::{Cell, Claim},
        prompt::RowId,
        schema::Field,
        value::Value,
    },
    store::Store,
};

/// A field that both the user and someone else changed.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    cell: Cell,
    field: Arc<Field>,
    mine: Value,
    theirs: Value,
}

impl Conflict {
    /// The row.
    pub fn row(&self) -> RowId {
        self.cell.0
    }

    pub(crate) fn cell(&self) -> Cell {
        self.cell
    }

    /// The field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The user's value.
    pub fn mine(&self) -> &Value {
        &self.mine
    }

    /// The value that is saved now.
    pub fn theirs(&self) -> &Value {
        &self.theirs
    }
}

/// The user's answer to a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// Overwrite the other change.
    Mine,
    /// Drop the user's edits to this field.
    Theirs,
}

/// The conflicts that wait for the user's choice.
#[derive(Default)]
pub(crate) struct Conflicts {
    /// Each with whether its edit saves at once.
    list: Vec<(Conflict, bool)>,
    /// A commit of unknown outcome may have saved any of the user's values, and not only the last.
    is_unsure: bool,
}

/// Whether saving the claim would overwrite a value that the user has not seen.
fn clashes(claim: &Claim, theirs: &Value, any_is_own: bool, store: &Store) -> bool {
    let mut own = claim.values.iter().rev().take(if any_is_own { usize::MAX } else { 1 });
    let known = [&claim.base.saved, &claim.base.seen, &store.shown(claim.cell)];
    !(known.iter().any(|value| value.same(theirs)) || own.any(|value| value.same(theirs)))
}

impl Conflicts {
    fn add(&mut self, cell: Cell, theirs: &Value, is_direct: bool, store: &Store) {
        self.take(cell);
        let field = store.shape(cell.0).map(|shape| shape.table.field(cell.1)).unwrap_or_default();
        self.list
            .push((Conflict { cell, field, mine: Value::Null, theirs: theirs.clone() }, is_direct));
    }

    /// Lists anew the staged edits whose saved values the user has not seen.
    pub fn find(&mut self, claims: &[Claim], saved: &SavedRows<'_>, store: &Store) {
        self.list.retain(|(_, is_direct)| *is_direct);
        for claim in claims.iter().filter(|claim| store.is_saved(claim.cell.0)) {
            let theirs = saved.cell(claim.cell);
            if let Some(theirs) = theirs.filter(|it| clashes(claim, it, self.is_unsure, store)) {
                self.add(claim.cell, theirs, false, store);
            }
        }
    }

    /// Checks an edit that is about to save at once against the last read. Returns whether it clashes.
    pub fn check(&mut self, claim: &Claim, store: &Store) -> bool {
        let theirs = store.confirmed(claim.cell);
        let is_clash = !claim.base.blind && clashes(claim, theirs, true, store);
        if is_clash {
            self.add(claim.cell, theirs, true, store);
        }
        is_clash
    }

    /// The cell's saved value is now this. Returns whether the cell is in conflict.
    pub fn update(&mut self, cell: Cell, theirs: &Value) -> bool {
        let conflict = self.list.iter_mut().find(|(conflict, _)| conflict.cell == cell);
        conflict.map(|(conflict, _)| conflict.theirs = theirs.clone()).is_some()
    }

    /// Ends a conflict, and returns the other's value.
    pub fn take(&mut self, cell: Cell) -> Option<Value> {
        let at = self.list.iter().position(|(conflict, _)| conflict.cell == cell)?;
        Some(self.list.remove(at).0.theirs)
    }

    /// Ends the conflicts of cells that no longer have an edit.
    pub fn retain(&mut self, is_edited: &dyn Fn(Cell) -> bool) {
        self.list.retain(|(conflict, _)| is_edited(conflict.cell));
    }

    /// Whether a commit of part of the journal may have been saved.
    pub fn set_unsure(&mut self, is_unsure: bool) {
        self.is_unsure = is_unsure;
    }

    /// Those on rows that show, with the user's value as it is now.
    pub fn open(&self, store: &Store) -> Vec<Conflict> {
        let shown = self.list.iter().map(|(it, _)| it).filter(|it| !store.is_hidden(it.row()));
        shown.map(|it| Conflict { mine: store.shown(it.cell), ..it.clone() }).collect()
    }
}
