//! The entries that are actions.

use std::rc::Rc;

use super::{Journal, entry::Entry};
use crate::{
    error::Error,
    model::{
        edit::{Call, Op, Parcel},
        prompt::RowId,
    },
    store::Store,
};

impl Journal {
    /// The write that is under way.
    pub fn parcel(&self) -> Option<Rc<Parcel>> {
        self.flight.as_ref().map(|flight| flight.parcel.clone())
    }

    /// The action that is under way.
    pub fn call(&self) -> Option<Rc<Call>> {
        let entry = self.log.get(*self.flight.as_ref()?.ids.first()?)?;
        if let Op::Call(call) = &entry.op { Some(call.clone()) } else { None }
    }

    /// A commit of the entries up to `last` leaves or, with `false`, is known to have saved nothing.
    pub fn doubt_calls(&mut self, last: u32, may_save: bool) {
        for id in self.log.ids(&|entry| entry.id <= last && matches!(entry.op, Op::Call(_))) {
            if let Some(entry) = self.log.get_mut(id) {
                entry.doubts = entry.doubts.saturating_add_signed(if may_save { 1 } else { -1 });
            }
            self.log.touch(id);
        }
    }

    /// Drops the actions that wait for their first run and pass `is_meant`, whose callers hear `error`.
    /// One that is reported as failed must not run later.
    pub fn fail_calls(
        &mut self,
        is_meant: &dyn Fn(&Store, RowId) -> bool,
        error: &Error,
        store: &mut Store,
    ) {
        let waits = |entry: &Entry| matches!(entry.op, Op::Call(_)) && entry.waiter.is_some();
        let ids = self.log.ids(&|entry| waits(entry) && is_meant(store, entry.row));
        self.remove(&ids, store).iter_mut().for_each(|entry| entry.answer(Err(error.clone())));
    }

    /// It got no usable reply. Returns how often that has happened since it last ran, in any draft.
    pub fn count_lost_call(&mut self) -> u8 {
        let id = self.flight.as_ref().and_then(|flight| flight.ids.first().copied());
        let Some(entry) = id.and_then(|id| self.log.get_mut(id)) else { return 0 };
        entry.retries = entry.retries.saturating_add(1);
        entry.retries
    }
}
