//! The change feed. Reading it empties it, so it has one reader at a time, and a read that fails or
//! is cut off is made good by a reload.

use std::pin::pin;

use super::{
    Engine,
    bell::unless,
    draft::Via,
    state::{Batch, State},
};
use crate::{
    change::{Change, RowData},
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    prompt::RowId,
    protocol::{Fate, Feed, options::Depth},
    schema::FieldKind,
    shape::Table,
    store::Layer,
    value::Key,
};

/// The server holds a poll for up to two minutes.
const POLL_TIMEOUT_MS: u64 = 150_000;
/// A request that takes longer than this beside a parked poll may be waiting for it.
const WATCHDOG_MS: u64 = 1_000;
/// If it is answered this soon after the poll is aborted, it was.
const RELEASED_MS: u64 = 400;

impl State {
    /// Whether changes arrive unasked.
    pub(super) fn polls(&self) -> bool {
        self.feed.long_polls
            && !(self.hidden || self.closed || self.suspended || self.health.halted)
    }

    fn may_poll(&self) -> bool {
        self.polls() && self.open.is_some() && self.feed.holds == 0 && !self.feed.due
    }

    /// Whether every change that the draft makes now will reach the client.
    pub(super) fn trusts_feed(&self, now: u64) -> bool {
        self.feed.haunted_until.is_none_or(|until| until <= now)
    }

    pub(super) fn expect_changes(&mut self, batch: &Batch) {
        for (col, value) in &batch.values {
            for list in [&mut self.feed.written, &mut self.feed.unheard] {
                list.retain(|(cell, _)| *cell != (batch.row, *col));
                list.push(((batch.row, *col), value.clone()));
            }
        }
        self.feed.due |= !self.polls();
        self.mark_calculated_stale();
    }

    pub(super) fn apply_mailbox(&mut self) {
        let announced = self.store.changed.len();
        for change in self.feed.mailbox.take().unwrap_or_default() {
            match change {
                Change::Insert(data, parent)
                    if self.store.find(&data.table, &data.key).is_none() =>
                {
                    self.apply_insert(data, parent.as_ref().map(|(table, key)| (&**table, key)));
                }
                Change::Insert(data, _) | Change::Update(data) => self.apply_update(data),
                Change::Delete(table, key) => {
                    let is_shown = |id: &RowId| !self.store.is_hidden(*id);
                    let Some(id) = self.store.find(&table, &key).filter(is_shown) else { continue };
                    if self.store.is(id, |row| row.added) {
                        // The user may have undone the row, and made it again under the same key.
                        self.mark_roots_stale(Depth::Whole);
                    } else {
                        self.store.lose(id);
                        self.mark_calculated_stale();
                        self.store.rippled = true;
                        if self.is_root(id) {
                            self.mark_roots_stale(Depth::Row);
                        }
                    }
                }
            }
        }
        // After a write of the user's they are read anyway, at once and again a little later.
        if self.store.changed.len() > announced && self.follow_up_at.is_none() {
            self.mark_calculated_stale();
        }
    }

    fn apply_update(&mut self, mut data: RowData) {
        let Some(id) = self.store.find(&data.table, &data.key) else { return };
        let Some(shape) = self.store.row(id).map(|row| row.shape.clone()) else { return };
        self.feed.unheard.retain(|((row, col), mine)| {
            *row != id || data.cell(*col).is_none_or(|echo| !echo.same(mine))
        });
        let (written, cells) = (&self.feed.written, data.cells.len());
        // An echo that differs from the last write is either older or corrected. A read tells which.
        data.cells.retain(|(col, value)| {
            written.iter().all(|(cell, mine)| *cell != (id, *col) || mine.same(value))
        });
        data.incomplete |= data.cells.len() < cells;
        self.store.apply_to(id, &shape, data, Layer::Draft);
    }

    fn apply_insert(&mut self, mut data: RowData, parent: Option<(&Table, &Key)>) {
        let parent = parent.and_then(|(table, key)| self.store.find(table, key));
        let place = parent.and_then(|id| {
            let members = self.store.row(id)?.shape.members.iter();
            let mut lists = members.filter(|m| {
                m.field.kind == FieldKind::Collection && m.field.target == data.table.schema.set
            });
            let (list, None) = (lists.next()?, lists.next()) else { return None };
            Some(((id, list.col), list.target.clone()?))
        });
        let Some((owner, shape)) = place else { return self.mark_roots_stale(Depth::Whole) };
        data.incomplete = true;
        let id = self.store.apply(&shape, data, Layer::Draft);
        self.store.attach(owner, id);
        self.store.rippled = true;
    }
}

impl Engine {
    pub(super) fn feed(&self) -> Option<&dyn Feed> {
        self.wire().drafts()?.feed()
    }

    /// A read of the feed brought nothing. With no `error`, it was aborted.
    fn miss_changes(&self, state: &mut State, error: Option<&Error>) {
        if error.is_none_or(|error| error.may_still_run() || error.kind() == ErrorKind::Network) {
            let longest_life = POLL_TIMEOUT_MS.saturating_add(self.0.connection.timeout_ms);
            state.feed.haunted_until = Some(self.0.platform.now().saturating_add(longest_life));
        }
        state.mark_roots_stale(Depth::Whole);
    }

    /// Looks for values that the server computes late, unless a poll is sure to bring them.
    pub(super) fn follow_up(&self, state: &mut State) {
        state.mark_calculated_stale();
        if self.feed().is_none() || !state.trusts_feed(self.0.platform.now()) {
            state.mark_roots_stale(Depth::Whole);
        } else if !state.feed.parked {
            state.feed.due = true;
        }
    }

    fn read_changes(&self, feed: &dyn Feed, reply: Result<Response>) -> Result<Vec<Change>> {
        feed.read_changes(&self.succeeded(reply?)?, &self.0.schemas.catalog)
    }

    pub(super) async fn get_changes(&self) -> Result<()> {
        let Some(feed) = self.feed().filter(|_| self.state().open.is_some()) else {
            self.update(|state| state.feed.due = false);
            return Ok(());
        };
        let changes =
            self.read_changes(feed, self.ask(Via::Draft, feed.changes_request(false)).await);
        self.update(|state| {
            state.feed.due = false;
            state.feed.written.clear();
            match changes {
                Ok(changes) => state.feed.mailbox = Some(changes),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(error) => {
                    self.miss_changes(state, Some(&error));
                    return if error.is_transient() { Err(error) } else { Ok(()) };
                }
            }
            Ok(())
        })
    }

    /// The task that holds the long poll.
    pub(super) async fn poll(self) {
        let (Ok(drafts), Some(feed)) = (self.drafts(), self.feed()) else { return };
        let mut failures = 0;
        loop {
            self.until(&|state| {
                state.closed
                    || (state.may_poll() && state.feed.mailbox.is_none() && !state.is_replaying())
            })
            .await;
            if self.state().closed {
                return;
            }
            let (mut request, epoch, start) =
                (feed.changes_request(true), self.state().epoch, self.0.platform.now());
            self.stamp(&mut request);
            let id =
                self.state().open.as_ref().map(|open| open.draft.id.clone()).unwrap_or_default();
            self.update(|state| {
                state.feed.parked = true;
                state.feed.written.clear();
            });
            let is_off = |state: &State| state.epoch != epoch || !state.may_poll();
            let reply =
                unless(self.0.connection.send(request, POLL_TIMEOUT_MS), self.until(&is_off)).await;
            let changes = reply.map(|reply| self.read_changes(feed, reply));
            let pause_ms = self.update(|state| {
                state.feed.parked = false;
                match changes {
                    _ if state.epoch != epoch => {}
                    None => self.miss_changes(state, None),
                    Some(Ok(changes)) => {
                        // A server that never parks must not be asked in a tight loop.
                        let is_hasty =
                            changes.is_empty() && self.0.platform.now().saturating_sub(start) < 100;
                        (state.feed.mailbox, failures) =
                            (Some(changes), if is_hasty { failures + 1 } else { 0 });
                        return if failures > 1 {
                            self.0.connection.back_off_ms(failures.min(4))
                        } else {
                            0
                        };
                    }
                    Some(Err(error)) if drafts.fate(&id, &error) == Fate::Gone => {
                        state.lose_draft(false)
                    }
                    Some(Err(error)) => {
                        self.miss_changes(state, Some(&error));
                        if error.kind() == ErrorKind::Unauthorized {
                            (state.health.halted, state.health.trouble) = (true, Some(error));
                            return 0;
                        }
                        failures += 1;
                        let asked =
                            error.retry_after().map_or(0, |wait| wait.as_secs().min(300) * 1000);
                        return asked + self.0.connection.back_off_ms(failures);
                    }
                }
                0
            });
            if pause_ms > 0 {
                self.rest(pause_ms, &|state| state.closed || state.epoch != epoch).await;
            }
        }
    }

    /// Sends a request, and aborts the poll if the server seems to serve one request at a time.
    pub(super) async fn send_past_poll(&self, request: Request) -> Result<Response> {
        let (platform, connection) = (&self.0.platform, &self.0.connection);
        let mut reply = pin!(connection.send(request, connection.timeout_ms));
        let is_blocked = async {
            self.until(&|state| state.feed.parked).await;
            platform.sleep(WATCHDOG_MS).await;
            self.until(&|state| state.feed.parked).await;
        };
        if let Some(reply) = unless(&mut reply, is_blocked).await {
            if self.state().feed.parked && reply.as_ref().is_ok_and(|reply| reply.status == 429) {
                self.update(|state| state.strike(false));
            }
            return reply;
        }
        let (_hold, aborted_at) = (self.hold_poll(), platform.now());
        let reply = reply.await;
        if reply.is_ok() {
            self.update(|state| {
                state.strike(platform.now().saturating_sub(aborted_at) < RELEASED_MS)
            });
        }
        reply
    }

    /// No poll is parked while the result lives.
    pub(super) fn hold_poll(&self) -> Hold<'_> {
        self.update(|state| state.feed.holds += 1);
        Hold(self)
    }
}

impl State {
    fn strike(&mut self, is_certain: bool) {
        self.feed.strikes = self.feed.strikes.saturating_add(1);
        self.feed.long_polls &= !is_certain && self.feed.strikes < 2;
    }
}

pub(super) struct Hold<'a>(&'a Engine);

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.update(|state| state.feed.holds -= 1);
    }
}
