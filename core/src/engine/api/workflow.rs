//! The page as a whole: its roots, its workflow, Save and Discard, and its own life.

use super::Engine;
use crate::{
    engine::{
        input::{discard, enter_all, record},
        live_model,
        locate::{Handle, may_create},
        page::Saving,
        schemas,
        steps::draft::release_now,
    },
    error::{CommitError, Error, ErrorKind, Result},
    http::LocalFuture,
    model::{edit::Op, graph::Graph, shape::Depth, value::Key},
    saves::{Last, Outcome},
    store::RootId,
    wait::{promise, tell},
};

impl Engine {
    /// Makes a root with no record yet.
    pub fn add_root(&self, graph: Graph) -> RootId {
        self.0.update(|parts| parts.roots.add(graph))
    }

    /// The page no longer shows the root. Its unsaved edits stay in the workflow.
    pub fn release_root(&self, id: RootId) {
        self.0.update(|parts| parts.roots.release(id, &mut parts.store));
    }

    /// Loads a record. Unsaved edits to the root's previous record are dropped.
    pub fn load(&self, id: RootId, key: Key) -> LocalFuture<Result<()>> {
        let (row, shape) = self.0.parts().roots.node(id);
        let current = row.and_then(|row| self.0.parts().store.key(row));
        match shape.and_then(|shape| key.canonical(&shape.table.schema).ok()) {
            Some(key) if Some(&key) == current.as_ref() => self.refresh(id),
            _ => self.start(id, Some(key)),
        }
    }

    /// Starts a new record.
    pub fn create(&self, id: RootId) -> LocalFuture<Result<()>> {
        self.start(id, None)
    }

    /// Reads the record again, keeping unsaved edits; or repeats a load that failed.
    pub fn refresh(&self, id: RootId) -> LocalFuture<Result<()>> {
        let unfinished = self.0.update(|parts| {
            if let (Some(row), Some(shape)) = parts.roots.node(id) {
                parts.stale.mark(row, &shape, Depth::Whole);
            }
            parts.roots.unfinished(id)
        });
        unfinished.map_or_else(|| self.caught_up(), |key| self.start(id, key))
    }

    fn start(&self, id: RootId, key: Option<Key>) -> LocalFuture<Result<()>> {
        let ((waiter, outcome), cx) = (promise(), self.0.clone());
        let creates = key.is_none();
        let started = cx.update(|parts| {
            if parts.draft.is_stored() {
                enter_all(parts);
            }
            cx.keeper().into_iter().for_each(|keeper| keeper.leave(parts, id, None));
            parts.health.nudge();
            parts.roots.restart(id, key, waiter, &mut parts.store)
        });
        let Some((graph, turn)) = started else { return outcome };
        self.0.spawn(async move {
            let shape = schemas::shape(&cx, graph).await.and_then(|shape| match creates {
                true => may_create(&cx, &shape)
                    .map(|()| shape)
                    .inspect(|it| live_model::follow(&cx, it)),
                false => Ok(shape),
            });
            let is_new = cx.update(|parts| {
                match shape {
                    _ if !parts.roots.is_at(id, turn) => {}
                    Err(error) => parts.roots.end_load(id, Err(error), &mut parts.store),
                    Ok(_) if parts.page.is_closed() => {
                        parts.roots.end_load(id, Err(Error::cancelled()), &mut parts.store)
                    }
                    Ok(shape) if parts.roots.shaped(id, shape.clone(), &mut parts.store) => {
                        let row = parts.store.insert(&shape, None);
                        parts.roots.end_load(id, Ok((row, None)), &mut parts.store);
                        record(parts, row, &shape, Op::Add, None);
                        return true;
                    }
                    Ok(_) => {}
                }
                false
            });
            cx.keeper()
                .into_iter()
                .filter(|_| is_new)
                .for_each(|keeper| keeper.look_for_offers(&cx, id));
        });
        outcome
    }

    /// Begins a workflow. An error if one is active, or the protocol has none.
    pub fn begin_workflow(&self) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        let invalid = |reason: &str| Error::new(ErrorKind::InvalidState, reason);
        self.0.update(|parts| {
            let refusal = match self.0.drafts() {
                Err(error) if !parts.draft.is_local() => error,
                _ if parts.page.is_closed() => Error::cancelled(),
                _ if parts.page.saving() == Saving::Immediate => {
                    invalid("this page saves each edit at once, so it has no workflow")
                }
                _ if parts.draft.is_active() => {
                    invalid("a workflow is already active: call dispose first")
                }
                _ => {
                    parts.draft.activate(Some(waiter));
                    return parts.health.nudge();
                }
            };
            tell([waiter], Err(refusal));
        });
        outcome
    }

    /// Drops every unsaved edit and ends the workflow. The future ends once the saved data shows.
    pub fn dispose(&self) -> LocalFuture<Result<()>> {
        self.0.update(discard);
        self.flush()
    }

    /// Commits the workflow, which stays active.
    pub fn commit(&self) -> LocalFuture<Outcome> {
        let (waiter, outcome) = promise();
        self.0.update(|parts| {
            if parts.page.is_closed() {
                return;
            }
            enter_all(parts);
            if let Some(invalid) = parts.invalid_input() {
                parts.saves.note(Last::Rejected);
                tell([waiter], Err(invalid));
            } else if !parts.draft.is_active() {
                tell([waiter], Err(CommitError::NoWorkflow));
            } else if parts.saves.ask(waiter, parts.journal.last_id()) {
                parts.journal.retry(true, &mut parts.store);
                parts.health.nudge();
            }
        });
        outcome
    }

    /// Commits if edits are staged, and otherwise waits until every edit is saved.
    pub fn save(&self) -> LocalFuture<Outcome> {
        let commits = self.0.update(|parts| {
            enter_all(parts);
            parts.journal.has_staged()
                || parts.saves.is_committing()
                || parts.invalid_input().is_some()
        });
        if commits { self.commit() } else { self.drain(true) }
    }

    /// Saves, and accepts the warnings that held the last Save back. After another edit it is a plain Save.
    pub fn save_confirmed(&self) -> LocalFuture<Outcome> {
        self.0.update(|parts| {
            enter_all(parts);
            if *parts.saves.last() == Last::Unconfirmed {
                parts.saves.note(Last::Confirmed);
            }
        });
        self.save()
    }

    /// Lets the next edit destroy the draft that someone else left of the record.
    pub fn take_over(&self, handle: Handle) {
        let row = self.row_id(handle);
        self.0.update(|parts| {
            row.into_iter().for_each(|row| parts.store.take_over(parts.store.aggregate(row)));
            parts.journal.retry(true, &mut parts.store);
        });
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
        self.0.update(|parts| {
            if parts.page.is_closed() {
                return;
            }
            if is_strict {
                enter_all(parts);
                parts.journal.retry(true, &mut parts.store);
            }
            parts.saves.flush(waiter, is_strict);
            parts.health.nudge();
        });
        outcome
    }

    /// Tries again now, after a back-off or a stop such as a refused token.
    pub fn retry(&self) {
        self.0.update(|parts| parts.health.nudge());
    }

    /// A hidden page holds no long poll.
    pub fn set_hidden(&self, hidden: bool) {
        self.0.update(|parts| parts.page.hide(hidden));
    }

    /// The page is being unloaded or frozen: releases the draft now, and keeps the journal.
    pub fn suspend(&self) {
        self.0.update(|parts| parts.page.suspend(true));
        self.0.keeper().into_iter().for_each(|keeper| keeper.catch_up(&self.0));
        // A release could overtake a commit that is under way, even one that was discarded.
        if !self.0.parts().saves.is_sending() {
            release_now(&self.0);
        }
    }

    /// The page is back from the browser's cache: reads everything again, and replays the journal.
    pub fn resume(&self) {
        // Another page of the same tab may have restored the edits in the meantime.
        if self.0.keeper().is_some_and(|keeper| keeper.was_taken()) {
            self.0.stored().into_iter().for_each(|stored| stored.disown());
            drop(self.dispose());
        }
        self.0.update(|parts| {
            parts.page.suspend(false);
            parts.draft.hurry();
            parts.health.nudge();
            parts.reload();
        });
    }

    /// Ends the client. A save that is under way finishes; everything else stops and the draft is released.
    /// A stored draft takes the last edits instead, and stays.
    pub fn close(&self) {
        self.0.stop_watching();
        self.0.update(|parts| {
            if parts.draft.is_stored()
                || (!parts.draft.is_active() && parts.page.saving() != Saving::Auto)
            {
                enter_all(parts);
            }
            if parts.draft.is_stored() {
                parts.draft.hurry();
            }
            parts.page.close();
        });
        self.0.keeper().into_iter().for_each(|keeper| keeper.catch_up(&self.0));
    }
}
