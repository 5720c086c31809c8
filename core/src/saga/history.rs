//! What has happened so far, free of the saga's types so that one view can show any saga.

use std::{sync::Arc, time::Duration};

/// A snapshot of every step that has started. Cloning it is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct History(pub(super) Arc<Vec<Step>>);

impl History {
    /// The steps, newest first. Parallel steps are ordered by their start.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Step> + ExactSizeIterator {
        self.0.iter().rev()
    }

    /// The step with this [`Step::index`].
    pub fn get(&self, index: usize) -> Option<&Step> {
        self.0.get(index)
    }

    /// Whether a step of this name is done and not undone.
    pub fn is_done(&self, name: &str) -> bool {
        self.steps().any(|step| step.name() == name && step.status == Some(StepStatus::RunDone))
    }
}

/// One query or command in a [`History`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(super) index: usize,
    pub(super) name: Arc<str>,
    pub(super) kind: StepKind,
    pub(super) status: Option<StepStatus>,
    pub(super) undoing: bool,
    pub(super) error: Option<Arc<str>>,
    pub(super) outcome_unknown: bool,
    pub(super) duration: Option<Duration>,
    pub(super) undo_duration: Option<Duration>,
}

impl Step {
    /// How many steps started before this one. It never changes, so a view can key on it.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name of the query or command.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether and how it can be undone.
    pub fn kind(&self) -> StepKind {
        self.kind
    }

    /// How it stands: `None` while it runs, and still `RunDone` while its undo runs. In a
    /// [`Report`](super::Report) every step has a status.
    pub fn status(&self) -> Option<StepStatus> {
        self.status
    }

    /// Whether its undo is running.
    pub fn is_undoing(&self) -> bool {
        self.undoing
    }

    /// The text of the error, if it is `RunFailed` or `UndoFailed`.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// Whether the run or undo that failed may have taken effect all the same, so that someone has
    /// to check. See [`Command::outcome_unknown_if`](super::Command::outcome_unknown_if).
    pub fn is_outcome_unknown(&self) -> bool {
        self.outcome_unknown
    }

    /// How long it ran, once it has ended.
    pub fn duration(&self) -> Option<Duration> {
        self.duration
    }

    /// How long its undo ran, once that has ended.
    pub fn undo_duration(&self) -> Option<Duration> {
        self.undo_duration
    }
}

/// Whether and how a step can be undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// It only reads.
    Query,
    /// Its undo leaves no trace of it.
    Reversible,
    /// Its undo makes up for it.
    Compensatable,
    /// It stays done.
    NotUndoable,
}

/// How a step's run, or else its undo, ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepStatus {
    /// It succeeded and has not been undone.
    RunDone,
    /// It failed, so it is not undone.
    RunFailed,
    /// It succeeded and was undone.
    UndoDone,
    /// It succeeded, and its undo failed.
    UndoFailed,
}
