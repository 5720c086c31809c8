//! The stored edits that the user can restore.

use crate::store::RootId;

/// Whether edits from an earlier visit can be restored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecoveryState {
    /// There is nothing to restore.
    #[default]
    Nothing,
    /// Unsaved changes to a record on this page were found.
    Offered,
    /// Storage is full or blocked, so edits would not survive a reload.
    Unavailable,
}

#[derive(Default)]
pub(crate) struct Offers {
    /// Slots, oldest first.
    pub slots: Vec<(RootId, String)>,
    pub is_unavailable: bool,
}

impl Offers {
    pub fn state(&self) -> RecoveryState {
        match (self.slots.is_empty(), self.is_unavailable) {
            (false, _) => RecoveryState::Offered,
            (true, true) => RecoveryState::Unavailable,
            (true, false) => RecoveryState::Nothing,
        }
    }

    pub fn withdraw(&mut self, root: RootId) {
        self.slots.retain(|(id, _)| *id != root);
    }
}
