//! Sends a commit once the outbox is drained and nobody else's change is in the way.

use super::{
    Engine,
    draft::Via,
    journal::{Entry, Op, Stage},
    state::{Committed, Contents, Doubt, Kind, State},
};
use crate::{
    error::{CommitError, Error, ErrorKind, Result},
    prompt::UserPrompt,
    protocol::options::Depth,
    store::{Cell, Layer},
};

/// How often one Save builds the draft again because others keep saving.
const REBASES: u8 = 3;

impl State {
    fn promote(&mut self, Contents { last, changed }: &Contents) {
        // Input made since rests on what this commit saved. Other cells may hold a change that it hides.
        let later =
            self.journal.entries.iter().filter(|entry| entry.id > *last).filter_map(Entry::cell);
        let is_own = |cell: &Cell| {
            changed.contains(cell) || self.store.is(cell.0, |row| row.added && row.live)
        };
        let later = later.chain(self.store.typed.iter().map(|(cell, _)| *cell)).filter(is_own);
        for cell in later.collect::<Vec<_>>() {
            self.set_base(cell, self.store.confirmed(cell).clone());
        }
        let saved =
            self.journal.remove(&mut self.store, &|entry, _| !entry.direct && entry.id <= *last);
        for entry in &saved {
            match entry.op {
                Op::Add if !entry.is_moot(&self.store) || entry.stage != Stage::Queued => {
                    self.keep(entry.row, Kind::Create)
                }
                Op::Remove => self.keep(entry.row, Kind::Delete),
                _ => {}
            }
        }
        for undone in std::mem::take(&mut self.journal.redo)
            .into_iter()
            .flatten()
            .filter(|entry| entry.is_add())
        {
            self.store.detach(undone.row);
        }
        self.store.promote();
        self.roots.iter_mut().for_each(|root| root.print = None);
        self.notices.clear();
        self.lost_edits.clear();
        self.prompts.clear();
        (self.saves.doubted, self.saves.unknown, self.needs_rebase, self.eager) =
            (false, None, false, false);
        (self.follow_up_at, self.undone) = (None, false);
    }
}

impl Engine {
    /// Returns whether the commit can go ahead.
    fn is_clear(&self) -> bool {
        self.update(|state| {
            match state.obstacle() {
                Some(obstacle) => state.saves.end_queued(Err(obstacle)),
                None if state.open.is_some() => return true,
                None => {
                    state.promote(&Contents { last: state.journal.last_id, ..Contents::default() });
                    state.mark_roots_stale(Depth::Whole);
                    state.saves.end_queued(Ok(Committed::default()));
                }
            }
            false
        })
    }

    pub(super) async fn commit_now(&self) -> Result<()> {
        if !self.is_clear() {
            return Ok(());
        }
        let (drafts, last) = (self.drafts()?, self.state().journal.last_id);
        if self.state().saves.rejected_up_to == Some(last) {
            // The draft may rest on a version that changed where the page can't see it.
            self.update(State::rebuild);
            return Ok(());
        }
        if self.state().undone && self.state().feed.awaits_echo() {
            // Only the draft can tell whether an Undo set off a rule, and so has to be replayed.
            self.update(|state| {
                state.feed.hear(|_| true);
                state.mark_roots_stale(Depth::Whole);
            });
            return Ok(());
        }
        let _hold = self.hold_poll();
        let saved = self.read_saved().await?;
        if self.state().journal.last_id != last
            || self.state().saves.queued.is_empty()
            || !self.is_clear()
        {
            return Ok(());
        }
        let doubt = self.update(|state| {
            if !state.has_moved(&saved) {
                // The draft is current, but an edit may have been made on an older screen.
                state.find_conflicts(&saved.rows());
                if state.open_conflicts().next().is_some() {
                    state.saves.end_queued(Err(CommitError::Conflict));
                    return None;
                }
                state.saves.sending = Some((std::mem::take(&mut state.saves.queued), last));
                return Some(Doubt::new(state, &saved, last));
            }
            state.rebuild();
            state.rebase(&saved);
            state.saves.rebases += 1;
            if state.saves.rebases > REBASES {
                let error =
                    Error::new(ErrorKind::Conflict, "others keep changing this record; save again");
                state.saves.end_queued(Err(error.into()));
            }
            None
        });
        let Some(doubt) = doubt else { return Ok(()) };
        drop(saved);

        let (mut request, epoch) = (drafts.commit_request(), self.state().epoch);
        self.stamp(&mut request);
        let verdict =
            self.ask(Via::Direct, request).await.and_then(|reply| drafts.read_committed(&reply));
        let is_discarded = self.state().epoch != epoch
            && !self.state().journal.entries.iter().any(|entry| entry.id <= last);
        let error = match verdict {
            Ok(prompts) => {
                self.finish_commit(&doubt.contents, prompts, drafts.outlives_commit()).await;
                return Ok(());
            }
            Err(error) if is_discarded => {
                let outcome = if error.leaves_doubt() {
                    CommitError::OutcomeUnknown(error)
                } else {
                    error.into()
                };
                self.update(|state| {
                    state.saves.end_sending(Err(outcome));
                    state.saves.discard_outcome();
                });
                return Ok(());
            }
            Err(error) if matches!(error.kind(), ErrorKind::Busy | ErrorKind::Unauthorized) => {
                self.update(|state| state.saves.requeue());
                return Err(error);
            }
            Err(error) => error,
        };
        // Even a draft that is gone leaves doubt: a browser resends a request whose connection broke.
        let is_gone = error.status().is_some() && self.is_gone(&error).await.unwrap_or(true);
        self.update(|state| {
            if is_gone || error.leaves_doubt() {
                return state.enter_doubt(doubt, error, is_gone);
            }
            state.trust_added_rows();
            if error.prompts().is_empty() {
                state.mark_roots_stale(Depth::Whole);
                return state.saves.end_sending(Err(error.into()));
            }
            state.notices =
                error.prompts().iter().map(|prompt| state.place(prompt.clone())).collect();
            state.prompts.clear();
            let is_general =
                |prompt: &UserPrompt| prompt.is_error() && prompt.source_name.is_empty();
            state.saves.rejected_up_to = state.notices.iter().any(is_general).then_some(last);
            state.saves.end_sending(Err(CommitError::Rejected(state.notices.clone())));
        });
        Ok(())
    }

    /// Promotes the journal and shows what was saved, before any later edit goes out.
    pub(super) async fn finish_commit(
        &self,
        contents: &Contents,
        prompts: Vec<UserPrompt>,
        keeps_draft: bool,
    ) {
        let (roots, prompts) = self.update(|state| {
            state.promote(contents);
            match &mut state.open {
                Some(open) if keeps_draft => (open.written, open.fresh) = (false, false),
                _ => {
                    (state.open, state.epoch) = (None, state.epoch + 1);
                    state.feed.reset();
                }
            }
            state.stale.clear();
            state.prompts = prompts.into_iter().map(|prompt| state.place(prompt)).collect();
            let saved =
                state.roots.iter().filter_map(|root| root.loaded()).filter(|_| !state.closed);
            let saved = saved.filter(|(row, _)| state.store.is(*row, |row| !row.added));
            let roots: Vec<_> = saved
                .filter_map(|(row, shape)| Some((row, shape, state.store.key(row)?)))
                .collect();
            (roots, state.prompts.clone())
        });
        for (row, shape, key) in roots {
            let read = self.read_record(Via::Saved, &shape, &key, Depth::Whole).await;
            self.update(|state| match read {
                Ok(data) => state.take_read(row, &shape, data, Depth::Whole, Layer::Saved),
                Err(_) => state.mark_stale(row, &shape, Depth::Whole),
            });
        }
        self.update(|state| state.saves.end_sending(Ok(Committed { prompts })));
    }
}
