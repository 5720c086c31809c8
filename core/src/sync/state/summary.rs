//! The page's status, as it was last announced.

use super::{conflict::Conflict, offers::RecoveryState};
use crate::error::Error;

/// Where a page's edits stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Nothing was changed.
    #[default]
    Clean,
    /// There are unsaved changes.
    Dirty,
    /// A save is under way.
    Saving,
    /// Everything is saved.
    Saved,
    /// The last save was refused or failed. The edits are kept.
    Rejected,
    /// The server can't be reached, or refuses the token. Edits queue.
    Offline,
    /// Someone else changed the same fields, and the user has to choose.
    Conflict,
    /// It is not known whether the last save went through. The edits are kept.
    Unknown,
}

impl Status {
    /// The value of the `data-status` attribute, such as `"dirty"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Clean => "clean",
            Self::Dirty => "dirty",
            Self::Saving => "saving",
            Self::Saved => "saved",
            Self::Rejected => "rejected",
            Self::Offline => "offline",
            Self::Conflict => "conflict",
            Self::Unknown => "unknown",
        }
    }
}

/// Everything under [`Topic::Status`].
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Summary {
    pub status: Status,
    pub error: Option<Error>,
    pub dirty: bool,
    /// Stands for the set of rows with edits.
    pub edits: (usize, u32),
    pub busy: bool,
    pub active: bool,
    pub draft: Option<String>,
    pub can_undo: bool,
    pub can_redo: bool,
    pub conflicts: Vec<Conflict>,
    pub recovery: RecoveryState,
}
