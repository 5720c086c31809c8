//! The user's operations since the last commit. Those not yet sent are the outbox.
//!
//! The journal is the truth about what the user did. A draft can be built from it at any time, and
//! the store's pending values and added or removed rows are worked out from it.

mod calls;
mod convoy;
mod entry;
mod flight;
mod history;
mod kept;
mod log;
mod net;
mod outbox;
mod stored;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashSet;

pub use self::stored::RecoveryState;
use self::{
    entry::{Company, Entry, Stage},
    flight::Flight,
    log::Log,
};
pub(crate) use self::{
    flight::{Attempt, LostCreate},
    history::Undone,
    stored::{Restored, Shelf},
};
use crate::{
    error::Result,
    model::{
        edit::{Base, Cell, Claim, Op},
        prompt::{RowId, UserPrompt},
        shape::Shape,
        value::Value,
    },
    store::{Origin, Store, Typed},
    wait::Waiter,
};

/// An operation on its way into the journal.
pub(crate) struct Edit {
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub op: Op,
    /// What the cell showed before the user began to type in it, if they did.
    pub base: Option<Base>,
}

#[derive(Default)]
pub(crate) struct Journal {
    log: Log,
    flight: Option<Flight>,
    /// The writes that are under way together, the first one last.
    convoy: Vec<Flight>,
    /// Why entries were refused. Each stands until its entry passes or goes.
    refusals: Vec<(u32, Vec<UserPrompt>)>,
    /// An edit passed, so what was refused before it may pass now.
    retry_is_due: bool,
    /// The last entry that a lost draft had.
    replay_ends: u32,
    /// Undone steps, the one that was undone last at the end.
    redo: Vec<Entry>,
    /// The invalid texts that went with those steps.
    redo_texts: Vec<(Cell, Typed)>,
    /// The entries that somebody may be waiting for.
    awaited: Vec<u32>,
    last_id: u32,
    group: u32,
}

impl Journal {
    /// Starts a step for Undo.
    pub fn begin_step(&mut self) {
        self.group += 1;
    }

    pub fn step(&self) -> u32 {
        self.group
    }

    /// The step of the newest entry.
    pub fn last_step(&self) -> Option<u32> {
        self.log.all().next_back().map(|entry| entry.group)
    }

    /// About how many entries wait to be sent.
    pub fn backlog(&self) -> usize {
        self.log.backlog()
    }

    /// Adds an operation to the current step. It shows at once, and nothing can be redone after it.
    pub fn append(&mut self, edit: Edit, direct: bool, store: &mut Store) {
        self.forget_redo(store);
        self.push(edit, direct, store);
    }

    fn push(&mut self, Edit { row, shape, op, base }: Edit, direct: bool, store: &mut Store) {
        let base = match op {
            Op::Set(col, _) => base.unwrap_or_else(|| store.base((row, col))),
            _ => Base::default(),
        };
        // A row that was refused, or lacked a value, may pass with this one.
        let first = self.log.of_row(row).first().and_then(|id| self.log.get(*id));
        match first.filter(|entry| entry.is_add()).map(|add| (add.id, add.stage)) {
            Some((add, Stage::Refused)) => self.log.set_stage(add, Stage::Queued, store),
            Some((add, _)) => self.log.enqueue(add),
            None => {}
        }
        self.last_id += 1;
        let entry = Entry {
            id: self.last_id,
            group: self.group,
            company: if direct && op == Op::Add { Company::WholeRow } else { Company::Neighbours },
            stage: Stage::Queued,
            retries: 0,
            doubts: 0,
            footprint: None,
            waiter: None,
            row,
            shape,
            op,
            direct,
        };
        let hides = entry.is_remove();
        self.log.push(entry, base, store);
        if hides {
            store.drop_typed(&|store, row| store.is_hidden(row));
        }
    }

    /// `waiter` hears how the newest entry fares.
    pub fn watch_last(&mut self, waiter: Waiter<()>) {
        if let Some(entry) = self.log.get_mut(self.last_id) {
            entry.waiter = Some(waiter);
            self.awaited.push(self.last_id);
        }
    }

    /// Entries that still wait for something need not hold their callers up.
    pub fn answer_all(&mut self, outcome: Result<()>) {
        for id in std::mem::take(&mut self.awaited) {
            self.log.get_mut(id).into_iter().for_each(|entry| entry.answer(outcome.clone()));
        }
    }

    /// Names the newest entry that there has been.
    pub fn last_id(&self) -> u32 {
        self.last_id
    }

    /// Grows whenever an entry comes, goes or changes its meaning.
    pub fn revision(&self) -> u32 {
        self.log.revision()
    }

    pub fn is_empty(&self) -> bool {
        self.log.all().len() == 0
    }

    pub fn has_staged(&self) -> bool {
        self.log.has_staged()
    }

    pub fn staged_rows(&self) -> impl Iterator<Item = RowId> {
        self.log.staged_rows()
    }

    pub fn changed_rows(&self) -> &FxHashSet<RowId> {
        self.log.changed_rows()
    }

    /// Every row that an entry or a redo names.
    pub fn rows(&self) -> Vec<RowId> {
        self.log.all().chain(&self.redo).map(|entry| entry.row).collect()
    }

    /// The operations that a commit would save, in order.
    pub fn staged(&self, store: &Store) -> Vec<(RowId, &Op)> {
        let counts = |entry: &&Entry| !entry.direct && !Log::is_moot(entry, store);
        self.log.all().filter(counts).map(|entry| (entry.row, &entry.op)).collect()
    }

    pub fn is_edited(&self, cell: Cell) -> bool {
        !self.log.of_cell(cell).is_empty()
    }

    /// What the user has seen of a cell.
    pub fn base(&self, cell: Cell, store: &Store) -> Base {
        self.log.base(cell).cloned().unwrap_or_else(|| store.base(cell))
    }

    pub fn claim(&self, cell: Cell) -> Option<Claim> {
        let entries = self.log.of_cell(cell).iter().filter_map(|id| self.log.get(*id));
        let values = entries.filter_map(Entry::value).cloned().collect();
        Some(Claim { cell, base: self.log.base(cell)?.clone(), values })
    }

    /// The cells with staged edits, in the order of their first edits.
    pub fn staged_claims(&self, store: &Store) -> Vec<Claim> {
        let mut claims = Vec::new();
        for entry in self.log.all().filter(|entry| !entry.direct && !Log::is_moot(entry, store)) {
            let cell =
                entry.cell().filter(|cell| self.log.of_cell(*cell).first() == Some(&entry.id));
            claims.extend(cell.and_then(|cell| self.claim(cell)));
        }
        claims
    }

    /// The user knows that `saved` is what the database holds, and their input is to replace it.
    pub fn rest_on(&mut self, cell: Cell, saved: Value, store: &mut Store) {
        let base = Base { seen: saved.clone(), saved, blind: false };
        self.log.set_base(cell, &base);
        store.rebase_typed(cell, &base);
        let ids = self.log.of_cell(cell).to_vec();
        self.restage(&ids, Stage::Held, Stage::Queued, store);
    }

    fn restage(&mut self, ids: &[u32], from: Stage, to: Stage, store: &mut Store) {
        for id in ids {
            if self.log.get(*id).is_some_and(|entry| entry.stage == from) {
                self.log.set_stage(*id, to, store);
            }
        }
    }

    /// Says whether the database has a row that the user made.
    pub fn set_origin(&mut self, row: RowId, origin: Origin, store: &mut Store) {
        if store.is_saved(row) || store.origin(row) == origin {
            return;
        }
        store.set_origin(row, origin);
        let add = self.log.of_row(row).first().and_then(|id| self.log.get(*id));
        if let Some(add) = add.filter(|add| add.is_add() && origin == Origin::Saved) {
            self.remove(&[add.id], store);
        }
        self.log.review(row, store);
    }

    /// The one way out of the log.
    fn remove(&mut self, ids: &[u32], store: &mut Store) -> Vec<Entry> {
        let is_removed = |id: &u32| ids.binary_search(id).is_ok();
        self.flight.take_if(|flight| flight.ids.iter().any(is_removed));
        if self.convoy.iter().any(|flight| flight.ids.iter().any(is_removed)) {
            self.convoy.clear();
        }
        self.refusals.retain(|(id, _)| !is_removed(id));
        self.log.remove(ids, store)
    }
}
