//! The calls that wait for a save, and how the last one went.

use crate::{
    error::{CommitError, Error},
    model::prompt::UserPrompt,
    wait::{Waiter, tell},
};

/// A commit that saved everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Committed {
    prompts: Vec<UserPrompt>,
}

impl Committed {
    pub(crate) fn new(prompts: Vec<UserPrompt>) -> Self {
        Self { prompts }
    }

    /// The warnings and notes that came with it.
    pub fn prompts(&self) -> &[UserPrompt] {
        &self.prompts
    }
}

pub(crate) type Outcome = Result<Committed, CommitError>;
type Caller = Waiter<Committed, CommitError>;

/// How the last Save went, until the user edits again.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Last {
    #[default]
    Nothing,
    Saved,
    Rejected,
    /// The server's warnings wait for the user's consent.
    Unconfirmed,
    /// The user gave it, for the edits as they stand.
    Confirmed,
    Failed(Error),
}

/// How often one Save builds the draft again because others keep saving.
const REBASES: u8 = 3;

#[derive(Default)]
pub(crate) struct Saves {
    queued: Vec<Caller>,
    /// Those whose commit is under way, and the last entry that it holds.
    sending: Option<(Vec<Caller>, u32)>,
    /// With whether the caller also wants to hear of edits that the server has not taken.
    flushes: Vec<(Caller, bool)>,
    /// The last entry that anybody has asked to save.
    asked: u32,
    rebases: u8,
    last: Last,
    /// Why a save may or may not have gone through. It outlasts later edits.
    unknown: Option<Error>,
}

impl Saves {
    pub fn is_queued(&self) -> bool {
        !self.queued.is_empty()
    }

    pub fn is_committing(&self) -> bool {
        self.is_queued() || self.is_sending()
    }

    pub fn is_sending(&self) -> bool {
        self.sending.is_some()
    }

    /// The last entry that a caller is waiting to see saved.
    pub fn awaited(&self) -> Option<u32> {
        self.is_committing().then_some(self.asked)
    }

    pub fn is_flushing(&self) -> bool {
        !self.flushes.is_empty()
    }

    pub fn last(&self) -> &Last {
        &self.last
    }

    pub fn unknown(&self) -> Option<&Error> {
        self.unknown.as_ref()
    }

    /// Asks for a commit of the journal up to `last`. Returns false if that one is under way already.
    pub fn ask(&mut self, caller: Caller, last: u32) -> bool {
        self.asked = last;
        match &mut self.sending {
            Some((callers, sent)) if *sent == last => callers.push(caller),
            _ => {
                self.queued.push(caller);
                return true;
            }
        }
        false
    }

    pub fn flush(&mut self, caller: Caller, is_strict: bool) {
        self.flushes.push((caller, is_strict));
    }

    /// Nothing is left to send. `obstacle` says why not everything was taken, if anybody wants to know.
    pub fn end_flushes(&mut self, obstacle: Option<CommitError>) {
        for (caller, is_strict) in self.flushes.drain(..) {
            tell(
                [caller],
                obstacle.clone().filter(|_| is_strict).map_or(Ok(Committed::default()), Err),
            );
        }
    }

    pub fn is_strict(&self) -> bool {
        self.flushes.iter().any(|(_, is_strict)| *is_strict)
    }

    /// The commit leaves, with the journal up to `last`.
    pub fn send(&mut self, last: u32) {
        self.sending = Some((std::mem::take(&mut self.queued), last));
    }

    /// The commit was not saved, and goes again.
    pub fn requeue(&mut self) {
        self.queued.extend(self.sending.take().map(|(callers, _)| callers).unwrap_or_default());
    }

    /// Returns whether this Save has made way for others too often.
    pub fn count_rebase(&mut self) -> bool {
        self.rebases += 1;
        self.rebases > REBASES
    }

    /// An edit was made or, with no Save, saved or refused.
    pub fn note(&mut self, last: Last) {
        self.last = last;
    }

    pub fn set_unknown(&mut self, cause: Option<Error>) {
        self.unknown = cause;
    }

    fn end(&mut self, callers: Vec<Caller>, outcome: Outcome) {
        self.rebases = 0;
        self.last = match &outcome {
            Ok(_) => Last::Saved,
            Err(CommitError::Rejected(_) | CommitError::InvalidInput(_)) => Last::Rejected,
            Err(CommitError::Unconfirmed(_)) => Last::Unconfirmed,
            Err(CommitError::Failed(error)) => Last::Failed(error.clone()),
            Err(_) => Last::Nothing,
        };
        match &outcome {
            Ok(_) => self.unknown = None,
            Err(CommitError::OutcomeUnknown(error)) => self.unknown = Some(error.clone()),
            Err(_) => {}
        }
        tell(callers, outcome);
    }

    pub fn end_queued(&mut self, outcome: Outcome) {
        let callers = std::mem::take(&mut self.queued);
        self.end(callers, outcome);
    }

    pub fn end_sending(&mut self, outcome: Outcome) {
        let callers = self.sending.take().map(|(callers, _)| callers).unwrap_or_default();
        self.end(callers, outcome);
    }

    /// Something that the user meant to save was refused and dropped.
    pub fn refuse(&mut self, prompts: &[UserPrompt]) {
        let flushes = self.flushes.extract_if(.., |(_, is_strict)| *is_strict);
        self.queued.extend(flushes.map(|(caller, _)| caller));
        self.end_queued(Err(CommitError::Rejected(prompts.to_vec())));
    }

    /// The server can't be reached. `in_doubt`: a commit's outcome could not be checked.
    pub fn fail(&mut self, error: &Error, in_doubt: bool) {
        tell(self.flushes.drain(..).map(|(caller, _)| caller), Err(error.clone().into()));
        if self.is_committing() {
            self.requeue();
            let outcome = if in_doubt { CommitError::OutcomeUnknown } else { CommitError::Failed };
            self.end_queued(Err(outcome(error.clone())));
        }
    }

    /// The edits are gone, and so is whatever was said of them. A commit under way still reports.
    pub fn forget(&mut self) {
        (self.last, self.unknown) = (Last::Nothing, None);
    }

    pub fn cancel_queued(&mut self) {
        self.queued.clear();
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;
    use crate::{error::ErrorKind, wait::promise};

    #[test]
    fn a_second_save_joins_a_commit_only_if_that_holds_the_same_edits() {
        let mut saves = Saves::default();
        let [(a, first), (b, second), (c, third)] = [promise(), promise(), promise()];
        saves.ask(a, 3);
        saves.send(3);
        assert_eq!((saves.ask(b, 3), saves.ask(c, 4)), (false, true));
        saves.end_sending(Ok(Committed::default()));
        let ended = [first, second, third].map(|outcome| outcome.now_or_never().is_some());
        assert_eq!((ended, saves.is_queued()), ([true, true, false], true));
    }

    #[test]
    fn an_unknown_outcome_outlasts_edits_until_a_save_succeeds() {
        let mut saves = Saves::default();
        saves.end_sending(Err(CommitError::OutcomeUnknown(Error::new(ErrorKind::Network, ""))));
        saves.note(Last::Nothing);
        assert!(saves.unknown().is_some());
        saves.end_queued(Ok(Committed::default()));
        assert_eq!((saves.unknown(), saves.last()), (None, &Last::Saved));
    }
}
