//! Why a request was refused. Each product has its own status and code for a cause.

use axum::http::StatusCode;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Malformed,
    NotFound,
    WrongMethod,
    /// A value of the wrong type or length, or a missing one.
    Invalid,
    ReadOnly,
    Rule,
    Duplicate,
    InUse,
    Stale,
    TagRequired,
    /// With the seconds until requests are taken again.
    Throttled(u64),
    NotImplemented,
}

impl Cause {
    pub fn standard(self) -> (StatusCode, &'static str) {
        match self {
            Self::Malformed => (StatusCode::BAD_REQUEST, "BadRequest"),
            Self::NotFound => (StatusCode::NOT_FOUND, "NotFound"),
            Self::WrongMethod => (StatusCode::METHOD_NOT_ALLOWED, "MethodNotAllowed"),
            Self::Invalid => (StatusCode::BAD_REQUEST, "InvalidValue"),
            Self::ReadOnly => (StatusCode::BAD_REQUEST, "ReadOnly"),
            Self::Rule => (StatusCode::BAD_REQUEST, "Rejected"),
            Self::Duplicate => (StatusCode::CONFLICT, "DuplicateKey"),
            Self::InUse => (StatusCode::CONFLICT, "InUse"),
            Self::Stale => (StatusCode::PRECONDITION_FAILED, "Conflict"),
            Self::TagRequired => (StatusCode::PRECONDITION_REQUIRED, "ETagRequired"),
            Self::Throttled(_) => (StatusCode::TOO_MANY_REQUESTS, "TooManyRequests"),
            Self::NotImplemented => (StatusCode::NOT_IMPLEMENTED, "NotImplemented"),
        }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault { cause: self, message: message.into(), target: None }
    }
}

#[derive(Debug)]
pub struct Fault {
    cause: Cause,
    message: String,
    target: Option<String>,
}

impl Fault {
    pub fn malformed(message: impl Into<String>) -> Self {
        Cause::Malformed.fault(message)
    }

    pub fn wrong_method() -> Self {
        Cause::WrongMethod.fault("This address does not take this method.")
    }

    /// Puts a step before the target, so that a fault gathers its path on the way out of a body.
    pub fn at(mut self, step: &str) -> Self {
        self.target = match self.target {
            Some(rest) => Some(format!("{step}/{rest}")),
            None => Some(step.into()),
        };
        self
    }

    pub fn cause(&self) -> Cause {
        self.cause
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    pub fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }
}
