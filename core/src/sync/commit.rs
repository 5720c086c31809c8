//! Save: takes every editor's text, drains the outbox, checks for other users' changes, and commits.

use super::{
    Engine,
    bell::{Waiter, promise, tell},
    doubt::Doubt,
    draft::Via,
    journal::{Op, Stage},
    outbox::Kind,
    state::State,
};
use crate::{
    error::{CommitError, Error, ErrorKind, Result},
    http::LocalFuture,
    prompt::UserPrompt,
    protocol::options::Depth,
    store::Layer,
};

/// How often one Save builds the draft again because others keep saving.
const REBASES: u8 = 3;

/// A commit that saved everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Committed {
    prompts: Vec<UserPrompt>,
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
    sending: Option<(Vec<Waiter<Committed, CommitError>>, u32)>,
    /// With whether the caller also wants to hear of edits that the server has not taken.
    pub flushes: Vec<(Waiter<Committed, CommitError>, bool)>,
    rebases: u8,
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

    fn end_queued(&mut self, outcome: Outcome) {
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
    fn obstacle(&mut self) -> Option<CommitError> {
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

    /// The journal up to `last` is saved.
    pub(super) fn promote(&mut self, last: u32) {
        let saved =
            self.journal.remove(&mut self.store, &|entry, _| !entry.direct && entry.id <= last);
        for entry in &saved {
            match entry.op {
                Op::Add if !entry.is_moot(&self.store) || entry.stage != Stage::Queued => {
                    self.keep(entry.row, Kind::Create)
                }
                Op::Remove => self.keep(entry.row, Kind::Delete),
                _ => {}
            }
        }
        for undone in std::mem::take(&mut self.journal.redo)
            .into_iter()
            .flatten()
            .filter(|entry| entry.is_add())
        {
            self.store.detach(undone.row);
        }
        self.store.promote();
        let later = self
            .journal
            .entries
            .iter()
            .filter_map(|entry| entry.cell())
            .chain(self.store.typed.iter().map(|(cell, _)| *cell));
        for cell in later.filter(|cell| self.store.is_live(cell.0)).collect::<Vec<_>>() {
            let seen = self.store.confirmed(cell).clone();
            self.set_base(cell, seen);
        }
        self.roots.iter_mut().for_each(|root| root.print = None);
        self.notices.clear();
        self.lost_edits.clear();
        self.prompts.clear();
        (self.saves.doubted, self.saves.unknown, self.needs_rebase, self.eager) =
            (false, None, false, false);
        (self.follow_up_at, self.undone) = (None, false);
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

    /// Returns whether the commit can go ahead.
    fn is_clear(&self) -> bool {
        self.update(|state| {
            match state.obstacle() {
                Some(obstacle) => state.saves.end_queued(Err(obstacle)),
                None if state.open.is_some() => return true,
                None => {
                    state.promote(state.journal.last_id);
                    state.mark_roots_stale(Depth::Whole);
                    state.saves.end_queued(Ok(Committed::default()));
                }
            }
            false
        })
    }

    pub(super) async fn commit_now(&self) -> Result<()> {
        if !self.is_clear() {
            return Ok(());
        }
        let (drafts, last) = (self.drafts()?, self.state().journal.last_id);
        let _hold = self.hold_poll();
        let saved = self.read_saved().await?;
        if self.state().journal.last_id != last
            || self.state().saves.queued.is_empty()
            || !self.is_clear()
        {
            return Ok(());
        }
        let doubt = self.update(|state| {
            if !state.has_moved(&saved) {
                state.saves.sending = Some((std::mem::take(&mut state.saves.queued), last));
                return Some(Doubt::new(state, &saved, last));
            }
            state.rebuild();
            state.rebase(&saved);
            state.saves.rebases += 1;
            if state.saves.rebases > REBASES {
                let error =
                    Error::new(ErrorKind::Conflict, "others keep changing this record; save again");
                state.saves.end_queued(Err(error.into()));
            }
            None
        });
        let Some(doubt) = doubt else { return Ok(()) };
        drop(saved);

        let (mut request, epoch) = (drafts.commit_request(), self.state().epoch);
        self.stamp(&mut request);
        let verdict =
            self.ask(Via::Direct, request).await.and_then(|reply| drafts.read_committed(&reply));
        let is_discarded = self.state().epoch != epoch
            && !self.state().journal.entries.iter().any(|entry| entry.id <= last);
        let error = match verdict {
            Ok(prompts) => {
                self.finish_commit(last, prompts, drafts.outlives_commit()).await;
                return Ok(());
            }
            Err(error) if is_discarded => {
                let outcome = if error.leaves_doubt() {
                    CommitError::OutcomeUnknown(error)
                } else {
                    error.into()
                };
                self.update(|state| {
                    state.saves.end_sending(Err(outcome));
                    state.saves.discard_outcome();
                });
                return Ok(());
            }
            Err(error) if matches!(error.kind(), ErrorKind::Busy | ErrorKind::Unauthorized) => {
                self.update(|state| state.saves.requeue());
                return Err(error);
            }
            Err(error) => error,
        };
        // Even a draft that is gone leaves doubt: a browser resends a request whose connection broke.
        let is_gone = error.status().is_some() && self.is_gone(&error).await.unwrap_or(true);
        self.update(|state| {
            if is_gone || error.leaves_doubt() {
                return state.enter_doubt(doubt, error, is_gone);
            }
            state.trust_added_rows();
            if error.prompts().is_empty() {
                state.mark_roots_stale(Depth::Whole);
                return state.saves.end_sending(Err(error.into()));
            }
            state.notices =
                error.prompts().iter().map(|prompt| state.place(prompt.clone())).collect();
            state.prompts.clear();
            state.saves.end_sending(Err(CommitError::Rejected(state.notices.clone())));
        });
        Ok(())
    }

    /// Promotes the journal and shows what was saved, before any later edit goes out.
    pub(super) async fn finish_commit(
        &self,
        last: u32,
        prompts: Vec<UserPrompt>,
        keeps_draft: bool,
    ) {
        let (roots, prompts) = self.update(|state| {
            state.promote(last);
            match &mut state.open {
                Some(open) if keeps_draft => (open.written, open.fresh) = (false, false),
                _ => {
                    (state.open, state.epoch) = (None, state.epoch + 1);
                    state.feed.reset();
                }
            }
            state.stale.clear();
            state.prompts = prompts.into_iter().map(|prompt| state.place(prompt)).collect();
            let saved =
                state.roots.iter().filter_map(|root| root.loaded()).filter(|_| !state.closed);
            let saved = saved.filter(|(row, _)| state.store.is(*row, |row| !row.added));
            let roots: Vec<_> = saved
                .filter_map(|(row, shape)| Some((row, shape, state.store.key(row)?)))
                .collect();
            (roots, state.prompts.clone())
        });
        for (row, shape, key) in roots {
            let read = self.read_record(Via::Saved, &shape, &key, Depth::Whole).await;
            self.update(|state| match read {
                Ok(data) => state.take_read(row, &shape, data, Depth::Whole, Layer::Saved),
                Err(_) => state.mark_stale(row, &shape, Depth::Whole),
            });
        }
        self.update(|state| state.saves.end_sending(Ok(Committed { prompts })));
    }
}
