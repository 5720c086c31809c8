//! Why something failed, in a form that callers can match on and show.

use std::{fmt, sync::Arc, time::Duration};

use crate::model::prompt::UserPrompt;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The cases of [`Error`] that callers tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request or its reply was lost.
    Network,
    /// No reply came in time.
    Timeout,
    /// The server asked for fewer requests (429).
    Busy,
    /// The user has to sign in: the server refused the token, also after one refresh, or sent a
    /// sign-in page. The request did nothing.
    Unauthorized,
    /// The record or entity set does not exist.
    NotFound,
    /// The server understood and said no. See [`Error::prompts`].
    Refused,
    /// Someone else changed the record.
    Conflict,
    /// The server, or a gateway before it, failed.
    Server,
    /// The reply was malformed, or not what the schema promised.
    BadReply,
    /// The reply went past a stated limit.
    Limit,
    /// A path is outside the graph, or a graph names a field that the schema lacks.
    Path,
    /// A value or key does not fit its field.
    InvalidValue,
    /// The protocol can't do this.
    Unsupported,
    /// The call came at the wrong time, such as a second `begin_workflow`.
    InvalidState,
    /// The work was discarded or replaced, or its page was left.
    Cancelled,
    /// A write may or may not have been saved, and reading could not settle which.
    OutcomeUnknown,
    /// The server did nothing, and wants the user to accept its warnings first. See [`Error::prompts`].
    Unconfirmed,
}

/// A failure, with a message that names its cause. Cheap to clone.
#[derive(Clone, PartialEq)]
pub struct Error(Arc<Details>);

#[derive(Clone, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    status: Option<u16>,
    retry_after: Option<Duration>,
    prompts: Vec<UserPrompt>,
}

impl Error {
    /// Makes an error, as a custom [`Transport`](crate::Transport) or token provider needs to.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::plain(kind, message.into())
    }

    fn plain(kind: ErrorKind, message: String) -> Self {
        Self(Arc::new(Details {
            kind,
            message,
            status: None,
            retry_after: None,
            prompts: Vec::new(),
        }))
    }

    /// Which case this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The HTTP status, if the server answered.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// What the server told the user. Empty unless it refused something.
    pub fn prompts(&self) -> &[UserPrompt] {
        &self.0.prompts
    }

    pub(crate) fn bad_reply(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadReply, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was discarded or its page was left")
    }

    pub(crate) fn with_reply(mut self, status: u16, retry_after: Option<Duration>) -> Self {
        let details = Arc::make_mut(&mut self.0);
        (details.status, details.retry_after) = (Some(status), retry_after);
        self
    }

    pub(crate) fn with_prompts(mut self, prompts: Vec<UserPrompt>) -> Self {
        Arc::make_mut(&mut self.0).prompts = prompts;
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        Arc::make_mut(&mut self.0).kind = kind;
        self
    }

    /// Puts what was being done before the message.
    pub(crate) fn context(mut self, what: &str) -> Self {
        let details = Arc::make_mut(&mut self.0);
        details.message = format!("{what}: {}", details.message);
        self
    }

    /// A garbled reply to a write is worth another try, like a lost one.
    pub(crate) fn retried(self) -> Self {
        if self.is_transient() { self } else { self.with_kind(ErrorKind::Server) }
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    /// Trying again later may work.
    pub(crate) fn is_transient(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind(), Network | Timeout | Busy | Server)
    }

    /// The server may have carried the request out.
    pub(crate) fn leaves_doubt(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind(), Network | Timeout | Server | BadReply | Limit)
    }

    /// The server may yet carry the request out, after later ones.
    pub(crate) fn may_still_run(&self) -> bool {
        self.kind() == ErrorKind::Timeout || self.status() == Some(504)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.0.kind, self.0.message)
    }
}

impl std::error::Error for Error {}

/// Why a commit did not save. In every case the user's edits are kept.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum CommitError {
    /// The server refused the commit or one of its edits. Correct them and commit again.
    Rejected(Vec<UserPrompt>),
    /// Some typed text is not a valid value. The commit was not sent.
    InvalidInput(Vec<UserPrompt>),
    /// Someone else changed the same fields. Resolve the client's conflicts and commit again.
    Conflict,
    /// No workflow is active, so there is nothing to commit.
    NoWorkflow,
    /// The server or the connection failed, and nothing was saved. The DataSets are reloaded.
    Failed(Error),
    /// The commit may or may not have been saved. It is not sent again before that is checked.
    OutcomeUnknown(Error),
    /// The server has these warnings, and saves once the user has accepted them.
    Unconfirmed(Vec<UserPrompt>),
}

impl fmt::Display for CommitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(prompts) | Self::InvalidInput(prompts) | Self::Unconfirmed(prompts) => {
                f.write_str("not saved:")?;
                prompts.iter().try_for_each(|prompt| write!(f, " {}", prompt.text()))
            }
            Self::Conflict => f.write_str("not saved: someone else changed the same fields"),
            Self::NoWorkflow => f.write_str("no workflow is active: call begin_workflow first"),
            Self::Failed(cause) => write!(f, "not saved: {cause}"),
            Self::OutcomeUnknown(cause) => {
                write!(f, "it is not known whether the changes were saved: {cause}")
            }
        }
    }
}

impl std::error::Error for CommitError {}

impl From<Error> for CommitError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<CommitError> for Error {
    fn from(error: CommitError) -> Self {
        let message = error.to_string();
        match error {
            CommitError::Rejected(prompts) => {
                Self::new(ErrorKind::Refused, message).with_prompts(prompts)
            }
            CommitError::InvalidInput(prompts) => {
                Self::new(ErrorKind::InvalidValue, message).with_prompts(prompts)
            }
            CommitError::Unconfirmed(prompts) => {
                Self::new(ErrorKind::Unconfirmed, message).with_prompts(prompts)
            }
            CommitError::Conflict => Self::new(ErrorKind::Conflict, message),
            CommitError::NoWorkflow => Self::new(ErrorKind::InvalidState, message),
            CommitError::Failed(cause) => cause,
            CommitError::OutcomeUnknown(_) => Self::new(ErrorKind::OutcomeUnknown, message),
        }
    }
}
