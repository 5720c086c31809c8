//! Messages from the server's rules, or from input checks, to the user.

/// How serious a prompt is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PromptLevel {
    /// Stops a commit.
    Error,
    /// Worth a look; does not stop a commit.
    Warning,
    /// For information.
    Info,
}

impl PromptLevel {
    /// `"error"`, `"warning"` or `"info"`, as in the `data-prompt` attribute.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        }
    }
}

/// Names a row for as long as its page lives, before it has a key and across replays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId(pub(crate) u32);

/// One message to the user, about a field, a record or the whole workflow.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UserPrompt {
    pub(crate) level: PromptLevel,
    pub(crate) text: String,
    pub(crate) kind: String,
    pub(crate) details: String,
    pub(crate) entity: Option<String>,
    pub(crate) source_name: String,
    pub(crate) row: Option<RowId>,
}

impl UserPrompt {
    /// A prompt about the whole workflow.
    pub fn new(level: PromptLevel, text: impl Into<String>) -> Self {
        let (kind, details, source_name) = Default::default();
        Self { level, text: text.into(), kind, details, entity: None, source_name, row: None }
    }

    /// Names the field that the prompt is about.
    #[must_use]
    pub fn with_source_name(mut self, name: impl Into<String>) -> Self {
        self.source_name = name.into();
        self
    }

    pub(crate) fn error(text: &str) -> Self {
        Self::new(PromptLevel::Error, text)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.level == PromptLevel::Error
    }

    /// How serious it is.
    pub fn level(&self) -> PromptLevel {
        self.level
    }

    /// The message. It is plain text, never markup.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The server's code for this kind of message, or empty.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// A longer explanation, or empty.
    pub fn details(&self) -> &str {
        &self.details
    }

    /// The key of the record that it is about. `None` for the whole workflow, or a row with no key yet.
    pub fn entity(&self) -> Option<&str> {
        self.entity.as_deref()
    }

    /// The field that it is about, or empty.
    pub fn source_name(&self) -> &str {
        &self.source_name
    }

    /// The row that it is about, if the page has that row.
    pub fn row(&self) -> Option<RowId> {
        self.row
    }
}
