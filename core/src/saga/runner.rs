//! Runs a program, decides how it ended, and walks back after a failure.

use std::{fmt, rc::Rc, time::Duration};

use futures_channel::mpsc;
use futures_util::{StreamExt, future::join};

use super::{
    CancelHandle, Failure, History, Outcome, Report, Saga, SagaError, SagaResult, StepEvent,
    UndoError, program::Run, recorder::Recorder,
};

type UndoRule<E> = Box<dyn FnOnce(&SagaError<E>, &History) -> bool>;

/// The options for one run of a saga whose error type is `E`.
///
/// ```
/// # use leptos_dataset_core::saga::*;
/// # async fn place_order(_: Saga<String>) -> SagaResult<(), String> { Ok(()) }
/// # futures_executor::block_on(async {
/// let runner = Runner::new()
///     .observe(|event| println!("{:?} {}", event.kind(), event.step().name()))
///     .undo_if(|_, history| !history.is_done("Ship"));
/// let cancel = runner.cancel_handle(); // for a Cancel button
/// let report = runner.run(place_order).await;
/// assert_eq!(report.outcome(), &Outcome::Done(()));
/// # });
/// ```
#[must_use = "a runner does nothing until `run` is awaited"]
pub struct Runner<E> {
    recorder: Recorder,
    cancel: CancelHandle,
    undo_if: Option<UndoRule<E>>,
}

impl<E> Runner<E> {
    /// A runner with no clock and no observer, which undoes after every failure.
    pub fn new() -> Self {
        Self { recorder: Recorder::default(), cancel: CancelHandle::new(), undo_if: None }
    }

    /// Times the steps with `now`, the time since any fixed moment. Without a clock, every
    /// duration is zero.
    pub fn clock(mut self, now: impl Fn() -> Duration + 'static) -> Self {
        self.recorder.clock = Some(Box::new(now));
        self
    }

    /// Adds an observer, which is called as each step and each undo starts and ends.
    pub fn observe(mut self, observer: impl Fn(&StepEvent) + 'static) -> Self {
        self.recorder.observers.push(Box::new(observer));
        self
    }

    /// Asks `allowed` after a failure, once every step has ended. If it says no, nothing at all is
    /// undone. A second call replaces the first.
    pub fn undo_if(
        mut self,
        allowed: impl FnOnce(&SagaError<E>, &History) -> bool + 'static,
    ) -> Self {
        self.undo_if = Some(Box::new(allowed));
        self
    }

    /// A handle that cancels this run.
    pub fn cancel_handle(&self) -> CancelHandle {
        self.cancel.clone()
    }

    /// Runs the program, and the undo if it fails.
    ///
    /// Dropping this future abandons the saga where it is, so run it in a task that outlives the
    /// view that started it.
    pub async fn run<T, Program>(self, program: impl FnOnce(Saga<E>) -> Program) -> Report<T, E>
    where
        E: fmt::Display,
        Program: Future<Output = SagaResult<T, E>>,
    {
        let (steps, started) = mpsc::unbounded();
        let run = Rc::new(Run {
            recorder: self.recorder,
            cancel: self.cancel,
            steps,
            undos: Default::default(),
            cancelled: Default::default(),
            cancel_refusal: Default::default(),
        });
        let program = async {
            let result = program(Saga(run.clone())).await;
            run.steps.close_channel();
            conclude(&run, result)
        };
        let (mut outcome, ()) = join(program, started.for_each_concurrent(None, |step| step)).await;

        let undos = run.undos.take();
        if let Outcome::Failed(failure) = &mut outcome {
            failure.undo_refused = failure.undo_refused
                || self.undo_if.is_some_and(|ask| !ask(&failure.error, &run.recorder.history()));
            let due = if failure.undo_refused { Default::default() } else { undos };
            for (index, undo) in due.into_iter().rev() {
                if let Err(fault) = run.recorder.undo(index, undo).await {
                    let step = run.recorder.history().get(index).cloned();
                    let error = step.map(|step| UndoError { step, error: fault.error });
                    failure.undo_errors.extend(error);
                }
            }
        }
        Report { outcome, history: run.recorder.history() }
    }
}

/// The outcome as the program returns, before any undo.
fn conclude<T, E>(run: &Run<E>, result: SagaResult<T, E>) -> Outcome<T, E> {
    let failed = |error, undo_refused| {
        Outcome::Failed(Failure { error, undo_errors: Vec::new(), undo_refused })
    };
    let refusal = run.cancel_refusal.take();
    let cancelled = run.cancelled.get() || (refusal.is_some() && run.cancel.is_requested());
    match result {
        Ok(value) if !cancelled => Outcome::Done(value),
        Ok(_) | Err(SagaError::Cancelled) => {
            refusal.map_or(Outcome::Cancelled, |error| failed(SagaError::Failed(error), true))
        }
        Err(error) => failed(error, false),
    }
}

impl<E> Default for Runner<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E> fmt::Debug for Runner<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("cancel", &self.cancel).finish_non_exhaustive()
    }
}
