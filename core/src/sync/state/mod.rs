//! Everything that the engine knows, in one place.

mod batch;
mod conflict;
mod doubt;
mod feed;
mod offers;
mod root;
mod saves;
mod summary;

use std::rc::Rc;

pub(super) use self::{
    batch::{Batch, Kind, LostCreate},
    doubt::{Contents, Doubt, Mark},
    root::{Root, Tenure},
    saves::Outcome,
    summary::Summary,
};
pub use self::{
    conflict::{Choice, Conflict},
    offers::RecoveryState,
    root::LoadState,
    saves::Committed,
    summary::Status,
};
use self::{feed::FeedState, offers::Offers, saves::Saves};
use super::{
    bell::Waiter,
    journal::{Entry, Journal, Stage},
};
use crate::{
    error::{Error, ErrorKind},
    http::{Request, Response},
    prompt::{RowId, UserPrompt},
    protocol::{Draft, Drafts, options::Depth},
    shape::Shape,
    store::{Layer, Store, Topic},
};

/// How often a step is repeated because its reply could not be read.
const REREADS: u32 = 3;

/// When a page's edits are saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Saving {
    /// The first edit begins a workflow. On a protocol with no drafts, each edit saves at once.
    #[default]
    Auto,
    /// The app calls `begin_workflow`. Until it does, each edit saves at once.
    Manual,
    /// Each edit saves at once, and `begin_workflow` is an error.
    Immediate,
}

/// The draft that the server holds for this page.
pub(super) struct Open {
    pub draft: Draft,
    /// It differs from the saved data.
    pub written: bool,
    /// It took an edit that was not a replay. If it is lost, the next one opens unasked.
    pub fresh: bool,
    /// The screen has been compared with it, or is about to be.
    pub compared: bool,
    /// The records whose versions it has checked.
    pub checked: Vec<RowId>,
}

/// A row that has to be read again.
#[derive(Clone)]
pub(super) struct Stale {
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub depth: Depth,
}

/// How the connection is doing.
#[derive(Default)]
pub(super) struct Health {
    /// Failed steps in a row.
    pub failures: u32,
    /// How many of those met a reply that could not be read.
    pub garbled: u32,
    /// Drafts lost since the page was last at rest.
    pub losses: u32,
    /// Why the page is offline.
    pub trouble: Option<Error>,
    /// Trying again is no use until the user asks.
    pub halted: bool,
    /// Grows to cut a back-off short.
    pub nudges: u32,
}

impl Health {
    /// Whether another try may work. A reply that can't be read may only have been cut short.
    pub fn may_pass(&self, error: &Error) -> bool {
        error.is_transient() || (error.kind() == ErrorKind::BadReply && self.garbled < REREADS)
    }

    pub fn recover(&mut self) {
        (self.failures, self.garbled) = (0, 0);
        // The poll may have stopped the page while a step was under way.
        self.trouble.take_if(|_| !self.halted);
    }
}

#[derive(Default)]
pub(super) struct State {
    pub store: Store,
    pub journal: Journal,
    pub roots: Vec<Root>,
    pub last_root: u32,
    pub stale: Vec<Stale>,

    pub saving: Saving,
    /// A workflow is active. It outlasts any one draft.
    pub active: bool,
    pub open: Option<Open>,
    /// Grows when a draft is given up, which cancels the requests that were made for it.
    pub epoch: u32,
    /// Drafts to release, each with the attempts so far.
    pub abandoned: Vec<(Draft, u8)>,
    /// The journal has to be checked against the saved data before the next draft opens.
    pub needs_rebase: bool,
    /// The next draft should open without waiting for an edit.
    pub eager: bool,
    pub begins: Vec<Waiter<()>>,
    pub errands: Vec<(Request, Waiter<Response>)>,
    pub saves: Saves,
    pub doubt: Option<Doubt>,
    pub lost_create: Option<LostCreate>,
    pub feed: FeedState,
    /// When to look for values that the server computes late.
    pub follow_up_at: Option<u64>,
    /// An edit succeeded, so what was refused before it may pass now.
    pub retry_refused: bool,
    /// The first entry sent since the screen last showed the effects of every write.
    pub burst: u32,
    /// One of the writes since then was an inverse.
    pub undone: bool,

    /// The draft's prompts, as of the last write.
    pub prompts: Vec<UserPrompt>,
    /// Prompts that stand until the next edit is taken: a rejected commit's, or a refused removal's.
    pub notices: Vec<UserPrompt>,
    /// Stored edits that could not be restored. They show until Save or Discard.
    pub lost_edits: Vec<UserPrompt>,
    pub conflicts: Vec<Conflict>,
    pub offers: Offers,
    pub health: Health,

    pub omits_versions: bool,
    pub at_rest: bool,
    pub hidden: bool,
    pub suspended: bool,
    pub closed: bool,
    /// How many calls to `group` are under way.
    pub grouping: u32,
    pub summary: Summary,
    pub shown_prompts: Rc<[UserPrompt]>,
}

impl State {
    pub fn new(saving: Saving, drafts: Option<&dyn Drafts>) -> Self {
        let saving = if drafts.is_some() { saving } else { Saving::Immediate };
        let long_polls = drafts.and_then(Drafts::feed).is_some_and(|feed| feed.long_polls());
        Self { saving, feed: FeedState::new(long_polls), at_rest: true, ..Self::default() }
    }

    /// The entries that still mean something.
    pub fn edits(&self) -> impl Iterator<Item = &Entry> {
        self.journal.entries.iter().filter(|entry| !entry.is_moot(&self.store))
    }

    pub fn has_staged_edits(&self) -> bool {
        self.edits().any(|entry| !entry.direct)
    }

    pub fn is_replaying(&self) -> bool {
        self.journal.entries.iter().any(|entry| entry.stage == Stage::Replay && self.is_due(entry))
    }

    /// The layer that a read inside the draft, if there is one, describes.
    pub fn layer(&self) -> Layer {
        if self.open.as_ref().is_some_and(|open| open.written) {
            Layer::Draft
        } else {
            Layer::Saved
        }
    }

    pub fn mark_stale(&mut self, row: RowId, shape: &Rc<Shape>, depth: Depth) {
        let is_same = |stale: &Stale| stale.row == row && Rc::ptr_eq(&stale.shape, shape);
        match self.stale.iter_mut().find(|stale| is_same(stale)) {
            Some(known) if depth == Depth::Whole => known.depth = depth,
            Some(_) => {}
            None => self.stale.push(Stale { row, shape: shape.clone(), depth }),
        }
    }

    pub fn mark_roots_stale(&mut self, depth: Depth) {
        let loaded: Vec<_> = self.roots.iter().filter_map(Root::loaded).collect();
        for (row, shape) in loaded {
            self.mark_stale(row, &shape, depth);
        }
    }

    /// No change feed is sure to report what the server works out on each read.
    pub fn mark_calculated_stale(&mut self) {
        let loaded: Vec<_> = self.roots.iter().filter_map(Root::loaded).collect();
        for (row, shape) in loaded {
            if shape.lists_calculated() {
                self.mark_stale(row, &shape, Depth::Whole);
            } else if shape.has_calculated() {
                self.mark_stale(row, &shape, Depth::Row);
            }
        }
    }

    /// Follows up on a change, and returns what to announce.
    pub fn settle(&mut self) -> Vec<Topic> {
        // Past a handful of rows, one read of everything is cheaper.
        let incomplete = std::mem::take(&mut self.store.incomplete);
        if incomplete.len() > 5 {
            self.mark_roots_stale(Depth::Whole);
        } else {
            for row in incomplete {
                if let Some(shape) = self.store.row(row).map(|row| row.shape.clone()) {
                    self.mark_stale(row, &shape, Depth::Whole);
                }
            }
        }
        if std::mem::take(&mut self.store.rippled) {
            self.note_ripple();
        }
        self.store.drop_strays();
        self.drop_retired_roots();
        if self.store.has_garbage {
            let entries = self.journal.entries.iter().chain(self.journal.redo.iter().flatten());
            let kept =
                self.roots.iter().filter_map(|root| root.row).chain(entries.map(|entry| entry.row));
            self.store
                .sweep(kept.chain(self.lost_create.as_ref().map(|lost| lost.batch.row)).collect());
        }
        let mut stale = std::mem::take(&mut self.stale);
        stale.retain(|stale| self.store.is_live(stale.row) && !self.store.is_hidden(stale.row));
        self.stale = stale;
        self.summarise();
        std::mem::take(&mut self.store.changed)
    }
}
