//! How a saga ended.

use std::{error::Error, fmt};

use super::{History, SagaError, Step};

/// The outcome and the complete history of a saga that has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the saga may have failed"]
pub struct Report<T, E> {
    pub(super) outcome: Outcome<T, E>,
    pub(super) history: History,
}

impl<T, E> Report<T, E> {
    /// How it ended.
    pub fn outcome(&self) -> &Outcome<T, E> {
        &self.outcome
    }

    /// How it ended, by value.
    pub fn into_outcome(self) -> Outcome<T, E> {
        self.outcome
    }

    /// Every step that started, including any that failed.
    pub fn history(&self) -> &History {
        &self.history
    }
}

/// How a saga ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome<T, E> {
    /// The program returned this result.
    Done(T),
    /// The program or the user stopped it. Nothing was undone.
    Cancelled,
    /// The program returned an error, or a cancel was refused.
    Failed(Failure<E>),
}

/// The error that ended a saga, and what went wrong in putting things right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure<E> {
    pub(super) error: SagaError<E>,
    pub(super) undo_errors: Vec<UndoError<E>>,
    pub(super) undo_refused: bool,
}

impl<E> Failure<E> {
    /// The original error. It is never [`SagaError::Cancelled`].
    pub fn error(&self) -> &SagaError<E> {
        &self.error
    }

    /// The original error, by value.
    pub fn into_error(self) -> SagaError<E> {
        self.error
    }

    /// The undos that failed, newest step first.
    pub fn undo_errors(&self) -> &[UndoError<E>] {
        &self.undo_errors
    }

    /// Whether [`Runner::undo_if`](super::Runner::undo_if) or
    /// [`Saga::refuse_cancel`](super::Saga::refuse_cancel) ruled out the undo.
    pub fn is_undo_refused(&self) -> bool {
        self.undo_refused
    }
}

impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)?;
        self.undo_errors.iter().try_for_each(|error| write!(f, "; {error}"))
    }
}

impl<E: fmt::Debug + fmt::Display> Error for Failure<E> {}

/// An undo that failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UndoError<E> {
    pub(super) step: Step,
    pub(super) error: E,
}

impl<E> UndoError<E> {
    /// The step that was to be undone.
    pub fn step(&self) -> &Step {
        &self.step
    }

    /// What its undo returned.
    pub fn error(&self) -> &E {
        &self.error
    }
}

impl<E: fmt::Display> fmt::Display for UndoError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.step.is_outcome_unknown() { "may not have been" } else { "was not" };
        write!(f, "\"{}\" {verb} undone: {}", self.step.name(), self.error)
    }
}

impl<E: fmt::Debug + fmt::Display> Error for UndoError<E> {}
