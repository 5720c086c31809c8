//! Save and flush: who waits for them, and what stands in their way.

use super::{
    Engine,
    bell::{Waiter, promise, tell},
    journal::Stage,
    state::State,
};
use crate::{
    error::{CommitError, Error, Result},
    http::LocalFuture,
    prompt::UserPrompt,
};

/// A commit that saved everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Committed {
    pub(super) prompts: Vec<UserPrompt>,
}

impl Committed {
    /// The warnings and notes that came with it.
    pub fn prompts(&self) -> &[UserPrompt] {
        &self.prompts
    }
}

type Outcome = Result<Committed, CommitError>;

/// The calls that wait for a save, and how the last one went.
#[derive(Default)]
pub(super) struct Saves {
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

    fn note(&mut self, outcome: &Outcome) {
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

impl State {
    fn invalid_input(&self) -> Option<CommitError> {
        let prompts: Vec<_> = self.input_prompts(false).collect();
        (!prompts.is_empty()).then_some(CommitError::InvalidInput(prompts))
    }

    /// Why the edits can't be saved as they stand, once the outbox is drained.
    pub(super) fn obstacle(&mut self) -> Option<CommitError> {
        let waiting = self
            .edits()
            .filter(|entry| entry.direct && entry.is_add() && entry.stage == Stage::Queued);
        let lacking: Vec<_> = waiting
            .map(|add| {
                (
                    add.id,
                    self.missing(add)
                        .map(|field| self.required(add.row, field))
                        .collect::<Vec<_>>(),
                )
            })
            .collect();
        for (id, prompts) in lacking.into_iter().filter(|(_, prompts)| !prompts.is_empty()) {
            self.journal
                .among(&[id])
                .for_each(|add| (add.stage, add.refusal) = (Stage::Refused, prompts.clone()));
        }
        let refusals: Vec<_> = self.refusals().collect();
        match self.invalid_input() {
            Some(invalid) => Some(invalid),
            None if self.open_conflicts().next().is_some() => Some(CommitError::Conflict),
            None if !refusals.is_empty() => Some(CommitError::Rejected(refusals)),
            None if self.edits().any(|entry| entry.stage == Stage::Unsure) => {
                self.saves.unknown.clone().map(CommitError::OutcomeUnknown)
            }
            None => None,
        }
    }

    pub(super) fn finish_flushes(&mut self) {
        let flushes = std::mem::take(&mut self.saves.flushes);
        let obstacle =
            flushes.iter().any(|(_, is_strict)| *is_strict).then(|| self.obstacle()).flatten();
        for (waiter, is_strict) in flushes {
            tell(
                [waiter],
                obstacle.clone().filter(|_| is_strict).map_or(Ok(Committed::default()), Err),
            );
        }
    }

    pub(super) fn fail_saves(&mut self, error: &Error) {
        tell(self.saves.flushes.drain(..).map(|(waiter, _)| waiter), Err(error.clone().into()));
        let outcome = Err(if self.doubt.is_some() {
            CommitError::OutcomeUnknown(error.clone())
        } else {
            error.clone().into()
        });
        if self.saves.sending.is_some() {
            self.saves.end_sending(outcome.clone());
        }
        if !self.saves.queued.is_empty() {
            self.saves.end_queued(outcome);
        }
    }
}

impl Engine {
    /// Commits the workflow, which stays active.
    pub fn commit(&self) -> LocalFuture<Outcome> {
        let (waiter, outcome) = promise();
        self.update(|state| {
            if state.closed {
                return;
            }
            state.enter_all();
            let last = state.journal.last_id;
            match (state.invalid_input(), &mut state.saves.sending) {
                (Some(invalid), _) => {
                    state.saves.rejected = true;
                    tell([waiter], Err(invalid));
                }
                (None, _) if !state.active => tell([waiter], Err(CommitError::NoWorkflow)),
                (None, Some((waiters, sent))) if *sent == last => waiters.push(waiter),
                (None, _) => {
                    state.saves.queued.push(waiter);
                    state.requeue_refused(true);
                    state.nudge();
                }
            }
        });
        outcome
    }

    /// Commits if edits are staged, and otherwise waits until every edit is saved.
    pub fn save(&self) -> LocalFuture<Outcome> {
        let commits = self.update(|state| {
            state.enter_all();
            state.has_staged_edits()
                || state.saves.is_committing()
                || state.invalid_input().is_some()
        });
        if commits { self.commit() } else { self.drain(true) }
    }

    /// Takes every editor's text, and waits until the server has taken every edit.
    pub fn flush(&self) -> LocalFuture<Result<()>> {
        let drained = self.drain(true);
        Box::pin(async { Ok(drained.await.map(drop)?) })
    }

    /// Waits until nothing is left to send or to read.
    pub(super) fn caught_up(&self) -> LocalFuture<Result<()>> {
        let drained = self.drain(false);
        Box::pin(async { Ok(drained.await.map(drop)?) })
    }

    fn drain(&self, is_strict: bool) -> LocalFuture<Outcome> {
        let (waiter, outcome) = promise();
        self.update(|state| {
            if state.closed {
                return;
            }
            if is_strict {
                state.enter_all();
                state.requeue_refused(true);
            }
            state.saves.flushes.push((waiter, is_strict));
            state.nudge();
        });
        outcome
    }
}
