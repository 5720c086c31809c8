//! Sends one batch, and records what the server made of it.

use std::rc::Rc;

use super::{
    Engine,
    create::LostCreate,
    draft::Via,
    journal::{Op, Stage},
    outbox::{Batch, Kind},
    state::State,
};
use crate::{
    error::{Error, ErrorKind, Result},
    prompt::UserPrompt,
    protocol::{Written, options::Depth},
    shape::Col,
    store::{Layer, Topic},
    value::Value,
};

/// A write that fails this often for a reason of its own counts as refused.
const ATTEMPTS: u8 = 5;
/// With no draft, a page of more rows than this reloads only the rows around a write.
const SMALL_PAGE: usize = 500;

impl Engine {
    pub(super) async fn write(&self, batch: Rc<Batch>) -> Result<()> {
        if batch.direct && batch.kind != Kind::Create {
            if self.state().has_old_etag(batch.row) && self.reread(&batch).await.is_ok() {
                return Ok(());
            }
            if self.update(|state| state.hold_conflicts(&batch)) {
                return Ok(());
            }
        }
        let write = self.state().write_of(&batch, &self.0.schemas.catalog);
        let made = write.and_then(|mut write| {
            self.give_key(&batch, &mut write);
            Ok((self.wire().write_request(&write)?, write))
        });
        let (request, write) = match made {
            Ok(made) => made,
            Err(error) => return self.update(|state| state.refuse(&batch, &error)),
        };
        self.update(|state| state.start(&batch));
        let reply = self.ask(if batch.direct { Via::Direct } else { Via::Draft }, request).await;
        let mut written = match reply.and_then(|reply| self.wire().read_written(&write, &reply)) {
            Ok(written) => written,
            Err(error) if error.kind() == ErrorKind::NotFound && batch.kind == Kind::Delete => {
                Written { prompts: self.state().prompts.clone(), ..Written::default() }
            }
            Err(error) => return self.fail(batch, error).await,
        };
        if batch.kind == Kind::Create && written.row.is_none() {
            let cause = Error::bad_reply("the server did not say which record it made");
            self.update(|state| {
                state.lost_create = Some(LostCreate { batch, cause, prompts: written.prompts })
            });
            return Ok(());
        }
        let key = written
            .row
            .as_ref()
            .map(|row| row.key.clone())
            .or_else(|| self.state().store.key(batch.row));
        let is_bare = written.row.as_ref().is_none_or(|row| row.incomplete);
        if let Some(key) = key.filter(|_| written.objected && is_bare && batch.kind != Kind::Delete)
        {
            // Only the row itself can tell whether the server kept the values that it objects to.
            match self.read_record(Via::Draft, &batch.shape, &key, Depth::Row).await {
                Ok(row) => written.row = Some(row),
                Err(error) => return self.fail(batch, error).await,
            }
        }
        self.accept(&batch, written);
        Ok(())
    }

    pub(super) fn accept(&self, batch: &Batch, written: Written) {
        let follow_up = self.drafts().ok().and_then(|drafts| drafts.follow_up_ms());
        let follow_up_at = follow_up.map(|ms| self.0.platform.now().saturating_add(ms));
        self.update(|state| {
            let is_whole = written.row.as_ref().is_some_and(|row| !row.lists.is_empty());
            state.accept(batch, written);
            if batch.direct {
                return state.mark_roots_stale(if state.store.len() > SMALL_PAGE {
                    Depth::Row
                } else {
                    Depth::Whole
                });
            }
            let is_heard = self.feed().is_some() && state.expect_changes(batch);
            if !is_heard || batch.replay {
                let waiting = state.stale.len();
                state.mark_roots_stale(Depth::Whole);
                // The reply brought this root whole.
                let is_done = |at: usize| {
                    state.stale[at].row == batch.row
                        && Rc::ptr_eq(&state.stale[at].shape, &batch.shape)
                };
                if let Some(at) = (waiting..state.stale.len())
                    .find(|at| is_whole && !batch.replay && is_done(*at))
                {
                    state.stale.remove(at);
                }
            }
            if !(is_heard && state.polls()) {
                state.follow_up_at = follow_up_at;
            }
        });
    }

    async fn reread(&self, batch: &Batch) -> Result<()> {
        let key = self.state().store.key(batch.row).ok_or_else(Error::cancelled)?;
        let data = self.read_record(Via::Aside, &batch.shape, &key, Depth::Row).await?;
        self.update(|state| state.store.apply_to(batch.row, &batch.shape, data, Layer::Saved));
        Ok(())
    }

    async fn fail(&self, batch: Rc<Batch>, error: Error) -> Result<()> {
        use ErrorKind::*;
        let is_own_fault =
            matches!(error.kind(), BadReply | Limit | Conflict) || error.status() == Some(500);
        let failures = self.update(|state| {
            let entries = state.journal.among(&batch.ids).map(|entry| {
                entry.failures = entry.failures.saturating_add(u8::from(is_own_fault));
                entry.failures
            });
            entries.max().unwrap_or(0)
        });
        match error.kind() {
            Cancelled | Busy | Unauthorized
                if batch.kind != Kind::Create || error.status().is_some() || batch.direct =>
            {
                Err(error)
            }
            Cancelled => Err(error),
            Conflict if batch.direct && batch.kind != Kind::Create && failures < ATTEMPTS => {
                let had_etag = self.state().store.is(batch.row, |row| row.etag.is_some());
                match self.reread(&batch).await {
                    Err(error) if error.is_transient() => Err(error),
                    Err(error) => self.update(|state| state.refuse(&batch, &error)),
                    Ok(()) if batch.kind == Kind::Delete && had_etag => {
                        let changed = Error::new(
                            Conflict,
                            "Someone else changed this record, so it was not removed.",
                        );
                        self.update(|state| state.refuse(&batch, &changed))
                    }
                    Ok(()) => Ok(()),
                }
            }
            _ if !(error.leaves_doubt()
                || error.is_transient()
                || error.kind() == Unauthorized) =>
            {
                self.update(|state| {
                    // A second try with the same key is refused if the first one landed after all.
                    let is_second_try =
                        state.journal.among(&batch.ids).any(|entry| entry.batch == 0);
                    if is_second_try && batch.direct && batch.kind == Kind::Create {
                        state.lost_create =
                            Some(LostCreate { batch, cause: error, prompts: Vec::new() });
                        return Ok(());
                    }
                    state.refuse(&batch, &error)
                })
            }
            _ => self.update(|state| {
                let error = if error.kind() == Unauthorized { error } else { error.retried() };
                if !batch.direct && (error.may_still_run() || failures >= ATTEMPTS) {
                    // Whatever it does later, it does to a draft that nobody will commit.
                    if failures >= ATTEMPTS {
                        state.refuse(&batch, &error)?;
                    }
                    state.rebuild();
                } else if failures >= ATTEMPTS {
                    return state.refuse(&batch, &error);
                } else if batch.kind == Kind::Create {
                    state.lost_create =
                        Some(LostCreate { batch, cause: error.clone(), prompts: Vec::new() });
                }
                Err(error)
            }),
        }
    }
}

impl State {
    /// One of the user's own writes may have changed the row's ETag since it was read.
    fn has_old_etag(&self, id: crate::RowId) -> bool {
        let is_old = self.store.is(id, |row| {
            row.read_at == 0 || (row.etag.is_some() && row.read_at <= self.store.clock)
        });
        let covers = |stale: &super::state::Stale| {
            self.store
                .lineage(id)
                .take(if stale.depth == Depth::Whole { usize::MAX } else { 1 })
                .any(|id| id == stale.row)
        };
        is_old && self.stale.iter().any(covers)
    }

    fn start(&mut self, batch: &Batch) {
        for entry in self.journal.among(&batch.ids) {
            // A direct create that has been tried before keeps batch 0, which is how `fail` knows it.
            let is_repeat = entry.touched && batch.direct;
            entry.batch = if is_repeat {
                0
            } else if batch.replay {
                entry.batch
            } else {
                batch.ids[0]
            };
            entry.touched = true;
            self.undone = entry.inverse;
        }
        if let Some(open) = self.open.as_mut().filter(|_| !batch.direct) {
            open.written = true;
            open.fresh |= !batch.replay;
        }
        if batch.direct && batch.kind == Kind::Create {
            self.store.edit_row(batch.row, |row| row.doubted = true);
            self.journal.revision += 1;
        }
    }

    fn accept(&mut self, batch: &Batch, written: Written) {
        let (id, layer) = (batch.row, if batch.direct { Layer::Saved } else { Layer::Draft });
        let was_blank = self.store.is(id, |row| row.key.is_none()) && batch.values.is_empty();
        if let Some(data) = written.row.as_ref().filter(|_| batch.kind == Kind::Create) {
            self.store.take_keys(id, data);
            self.journal.revision += 1;
        }
        let prompts: Vec<_> =
            written.prompts.into_iter().map(|prompt| self.place(prompt)).collect();
        // The server may object to a value and keep its last valid one.
        let objections = |col: Col, value: &Value| -> Vec<UserPrompt> {
            let is_kept = written
                .row
                .as_ref()
                .and_then(|row| row.cell(col))
                .is_none_or(|kept| kept.same(value));
            let name = &batch.shape.table.field(col).name;
            let is_here = |prompt: &&UserPrompt| {
                prompt.is_error() && prompt.row == Some(id) && prompt.source_name == *name
            };
            prompts
                .iter()
                .filter(|prompt| written.objected && !is_kept && is_here(prompt))
                .cloned()
                .collect()
        };
        let refusals: Vec<_> =
            batch.values.iter().map(|(col, value)| (*col, objections(*col, value))).collect();
        let refusal_of = |col: Col| {
            refusals.iter().find(|(known, _)| *known == col).map(|(_, list)| list.clone())
        };

        let before = self.confirmed_inputs(id);
        self.store.clock += u32::from(batch.direct);
        let rippled = self.store.rippled;
        if !batch.replay {
            for (col, value) in batch
                .values
                .iter()
                .filter(|(col, _)| refusal_of(*col).is_none_or(|list| list.is_empty()))
            {
                self.store.assume((id, *col), value, layer);
                // A bare reply leaves out the title, and the fields behind a reference.
                let member = batch.shape.members.iter().find(|member| member.col == *col);
                let lacks = |reference: &crate::Reference| {
                    reference.title.is_none() || member.is_some_and(|m| m.navigation().is_some())
                };
                if written.row.is_none()
                    && matches!(value, Value::Reference(reference) if lacks(reference))
                {
                    self.mark_stale(id, &batch.shape, Depth::Row);
                }
            }
            let (is_bare, read_at) =
                (written.row.is_none(), self.store.row(id).map_or(0, |row| row.read_at));
            if let Some(data) = written.row {
                self.store.apply_to(id, &batch.shape, data, layer);
            }
            if batch.direct {
                let read_at = if written.etag.is_some() { self.store.clock + 1 } else { read_at };
                self.store.edit_row(id, |row| {
                    (row.etag, row.read_at) = (written.etag.clone().or(row.etag.take()), read_at)
                });
                let has_lists = batch
                    .shape
                    .members
                    .iter()
                    .any(|member| member.field.kind == crate::FieldKind::Collection);
                if is_bare || has_lists || written.etag.is_none() {
                    self.mark_stale(id, &batch.shape, Depth::Whole);
                }
            }
        }
        if batch.kind == Kind::Create {
            self.store.rippled = rippled;
            if was_blank {
                self.store.keep_as_saved(id);
            }
        }

        let (mut is_retry, mut is_stuck) = (false, false);
        for entry in self.journal.among(&batch.ids) {
            entry.refusal = entry.edit().and_then(|edit| refusal_of(edit.col)).unwrap_or_default();
            is_retry |= entry.retries > 0;
            is_stuck |= entry.inverse && !entry.refusal.is_empty();
            (entry.failures, entry.retries) =
                (0, if entry.refusal.is_empty() { 0 } else { entry.retries });
            entry.stage = if entry.refusal.is_empty() { Stage::Sent } else { Stage::Refused };
            entry.finish(Ok(()));
        }
        batch.values.iter().for_each(|(col, _)| self.journal.show((id, *col), &mut self.store));
        if batch.kind == Kind::Delete {
            self.store.edit_row(id, |row| row.live &= !row.added);
        }
        if batch.direct {
            self.rebase_inputs(id, &before, batch);
            self.keep(id, batch.kind);
            self.saves.saved = true;
        }
        self.journal.remove(&mut self.store, &|entry, _| {
            entry.stage == Stage::Sent && (entry.direct || entry.inverse)
        });
        if !self.is_replaying() {
            self.prompts = prompts;
        }
        if !batch.replay {
            self.notices.clear();
        }
        self.retry_refused |= !is_retry && refusals.iter().all(|(_, list)| list.is_empty());
        if is_stuck {
            self.rebuild();
        }
    }

    /// A row's creation or removal is now saved.
    pub(super) fn keep(&mut self, id: crate::RowId, kind: Kind) {
        match kind {
            Kind::Create => self
                .store
                .edit_row(id, |row| (row.added, row.live, row.doubted) = (false, true, false)),
            Kind::Delete => {
                self.store.detach(id);
                self.forget_root_row(id);
            }
            Kind::Update => return,
        }
        self.store.changed.push(Topic::Row(id));
    }

    /// The server took none of the batch. The user's input stays, with the reason beside it.
    pub(super) fn refuse(&mut self, batch: &Batch, error: &Error) -> Result<()> {
        let gathers =
            batch.kind == Kind::Create && self.journal.among(&batch.ids).any(|entry| entry.gathers);
        let splits = batch.ids.len() > 1 && !gathers;
        let field = batch
            .values
            .first()
            .filter(|_| batch.kind == Kind::Update)
            .map(|(col, _)| batch.shape.table.field(*col));
        let mut prompts = error.prompts().to_vec();
        if !prompts.iter().any(UserPrompt::is_error) {
            prompts.push(UserPrompt::error(error.message()));
        }
        let prompts: Vec<_> = prompts
            .into_iter()
            .map(|prompt| self.place_on(prompt, batch.row, field.as_deref()))
            .collect();

        let mut is_stuck = false;
        for entry in self.journal.among(&batch.ids) {
            (entry.touched, entry.failures) = (false, 0);
            is_stuck |= entry.inverse;
            if splits {
                entry.alone = true;
                continue;
            }
            entry.finish(Err(error.clone().with_prompts(prompts.clone())));
            if entry.id == batch.ids[0] {
                (entry.stage, entry.refusal) = (Stage::Refused, prompts.clone());
                // A row that the server won't make empty may pass with its values.
                if entry.is_add() && !std::mem::replace(&mut entry.gathers, true) {
                    self.retry_refused = true;
                }
            } else {
                entry.stage = Stage::Queued;
            }
        }
        batch
            .values
            .iter()
            .for_each(|(col, _)| self.journal.show((batch.row, *col), &mut self.store));
        if is_stuck {
            self.rebuild();
        } else if batch.kind == Kind::Delete {
            self.journal.remove(&mut self.store, &|entry, _| {
                entry.row == batch.row && matches!(entry.op, Op::Remove)
            });
            self.store.set_hidden(batch.row, false);
            self.notices = prompts;
            self.saves.refuse_waiting(&self.notices);
        } else if batch.kind == Kind::Create && batch.direct {
            self.store.edit_row(batch.row, |row| row.doubted = false);
        }
        Ok(())
    }
}
