//! What a service with stored drafts says of a row, besides its values.

use super::schema::Lock;

/// Whose unsaved changes a record has, on a service that stores drafts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DraftState {
    /// The user's own. Opening the record resumes them.
    Own,
    /// Someone is editing it. The name is empty if the service does not tell.
    Locked(String),
    /// Someone left changes, and no longer holds the lock.
    Unsaved(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marks {
    /// The row was read from a draft.
    pub is_draft: bool,
    /// The `DraftUUID` in its key, if it has one.
    pub uuid: String,
    /// Tells this draft of the record from an earlier or later one. Empty if that was not read.
    pub edition: String,
    pub state: Option<DraftState>,
    pub lock: Option<Lock>,
    /// The JSON of its state messages, if they were read.
    pub messages: Option<String>,
}
