//! The change feed. Reading it empties it, so it has one reader at a time, and a read that fails or
//! is cut off has to be made good by a reload.

#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::{
    model::{
        change::{Change, RowData},
        edit::{Cell, Parcel},
        prompt::RowId,
        value::Value,
    },
    store::{Layer, Store},
};

/// How the server takes a poll that waits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Polling {
    Untried,
    Works,
    /// A request beside a parked poll was held up once, perhaps by chance.
    Suspect,
    /// The feed is read after each write.
    Off,
}

/// What is known of one draft's queue.
#[derive(Default)]
struct Queue {
    /// Changes wait here, so that they are never applied in the middle of another request.
    mailbox: Option<Vec<Change>>,
    /// What was written since the last read left. Its reply may be older than these.
    written: FxHashMap<Cell, Value>,
    /// What was written and has not been echoed, nor its other effects with it.
    unheard: FxHashMap<Cell, Value>,
    /// It has to be read without waiting.
    is_due: bool,
    /// Until then, a read that the client gave up on may be parked behind a proxy and swallow changes.
    haunted_until: u64,
}

pub(crate) struct Feed {
    polling: Polling,
    is_parked: bool,
    /// Requests that need the poll out of their way.
    holds: u32,
    queue: Queue,
}

/// What applying changes leaves to do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Heard {
    Nothing,
    Values,
    /// Rows came or went. How that looks in a change set is not documented, so the lists are read.
    Rows,
}

impl Feed {
    pub fn new(long_polls: bool) -> Self {
        let polling = if long_polls { Polling::Untried } else { Polling::Off };
        Self { polling, is_parked: false, holds: 0, queue: Queue::default() }
    }

    /// The draft is another from now on.
    pub fn reset(&mut self) {
        self.queue = Queue::default();
    }

    pub fn long_polls(&self) -> bool {
        self.polling != Polling::Off
    }

    /// Returns whether no poll has been tried yet.
    pub fn try_polling(&mut self) -> bool {
        let is_first = self.polling == Polling::Untried;
        self.polling = if is_first { Polling::Works } else { self.polling };
        is_first
    }

    /// A parked poll seems to have held a request up.
    pub fn strike(&mut self, is_certain: bool) {
        let is_first = matches!(self.polling, Polling::Untried | Polling::Works);
        self.polling = if is_first && !is_certain { Polling::Suspect } else { Polling::Off };
    }

    pub fn hold(&mut self, is_held: bool) {
        self.holds = if is_held { self.holds + 1 } else { self.holds.saturating_sub(1) };
    }

    /// Whether a poll may be parked, or stay so.
    pub fn may_poll(&self) -> bool {
        self.long_polls() && self.holds == 0 && !self.queue.is_due
    }

    pub fn is_parked(&self) -> bool {
        self.is_parked
    }

    /// Whether a read that does not wait has to go out, and can.
    pub fn is_due(&self) -> bool {
        self.queue.is_due && !self.is_parked
    }

    pub fn has_mail(&self) -> bool {
        self.queue.mailbox.is_some()
    }

    /// Whether every write's effects have been heard.
    pub fn is_quiet(&self) -> bool {
        !(self.queue.is_due || self.has_mail()) && self.queue.unheard.is_empty()
    }

    /// Whether every change that the draft makes now will reach the client.
    pub fn is_trusted(&self, now: u64) -> bool {
        self.queue.haunted_until <= now
    }

    /// Has the queue read, unless a parked poll will tell.
    pub fn ask(&mut self) {
        self.queue.is_due |= !self.is_parked;
    }

    /// The draft took a write. `is_polled`: its changes will arrive unasked.
    pub fn expect(&mut self, parcel: &Parcel, is_polled: bool) {
        for (cell, value) in parcel.cells() {
            self.queue.written.insert(cell, value.clone());
            self.queue.unheard.insert(cell, value.clone());
        }
        self.queue.is_due |= !is_polled;
    }

    /// A read leaves, and `waits` for a change or not.
    pub fn depart(&mut self, waits: bool) {
        self.is_parked = waits;
        self.queue.is_due &= waits;
        self.queue.written.clear();
    }

    /// The read ended, with changes or without. Until `haunts`, it may yet take some.
    pub fn arrive(&mut self, changes: Option<Vec<Change>>, haunts: u64) {
        self.is_parked = false;
        self.queue.mailbox = changes.or(self.queue.mailbox.take());
        self.queue.haunted_until = self.queue.haunted_until.max(haunts);
    }

    /// A read of these rows has shown what the writes to them did.
    pub fn hear(&mut self, is_read: &dyn Fn(RowId) -> bool) {
        self.queue.unheard.retain(|cell, _| !is_read(cell.0));
    }

    pub fn deliver(&mut self, store: &mut Store, now: u64) -> Heard {
        let (mut heard, is_trusted) = (Heard::Nothing, self.is_trusted(now));
        for change in self.queue.mailbox.take().unwrap_or_default() {
            let is_unknown = match change {
                Change::Insert(data) if store.find(&data.table, &data.key).is_none() => true,
                Change::Insert(data) | Change::Update(data) => {
                    self.update(data, store, is_trusted);
                    false
                }
                Change::Delete(table, key) => {
                    store.find(&table, &key).map_or(store.has_pages(), |id| !store.is_hidden(id))
                }
            };
            if heard != Heard::Rows {
                heard = if is_unknown { Heard::Rows } else { Heard::Values };
            }
        }
        if heard != Heard::Nothing {
            store.revise_pages();
        }
        heard
    }

    fn update(&mut self, mut data: RowData, store: &mut Store, is_trusted: bool) {
        let Some(id) = store.find(&data.table, &data.key) else { return };
        let Some(shape) = store.shape(id).cloned() else { return };
        let (Queue { written, unheard, .. }, cells) = (&mut self.queue, data.cells.len());
        data.cells.retain(|(col, echo)| {
            if unheard.get(&(id, *col)).is_some_and(|mine| mine.same(echo)) {
                unheard.remove(&(id, *col));
            }
            // An echo that differs from the last write is either older or corrected. A read tells which.
            let is_current = written.get(&(id, *col)).is_none_or(|mine| mine.same(echo));
            // So may any value be older than the last read, if the change after it was swallowed.
            is_current && (is_trusted || store.confirmed((id, *col)).same(echo))
        });
        data.incomplete |= data.cells.len() < cells;
        store.apply_to(id, &shape, data, Layer::Draft);
    }
}
