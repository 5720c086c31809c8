//! A draft's life. A workflow outlasts any number of drafts.
//!
//! All that is known of one draft lies in its [`Open`], and goes when it does. Each draft that is
//! given up ends a *turn*, which cancels the requests that were made for it.

mod open;
#[cfg(test)]
mod tests;

pub(crate) use self::open::Open;
use crate::{
    error::Result,
    model::ticket::Ticket,
    wait::{Waiter, tell},
};

/// Where a draft lives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Home {
    /// In the server's memory.
    Memory,
    /// On the server, until it is saved or discarded.
    Database,
    /// The journal is the draft, so none is ever opened.
    Journal,
}

/// When the next draft opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Urge {
    /// At the next edit, read or Save, so that an idle page does not begin one after another.
    OnDemand,
    Now,
}

/// `Evidence` is what will tell whether a commit was saved.
pub(crate) enum Life<Evidence> {
    /// No workflow is active.
    Idle,
    /// There is no draft, and the edits rest on the saved data as it was last read.
    Absent(Urge),
    /// The last draft is gone. The edits have to be compared with the saved data before the next.
    Lost(Urge),
    Opening(Urge),
    Open(Open),
    /// `is_spent`: it was given up meanwhile, but a release could overtake the commit.
    Committing {
        open: Open,
        is_spent: bool,
    },
    /// The journal is the draft, and a batch of it is under way.
    Sending,
    /// Closing the draft, which takes the ticket, comes first, so that the commit can't land after the check.
    InDoubt {
        ticket: Option<Ticket>,
        evidence: Evidence,
    },
}

pub(crate) struct Draft<Evidence> {
    life: Life<Evidence>,
    home: Home,
    turn: u32,
    /// Drafts to release, each with how often the server has failed to.
    abandoned: Vec<(Ticket, u8)>,
    /// Those who asked for the workflow, and wait for its first draft.
    begins: Vec<Waiter<()>>,
}

impl<Evidence> Default for Draft<Evidence> {
    fn default() -> Self {
        Self {
            life: Life::Idle,
            home: Home::Memory,
            turn: 0,
            abandoned: Vec::new(),
            begins: Vec::new(),
        }
    }
}

impl<Evidence> Draft<Evidence> {
    pub fn new(home: Home) -> Self {
        Self { home, ..Self::default() }
    }

    pub fn is_local(&self) -> bool {
        self.home == Home::Journal
    }

    /// Whether it outlives the page.
    pub fn is_stored(&self) -> bool {
        self.home == Home::Database
    }

    pub fn life(&self) -> &Life<Evidence> {
        &self.life
    }

    pub fn turn(&self) -> u32 {
        self.turn
    }

    pub fn is_active(&self) -> bool {
        !matches!(self.life, Life::Idle)
    }

    pub fn open(&self) -> Option<&Open> {
        match &self.life {
            Life::Open(open) | Life::Committing { open, .. } => Some(open),
            _ => None,
        }
    }

    pub fn open_mut(&mut self) -> Option<&mut Open> {
        match &mut self.life {
            Life::Open(open) | Life::Committing { open, .. } => Some(open),
            _ => None,
        }
    }

    /// Starts a workflow, unless one is active. With a `waiter`, a draft opens though there is no edit.
    pub fn activate(&mut self, waiter: Option<Waiter<()>>) {
        if self.is_local() {
            tell(waiter, Ok(()))
        } else {
            self.begins.extend(waiter)
        }
        if !self.is_active() {
            self.life = Life::Absent(Urge::OnDemand);
        }
    }

    pub fn is_asked_for(&self) -> bool {
        !self.begins.is_empty()
    }

    /// The edits were compared with the saved data.
    pub fn rebased(&mut self) {
        if matches!(self.life, Life::Lost(_)) {
            self.life = Life::Absent(Urge::Now);
        }
    }

    pub fn hurry(&mut self) {
        if let Life::Absent(urge) | Life::Lost(urge) = &mut self.life {
            *urge = Urge::Now;
        }
    }

    pub fn begin(&mut self) {
        if let Life::Absent(urge) = self.life {
            self.life = Life::Opening(urge);
        }
    }

    /// The server has answered, with a draft or without. Returns whether that draft is now open.
    pub fn begun(&mut self, id: Option<String>) -> bool {
        match (id.map(|id| Ticket { id, requests: 0 }), &self.life) {
            (Some(ticket), Life::Opening(_)) => {
                self.life = Life::Open(Open::new(ticket));
                tell(self.begins.drain(..), Ok(()));
                return true;
            }
            (None, Life::Opening(urge)) => self.life = Life::Absent(*urge),
            (ticket, _) => self.abandoned.extend(ticket.map(|ticket| (ticket, 0))),
        }
        false
    }

    /// No draft can be had. A workflow that was only asked for ends.
    pub fn give_up(&mut self, outcome: Result<()>, has_edits: bool) {
        if self.is_asked_for() && !has_edits && matches!(self.life, Life::Absent(_)) {
            self.life = Life::Idle;
        }
        tell(self.begins.drain(..), outcome);
    }

    /// Moves to another state, in a new turn. A draft that is left behind is released if `release`.
    fn leave(&mut self, next: Life<Evidence>, release: bool) {
        self.turn += 1;
        let ticket = match std::mem::replace(&mut self.life, next) {
            Life::Open(open) | Life::Committing { open, .. } => Some(open.into_ticket()),
            Life::InDoubt { ticket, .. } => ticket,
            _ => None,
        };
        self.abandoned.extend(ticket.filter(|_| release).map(|ticket| (ticket, 0)));
    }

    /// Gives the draft up. Returns false if there is no workflow, or if a commit has to end first.
    pub fn lose(&mut self, urge: Urge, release: bool, has_edits: bool) -> bool {
        let earlier = match &mut self.life {
            Life::Idle | Life::Sending | Life::InDoubt { .. } => return false,
            Life::Committing { is_spent, .. } => {
                *is_spent = true;
                return false;
            }
            Life::Absent(urge) | Life::Lost(urge) | Life::Opening(urge) => *urge,
            Life::Open(open) if open.is_in_use() => Urge::Now,
            Life::Open(_) => Urge::OnDemand,
        };
        let next =
            if has_edits { Life::Lost(urge.max(earlier)) } else { Life::Absent(Urge::OnDemand) };
        self.leave(next, release);
        true
    }

    /// Ends the workflow, whatever it was doing.
    pub fn end(&mut self) {
        self.begins.clear();
        self.leave(Life::Idle, true);
    }

    pub fn commit(&mut self) {
        self.life = match std::mem::replace(&mut self.life, Life::Idle) {
            Life::Open(open) => Life::Committing { open, is_spent: false },
            other => other,
        };
    }

    /// A batch leaves, or its reply has come.
    pub fn set_sending(&mut self, is_sending: bool) {
        self.life = if is_sending { Life::Sending } else { Life::Absent(Urge::OnDemand) };
    }

    /// The commit saved nothing, and the draft is still there. Returns whether it was given up meanwhile.
    pub fn resume(&mut self) -> bool {
        let (life, is_spent) = match std::mem::replace(&mut self.life, Life::Idle) {
            Life::Committing { open, is_spent } => (Life::Open(open), is_spent),
            other => (other, false),
        };
        self.life = life;
        is_spent
    }

    /// The commit saved everything. The draft goes on, empty, if it `outlives` that.
    pub fn committed(&mut self, outlives: bool) {
        match &mut self.life {
            Life::Committing { open, is_spent: false } if outlives => {
                self.life = Life::Open(Open::new(open.ticket().clone()))
            }
            _ => self.leave(Life::Absent(Urge::OnDemand), outlives),
        }
    }

    /// The commit got no usable reply.
    pub fn doubt(&mut self, evidence: Evidence) {
        let ticket = self.open().map(|open| open.ticket().clone());
        self.leave(Life::InDoubt { ticket, evidence }, false);
    }

    /// The doubted draft was closed or, if it `lingers`, will have to be released later.
    pub fn closed(&mut self, lingers: bool) -> Option<&mut Evidence> {
        let Life::InDoubt { ticket, evidence } = &mut self.life else { return None };
        self.abandoned.extend(ticket.take().filter(|_| lingers).map(|ticket| (ticket, 1)));
        Some(evidence)
    }

    /// The doubt is over, one way or the other.
    pub fn settle(&mut self) -> Option<Evidence> {
        match std::mem::replace(&mut self.life, Life::Absent(Urge::OnDemand)) {
            Life::InDoubt { evidence, .. } => return Some(evidence),
            other => self.life = other,
        }
        None
    }

    pub fn next_release(&self) -> Option<&Ticket> {
        self.abandoned.first().map(|(ticket, _)| ticket)
    }

    /// A release ended. With `again`, it failed in a way that may pass, or with a 500 if that holds
    /// true. Returns whether it will be tried again.
    pub fn released(&mut self, id: &str, again: Option<bool>) -> bool {
        let Some(at) = self.abandoned.iter().position(|(known, _)| known.id == id) else {
            return false;
        };
        let (ticket, failures) = &mut self.abandoned[at];
        ticket.requests += 1;
        *failures += u8::from(again == Some(true));
        // A server that always fails this request must not hold everything else up.
        let stays = again.is_some() && *failures < 4;
        if !stays {
            self.abandoned.remove(at);
        }
        stays
    }

    /// Every draft that a page which is going has to release.
    pub fn take_releases(&mut self) -> Vec<Ticket> {
        let doubted =
            if let Life::InDoubt { ticket, .. } = &self.life { ticket.clone() } else { None };
        self.abandoned.drain(..).map(|(ticket, _)| ticket).chain(doubted).collect()
    }
}
