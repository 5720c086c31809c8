//! What a page reads of its workflow as a whole.

use std::rc::Rc;

use super::Engine;
use crate::{
    conflict::Conflict,
    engine::{locate::Handle, page::Saving, summary::Status},
    error::Error,
    journal::RecoveryState,
    model::prompt::UserPrompt,
    store::Topic,
};

impl Engine {
    /// Where the edits stand.
    pub fn status(&self) -> Status {
        self.0.summary().status
    }

    /// The cause of an offline or unknown status, or of a save that failed with no prompts.
    pub fn error(&self) -> Option<Error> {
        self.0.summary().error.clone()
    }

    /// Whether there are unsaved changes, typed text included.
    pub fn is_dirty(&self) -> bool {
        self.0.summary().dirty
    }

    /// Whether a record, or a row that it leads to, has unsaved changes.
    pub fn is_record_dirty(&self, handle: Handle) -> bool {
        let (true, Some(row)) = (self.is_dirty(), self.row_id(handle)) else { return false };
        let parts = self.0.parts();
        let (rows, typed) =
            (parts.store.reach(vec![row]), parts.store.typed_changes().map(|cell| cell.0));
        parts.journal.changed_rows().iter().copied().chain(typed).any(|row| rows.contains(&row))
    }

    /// Whether anything is being sent or read, the long poll aside.
    pub fn is_busy(&self) -> bool {
        self.0.summary().busy
    }

    /// Whether edits wait for a commit, rather than saving at once.
    pub fn stages_edits(&self) -> bool {
        self.0.summary().active || self.0.parts().page.saving() == Saving::Auto
    }

    /// The server's id for the current draft.
    pub fn workflow_id(&self) -> Option<String> {
        self.0.summary().draft.clone()
    }

    /// Whether a draft that outlives the page has every edit, so that leaving loses nothing.
    pub fn is_kept(&self) -> bool {
        self.0.summary().is_kept
    }

    /// Whether the last Save waits for the user to accept the server's warnings.
    pub fn awaits_confirmation(&self) -> bool {
        self.0.summary().is_unconfirmed
    }

    /// How many edits wait to be sent, after a long paste or in a replay. It is 0 while they are few.
    pub fn backlog(&self) -> usize {
        self.0.summary().backlog
    }

    /// Whether there is an edit to undo.
    pub fn can_undo(&self) -> bool {
        self.0.summary().can_undo
    }

    /// Whether there is an undone edit to make again.
    pub fn can_redo(&self) -> bool {
        self.0.summary().can_redo
    }

    /// The conflicts that wait for the user's choice.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.0.summary().conflicts.clone()
    }

    /// Whether stored edits are on offer.
    pub fn recovery(&self) -> RecoveryState {
        self.0.summary().recovery
    }

    /// Every prompt: invalid input, refused edits and the server's own.
    pub fn prompts(&self) -> Rc<[UserPrompt]> {
        self.0.track(Topic::Prompts);
        self.0.parts().board.shown()
    }
}
