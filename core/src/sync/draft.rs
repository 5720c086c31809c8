//! Begins, uses, loses and releases drafts. A workflow outlasts any number of them.

use super::{
    Engine, Saving,
    bell::{promise, tell, unless},
    journal::{Op, Stage},
    state::{Open, State},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    odata::url,
    protocol::{Draft, Drafts, Fate, options::Depth},
    store::{Layer, Topic},
};

/// How a request relates to the draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Via {
    /// Inside the draft, if there is one.
    Draft,
    /// A read of saved data that the draft's future depends on.
    Saved,
    /// Independent of any draft, and given up only when the page closes.
    Aside,
    /// A read of the page's own, which waits for its turn in the draft.
    Queued,
    /// A write that saves at once. Its reply is always awaited.
    Direct,
}

impl State {
    /// Gives the draft up, and readies the journal for the next one.
    pub(super) fn lose_draft(&mut self, release: bool) {
        let open = self.open.take();
        self.eager |= open.as_ref().is_some_and(|open| open.fresh);
        self.abandoned.extend(open.filter(|_| release).map(|open| (open.draft, 0)));
        self.epoch += 1;
        self.saves.rejected_up_to = None;
        self.feed.reset();
        self.lost_create.take_if(|lost| !lost.batch.direct);
        (self.follow_up_at, self.undone) = (None, false);

        for entry in self.journal.entries.iter().filter(|entry| entry.inverse) {
            match &entry.op {
                Op::Set(edit) => {
                    self.store.assume((entry.row, edit.col), &edit.value, Layer::Draft)
                }
                _ => self.store.edit_row(entry.row, |row| row.live = false),
            }
        }
        self.journal.remove(&mut self.store, &|entry, _| entry.inverse);
        for entry in self.journal.entries.iter_mut().filter(|entry| !entry.direct) {
            entry.touched = false;
            if entry.stage == Stage::Sent {
                entry.stage = Stage::Replay;
            }
            if entry.is_add() {
                self.store.edit_row(entry.row, |row| row.live = false);
            }
        }
        self.needs_rebase = self.has_staged_edits();
        if !self.needs_rebase {
            self.eager = false;
            self.prompts.clear();
        }
        if self.eager || !self.needs_rebase {
            self.mark_roots_stale(Depth::Whole);
        } else {
            self.stale.clear();
        }
    }

    /// Moves to a new draft now.
    pub(super) fn rebuild(&mut self) {
        self.eager = true;
        self.lose_draft(true);
    }

    fn discard(&mut self) {
        let was_active = std::mem::take(&mut self.active);
        self.store.drop_typed(&|_, _| true);
        self.journal.redo.clear();
        let removed =
            self.journal.remove(&mut self.store, &|entry, _| !(entry.direct && was_active));
        self.store.revert();
        for entry in &removed {
            self.store.set_hidden(entry.row, false);
        }
        for entry in removed
            .iter()
            .filter(|entry| entry.is_add() || (entry.inverse && entry.edit().is_none()))
        {
            self.store.detach(entry.row);
            self.store.edit_row(entry.row, |row| (row.live, row.doubted) = (false, false));
            // A new record starts over, and opens no draft until it is edited.
            if self.is_root(entry.row) {
                self.active = self.saving == Saving::Auto;
                let stage = if self.active { Stage::Replay } else { Stage::Queued };
                self.journal.push(entry.row, &entry.shape, Op::Add, !self.active).stage = stage;
                self.store.changed.push(Topic::Row(entry.row));
            }
        }
        self.drop_doubt();
        self.lost_create = None;
        self.begins.clear();
        self.saves.discard();
        self.conflicts.clear();
        self.prompts.clear();
        self.notices.clear();
        self.lost_edits.clear();
        self.journal.revision += 1;
        self.lose_draft(true);
        self.eager = false;
        self.mark_roots_stale(Depth::Whole);
        self.nudge();
    }
}

impl Engine {
    /// Begins a workflow. An error if one is active, or the protocol has none.
    pub fn begin_workflow(&self) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        self.update(|state| {
            let refusal = match self.drafts() {
                Err(error) => error,
                Ok(_) if state.closed => Error::cancelled(),
                Ok(_) if state.saving == Saving::Immediate => Error::new(
                    ErrorKind::InvalidState,
                    "this page saves each edit at once, so it has no workflow",
                ),
                Ok(_) if state.active => Error::new(
                    ErrorKind::InvalidState,
                    "a workflow is already active: call dispose first",
                ),
                Ok(_) => {
                    state.active = true;
                    state.begins.push(waiter);
                    return state.nudge();
                }
            };
            tell([waiter], Err(refusal));
        });
        outcome
    }

    /// Drops every unsaved edit and ends the workflow. The future ends once the saved data shows.
    pub fn dispose(&self) -> LocalFuture<Result<()>> {
        self.update(State::discard);
        self.flush()
    }

    pub(super) fn drafts(&self) -> Result<&dyn Drafts> {
        let message = "workflows are not supported by this protocol: each edit saves at once";
        self.wire().drafts().ok_or_else(|| Error::new(ErrorKind::Unsupported, message))
    }

    /// Never cancelled, since only its reply names the draft to release.
    pub(super) async fn begin(&self) -> Result<()> {
        let (drafts, epoch) = (self.drafts()?, self.state().epoch);
        let reply = self
            .ask(Via::Direct, drafts.begin_request())
            .await
            .and_then(|reply| self.succeeded(reply));
        let id = reply
            .and_then(|reply| drafts.read_begun(&reply))
            .map_err(|e| e.context("beginning a transaction"))?;
        let draft = Draft { id, requests: 0 };
        let is_first = self.update(|state| {
            if state.epoch != epoch {
                state.abandoned.push((draft, 0));
                return false;
            }
            state.open = Some(Open {
                draft,
                written: false,
                fresh: false,
                compared: false,
                checked: Vec::new(),
            });
            if state.is_replaying() {
                state.mark_roots_stale(Depth::Whole);
            }
            state.eager = false;
            tell(state.begins.drain(..), Ok(()));
            state.feed.long_polls && !std::mem::replace(&mut state.feed.tried, true)
        });
        if is_first {
            // If a parked poll blocks writes, the first edit should be the one to find out.
            self.rest(50, &State::is_over).await;
        }
        Ok(())
    }

    pub(super) async fn close_draft(&self, draft: &Draft) -> Result<()> {
        let (drafts, mut request) = (self.drafts()?, self.drafts()?.close_request());
        drafts.stamp(draft, &mut request);
        // A page that is going sends a release of its own.
        let reply =
            unless(self.ask(Via::Aside, request), self.until(&|state| state.suspended)).await;
        self.succeeded(reply.ok_or_else(Error::cancelled)??).map(drop)
    }

    pub(super) async fn release(&self) -> Result<()> {
        let Some((draft, attempts)) = self.state().abandoned.first().cloned() else {
            return Ok(());
        };
        let outcome = self.close_draft(&draft).await;
        self.update(|state| {
            let Some(at) = state.abandoned.iter().position(|(known, _)| known.id == draft.id)
            else {
                return Ok(());
            };
            match outcome {
                // A server that always fails this request must not hold everything else up.
                Err(error) if error.status() == Some(500) && attempts >= 3 => {}
                Err(error)
                    if error.is_transient()
                        || matches!(
                            error.kind(),
                            ErrorKind::Cancelled | ErrorKind::Unauthorized
                        ) =>
                {
                    let (draft, attempts) = &mut state.abandoned[at];
                    draft.requests += 1;
                    *attempts += u8::from(error.status() == Some(500));
                    return Err(error);
                }
                _ => {}
            }
            state.abandoned.remove(at);
            Ok(())
        })
    }

    /// Releases every draft with requests that outlive the page.
    pub(super) fn release_now(&self) {
        let Ok(drafts) = self.drafts() else { return };
        let abandoned = self.update(|state| {
            state.lose_draft(true);
            let doubted = state.doubt.as_mut().and_then(|doubt| doubt.draft.clone());
            state.abandoned.drain(..).map(|(draft, _)| draft).chain(doubted).collect::<Vec<_>>()
        });
        for draft in abandoned {
            let mut request = drafts.close_request();
            drafts.stamp(&draft, &mut request);
            self.0.connection.fire(request);
        }
    }

    pub(super) fn succeeded(&self, reply: Response) -> Result<Response> {
        if reply.is_success() { Ok(reply) } else { Err(self.wire().read_failure(&reply)) }
    }

    /// Makes a request part of the open draft. Returns whether there is one.
    pub(super) fn stamp(&self, request: &mut Request) -> bool {
        let mut state = self.0.state.borrow_mut();
        let (Some(open), Some(drafts)) = (&mut state.open, self.wire().drafts()) else {
            return false;
        };
        drafts.stamp(&open.draft, request);
        open.draft.requests += 1;
        true
    }

    /// Sends a request. If its draft turns out to be gone, the state says so and the request is cancelled.
    pub(super) async fn ask(&self, via: Via, mut request: Request) -> Result<Response> {
        if let Some(reply) = (via == Via::Queued).then(|| self.queue_errand(&request)).flatten() {
            return reply.await;
        }
        let in_draft = via == Via::Draft && self.stamp(&mut request);
        let reply = self.exchange(via, request).await?;
        if in_draft
            && !reply.is_success()
            && self.is_gone(&self.wire().read_failure(&reply)).await?
        {
            let losses = self.update(|state| {
                state.eager = true;
                // A draft that only lost count of its requests is still there to release.
                state.lose_draft(self.drafts().is_ok_and(|drafts| drafts.outlives_commit()));
                state.health.losses += 1;
                state.health.losses
            });
            let again = || Error::new(ErrorKind::Server, "the server keeps losing the transaction");
            return Err(if losses > 2 { again() } else { Error::cancelled() });
        }
        Ok(reply)
    }

    fn exchange(&self, via: Via, request: Request) -> LocalFuture<Result<Response>> {
        let (engine, epoch) = (self.clone(), self.state().epoch);
        Box::pin(async move {
            let is_off = |state: &State| match via {
                Via::Draft | Via::Saved => state.is_over() || state.epoch != epoch,
                Via::Aside | Via::Queued => state.is_over(),
                Via::Direct => false,
            };
            unless(engine.send_past_poll(request), engine.until(&is_off))
                .await
                .unwrap_or_else(|| Err(Error::cancelled()))
        })
    }

    /// Where a failure could mean either, a read that any living draft answers decides.
    pub(super) async fn is_gone(&self, failure: &Error) -> Result<bool> {
        let drafts = self.drafts()?;
        let id = self.state().open.as_ref().map(|open| open.draft.id.clone());
        let Some(id) = id else { return Ok(true) };
        let fate = drafts.fate(&id, failure);
        let set = self
            .state()
            .roots
            .iter()
            .find(|root| root.row.is_some())
            .map(|root| root.graph.set.clone());
        let (Fate::Suspect, Some(set)) = (fate, set) else { return Ok(fate != Fate::Alive) };
        let mut probe = Request::get(format!("{}?$top=0", url::encode_path(&set)));
        self.stamp(&mut probe);
        match self.succeeded(self.exchange(Via::Draft, probe).await?) {
            Ok(_) => Ok(false),
            Err(error) if drafts.fate(&id, &error) == Fate::Alive && error.is_transient() => {
                Err(error)
            }
            Err(_) => Ok(true),
        }
    }
}
