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
    protocol::{Write, Written, options::Depth},
    store::Layer,
};

/// What lay behind a refusal that is none.
enum Cause {
    /// The write carried an old version, and goes again with the current one.
    OldVersion,
    AlreadyGone,
}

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
            Err(error) => match self.explain(&batch, &write, error).await {
                Ok(Cause::OldVersion) => return Ok(()),
                Ok(Cause::AlreadyGone) => {
                    Written { prompts: self.state().prompts.clone(), ..Written::default() }
                }
                Err(error) => return self.fail(batch, error).await,
            },
        };
        self.update(|state| {
            let top = state.unchecked(&batch).filter(|_| !batch.direct);
            state.open.iter_mut().for_each(|open| open.checked.extend(top));
        });
        if batch.kind == Kind::Create && written.row.is_none() {
            let cause = Error::bad_reply("the server did not say which record it made");
            let prompts = written.prompts;
            self.update(|state| state.lost_create = Some(LostCreate { batch, cause, prompts }));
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

    /// Finds out by reading what a refusal in any language means. A real one stays an error.
    async fn explain(&self, batch: &Batch, write: &Write, error: Error) -> Result<Cause> {
        let via = if batch.direct { Via::Aside } else { Via::Draft };
        let is_unclear = error.kind() == ErrorKind::Refused && self.wire().hides_missing_records();
        let has_version = write.etag.is_some() && batch.shape.table.schema.version.is_some();
        let top = self.state().unchecked(batch).filter(|_| !batch.direct);
        let target = top.or(Some(batch.row)).and_then(|id| {
            let state = self.state();
            Some((id, state.store.row(id)?.shape.clone(), state.store.key(id)?))
        });
        match (batch.kind, target) {
            (Kind::Delete, _) if error.kind() == ErrorKind::NotFound => Ok(Cause::AlreadyGone),
            (Kind::Delete, Some((_, shape, key))) if is_unclear => {
                self.is_missing(via, &shape, &key).await?.then_some(Cause::AlreadyGone).ok_or(error)
            }
            (Kind::Update, Some((id, shape, key))) if is_unclear && has_version => {
                let read = self.find_record(via, &shape, &key, Depth::Row).await?;
                let read = read.ok_or(error.clone())?;
                let is_current = read.etag.is_none() || read.etag == write.etag;
                let name = shape.table.schema.version.as_deref().unwrap_or_default();
                if is_current && !error.message().contains(name) {
                    return Err(error);
                }
                self.update(|state| {
                    state.journal.among(&batch.ids).for_each(|entry| entry.touched = entry.resent);
                    // A server that objects to the current version takes none in a body.
                    state.omits_versions |= is_current;
                    // The commit compares the fields. A write that saves at once is compared now.
                    match batch.direct {
                        true => state.store.apply_to(id, &shape, read, Layer::Saved),
                        false => state.store.edit_row(id, |row| row.etag = read.etag),
                    }
                });
                Ok(Cause::OldVersion)
            }
            _ => Err(error),
        }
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
