//! What is known of the one draft that the server holds for the page.

use std::rc::Rc;

use crate::model::{
    edit::{Parcel, Purpose},
    prompt::RowId,
    ticket::Ticket,
};

/// An Undo that the draft is following by opposite writes. Nothing else goes out until it is checked.
pub(crate) struct Unwinding {
    /// The next is the last.
    pub writes: Vec<Rc<Parcel>>,
    /// The store's count of ripples. If it is another after the writes and a read, a rule has fired.
    pub ripples: u32,
}

pub(crate) struct Open {
    ticket: Ticket,
    /// The weightiest reason for which a write has left for it.
    usage: Usage,
    /// The records that it has taken a write to, each with whether it has checked their version.
    copied: Vec<(RowId, bool)>,
    unwinding: Option<Unwinding>,
    /// The journal's last entry when a commit was rejected as a whole.
    rejected_at: Option<u32>,
    /// When to look for values that the server computes late.
    follow_up_at: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Usage {
    Untouched,
    Replayed,
    Edited,
}

impl Open {
    pub(super) fn new(ticket: Ticket) -> Self {
        let (copied, unwinding, rejected_at, follow_up_at) = Default::default();
        Self { ticket, usage: Usage::Untouched, copied, unwinding, rejected_at, follow_up_at }
    }

    pub fn ticket(&self) -> &Ticket {
        &self.ticket
    }

    pub(super) fn into_ticket(self) -> Ticket {
        self.ticket
    }

    /// The ticket for one more request.
    pub fn next_ticket(&mut self) -> Ticket {
        let ticket = self.ticket.clone();
        self.ticket.requests += 1;
        ticket
    }

    /// Whether it may differ from the saved data.
    pub fn is_written(&self) -> bool {
        self.usage > Usage::Untouched
    }

    pub(super) fn is_in_use(&self) -> bool {
        self.usage == Usage::Edited
    }

    pub fn note_departure(&mut self, purpose: Purpose) {
        let usage = if purpose == Purpose::Replay { Usage::Replayed } else { Usage::Edited };
        self.usage = self.usage.max(usage);
    }

    /// `None` until it has taken a write to the record; then whether one carried its version.
    pub fn copy_of(&self, record: RowId) -> Option<bool> {
        self.copied.iter().find(|(known, _)| *known == record).map(|(_, is_checked)| *is_checked)
    }

    /// It took a write to the record. Returns whether that was the first: it then copied whatever was
    /// saved at that moment, and no feed tells how that differs from the screen.
    pub fn note_write(&mut self, record: RowId, had_version: bool) -> bool {
        match self.copied.iter_mut().find(|(known, _)| *known == record) {
            Some((_, is_checked)) => *is_checked |= had_version,
            None => {
                self.copied.push((record, had_version));
                return true;
            }
        }
        false
    }

    pub fn unwinding(&self) -> Option<&Unwinding> {
        self.unwinding.as_ref()
    }

    /// Queues opposite writes behind any that wait.
    pub fn unwind(&mut self, writes: Vec<Parcel>, ripples: u32) {
        let unwinding = self.unwinding.get_or_insert(Unwinding { writes: Vec::new(), ripples });
        writes.into_iter().for_each(|write| unwinding.writes.insert(0, Rc::new(write)));
    }

    /// The next opposite write was taken or, with none left, the Undo is checked.
    pub fn unwound(&mut self) {
        self.unwinding.take_if(|unwinding| unwinding.writes.pop().is_none());
    }

    pub fn reject(&mut self, last: u32) {
        self.rejected_at = Some(last);
    }

    /// Whether it was rejected as a whole with these very edits.
    pub fn was_rejected(&self, last: u32) -> bool {
        self.rejected_at == Some(last)
    }

    pub fn follow_up_at(&self) -> Option<u64> {
        self.follow_up_at
    }

    pub fn plan_follow_up(&mut self, at: Option<u64>) {
        self.follow_up_at = at;
    }
}
