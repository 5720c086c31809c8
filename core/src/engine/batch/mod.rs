//! The journal as the draft: nothing is written before Save, which sends one `$batch`.
//!
//! Save reads the edited records ([`survey`]), works out what differs ([`plan`]), and sends that
//! ([`requests`], [`save`]). After any reply but a plain success it reads them again, and believes
//! what it finds there ([`fate`], [`settle`]) over what the server should have done.

mod census;
mod choices;
mod fate;
mod land;
mod messages;
mod plan;
mod removals;
mod requests;
mod save;
mod sent;
mod settle;
mod survey;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use self::{removals::Removals, sent::Doubted};
use super::{
    context::{Cx, LocalDraft, LocalStep},
    parts::Parts,
};
use crate::{
    draft::Life,
    error::Result,
    http::LocalFuture,
    model::{change::RowData, edit::Op, prompt::RowId, schema::Field},
    protocol::batch::Manners,
};

/// What the service makes of the repeatability headers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Repeats {
    Untried,
    Honoured,
    Refused,
}

pub(super) struct Batcher {
    /// As the app gave them, and as the service's refusals have corrected them.
    manners: Cell<Manners>,
    repeats: Cell<Repeats>,
    /// The last entry that `follow` has taken in.
    followed: Cell<u32>,
    /// The last batch, for as long as any of it may be saved unknown to the journal.
    doubted: RefCell<Option<Doubted>>,
    /// The ETags that this Save's own earlier requests make stale.
    unguarded: RefCell<Vec<(RowId, String)>>,
    removals: RefCell<Removals>,
}

impl Batcher {
    pub fn new(manners: Manners) -> Self {
        let (followed, doubted, unguarded, removals) = Default::default();
        let (manners, repeats) = (Cell::new(manners), Cell::new(Repeats::Untried));
        Self { manners, repeats, followed, doubted, unguarded, removals }
    }

    fn learn(&self, lesson: impl FnOnce(&mut Manners)) {
        let mut manners = self.manners.get();
        lesson(&mut manners);
        self.manners.set(manners);
    }

    fn doubted(&self) -> Option<Doubted> {
        self.doubted.borrow().clone()
    }
}

impl LocalDraft for Batcher {
    fn follow(&self, cx: &Cx, parts: &mut Parts) {
        // Redo would give a row that may be saved a new key, and so make it twice.
        if self.doubted().is_some() && parts.journal.can_redo() {
            parts.journal.forget_redo(&mut parts.store);
        }
        // Once its edits are discarded or undone, a batch has nothing left to tell of.
        let is_past = |(sent, _): &mut Doubted| {
            parts.journal.first_id() > sent.plan.last
                && !matches!(parts.draft.life(), Life::InDoubt { .. })
        };
        self.doubted.borrow_mut().take_if(is_past);
        let last = parts.journal.last_id();
        if self.followed.get() == last {
            return;
        }
        let edits = parts.journal.take_since(self.followed.replace(last));
        for (row, shape, op) in &edits {
            let field = if let Op::Set(col, _) = op { Some(shape.table.field(*col)) } else { None };
            if *op == Op::Remove {
                let is_sure = !parts.saves.is_sending()
                    && parts.saves.unknown().is_none()
                    && self.doubted().is_none();
                self.removals.borrow_mut().note(*row, shape, is_sure, &parts.store);
            }
            // Any edit may answer an error that names no field.
            parts.board.retain_notices(&|prompt| match prompt.source_name.as_str() {
                "" => !prompt.is_error(),
                name => prompt.row.is_some_and(|at| {
                    at != *row || field.as_ref().is_some_and(|it| it.name != name)
                }),
            });
        }
        choices::look_up(cx, edits);
    }

    fn take(self: Rc<Self>, cx: Cx, step: LocalStep) -> LocalFuture<Result<()>> {
        Box::pin(async move {
            match step {
                LocalStep::Rebase => survey::rebase(&self, &cx).await,
                LocalStep::Commit => save::save(&self, &cx).await,
                LocalStep::SettleCommit => settle::settle(&self, &cx).await,
            }
        })
    }

    fn is_in_doubt(&self) -> bool {
        self.doubted.borrow().is_some()
    }

    /// A batch that was late may have landed since it was looked for.
    fn notice(&self, parts: &mut Parts, record: &RowData) {
        if let Some(doubted) = self.doubted() {
            fate::claim_rows(parts, &doubted, &[record]);
        }
    }

    /// An edit may reach the rows above and beneath its own, and seldom a sibling.
    fn is_outdated(
        &self,
        Parts { store, journal, draft, .. }: &Parts,
        row: RowId,
        field: &Field,
    ) -> bool {
        let is_fixed = field.kind.is_navigation() || (field.immutable && store.is_saved(row));
        let (changed, mut above) = (journal.changed_rows(), store.lineage(row));
        draft.is_active()
            && !is_fixed
            && (above.any(|row| changed.contains(&row))
                || (store.has_children(row) && changed.iter().any(|it| store.is_within(*it, row))))
    }
}
