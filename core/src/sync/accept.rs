//! Records a write that the server took.

use std::rc::Rc;

use super::{
    Engine,
    journal::Stage,
    state::{Batch, Kind, State},
};
use crate::{
    prompt::{RowId, UserPrompt},
    protocol::{Written, options::Depth},
    schema::FieldKind,
    shape::Col,
    store::{Layer, Topic},
    value::{Reference, Value},
};

/// With no draft, a page of more rows than this reloads only the rows around a write.
const SMALL_PAGE: usize = 500;

impl Engine {
    pub(super) fn accept(&self, batch: &Batch, written: Written) {
        let (now, delay) =
            (self.0.platform.now(), self.drafts().ok().and_then(|drafts| drafts.follow_up_ms()));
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
            if self.feed().is_some() {
                state.expect_changes(batch);
            }
            // A draft starts from what is saved now, and no feed tells how that differs from the screen.
            let is_first = state
                .open
                .as_mut()
                .is_some_and(|open| !std::mem::replace(&mut open.compared, true));
            let is_heard = self.feed().is_some() && state.trusts_feed(now);
            if !is_heard || is_first || batch.replay {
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
            state.follow_up_at = delay.map(|ms| now.saturating_add(ms));
        });
    }
}

impl State {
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
            let field = batch.shape.table.field(col);
            let unexplained =
                written.objection.clone().map(|it| self.place_on(it, id, Some(&field)));
            let objections = prompts.iter().filter(is_here).cloned().chain(unexplained);
            objections.filter(|_| written.objected && !is_kept).collect()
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
                let lacks = |reference: &Reference| {
                    reference.title.is_none() || member.is_some_and(|m| m.navigation().is_some())
                };
                if written.row.is_none()
                    && matches!(value, Value::Reference(reference) if lacks(reference))
                {
                    self.mark_stale(id, &batch.shape, Depth::Row);
                }
            }
            let (is_bare, read_at) =
                (written.row.is_none(), self.store.row(id).and_then(|row| row.read_at));
            if let Some(data) = written.row {
                self.store.apply_to(id, &batch.shape, data, layer);
            }
            if batch.direct {
                let read_at =
                    if written.etag.is_some() { Some(self.store.clock + 1) } else { read_at };
                self.store.edit_row(id, |row| {
                    (row.etag, row.read_at) = (written.etag.clone().or(row.etag.take()), read_at)
                });
                let has_lists = batch
                    .shape
                    .members
                    .iter()
                    .any(|member| member.field.kind == FieldKind::Collection);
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
    pub(super) fn keep(&mut self, id: RowId, kind: Kind) {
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
}
