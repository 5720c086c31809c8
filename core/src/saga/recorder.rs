//! The one place where the history changes and observers hear of it.

use std::{cell::RefCell, fmt::Display, sync::Arc, time::Duration};

use super::{
    History, Step, StepKind, StepStatus,
    command::{Fault, Work},
};

/// What [`Runner::observe`](super::Runner::observe) reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StepEvent {
    kind: StepEventKind,
    step: Step,
    history: History,
}

impl StepEvent {
    /// What happened.
    pub fn kind(&self) -> StepEventKind {
        self.kind
    }

    /// The step as it now stands, with its outcome and duration if it has ended.
    pub fn step(&self) -> &Step {
        &self.step
    }

    /// The whole history as it now stands.
    pub fn history(&self) -> &History {
        &self.history
    }
}

/// What happened to a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepEventKind {
    /// It started.
    RunStarted,
    /// It succeeded or failed.
    RunEnded,
    /// Its undo started.
    UndoStarted,
    /// Its undo succeeded or failed.
    UndoEnded,
}

type Observer = Box<dyn Fn(&StepEvent)>;

#[derive(Default)]
pub(super) struct Recorder {
    pub clock: Option<Box<dyn Fn() -> Duration>>,
    pub observers: Vec<Observer>,
    history: RefCell<History>,
}

impl Recorder {
    pub fn history(&self) -> History {
        self.history.borrow().clone()
    }

    /// Adds a running step and returns its index.
    pub fn start(&self, name: &str, kind: StepKind) -> usize {
        let index = self.history.borrow().0.len();
        Arc::make_mut(&mut self.history.borrow_mut().0).push(Step {
            index,
            name: name.into(),
            kind,
            status: None,
            undoing: false,
            error: None,
            outcome_unknown: false,
            duration: None,
            undo_duration: None,
        });
        self.announce(StepEventKind::RunStarted, index, |_| {});
        index
    }

    pub async fn run<T, E: Display>(&self, index: usize, work: Work<T, E>) -> Result<T, Fault<E>> {
        let (result, duration) = self.time(work).await;
        let status = if result.is_ok() { StepStatus::RunDone } else { StepStatus::RunFailed };
        self.end(StepEventKind::RunEnded, index, &result, |step| {
            step.status = Some(status);
            step.duration = Some(duration);
        });
        result
    }

    pub async fn undo<E: Display>(&self, index: usize, work: Work<(), E>) -> Result<(), Fault<E>> {
        self.announce(StepEventKind::UndoStarted, index, |step| step.undoing = true);
        let (result, duration) = self.time(work).await;
        let status = if result.is_ok() { StepStatus::UndoDone } else { StepStatus::UndoFailed };
        self.end(StepEventKind::UndoEnded, index, &result, |step| {
            step.status = Some(status);
            step.undoing = false;
            step.undo_duration = Some(duration);
        });
        result
    }

    async fn time<T>(&self, work: impl Future<Output = T>) -> (T, Duration) {
        let now = || self.clock.as_ref().map_or(Duration::ZERO, |clock| clock());
        let start = now();
        let result = work.await;
        (result, now().saturating_sub(start))
    }

    fn end<T, E: Display>(
        &self,
        kind: StepEventKind,
        index: usize,
        result: &Result<T, Fault<E>>,
        change: impl FnOnce(&mut Step),
    ) {
        let fault = result.as_ref().err();
        let error = fault.map(|fault| fault.error.to_string().into());
        self.announce(kind, index, |step| {
            step.error = error;
            step.outcome_unknown = fault.is_some_and(|fault| fault.outcome_unknown);
            change(step);
        });
    }

    fn announce(&self, kind: StepEventKind, index: usize, change: impl FnOnce(&mut Step)) {
        // The borrow ends before any observer runs, since one may call back into the saga.
        let event = {
            let mut history = self.history.borrow_mut();
            let Some(step) = Arc::make_mut(&mut history.0).get_mut(index) else { return };
            change(step);
            StepEvent { kind, step: step.clone(), history: history.clone() }
        };
        self.observers.iter().for_each(|observer| observer(&event));
    }
}
