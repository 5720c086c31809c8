//! Undo and redo. The journal is the truth: Undo takes entries off it, and the draft follows.
//!
//! The draft follows by one opposite write where that is exact, and otherwise by a replay.

use super::{
    Engine,
    journal::{Edit, Entry, Op, Stage},
    state::{Batch, State},
};
use crate::store::Layer;

impl State {
    fn last_group(&self) -> Option<u32> {
        let last = self.journal.entries.iter().rfind(|entry| !entry.inverse)?;
        let is_open = !(self.saves.is_committing() || self.doubt.is_some() || self.closed);
        (is_open && !last.direct && !(last.is_add() && self.is_root(last.row)))
            .then_some(last.group)
    }

    pub(super) fn can_undo(&self) -> bool {
        self.last_group().is_some()
    }

    pub(super) fn can_redo(&self) -> bool {
        !(self.journal.redo.is_empty() || self.saves.is_committing() || self.closed)
    }

    fn undo(&mut self) {
        let Some(group) = self.last_group() else { return };
        let mut undone = self
            .journal
            .remove(&mut self.store, &|entry, _| entry.group == group && !entry.inverse);
        let mut rebuilds = false;
        for entry in undone.iter_mut().rev() {
            entry.finish(Ok(()));
            rebuilds |= self.reverse(entry);
        }
        let store = &self.store;
        self.conflicts.retain(|conflict| {
            self.journal
                .of_cell(conflict.cell)
                .any(|entry| !entry.inverse && !store.is_hidden(entry.row))
        });
        self.journal.redo.push(undone);
        self.notices.clear();
        self.saves.forget_outcome();
        if rebuilds || self.journal.entries.iter().all(|entry| entry.inverse) {
            self.rebuild();
        }
    }

    /// Returns whether the draft has to be built again.
    fn reverse(&mut self, entry: &Entry) -> bool {
        let was_taken = entry.touched || entry.stage == Stage::Replay;
        let is_exact =
            entry.stage != Stage::Replay && !entry.inexact && entry.stage != Stage::Refused;
        let inverse = match &entry.op {
            Op::Remove => {
                self.store.set_hidden(entry.row, false);
                return true;
            }
            Op::Add => {
                self.store.set_hidden(entry.row, true);
                self.store.drop_typed(&|store, row| store.is_hidden(row));
                Op::Remove
            }
            Op::Set(edit) => {
                self.store.take_typed((entry.row, edit.col));
                let earlier = self.journal.of_cell((entry.row, edit.col)).next_back();
                if earlier.is_some_and(|earlier| earlier.stage == Stage::Refused) {
                    return was_taken;
                }
                if entry.stage == Stage::Replay {
                    self.store.assume((entry.row, edit.col), &edit.before, Layer::Draft);
                }
                Op::Set(Edit {
                    value: edit.before.clone(),
                    before: edit.value.clone(),
                    ..edit.clone()
                })
            }
        };
        if entry.touched {
            let cell = entry.cell();
            self.journal.push(entry.row, &entry.shape, inverse, false).inverse = true;
            cell.into_iter().for_each(|cell| self.journal.show(cell, &mut self.store));
        }
        was_taken && !is_exact
    }

    fn redo(&mut self) {
        let Some(group) = self.can_redo().then(|| self.journal.redo.pop()).flatten() else {
            return;
        };
        // A row can't be added again while its removal may be under way.
        if group.iter().any(|entry| entry.is_add())
            && self.journal.entries.iter().any(|entry| entry.inverse)
        {
            self.rebuild();
        }
        self.journal.group += 1;
        for entry in group {
            // A row that has left the list comes back, for the server to take or refuse.
            if let Some(owner) = self.store.row(entry.row).and_then(|row| row.owner) {
                self.store.attach(owner, entry.row);
            }
            self.perform(entry.row, &entry.shape, entry.op);
        }
    }

    /// Notes, as a batch leaves, what Undo will need to know about it.
    pub(super) fn note_departure(&mut self, batch: &Batch) {
        let is_settled = self.stale.is_empty() && !self.feed.due && !self.feed.awaits_echo();
        if is_settled {
            (self.burst, self.undone) = (batch.ids[0], false);
        }
        for entry in self.journal.among(&batch.ids).filter(|_| !batch.replay) {
            self.undone |= entry.inverse;
            self.burst = self.burst.min(entry.id);
            let is_first = is_settled && entry.id == batch.ids[0];
            entry.inexact |= entry.edit().is_some_and(|edit| {
                !(is_first && self.store.confirmed((entry.row, edit.col)).same(&edit.before))
            });
        }
    }

    /// The draft's rules changed a writable cell, which an opposite write might not change back.
    pub(super) fn note_ripple(&mut self) {
        if self.undone {
            return self.rebuild();
        }
        let burst = self.burst;
        self.journal
            .entries
            .iter_mut()
            .filter(|entry| entry.id >= burst && entry.touched)
            .for_each(|entry| entry.inexact = true);
    }
}

impl Engine {
    /// Takes back the last edit since the last commit. Typed text counts as that edit.
    pub fn undo(&self) {
        self.update(|state| {
            state.enter_all();
            match state.store.typed.last().map(|(cell, _)| *cell) {
                Some(invalid) => {
                    state.journal.revision += u32::from(state.store.take_typed(invalid).is_some())
                }
                None => state.undo(),
            }
        });
    }

    /// Makes the last undone edit again.
    pub fn redo(&self) {
        self.update(State::redo);
    }
}
