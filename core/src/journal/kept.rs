//! The journal of a draft that outlives the page.

use super::{
    Edit, Journal,
    entry::{Entry, Footprint, Stage},
    flight::is_due,
    log::Log,
};
use crate::{error::Error, model::prompt::RowId, store::Store};

impl Journal {
    pub fn new(outlives: bool) -> Self {
        Self { log: Log::new(outlives), ..Self::default() }
    }

    /// Takes in what a draft has already, as one step.
    pub fn adopt(&mut self, edits: Vec<Edit>, store: &mut Store) {
        self.begin_step();
        for edit in edits {
            self.append(edit, false, store);
            if let Some(entry) = self.log.get_mut(self.last_id) {
                entry.footprint = Some(Footprint { prior: Default::default(), ripples: None });
            }
            self.log.set_stage(self.last_id, Stage::Sent, store);
        }
    }

    /// Whether the record's draft came from an earlier visit.
    pub fn is_resumed(&self, record: RowId) -> bool {
        let mut entries = self.log.of_row(record).iter().filter_map(|id| self.log.get(*id));
        entries.any(|entry| entry.op.is_resumption())
    }

    /// Whether any record's does.
    pub fn has_resumed(&self) -> bool {
        self.log.all().any(|entry| entry.op.is_resumption())
    }

    /// Whether Undo has come to what an earlier visit did.
    pub fn ends_resumed(&self) -> bool {
        self.log.all().next_back().is_some_and(|last| last.op.is_resumption())
    }

    /// Whether the page can go with nothing lost, since the draft has every edit.
    pub fn is_kept(&self, store: &Store) -> bool {
        self.log.outlives()
            && self.next_write().is_none()
            && self.refusals(store).next().is_none()
            && store.typed_changes().next().is_none()
    }

    /// Whether the draft has yet to take a change to one of these rows.
    pub fn is_storing(&self, is_meant: &dyn Fn(RowId) -> bool, store: &Store) -> bool {
        self.log.outlives()
            && self.changed_rows().iter().any(|row| is_meant(*row))
            && self.log.queued().any(|entry| is_meant(entry.row) && is_due(entry, store))
    }

    /// No draft can be had for these rows. Their edits stay, beside `error`'s prompts.
    pub fn bar(
        &mut self,
        is_meant: &dyn Fn(&Store, RowId) -> bool,
        error: &Error,
        store: &mut Store,
    ) {
        self.flight = None;
        self.fail_calls(is_meant, error, store);
        for id in self.log.ids(&|entry| entry.is_unsent() && is_meant(store, entry.row)) {
            self.log.get_mut(id).into_iter().for_each(|entry| entry.answer(Err(error.clone())));
            self.set_refusal(id, error.prompts().to_vec());
            self.log.set_stage(id, Stage::Refused, store);
        }
    }

    /// Queues every refused edit of these rows again, in their first order.
    pub fn readmit(&mut self, is_meant: &dyn Fn(&Store, RowId) -> bool, store: &mut Store) {
        let is_barred = |entry: &Entry| entry.stage != Stage::Sent && is_meant(store, entry.row);
        let ids = self.log.ids(&is_barred);
        self.refusals.retain(|(id, _)| ids.binary_search(id).is_err());
        self.restage(&ids, Stage::Refused, Stage::Queued, store);
    }
}
