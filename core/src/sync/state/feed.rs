//! Where the change feed stands.

use crate::{change::Change, prompt::RowId, store::Cell, value::Value};

#[derive(Default)]
pub(crate) struct FeedState {
    /// False once the server has shown that a parked poll blocks other requests.
    pub long_polls: bool,
    pub tried: bool,
    pub parked: bool,
    /// Requests that need the poll out of their way.
    pub holds: u32,
    pub strikes: u8,
    /// Changes wait here, so that they are never applied in the middle of another request.
    pub mailbox: Option<Vec<Change>>,
    /// What was written since the poll left. Its reply may be older than these.
    pub written: Vec<(Cell, Value)>,
    /// What was written and has not been echoed, nor its other effects with it.
    pub unheard: Vec<(Cell, Value)>,
    /// The queue has to be read without waiting.
    pub due: bool,
    /// Until then, a read that the client gave up on may be parked behind a proxy and swallow changes.
    pub haunted_until: Option<u64>,
}

impl FeedState {
    pub fn new(long_polls: bool) -> Self {
        Self { long_polls, ..Self::default() }
    }

    pub fn reset(&mut self) {
        (self.mailbox, self.due, self.haunted_until) = (None, false, None);
        self.written.clear();
        self.unheard.clear();
    }

    pub fn awaits_echo(&self) -> bool {
        !self.unheard.is_empty()
    }

    /// A read of these rows has shown what the writes to them did.
    pub fn hear(&mut self, is_read: impl Fn(RowId) -> bool) {
        self.unheard.retain(|(cell, _)| !is_read(cell.0));
    }
}
