//! The user's operations since the last commit. Those not yet sent are the outbox.

use std::rc::Rc;

use super::bell::{Waiter, tell};
use crate::{
    error::Result,
    prompt::{RowId, UserPrompt},
    shape::{Col, Shape},
    store::{Base, Cell, Row, Store},
    value::Value,
};

#[derive(Clone)]
pub(super) enum Op {
    Set(Edit),
    Add,
    Remove,
}

#[derive(Clone)]
pub(super) struct Edit {
    pub col: Col,
    pub value: Value,
    /// What Undo goes back to.
    pub before: Value,
    pub base: Base,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Queued,
    Sent,
    /// It was in a draft that is gone.
    Replay,
    Refused,
    /// It would overwrite someone else's change, and waits for the user's choice.
    Held,
    /// A create that may have been saved. Only the user can ask for it again.
    Unsure,
}

pub(super) struct Entry {
    pub id: u32,
    /// Entries of one group are undone together.
    pub group: u32,
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub op: Op,
    pub stage: Stage,
    /// Made outside a workflow, so it saves at once.
    pub direct: bool,
    /// Takes an undone entry back out of the current draft. It is never replayed.
    pub inverse: bool,
    /// The current draft may hold its effect.
    pub touched: bool,
    /// An opposite write might not take it back: it set off a rule, or `before` may be out of date.
    pub inexact: bool,
    /// A request that held it was refused, so it goes by itself to find the culprit.
    pub alone: bool,
    /// A create that goes with all of its row's values.
    pub gathers: bool,
    /// The request that last carried it was not the first that may have reached the server.
    pub resent: bool,
    pub failures: u8,
    pub retries: u8,
    pub refusal: Vec<UserPrompt>,
    pub waiter: Option<Waiter<()>>,
}

impl Entry {
    pub fn edit(&self) -> Option<&Edit> {
        if let Op::Set(edit) = &self.op { Some(edit) } else { None }
    }

    pub fn cell(&self) -> Option<Cell> {
        Some((self.row, self.edit()?.col))
    }

    pub fn is_add(&self) -> bool {
        matches!(self.op, Op::Add)
    }

    pub fn is_unsent(&self) -> bool {
        matches!(self.stage, Stage::Queued | Stage::Replay)
    }

    /// Its row was removed afterwards, so sending it would change nothing.
    pub fn is_moot(&self, store: &Store) -> bool {
        match self.op {
            Op::Remove => {
                let owner = store.row(self.row).and_then(|row| row.owner);
                // A row that a commit may have saved may have to be removed for good.
                let is_unsaved =
                    |row: &Row| row.added && !row.live && (self.direct || !row.doubted);
                store.is(self.row, is_unsaved)
                    || owner.is_some_and(|owner| store.is_hidden(owner.0))
            }
            _ => store.is_hidden(self.row),
        }
    }

    pub fn finish(&mut self, outcome: Result<()>) {
        tell(self.waiter.take(), outcome);
    }
}

#[derive(Default)]
pub(super) struct Journal {
    pub entries: Vec<Entry>,
    /// Undone groups, the latest last.
    pub redo: Vec<Vec<Entry>>,
    pub last_id: u32,
    pub group: u32,
    /// Grows whenever what recovery would store changes.
    pub revision: u32,
}

impl Journal {
    pub fn push(&mut self, row: RowId, shape: &Rc<Shape>, op: Op, direct: bool) -> &mut Entry {
        self.last_id += 1;
        self.revision += 1;
        let at = self.entries.len();
        self.entries.push(Entry {
            id: self.last_id,
            group: self.group,
            row,
            shape: shape.clone(),
            op,
            stage: Stage::Queued,
            direct,
            inverse: false,
            touched: false,
            inexact: false,
            alone: false,
            gathers: direct,
            resent: false,
            failures: 0,
            retries: 0,
            refusal: Vec::new(),
            waiter: None,
        });
        &mut self.entries[at]
    }

    /// The values that the edits were made on have changed.
    pub fn outdate(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.inexact = true);
    }

    /// Those of `ids` that are still here.
    pub fn among(&mut self, ids: &[u32]) -> impl Iterator<Item = &mut Entry> {
        self.entries.iter_mut().filter(|entry| ids.binary_search(&entry.id).is_ok())
    }

    pub fn of_cell(&self, cell: Cell) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.cell() == Some(cell))
    }

    /// The user has since put another value in its cell.
    pub fn is_superseded(&self, entry: &Entry) -> bool {
        entry
            .cell()
            .and_then(|cell| self.of_cell(cell).next_back())
            .is_some_and(|last| last.id != entry.id)
    }

    /// Puts a cell's latest value in the pending layer, or takes it out once the server has it.
    pub fn show(&self, cell: Cell, store: &mut Store) {
        let last = self
            .of_cell(cell)
            .next_back()
            .filter(|entry| !matches!(entry.stage, Stage::Sent | Stage::Replay));
        store.set_pending(cell, last.and_then(Entry::edit).map(|edit| edit.value.clone()));
    }

    /// Takes entries out, along with their pending values.
    pub fn remove(
        &mut self,
        store: &mut Store,
        is_removed: &dyn Fn(&Entry, &Store) -> bool,
    ) -> Vec<Entry> {
        let removed: Vec<_> =
            self.entries.extract_if(.., |entry| is_removed(entry, store)).collect();
        removed.iter().filter_map(Entry::cell).for_each(|cell| self.show(cell, store));
        self.revision += u32::from(!removed.is_empty());
        removed
    }
}
