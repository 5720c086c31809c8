//! Errors, prompts, statuses and conflicts.

use super::*;

mod choice {
    use super::*;

    fn variants(this: Choice) -> Choice {
        match this {
            Choice::Mine => Choice::Mine,
            Choice::Theirs => Choice::Theirs,
            later => later,
        }
    }

    fn traits()
    where
        Choice: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq,
    {
    }
}

mod commit_error {
    use super::*;

    fn variants(this: CommitError) -> CommitError {
        match this {
            CommitError::Rejected(a) => CommitError::Rejected(identity::<Vec<UserPrompt>>(a)),
            CommitError::InvalidInput(a) => {
                CommitError::InvalidInput(identity::<Vec<UserPrompt>>(a))
            }
            CommitError::Conflict => CommitError::Conflict,
            CommitError::NoWorkflow => CommitError::NoWorkflow,
            CommitError::Failed(a) => CommitError::Failed(identity::<Error>(a)),
            CommitError::OutcomeUnknown(a) => CommitError::OutcomeUnknown(identity::<Error>(a)),
            later => later,
        }
    }

    fn traits()
    where
        CommitError: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + PartialEq
            + Display
            + std::error::Error
            + From<Error>,
        Error: From<CommitError>,
    {
    }
}

mod committed {
    use super::*;

    fn prompts(this: &Committed) -> &[UserPrompt] {
        Committed::prompts(this)
    }

    fn traits()
    where
        Committed:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq,
    {
    }
}

mod conflict {
    use super::*;

    fn row(this: &Conflict) -> RowId {
        Conflict::row(this)
    }

    fn field(this: &Conflict) -> &Field {
        Conflict::field(this)
    }

    fn mine(this: &Conflict) -> &Value {
        Conflict::mine(this)
    }

    fn theirs(this: &Conflict) -> &Value {
        Conflict::theirs(this)
    }

    fn traits()
    where
        Conflict: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq,
    {
    }
}

mod error {
    use super::*;

    fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message)
    }

    fn kind(this: &Error) -> ErrorKind {
        Error::kind(this)
    }

    fn status(this: &Error) -> Option<u16> {
        Error::status(this)
    }

    fn prompts(this: &Error) -> &[UserPrompt] {
        Error::prompts(this)
    }

    fn traits()
    where
        Error: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + PartialEq
            + Display
            + Debug
            + std::error::Error,
    {
    }
}

mod error_kind {
    use super::*;

    fn variants(this: ErrorKind) -> ErrorKind {
        match this {
            ErrorKind::Network => ErrorKind::Network,
            ErrorKind::Timeout => ErrorKind::Timeout,
            ErrorKind::Busy => ErrorKind::Busy,
            ErrorKind::Unauthorized => ErrorKind::Unauthorized,
            ErrorKind::NotFound => ErrorKind::NotFound,
            ErrorKind::Refused => ErrorKind::Refused,
            ErrorKind::Conflict => ErrorKind::Conflict,
            ErrorKind::Server => ErrorKind::Server,
            ErrorKind::BadReply => ErrorKind::BadReply,
            ErrorKind::Limit => ErrorKind::Limit,
            ErrorKind::Path => ErrorKind::Path,
            ErrorKind::InvalidValue => ErrorKind::InvalidValue,
            ErrorKind::Unsupported => ErrorKind::Unsupported,
            ErrorKind::InvalidState => ErrorKind::InvalidState,
            ErrorKind::Cancelled => ErrorKind::Cancelled,
            ErrorKind::OutcomeUnknown => ErrorKind::OutcomeUnknown,
            later => later,
        }
    }

    fn traits()
    where
        ErrorKind: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + Hash,
    {
    }
}

mod load_state {
    use super::*;

    fn variants(this: LoadState) -> LoadState {
        match this {
            LoadState::Empty => LoadState::Empty,
            LoadState::Loading => LoadState::Loading,
            LoadState::Ready => LoadState::Ready,
            LoadState::Failed(a) => LoadState::Failed(identity::<Error>(a)),
            later => later,
        }
    }

    fn traits()
    where
        LoadState:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq,
    {
    }
}

mod prompt_level {
    use super::*;

    fn variants(this: PromptLevel) -> PromptLevel {
        match this {
            PromptLevel::Error => PromptLevel::Error,
            PromptLevel::Warning => PromptLevel::Warning,
            PromptLevel::Info => PromptLevel::Info,
        }
    }

    fn as_str(this: PromptLevel) -> &'static str {
        PromptLevel::as_str(this)
    }

    fn traits()
    where
        PromptLevel: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + Hash,
    {
    }
}

mod recovery_state {
    use super::*;

    fn variants(this: RecoveryState) -> RecoveryState {
        match this {
            RecoveryState::Nothing => RecoveryState::Nothing,
            RecoveryState::Offered => RecoveryState::Offered,
            RecoveryState::Unavailable => RecoveryState::Unavailable,
            later => later,
        }
    }

    fn traits()
    where
        RecoveryState: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

mod row_id {
    use super::*;

    fn traits()
    where
        RowId: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + Hash,
    {
    }
}

mod saving {
    use super::*;

    fn variants(this: Saving) -> Saving {
        match this {
            Saving::Auto => Saving::Auto,
            Saving::Manual => Saving::Manual,
            Saving::Immediate => Saving::Immediate,
            later => later,
        }
    }

    fn traits()
    where
        Saving: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

mod status {
    use super::*;

    fn variants(this: Status) -> Status {
        match this {
            Status::Clean => Status::Clean,
            Status::Dirty => Status::Dirty,
            Status::Saving => Status::Saving,
            Status::Saved => Status::Saved,
            Status::Rejected => Status::Rejected,
            Status::Offline => Status::Offline,
            Status::Conflict => Status::Conflict,
            Status::Unknown => Status::Unknown,
            later => later,
        }
    }

    fn as_str(this: Status) -> &'static str {
        Status::as_str(this)
    }

    fn traits()
    where
        Status: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq
            + Hash,
    {
    }
}

mod token_request {
    use super::*;

    fn variants(this: TokenRequest) -> TokenRequest {
        match this {
            TokenRequest::Current => TokenRequest::Current,
            TokenRequest::Refresh => TokenRequest::Refresh,
            later => later,
        }
    }

    fn traits()
    where
        TokenRequest: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq,
    {
    }
}

mod user_prompt {
    use super::*;

    fn new(level: PromptLevel, text: impl Into<String>) -> UserPrompt {
        UserPrompt::new(level, text)
    }

    fn with_source_name(this: UserPrompt, name: impl Into<String>) -> UserPrompt {
        UserPrompt::with_source_name(this, name)
    }

    fn level(this: &UserPrompt) -> PromptLevel {
        UserPrompt::level(this)
    }

    fn text(this: &UserPrompt) -> &str {
        UserPrompt::text(this)
    }

    fn kind(this: &UserPrompt) -> &str {
        UserPrompt::kind(this)
    }

    fn details(this: &UserPrompt) -> &str {
        UserPrompt::details(this)
    }

    fn entity(this: &UserPrompt) -> Option<&str> {
        UserPrompt::entity(this)
    }

    fn source_name(this: &UserPrompt) -> &str {
        UserPrompt::source_name(this)
    }

    fn row(this: &UserPrompt) -> Option<RowId> {
        UserPrompt::row(this)
    }

    fn traits()
    where
        UserPrompt: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + PartialEq
            + Eq
            + Hash,
    {
    }
}
