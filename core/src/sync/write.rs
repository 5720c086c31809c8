//! Sends one batch, and hands the reply on to be accepted or refused.

use std::rc::Rc;

use super::{
    Engine,
    draft::Via,
    state::{Batch, Kind, LostCreate, Stale, State},
};
use crate::{
    error::{Error, ErrorKind, Result},
    prompt::RowId,
    protocol::{Written, options::Depth},
    store::Layer,
};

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
        if !batch.direct && batch.kind == Kind::Update && self.would_undo_a_rule(&batch).await? {
            self.update(State::rebuild);
            return Ok(());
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

    /// Whether an earlier try seems to have landed, with a later field's rule changing an earlier
    /// field. A second try would put that field back, and the rule would not fire again.
    async fn would_undo_a_rule(&self, batch: &Batch) -> Result<bool> {
        let (tried, key) = {
            let state = self.state();
            let was_tried = |col| {
                state
                    .journal
                    .of_cell((batch.row, col))
                    .any(|entry| entry.touched && entry.is_unsent())
            };
            let tried: Vec<_> = batch.values.iter().filter(|(col, _)| was_tried(*col)).collect();
            (tried, state.store.key(batch.row))
        };
        let Some(key) = key.filter(|_| tried.len() > 1) else { return Ok(false) };
        let Some(row) = self.find_record(Via::Draft, &batch.shape, &key, Depth::Row).await? else {
            return Ok(false);
        };
        let held =
            tried.iter().map(|(col, value)| row.cell(*col).is_none_or(|kept| kept.same(value)));
        Ok(held.skip_while(|is_held| *is_held).any(|is_held| is_held))
    }

    pub(super) async fn reread(&self, batch: &Batch) -> Result<()> {
        let key = self.state().store.key(batch.row).ok_or_else(Error::cancelled)?;
        let data = self.read_record(Via::Aside, &batch.shape, &key, Depth::Row).await?;
        self.update(|state| state.store.apply_to(batch.row, &batch.shape, data, Layer::Saved));
        Ok(())
    }
}

impl State {
    /// One of the user's own writes may have changed the row's ETag since it was read.
    fn has_old_etag(&self, id: RowId) -> bool {
        let is_old = self.store.is(id, |row| {
            row.read_at.is_none_or(|at| row.etag.is_some() && at <= self.store.clock)
        });
        let covers = |stale: &Stale| {
            stale.row == id
                || (stale.depth == Depth::Whole && self.store.lineage(id).any(|id| id == stale.row))
        };
        is_old && self.stale.iter().any(covers)
    }

    fn start(&mut self, batch: &Batch) {
        self.note_departure(batch);
        for entry in self.journal.among(&batch.ids) {
            entry.resent = entry.touched;
            entry.touched = true;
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
}
