//! Decides what becomes of a write that failed: another try, a check, a new draft or a refusal.

use std::rc::Rc;

use super::{
    Engine,
    journal::{Op, Stage},
    state::{Batch, Kind, LostCreate, State},
};
use crate::{
    error::{Error, ErrorKind, Result},
    prompt::UserPrompt,
};

/// A write that fails this often for a reason of its own counts as refused.
const ATTEMPTS: u8 = 5;

impl Engine {
    pub(super) async fn fail(&self, batch: Rc<Batch>, error: Error) -> Result<()> {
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
                    let is_second_try = state.journal.among(&batch.ids).any(|entry| entry.resent);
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
