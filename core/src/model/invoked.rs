//! What came of an action that a record was asked to run.

use super::{operation::OperationResult, prompt::UserPrompt};

/// An action that the server has run.
#[derive(Clone, Debug, PartialEq)]
pub struct Invoked {
    pub(crate) result: Option<OperationResult>,
    pub(crate) prompts: Vec<UserPrompt>,
}

impl Invoked {
    /// What it returned. `None` if it ran in the draft, where it waits for Save like an edit.
    pub fn result(&self) -> Option<&OperationResult> {
        self.result.as_ref()
    }

    /// The notes and warnings of an action on saved data. A draft's are among the page's prompts.
    pub fn prompts(&self) -> &[UserPrompt] {
        &self.prompts
    }
}
