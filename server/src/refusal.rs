//! Why a request was not carried out. Each protocol words it in its own way.

use axum::http::StatusCode;

use crate::domain::{checks::Prompt, row::RowId};

#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    pub code: &'static str,
    pub message: String,
    /// Empty unless a business rule refused.
    pub prompts: Vec<Prompt>,
    /// In seconds.
    pub retry_after: Option<u64>,
}

impl Refusal {
    pub fn new(status: StatusCode, code: &'static str, message: impl Into<String>) -> Self {
        Self { status, code, message: message.into(), prompts: Vec::new(), retry_after: None }
    }

    pub fn malformed(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "BadRequest", message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, "NotFound", message)
    }

    pub fn no_set(name: &str) -> Self {
        Self::not_found(format!("There is no entity set '{name}'."))
    }

    pub fn no_row((set, key): RowId) -> Self {
        Self::not_found(format!("There is no {} with the key {key}.", set.noun()))
    }

    pub fn wrong_method() -> Self {
        let message = "This address does not take this method.";
        Self::new(StatusCode::METHOD_NOT_ALLOWED, "MethodNotAllowed", message)
    }

    pub fn too_many(message: &str, seconds: u64) -> Self {
        let refusal = Self::new(StatusCode::TOO_MANY_REQUESTS, "TooManyRequests", message);
        Self { retry_after: Some(seconds), ..refusal }
    }

    pub fn rejected(prompts: Vec<Prompt>) -> Self {
        let errors = prompts.iter().filter(|prompt| prompt.is_error());
        let message = errors.map(|prompt| prompt.text.as_str()).collect::<Vec<_>>().join(" ");
        Self { prompts, ..Self::new(StatusCode::BAD_REQUEST, "Rejected", message) }
    }
}

impl From<Prompt> for Refusal {
    fn from(prompt: Prompt) -> Self {
        Self::rejected(vec![prompt])
    }
}
