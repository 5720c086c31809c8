//! The calls that wait for a save.

use crate::{
    error::{CommitError, Error},
    prompt::UserPrompt,
    sync::bell::{Waiter, tell},
};

/// A commit that saved everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Committed {
    pub(crate) prompts: Vec<UserPrompt>,
}

impl Committed {
    /// The warnings and notes that came with it.
    pub fn prompts(&self) -> &[UserPrompt] {
        &self.prompts
    }
}

pub(crate) type Outcome = Result<Committed, CommitError>;

/// The calls that wait for a save, and how the last one went.
#[derive(Default)]
pub(crate) struct Saves {
    pub queued: Vec<Waiter<Committed, CommitError>>,
    /// Those whose commit is under way, and the last entry that it holds.
    pub sending: Option<(Vec<Waiter<Committed, CommitError>>, u32)>,
    /// With whether the caller also wants to hear of edits that the server has not taken.
    pub flushes: Vec<(Waiter<Committed, CommitError>, bool)>,
    pub rebases: u8,
    /// The last entry of a commit of the open draft that was rejected as a whole.
    pub rejected_up_to: Option<u32>,
    pub saved: bool,
    pub rejected: bool,
    /// Why the last Save failed, other than by a rejection.
    pub failure: Option<Error>,
    pub unknown: Option<Error>,
    /// A commit of part of the journal may have been saved.
    pub doubted: bool,
}

impl Saves {
    pub fn is_committing(&self) -> bool {
        !self.queued.is_empty() || self.sending.is_some()
    }

    pub fn is_sending(&self) -> bool {
        self.sending.is_some()
    }

    pub fn forget_outcome(&mut self) {
        (self.saved, self.rejected, self.failure) = (false, false, None);
    }

    pub fn discard_outcome(&mut self) {
        self.forget_outcome();
        (self.unknown, self.doubted) = (None, false);
    }

    pub fn discard(&mut self) {
        self.queued.clear();
        self.discard_outcome();
    }

    /// Something that the user meant to save was refused and dropped.
    pub fn refuse_waiting(&mut self, prompts: &[UserPrompt]) {
        let flushes =
            self.flushes.extract_if(.., |(_, is_strict)| *is_strict).map(|(waiter, _)| waiter);
        tell(self.queued.drain(..).chain(flushes), Err(CommitError::Rejected(prompts.to_vec())));
        self.rejected = true;
    }

    pub fn note(&mut self, outcome: &Outcome) {
        self.rebases = 0;
        self.forget_outcome();
        match outcome {
            Ok(_) => (self.saved, self.unknown) = (true, None),
            Err(CommitError::Rejected(_) | CommitError::InvalidInput(_)) => self.rejected = true,
            Err(CommitError::Failed(error)) => self.failure = Some(error.clone()),
            Err(CommitError::OutcomeUnknown(error)) => self.unknown = Some(error.clone()),
            Err(_) => {}
        }
    }

    pub fn end_queued(&mut self, outcome: Outcome) {
        self.note(&outcome);
        tell(self.queued.drain(..), outcome);
    }

    pub fn end_sending(&mut self, outcome: Outcome) {
        self.note(&outcome);
        tell(self.sending.take().map(|(waiters, _)| waiters).unwrap_or_default(), outcome);
    }

    /// The commit was not saved, and goes again.
    pub fn requeue(&mut self) {
        self.queued.extend(self.sending.take().map(|(waiters, _)| waiters).unwrap_or_default());
    }
}
