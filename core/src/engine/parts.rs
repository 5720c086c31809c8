//! One of each part, and the few moves that several of them make together.

use std::rc::Rc;

use super::{
    errands::Errands,
    page::{Page, Saving},
};
use crate::{
    board::{self, Board},
    conflict::{Conflicts, Doubt},
    draft::{Draft, Home, Life, Open, Urge},
    error::{CommitError, Error},
    feed::Feed,
    journal::Journal,
    link::Health,
    model::{
        change::RowData,
        prompt::{RowId, UserPrompt},
        shape::{Depth, Shape},
    },
    pace::Pace,
    roots::{Roots, StaleRows},
    saves::Saves,
    store::{Layer, Store},
};

/// It has no state of its own: whatever the engine knows, one of these knows.
pub(super) struct Parts {
    pub page: Page,
    pub roots: Roots,
    pub store: Store,
    pub stale: StaleRows,
    pub journal: Journal,
    pub draft: Draft<Doubt>,
    pub feed: Feed,
    pub conflicts: Conflicts,
    pub saves: Saves,
    pub errands: Errands,
    pub board: Board,
    pub health: Health,
    pub pace: Pace,
}

impl Parts {
    pub fn new(saving: Saving, long_polls: bool, home: Home) -> Self {
        let (roots, store, stale, conflicts, saves, errands, board, health, pace) =
            Default::default();
        let (page, draft, feed) = (Page::new(saving), Draft::new(home), Feed::new(long_polls));
        let journal = Journal::new(home == Home::Database);
        Self {
            page,
            roots,
            store,
            stale,
            journal,
            draft,
            feed,
            conflicts,
            saves,
            errands,
            board,
            health,
            pace,
        }
    }

    /// Whether the next write saves at once.
    pub fn is_saving(&self) -> bool {
        self.journal.next_write().is_some_and(|(_, saves)| saves)
    }

    /// The page is closed, and nothing that the user asked to save is still on its way.
    pub fn is_over(&self) -> bool {
        self.page.is_closed()
            && (self.health.is_halted()
                || !(self.saves.is_committing() || self.is_saving() || self.is_storing()))
    }

    /// Whether a draft that outlives the page has yet to take an edit or an Undo, or to be discarded.
    fn is_storing(&self) -> bool {
        let lacks_edits =
            self.journal.next_write().is_some() && !self.journal.changed_rows().is_empty();
        let lacks_undo = self.draft.open().and_then(Open::unwinding).is_some();
        self.draft.is_stored()
            && !self.page.is_suspended()
            && (lacks_edits || lacks_undo || self.draft.next_release().is_some())
    }

    /// Whether the edits are in a commit, or may be.
    pub fn is_committing(&self) -> bool {
        self.saves.is_committing() || matches!(self.draft.life(), Life::InDoubt { .. })
    }

    /// Whether changes arrive unasked.
    pub fn polls(&self) -> bool {
        self.feed.long_polls() && self.page.is_watched() && !self.health.is_halted()
    }

    /// The layer that a read inside the draft, if there is one, describes.
    pub fn layer(&self) -> Layer {
        if self.draft.open().is_some_and(Open::is_written) { Layer::Draft } else { Layer::Saved }
    }

    pub fn reload(&mut self) {
        self.stale.mark_roots(&self.roots, &|_, _| Some(Depth::Whole));
    }

    /// No change feed is sure to report what the server works out on each read.
    pub fn reload_calculated(&mut self) {
        self.stale.mark_roots(&self.roots, &|_, shape| match shape.lists_calculated() {
            true => Some(Depth::Whole),
            false => shape.has_calculated().then_some(Depth::Row),
        });
    }

    pub fn take_read(
        &mut self,
        row: RowId,
        shape: &Rc<Shape>,
        data: RowData,
        depth: Depth,
        layer: Layer,
    ) {
        let is_whole = depth == Depth::Whole;
        if is_whole && layer == Layer::Saved && self.page.saving() != Saving::Immediate {
            for root in self.roots.loaded() {
                if root.row == row && Rc::ptr_eq(&root.shape, shape) {
                    self.roots.set_print(root.id, Some(data.fingerprint()));
                }
            }
        }
        self.store.apply_to(row, shape, data, layer);
        self.store.revise_pages();
        self.feed.hear(&|id| id == row || (is_whole && self.store.is_within(id, row)));
        // What a full read leaves out, another would too.
        self.store.take_incomplete();
    }

    /// Gives the draft up, and readies the journal for the next one.
    pub fn lose_draft(&mut self, urge: Urge, release: bool) {
        if !self.draft.lose(urge, release, true) {
            return;
        }
        self.forget_draft();
        if !self.journal.has_staged() {
            self.draft.lose(urge, release, false);
            self.board.set_draft(Vec::new());
        }
        match self.draft.life() {
            Life::Lost(Urge::OnDemand) => self.stale.clear(),
            _ => self.reload(),
        }
    }

    /// Tells the other parts that the draft has ended.
    pub fn forget_draft(&mut self) {
        self.journal.start_over(&mut self.store);
        self.feed.reset();
        // Its lock is all that kept others from those rows.
        if self.draft.is_stored() {
            self.store.forget_drafted();
        }
    }

    /// Moves to a new draft now.
    pub fn rebuild(&mut self) {
        self.lose_draft(Urge::Now, true);
    }

    /// Why the server did not take edits that still stand.
    pub fn refusals(&self) -> Vec<UserPrompt> {
        let mut all = Vec::new();
        self.journal.refusals(&self.store).for_each(|(prompts, _)| all.extend_from_slice(prompts));
        all.retain(|prompt| !board::is_met(prompt, &self.store));
        all
    }

    pub fn invalid_input(&self) -> Option<CommitError> {
        let prompts = board::invalid_input(false, &self.store);
        (!prompts.is_empty()).then_some(CommitError::InvalidInput(prompts))
    }

    /// Why the edits can't be saved as they stand, once the outbox is drained.
    pub fn obstacle(&mut self) -> Option<CommitError> {
        self.journal.demand(&board::required, &mut self.store);
        let refusals = self.refusals();
        match self.invalid_input() {
            Some(invalid) => Some(invalid),
            None if !self.conflicts.open(&self.store).is_empty() => Some(CommitError::Conflict),
            None if !refusals.is_empty() => Some(CommitError::Rejected(refusals)),
            None if self.journal.is_unsure(&self.store) => {
                self.saves.unknown().cloned().map(CommitError::OutcomeUnknown)
            }
            None => None,
        }
    }

    /// Brings the parts' indexes up to date with each other, after any change.
    pub fn tidy(&mut self) {
        if self.store.has_pages() && self.store.has_spare_rows() {
            let prompted = self.board.place_again(&self.store);
            self.store.shed([self.journal.rows(), prompted].concat());
        }
        self.store.tidy(&|| [self.roots.rows(), self.journal.rows()].concat());
        if self.store.has_pages()
            && let Some(error) = self.store.check_wishes()
        {
            let error = error.context("The rows could not be read");
            self.board.set_notices(vec![UserPrompt::error(error.message())]);
        }
        self.stale.tidy(&self.roots, &mut self.store);
        self.journal.tidy(&self.store);
        self.conflicts.retain(&|cell| self.journal.is_edited(cell));
    }

    /// Tells whoever waits. Edits keep trying, unless the page is halted.
    pub fn give_up(&mut self, error: &Error) {
        self.draft.give_up(Err(error.clone()), self.journal.has_staged());
        self.errands.fail(error);
        self.saves.fail(error, matches!(self.draft.life(), Life::InDoubt { .. }));
        while let Some(due) = self.roots.next_due() {
            self.roots.end_load(due.id, Err(error.clone()), &mut self.store);
        }
        if self.health.is_halted() {
            if !self.page.is_closed() && !self.journal.is_empty() {
                self.journal.fail_calls(&|_, _| true, error, &mut self.store);
                if self.journal.is_empty() {
                    self.rebuild();
                }
            }
            // What a stored draft's page leaves unsent has not failed: the next page may restore it.
            let is_left = self.page.is_closed() && self.draft.is_stored();
            self.journal.answer_all(Err(if is_left { Error::cancelled() } else { error.clone() }));
        }
    }
}
