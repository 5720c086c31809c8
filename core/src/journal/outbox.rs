//! The entries that are on their way: which go next, and what the server's answer makes of them.

use std::rc::Rc;

use super::{
    Attempt, Journal, LostCreate,
    entry::{Company, Entry, Stage},
    flight::{Flight, gather, is_due, missing},
    log::Log,
};
use crate::{
    error::Error,
    model::{
        edit::{Cell, Kind, Parcel},
        prompt::{RowId, UserPrompt},
        schema::Field,
        shape::Col,
        value::Value,
    },
    store::{Origin, Store},
};

/// How often a refused edit is tried again because a later one passed.
const RETRIES: u8 = 5;

impl Journal {
    /// Keeps the head of the outbox due. Call it after any change to the journal or the store.
    pub fn tidy(&mut self, store: &Store) {
        self.log.skip_to_due(&|entry| is_due(entry, store));
    }

    fn head(&self) -> Option<&Entry> {
        match &self.flight {
            Some(flight) => self.log.get(flight.ids[0]),
            None => self.log.queued().next(),
        }
    }

    /// The row of the next write, and whether that saves at once.
    pub fn next_write(&self) -> Option<(RowId, bool)> {
        self.head().map(|entry| (entry.row, entry.direct))
    }

    /// Whether something waits that no draft has had yet.
    pub fn has_news(&self) -> bool {
        let mut ends = self.head().into_iter().chain(self.log.queued().next_back());
        ends.any(|entry| entry.stage == Stage::Queued)
    }

    /// Whether the draft still lacks edits whose effects are on screen.
    pub fn is_replaying(&self) -> bool {
        self.head().is_some_and(|entry| entry.id <= self.replay_ends)
    }

    /// The write that is under way, or else the next one. See [`Flight::leave`] for `is_calm`.
    pub fn depart(&mut self, store: &Store, is_calm: bool) -> Option<Rc<Parcel>> {
        if self.flight.is_none() {
            let first = self.log.queued().next()?;
            let flight = Flight::of(&gather(&self.log, store, first.id, first));
            flight.leave(&mut self.log, store, flight.ids[0], is_calm);
            self.flight = Some(flight);
        }
        self.flight.as_ref().map(|flight| flight.parcel.clone())
    }

    /// `None` once the parcel's entries were undone, discarded or set aside for a replay.
    pub fn attempt(&self, parcel: &Rc<Parcel>) -> Option<Attempt> {
        let flight = self.flight.as_ref().filter(|flight| Rc::ptr_eq(&flight.parcel, parcel))?;
        Some(flight.attempt.clone())
    }

    pub fn lost_create(&self) -> Option<(Rc<Parcel>, LostCreate)> {
        let Flight { parcel, attempt: Attempt::Lost(lost), .. } = self.flight.as_ref()? else {
            return None;
        };
        Some((parcel.clone(), lost.clone()))
    }

    /// Notes how a try ended. Returns how often the write has failed by its own fault.
    pub fn note_attempt(&mut self, attempt: Attempt, is_own_fault: bool) -> u8 {
        let Some(flight) = &mut self.flight else { return 0 };
        flight.attempt = attempt;
        flight.failures = flight.failures.saturating_add(u8::from(is_own_fault));
        flight.failures
    }

    /// Whether an edit of the row may have given its numbers another unit.
    pub fn may_change_units(&self, row: RowId) -> bool {
        let values = self.log.of_row(row).iter().filter_map(|id| self.log.get(*id)?.value());
        values
            .into_iter()
            .any(|value| matches!(value, Value::Reference(_)) || value.unit().is_some())
    }

    /// The server took the write, but for the values that it has `objections` to.
    pub fn land(&mut self, objections: &dyn Fn(Col) -> Vec<UserPrompt>, store: &mut Store) {
        let Some(Flight { parcel, ids, .. }) = self.flight.take() else { return };
        let (mut is_retry, mut saved) = (false, Vec::new());
        self.refusals.retain(|(id, _)| !ids.contains(id));
        let refused = self.refusals.len();
        for id in &ids {
            let Some(entry) = self.log.get_mut(*id) else { continue };
            let (cell, prompts) = (entry.cell(), entry.cell().map(|cell| objections(cell.1)));
            is_retry |= entry.retries > 0;
            entry.answer(Ok(()));
            if let Some(prompts) = prompts.filter(|prompts| !prompts.is_empty()) {
                self.refusals.push((*id, prompts));
                self.log.set_stage(*id, Stage::Refused, store);
                continue;
            }
            entry.retries = 0;
            self.log.set_stage(*id, Stage::Sent, store);
            // Once a value is saved, the refused ones before it mean nothing.
            let own = cell.map_or(std::slice::from_ref(id), |cell| self.log.of_cell(cell));
            saved.push(own.iter().copied().filter(|earlier| earlier <= id).collect::<Vec<_>>());
        }
        self.retry_is_due |= !is_retry && self.refusals.len() == refused && refused > 0;
        if parcel.saves() {
            self.set_origin(parcel.row, Origin::Saved, store);
            saved.iter().for_each(|ids| drop(self.remove(ids, store)));
        } else if parcel.kind == Kind::Create {
            self.log.review(parcel.row, store);
        }
        if is_retry {
            // It went out of turn, so the draft is no longer what Undo would step back through.
            self.forget_calm();
        }
    }

    /// The server took none of the write. With several edits in it, each now goes alone to find the
    /// culprit, and this returns false. Otherwise the input stays, beside `error`'s prompts.
    pub fn refuse(&mut self, error: &Error, store: &mut Store) -> bool {
        let Some(Flight { parcel, ids, attempt, .. }) = self.flight.take() else { return false };
        let is_whole = self.log.get(ids[0]).is_some_and(|it| it.company == Company::WholeRow);
        let splits = ids.len() > 1 && !is_whole;
        for id in &ids {
            let Some(entry) = self.log.get_mut(*id) else { continue };
            let is_new = entry.stage == Stage::Queued && matches!(attempt, Attempt::Fresh);
            entry.footprint.take_if(|_| is_new && entry.retries == 0);
            if splits {
                entry.company = Company::Alone;
                continue;
            }
            entry.answer(Err(error.clone()));
            if entry.is_add() {
                // A row that the server won't make empty may pass with its values.
                entry.company = Company::WholeRow;
                self.retry_is_due |= !is_whole;
            }
            let stage = if *id == ids[0] { Stage::Refused } else { Stage::Queued };
            self.log.set_stage(*id, stage, store);
        }
        if parcel.saves() {
            self.set_origin(parcel.row, Origin::New, store);
        }
        if parcel.kind.removes() || parcel.kind == Kind::Call {
            self.remove(&ids, store);
        } else if !splits {
            self.set_refusal(ids[0], error.prompts().to_vec());
            store.bring_back(parcel.row);
        }
        !splits
    }

    /// Has each edit of the write go alone from now on.
    pub fn split(&mut self) {
        for id in self.flight.take().map(|flight| flight.ids).unwrap_or_default() {
            self.log.get_mut(id).into_iter().for_each(|entry| entry.company = Company::Alone);
        }
    }

    pub(super) fn set_refusal(&mut self, id: u32, prompts: Vec<UserPrompt>) {
        self.refusals.retain(|(known, _)| *known != id);
        self.refusals
            .insert(self.refusals.partition_point(|(known, _)| *known < id), (id, prompts));
    }

    /// Keeps a cell's edits back until the user chooses between them and someone else's value.
    pub fn hold(&mut self, cell: Cell, error: &Error, store: &mut Store) {
        self.flight = None;
        for id in self.log.of_cell(cell).to_vec() {
            self.log.get_mut(id).into_iter().for_each(|entry| entry.answer(Err(error.clone())));
            self.log.set_stage(id, Stage::Held, store);
        }
    }

    /// Nobody can tell whether the row's create was saved, so only the user can ask for it again.
    pub fn give_up_on(&mut self, row: RowId, error: &Error, store: &mut Store) {
        self.flight.take_if(|flight| flight.parcel.row == row);
        let ids = self.log.of_row(row).to_vec();
        for id in &ids {
            self.log.get_mut(*id).into_iter().for_each(|entry| entry.answer(Err(error.clone())));
        }
        self.restage(&ids[..ids.len().min(1)], Stage::Queued, Stage::Unsure, store);
    }

    pub fn is_unsure(&self, store: &Store) -> bool {
        self.direct().any(|entry| entry.stage == Stage::Unsure && !Log::is_moot(entry, store))
    }

    pub(super) fn direct(&self) -> impl Iterator<Item = &Entry> {
        self.log.all().take_while(|entry| entry.direct)
    }

    pub fn retry_is_due(&self) -> bool {
        self.retry_is_due
    }

    /// Queues refused edits again. Their prompts stay until they pass. The user's Save also sends a
    /// new record that is still blank, and one that may have been saved.
    pub fn retry(&mut self, by_user: bool, store: &mut Store) {
        self.retry_is_due = false;
        let is_again = |entry: &Entry| match entry.stage {
            Stage::Refused => {
                (by_user || entry.retries < RETRIES) && !self.log.is_superseded(entry)
            }
            Stage::Unsure => by_user,
            Stage::Queued => {
                by_user && entry.direct && entry.is_add() && store.owner(entry.row).is_none()
            }
            _ => false,
        };
        let refused = self.refusals.iter().filter_map(|(id, _)| self.log.get(*id));
        let others = self.direct().take_while(|_| by_user).filter(|it| it.stage != Stage::Refused);
        let ids: Vec<_> = refused.chain(others).filter(|it| is_again(it)).map(|it| it.id).collect();
        for id in ids {
            self.log
                .get_mut(id)
                .into_iter()
                .for_each(|it| it.retries = it.retries.saturating_add(1));
            self.log.set_stage(id, Stage::Queued, store);
        }
    }

    /// Refuses the new rows that would save at once, if only they had their required values.
    pub fn demand(
        &mut self,
        prompt: &dyn Fn(&Store, RowId, &Field) -> UserPrompt,
        store: &mut Store,
    ) {
        let waits =
            |it: &&Entry| it.is_add() && it.stage == Stage::Queued && !Log::is_moot(it, store);
        let lacks = |add: &Entry| {
            let prompts = missing(add.row, &add.shape, store).map(|it| prompt(store, add.row, it));
            Some((add.id, prompts.collect::<Vec<_>>())).filter(|(_, prompts)| !prompts.is_empty())
        };
        for (id, prompts) in self.direct().filter(waits).filter_map(lacks).collect::<Vec<_>>() {
            self.set_refusal(id, prompts);
            self.log.set_stage(id, Stage::Refused, store);
        }
    }

    /// The refusals that still stand, each with whether its edit was to save at once and has stopped.
    pub fn refusals<'a>(
        &'a self,
        store: &'a Store,
    ) -> impl Iterator<Item = (&'a [UserPrompt], bool)> {
        self.refusals.iter().filter_map(|(id, prompts)| {
            let entry = self.log.get(*id)?;
            let stands = !(Log::is_moot(entry, store) || self.log.is_superseded(entry));
            stands.then_some((&prompts[..], entry.direct && entry.stage == Stage::Refused))
        })
    }
}
