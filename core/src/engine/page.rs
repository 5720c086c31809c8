//! The page itself: how it saves, and whether anybody is looking at it.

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

#[derive(Default)]
pub(super) struct Page {
    saving: Saving,
    is_hidden: bool,
    is_suspended: bool,
    is_closed: bool,
    /// How many calls to `group` are under way.
    groups: u32,
}

impl Page {
    pub fn new(saving: Saving) -> Self {
        Self { saving, ..Self::default() }
    }

    pub fn saving(&self) -> Saving {
        self.saving
    }

    pub fn is_watched(&self) -> bool {
        !(self.is_hidden || self.is_suspended || self.is_closed)
    }

    pub fn is_suspended(&self) -> bool {
        self.is_suspended
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn hide(&mut self, is_hidden: bool) {
        self.is_hidden = is_hidden;
    }

    pub fn suspend(&mut self, is_suspended: bool) {
        self.is_suspended = is_suspended;
    }

    pub fn close(&mut self) {
        self.is_closed = true;
    }

    pub fn is_grouping(&self) -> bool {
        self.groups > 0
    }

    pub fn group(&mut self, starts: bool) {
        self.groups = if starts { self.groups + 1 } else { self.groups.saturating_sub(1) };
    }
}
