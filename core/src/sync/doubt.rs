//! Finds out, by reading, whether a commit with no usable reply was saved.

use rustc_hash::FxHashSet;

use super::{
    Engine,
    conflict::Saved,
    journal::{Entry, Op},
    state::{Contents, Doubt, Mark, State},
};
use crate::{
    error::{CommitError, Error, ErrorKind, Result},
    protocol::{Fate, options::Depth},
    store::Cell,
};

enum Verdict {
    Saved,
    NotSaved,
    Unknown,
}

impl Doubt {
    /// Notes what the commit of the journal up to `last` would change.
    pub fn new(state: &mut State, saved: &Saved, last: u32) -> Self {
        let rows = saved.rows();
        let change = |cell: Cell| {
            let (old, new) =
                (rows.of(&state.store, cell.0)?.cell(cell.1)?, state.store.confirmed(cell));
            (!old.same(new)).then(|| Mark::Changed { cell, old: old.clone(), new: new.clone() })
        };
        let mark = |entry: &Entry| match &entry.op {
            Op::Add => Some(Mark::Added(entry.row)),
            Op::Remove => rows.of(&state.store, entry.row).map(|_| Mark::Removed(entry.row)),
            Op::Set(edit) => change((entry.row, edit.col)),
        };
        let mut marks: Vec<_> =
            state.edits().filter(|entry| !entry.direct).filter_map(mark).collect();
        let changed: FxHashSet<_> = rows.differences(&state.store).collect();
        if marks.is_empty() {
            // Edits that cancel out may still have set off rules.
            let is_writable =
                |(row, col): &&Cell| state.store.is(*row, |row| !row.table().field(*col).read_only);
            marks.extend(changed.iter().filter(is_writable).filter_map(|cell| change(*cell)));
        }
        for mark in &marks {
            if let Mark::Added(row) = mark {
                state.store.edit_row(*row, |row| row.doubted = true);
            }
        }
        state.journal.revision += 1;
        Self {
            draft: None,
            marks,
            contents: Contents { last, changed },
            cause: Error::cancelled(),
            retries: false,
            is_loose: false,
        }
    }

    fn verdict(&self, state: &State, saved: &Saved) -> Verdict {
        let (rows, mut pro, mut contra) = (saved.rows(), 0, 0);
        for mark in &self.marks {
            let (is_new, is_old) = match mark {
                // Only this draft knew the key.
                Mark::Added(row) if rows.of(&state.store, *row).is_some() => return Verdict::Saved,
                Mark::Added(_) => (false, true),
                Mark::Removed(row) => {
                    (rows.of(&state.store, *row).is_none(), rows.of(&state.store, *row).is_some())
                }
                Mark::Changed { cell, old, new } => {
                    let now = rows.of(&state.store, cell.0).and_then(|row| row.cell(cell.1));
                    (now.is_some_and(|now| now.same(new)), now.is_some_and(|now| now.same(old)))
                }
            };
            (pro, contra) = (pro + usize::from(is_new), contra + usize::from(is_old));
        }
        match (pro, contra) {
            _ if pro == self.marks.len() => Verdict::Saved,
            (0, 1..) if !self.is_loose => Verdict::NotSaved,
            _ => Verdict::Unknown,
        }
    }
}

impl State {
    pub(super) fn enter_doubt(&mut self, doubt: Doubt, cause: Error, retries: bool) {
        let draft = self.open.as_ref().map(|open| open.draft.clone());
        self.lose_draft(false);
        self.saves.doubted = true;
        self.health.losses += u32::from(retries);
        let (retries, is_loose) = (retries && self.health.losses < 4, cause.may_still_run());
        self.doubt = Some(Doubt { draft, cause, retries, is_loose, ..doubt });
    }

    /// The user has discarded the edits, so nobody will find out whether they were saved.
    pub(super) fn drop_doubt(&mut self) {
        if let Some(Doubt { draft, cause, .. }) = self.doubt.take() {
            self.abandoned.extend(draft.map(|draft| (draft, 0)));
            self.saves.end_sending(Err(CommitError::OutcomeUnknown(cause)));
        }
    }

    /// The last commit is known not to have been saved.
    pub(super) fn trust_added_rows(&mut self) {
        for entry in self.journal.entries.iter().filter(|entry| entry.is_add() && !entry.direct) {
            self.store.edit_row(entry.row, |row| row.doubted = false);
        }
        self.journal.revision += 1;
    }
}

impl Engine {
    pub(super) async fn settle_commit(&self) -> Result<()> {
        let draft = self.state().doubt.as_ref().and_then(|doubt| doubt.draft.clone());
        if let Some(draft) = draft {
            let (closed, drafts) = (self.close_draft(&draft).await, self.drafts()?);
            let is_unanswered = |error: &Error| {
                (error.is_transient() && error.status() != Some(500))
                    || matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Unauthorized)
            };
            if let Some(error) = closed.as_ref().err().filter(|error| is_unanswered(error)) {
                return Err(error.clone());
            }
            self.update(|state| {
                let Some(doubt) = &mut state.doubt else { return };
                // The check can go ahead, but the draft may still be there to release.
                if closed.as_ref().is_err_and(|error| error.kind() == ErrorKind::Server) {
                    state.abandoned.push((draft.clone(), 1));
                }
                doubt.draft = None;
                doubt.is_loose &= closed.as_ref().is_err_and(|error| {
                    drafts.fate(&draft.id, error) != Fate::Gone
                        && error.kind() != ErrorKind::NotFound
                });
                // A draft that a commit would have ended was still there.
                if closed.is_ok() && !drafts.outlives_commit() {
                    state.end_doubt(Verdict::NotSaved);
                }
            });
            return Ok(());
        }
        let saved = self.read_saved().await?;
        let contents = self.update(|state| {
            let verdict = state.doubt.as_ref()?.verdict(state, &saved);
            state.end_doubt(verdict)
        });
        if let Some(contents) = contents {
            self.finish_commit(&contents, Vec::new(), false).await;
        }
        Ok(())
    }
}

impl State {
    /// Returns what the commit held, if it was saved.
    fn end_doubt(&mut self, verdict: Verdict) -> Option<Contents> {
        let Doubt { contents, cause, retries, .. } = self.doubt.take()?;
        match verdict {
            Verdict::Saved => return Some(contents),
            Verdict::NotSaved => {
                (self.saves.doubted, self.saves.unknown) = (false, None);
                self.trust_added_rows();
                if retries {
                    self.saves.requeue()
                } else {
                    self.saves.end_sending(Err(cause.into()))
                }
            }
            Verdict::Unknown => self.saves.end_sending(Err(CommitError::OutcomeUnknown(cause))),
        }
        self.eager = true;
        self.mark_roots_stale(Depth::Whole);
        None
    }
}
