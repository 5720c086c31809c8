//! The task that decides what to send next, and what to do when sending fails.

use std::{rc::Rc, time::Duration};

use super::{
    Engine,
    bell::tell,
    journal::Stage,
    state::{Batch, Stale, State},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    store::RootId,
};

/// After this many failures in a row, whoever waits is told. The edits keep trying.
const PATIENCE: u32 = 4;
/// The longest `Retry-After` that is obeyed.
const LONGEST_WAIT: Duration = Duration::from_secs(300);

enum Step {
    Release,
    SettleCommit,
    SettleCreate,
    ApplyChanges,
    Rebase,
    Begin,
    Write(Batch),
    RetryRefused,
    Errand,
    GetChanges,
    Reload(Stale),
    Load(RootId),
    Flush,
    Commit,
}

impl State {
    /// The most urgent thing to do.
    fn next_step(&self) -> Option<Step> {
        if self.suspended || self.health.halted {
            return None;
        }
        let load = self.roots.iter().find(|root| root.is_due()).map(|root| root.id);
        let reads = load.is_some()
            || !(self.stale.is_empty() && self.saves.queued.is_empty() && self.errands.is_empty());
        let wants_draft = || {
            // An edit to an added row is not due until a replay has made that row again.
            let mut queued = self.edits().filter(|entry| entry.stage == Stage::Queued);
            !self.begins.is_empty()
                || queued.any(|entry| self.is_due(entry) || (!entry.direct && self.is_replaying()))
                || ((reads || self.eager) && self.has_staged_edits())
        };
        Some(match self.next_batch() {
            _ if self.doubt.is_some() => Step::SettleCommit,
            _ if !self.abandoned.is_empty() => Step::Release,
            _ if self.lost_create.is_some() => Step::SettleCreate,
            _ if self.feed.mailbox.is_some() => Step::ApplyChanges,
            Some(batch) if batch.direct || self.open.is_some() => Step::Write(batch),
            _ if self.open.is_none() && wants_draft() => {
                if self.needs_rebase {
                    Step::Rebase
                } else {
                    Step::Begin
                }
            }
            _ if self.retry_refused => Step::RetryRefused,
            _ if !self.errands.is_empty() => Step::Errand,
            _ if self.feed.due && !self.feed.parked => Step::GetChanges,
            _ if load.is_some() => Step::Load(load?),
            // A whole record goes first, since it may make the reads of its rows needless.
            _ if !self.stale.is_empty() => Step::Reload(
                self.stale.iter().min_by_key(|stale| !self.is_root(stale.row))?.clone(),
            ),
            _ if !self.saves.flushes.is_empty() => Step::Flush,
            _ if !self.saves.queued.is_empty() => Step::Commit,
            _ => return None,
        })
    }

    /// Nothing is left to send. Entries that still wait for something need not hold their callers up.
    fn come_to_rest(&mut self) {
        self.at_rest = true;
        if self.health.halted || self.suspended {
            return;
        }
        self.health.recover();
        self.health.losses = 0;
        self.journal.entries.iter_mut().for_each(|entry| entry.finish(Ok(())));
        let never_made = self
            .journal
            .remove(&mut self.store, &|entry, store| entry.direct && entry.is_moot(store));
        for entry in never_made.iter().filter(|entry| entry.is_add()) {
            self.store.detach(entry.row);
        }
    }

    /// Returns how many failures the back-off should count.
    fn note_failure(&mut self, error: &Error) -> u32 {
        let health = &mut self.health;
        health.failures += 1;
        health.halted = !health.may_pass(error);
        health.garbled += u32::from(error.kind() == ErrorKind::BadReply);
        let failures = health.failures.max(health.losses);
        if failures > 1 || health.halted {
            health.trouble = Some(error.clone());
        }
        if health.halted || health.failures >= PATIENCE || health.losses > PATIENCE {
            self.health.halted |= self.closed;
            self.give_up(error);
        }
        failures
    }

    fn give_up(&mut self, error: &Error) {
        if !self.begins.is_empty() && !self.has_staged_edits() {
            self.active = false;
        }
        tell(self.begins.drain(..), Err(error.clone()));
        tell(self.errands.drain(..).map(|(_, waiter)| waiter), Err(error.clone()));
        self.fail_saves(error);
        self.fail_loads(error);
        if self.health.halted {
            self.journal.entries.iter_mut().for_each(|entry| entry.finish(Err(error.clone())));
        }
    }

    /// The user asked for something, or the connection is back: try now.
    pub(super) fn nudge(&mut self) {
        let health = &mut self.health;
        (health.halted, health.failures, health.losses, health.nudges) =
            (false, 0, 0, health.nudges + 1);
    }
}

impl Engine {
    pub(super) async fn drive(self) {
        while !self.state().is_over() {
            let step = self.state().next_step();
            let Some(step) = step else {
                self.idle().await;
                continue;
            };
            match self.take(step).await {
                Ok(()) => self.update(|state| state.health.recover()),
                Err(error) if error.kind() == ErrorKind::Cancelled => {}
                Err(error) => self.back_off(&error).await,
            }
        }
        self.release_now();
        self.update(|state| state.give_up(&Error::cancelled()));
        self.update(|state| state.journal.entries.iter_mut().for_each(|entry| entry.waiter = None));
    }

    fn take(&self, step: Step) -> LocalFuture<Result<()>> {
        let engine = self.clone();
        Box::pin(async move {
            engine.update(|state| state.at_rest = false);
            match step {
                Step::Release => return engine.release().await,
                Step::SettleCommit => return engine.settle_commit().await,
                Step::SettleCreate => return engine.settle_create().await,
                Step::Rebase => return engine.rebase().await,
                Step::Begin => return engine.begin().await,
                Step::Write(batch) => return engine.write(Rc::new(batch)).await,
                Step::Errand => return engine.run_errand().await,
                Step::GetChanges => return engine.get_changes().await,
                Step::Reload(stale) => return engine.reload(stale).await,
                Step::Load(root) => return engine.load_now(root).await,
                Step::Commit => return engine.commit_now().await,
                Step::ApplyChanges => engine.update(State::apply_mailbox),
                Step::RetryRefused => engine.update(|state| state.requeue_refused(false)),
                Step::Flush => engine.update(State::finish_flushes),
            }
            Ok(())
        })
    }

    async fn idle(&self) {
        self.update(State::come_to_rest);
        let nudges = self.state().health.nudges;
        let has_work = |state: &State| {
            state.is_over() || state.health.nudges != nudges || state.next_step().is_some()
        };
        let Some(at) = self.state().follow_up_at else { return self.until(&has_work).await };
        self.rest(at.saturating_sub(self.0.platform.now()), &has_work).await;
        if !has_work(&self.state()) {
            self.update(|state| {
                if state.follow_up_at.take().is_some() {
                    self.follow_up(state)
                }
            });
        }
    }

    async fn back_off(&self, error: &Error) {
        let failures = self.update(|state| state.note_failure(error));
        let nudges = self.state().health.nudges;
        if let Some(wait) = error.retry_after() {
            self.rest(wait.min(LONGEST_WAIT).as_millis() as u64, &State::is_over).await;
        }
        let is_cut_short =
            |state: &State| state.is_over() || state.health.halted || state.health.nudges != nudges;
        self.rest(self.0.connection.back_off_ms(failures), &is_cut_short).await;
    }

    /// Tries again now, after a back-off or a stop such as a refused token.
    pub fn retry(&self) {
        self.update(State::nudge);
    }
}
