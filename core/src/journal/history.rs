//! How entries leave the journal, or start over: Undo and Redo, a lost draft, a commit, a discard.

use super::{
    Edit, Journal,
    entry::{Entry, Stage},
    log::Log,
};
use crate::{
    error::Error,
    model::{
        edit::{Cell, Kind, Op, Parcel, Purpose},
        prompt::RowId,
    },
    store::{Layer, Origin, Store, Typed},
};

/// What the draft has to do to follow an Undo.
pub(crate) enum Undone {
    /// It never had the edits.
    Nothing,
    /// These opposite writes will do, if the store's count of ripples is the same after them.
    Reverse(Vec<Parcel>),
    /// It has to be built again.
    Rebuild,
}

impl Journal {
    fn undoable(&self, store: &Store) -> Option<&Entry> {
        let is_root_add = |entry: &Entry| entry.is_add() && store.owner(entry.row).is_none();
        self.log
            .all()
            .next_back()
            .filter(|last| !(last.direct || is_root_add(last) || last.op.is_resumption()))
    }

    pub fn can_undo(&self, store: &Store) -> bool {
        self.undoable(store).is_some()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Takes the last step off the journal and the screen.
    pub fn undo(&mut self, store: &mut Store) -> Undone {
        let Some(group) = self.undoable(store).map(|last| last.group) else {
            return Undone::Nothing;
        };
        let step = self.log.all().rev().take_while(|entry| entry.group == group && !entry.direct);
        let mut ids: Vec<_> = step.map(|entry| entry.id).collect();
        ids.reverse();
        let was_flying = self.flight.is_some();
        for entry in self.log.all().rev().take(ids.len()) {
            if let Some((cell, footprint)) = entry.cell().zip(entry.footprint.as_ref()) {
                store.assume(cell, &footprint.prior, Layer::Draft);
            }
        }
        let mut step = self.remove(&ids, store);
        for entry in &mut step {
            entry.answer(if entry.op.kind() == Kind::Call {
                Err(Error::cancelled())
            } else {
                Ok(())
            });
            entry.cell().and_then(|cell| store.take_typed(cell));
        }
        store.drop_typed(&|store, row| store.is_hidden(row));

        let left: Vec<_> = step.iter().filter(|entry| entry.footprint.is_some()).collect();
        let ripples = left.first().and_then(|first| first.footprint.as_ref()?.ripples);
        let is_exact = !was_flying
            && ripples == Some(store.ripples())
            && left.iter().all(|entry| entry.stage == Stage::Sent);
        let undone = match is_exact {
            // The edits that a removal made moot may have been passed over.
            _ if step.iter().any(Entry::is_remove) => Undone::Rebuild,
            _ if left.is_empty() => Undone::Nothing,
            _ if left.iter().any(|entry| entry.op.kind() == Kind::Call) => Undone::Rebuild,
            true => {
                Undone::Reverse(left.iter().rev().filter_map(|it| opposite(it, store)).collect())
            }
            false => Undone::Rebuild,
        };
        self.redo.append(&mut step);
        undone
    }

    /// Makes the last undone step again, as new edits.
    pub fn redo(&mut self, store: &mut Store) {
        self.begin_step();
        let group = self.redo.last().map(|last| last.group);
        let from =
            self.redo.iter().rposition(|entry| Some(entry.group) != group).map_or(0, |at| at + 1);
        for Entry { row, shape, op, .. } in self.redo.split_off(from) {
            let base = match op {
                Op::Set(col, _) => store.typed((row, col)).map(|typed| typed.base.clone()),
                _ => None,
            };
            // The server may have dropped the row since, and can then refuse the edit.
            if store.is_saved(row) {
                store.bring_back(row);
            }
            self.push(Edit { row, shape, op, base }, false, store);
        }
        for (cell, typed) in self.redo_texts.extract_if(.., |(_, typed)| typed.step == group) {
            if store.typed(cell).is_none() {
                store.put_typed(cell, Typed { step: Some(self.group), ..typed });
            }
        }
    }

    /// Takes the invalid texts of a step off the screen, for Redo to bring back with its edits.
    pub fn undo_texts(&mut self, step: u32, store: &mut Store) {
        let own = store.all_typed().iter().filter(|(_, typed)| typed.step == Some(step));
        for cell in own.map(|(cell, _)| *cell).collect::<Vec<_>>() {
            self.redo_texts.extend(store.take_typed(cell).map(|typed| (cell, typed)));
        }
    }

    pub fn forget_redo(&mut self, store: &mut Store) {
        self.redo_texts.clear();
        drop_new_rows(&std::mem::take(&mut self.redo), store);
    }

    /// No opposite write is sure to take back the entries so far.
    pub(super) fn forget_calm(&mut self) {
        for id in self.log.ids(&|entry| entry.footprint.is_some()) {
            let footprint = self.log.get_mut(id).and_then(|entry| entry.footprint.as_mut());
            footprint.into_iter().for_each(|footprint| footprint.ripples = None);
        }
    }

    /// The draft is gone, and whatever it had has to go into the next.
    pub fn start_over(&mut self, store: &mut Store) {
        self.flight.take_if(|flight| !flight.parcel.saves());
        self.convoy.clear();
        self.forget_calm();
        for id in self.log.ids(&|entry| entry.stage == Stage::Sent) {
            self.log.set_stage(id, Stage::Replay, store);
            self.replay_ends = self.replay_ends.max(id);
        }
        // If a commit did save such a row, a read has to bring it in as any other.
        for add in self.redo.iter().filter(|entry| entry.is_add()) {
            store.set_key(add.row, None);
            store.set_origin(add.row, Origin::New);
        }
    }

    /// The staged entries up to `last` are saved, as far as they pass `is_saved`. Returns the rows
    /// that are deleted for good.
    pub fn promote(
        &mut self,
        last: u32,
        is_saved: &dyn Fn(RowId, &Op) -> bool,
        store: &mut Store,
    ) -> Vec<RowId> {
        self.forget_redo(store);
        let ids = self.log.ids(&|it| !it.direct && it.id <= last && is_saved(it.row, &it.op));
        let entries = || ids.iter().filter_map(|id| self.log.get(*id));
        let is_made = |entry: &&Entry| entry.is_add() && entry.footprint.is_some();
        let made: Vec<_> = entries().filter(is_made).map(|entry| entry.row).collect();
        let gone: Vec<_> = entries().filter(|it| it.op == Op::Remove).map(|it| it.row).collect();
        made.iter().for_each(|row| store.set_origin(*row, Origin::Saved));
        let removed = self.remove(&ids, store);
        made.iter().for_each(|row| self.log.review(*row, store));
        removed.iter().filter(|entry| entry.is_remove()).for_each(|entry| store.bury(entry.row));
        drop_new_rows(&removed, store);
        gone
    }

    /// Drops the staged entries, and with `direct` the others too. A new record starts over, blank,
    /// and waits for an edit. `stages` says how it will be saved.
    pub fn discard(&mut self, direct: bool, stages: bool, store: &mut Store) {
        self.forget_redo(store);
        let removed = self.remove(&self.log.ids(&|entry| direct || !entry.direct), store);
        drop_new_rows(&removed, store);
        for add in removed.into_iter().filter(|it| it.is_add()) {
            if store.owner(add.row).is_none() {
                self.begin_step();
                self.push(
                    Edit { row: add.row, shape: add.shape, op: Op::Add, base: None },
                    !stages,
                    store,
                );
                let stage = if stages { Stage::Replay } else { Stage::Queued };
                self.log.set_stage(self.last_id, stage, store);
            }
        }
    }

    /// Drops a cell's edits. Returns whether a draft may hold any.
    pub fn drop_cell(&mut self, cell: Cell, store: &mut Store) -> bool {
        self.forget_redo(store);
        let ids = self.log.of_cell(cell).to_vec();
        self.remove(&ids, store).iter().any(|entry| !entry.direct)
    }

    /// Drops the entries of rows that have left the page. Returns whether a draft may hold any.
    pub fn drop_rows(&mut self, is_dropped: &dyn Fn(RowId) -> bool, store: &mut Store) -> bool {
        if self.redo.iter().any(|entry| is_dropped(entry.row)) {
            self.forget_redo(store);
        }
        let removed = self.remove(&self.log.ids(&|entry| is_dropped(entry.row)), store);
        removed.iter().any(|entry| !entry.direct)
    }

    /// Whether one of these rows has an edit that is being saved: at once, or by a commit up to `last`.
    pub fn is_saving(
        &self,
        is_meant: &dyn Fn(RowId) -> bool,
        last: Option<u32>,
        store: &Store,
    ) -> bool {
        self.log.all().filter(|entry| is_meant(entry.row)).any(|entry| match entry.direct {
            true => super::flight::is_due(entry, store),
            false => Some(entry.id) <= last && !Log::is_moot(entry, store),
        })
    }

    /// Forgets the restored removals of rows that turned out never to have been saved.
    pub fn drop_needless_removals(&mut self, store: &mut Store) {
        let is_alone = |entry: &Entry| entry.is_remove() && self.log.of_row(entry.row).len() == 1;
        let ids = self.log.ids(&|entry| is_alone(entry) && !store.is_saved(entry.row));
        self.remove(&ids, store).iter().for_each(|entry| store.bury(entry.row));
    }

    /// With nothing under way, forgets rows that were to save at once and were removed first.
    pub fn drop_unmade(&mut self, store: &mut Store) {
        let moot = self.direct().filter(|entry| Log::is_moot(entry, store));
        let removed = self.remove(&moot.map(|entry| entry.id).collect::<Vec<_>>(), store);
        drop_new_rows(&removed, store);
    }
}

fn opposite(entry: &Entry, store: &Store) -> Option<Parcel> {
    let (kind, values) = match entry.op {
        Op::Add => (Kind::Delete, Vec::new()),
        Op::Set(col, _) if !store.is_hidden(entry.row) => {
            (Kind::Update, vec![(col, entry.footprint.as_ref()?.prior.clone())])
        }
        _ => return None,
    };
    Some(Parcel {
        row: entry.row,
        shape: entry.shape.clone(),
        kind,
        values,
        purpose: Purpose::Reverse,
    })
}

/// Frees the rows that these entries added and that were never saved.
fn drop_new_rows(entries: &[Entry], store: &mut Store) {
    for add in entries.iter().rev().filter(|entry| entry.is_add()) {
        if !store.is_saved(add.row) {
            store.set_key(add.row, None);
            store.set_origin(add.row, Origin::New);
            store.detach(add.row);
        }
    }
}
