//! Save and flush: who waits for them, and what stands in their way.

use super::{
    Engine,
    bell::{promise, tell},
    journal::Stage,
    state::{Committed, Outcome, State},
};
use crate::{
    error::{CommitError, Error, Result},
    http::LocalFuture,
};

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
