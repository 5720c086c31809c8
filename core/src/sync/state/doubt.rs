//! A commit whose outcome is not known yet.

use rustc_hash::FxHashSet;

use crate::{error::Error, prompt::RowId, protocol::Draft, store::Cell, value::Value};

/// What a commit holds.
#[derive(Default)]
pub(crate) struct Contents {
    /// The journal's last entry.
    pub last: u32,
    /// The cells of saved rows that it changes, by an edit or by a rule.
    pub changed: FxHashSet<Cell>,
}

/// A difference that the commit makes to the saved data.
pub(crate) enum Mark {
    Added(RowId),
    Removed(RowId),
    Changed { cell: Cell, old: Value, new: Value },
}

pub(crate) struct Doubt {
    /// The draft, until it is closed. Closing it first means that the commit can't land after the check.
    pub draft: Option<Draft>,
    pub marks: Vec<Mark>,
    pub contents: Contents,
    pub cause: Error,
    /// The draft had expired, which the user need not hear of.
    pub retries: bool,
    /// The commit may land after the check.
    pub is_loose: bool,
}
