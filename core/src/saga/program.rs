//! What a program holds while it runs.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    fmt,
    rc::Rc,
};

use futures_channel::{mpsc::UnboundedSender, oneshot};
use futures_util::{FutureExt, future::LocalBoxFuture};

use super::{
    CancelHandle, Command, Query, SagaError, SagaResult, Validation, command::Work,
    recorder::Recorder,
};

/// One run, shared by the program and the runner.
pub(super) struct Run<E> {
    pub recorder: Recorder,
    pub cancel: CancelHandle,
    /// The runner drives the steps, so that one which the program drops still ends.
    pub steps: UnboundedSender<LocalBoxFuture<'static, ()>>,
    /// By step index.
    pub undos: RefCell<BTreeMap<usize, Work<(), E>>>,
    /// The program was told of a cancel, so it can't end done even if it ignored that.
    pub cancelled: Cell<bool>,
    pub cancel_refusal: Cell<Option<E>>,
}

/// A program's way to run its steps. [`Runner::run`](super::Runner::run) gives it.
///
/// `E` is the program's error type. Once the saga is cancelled, or the program has returned, a step
/// does not start and gives [`SagaError::Cancelled`].
pub struct Saga<E>(pub(super) Rc<Run<E>>);

impl<E: fmt::Display + 'static> Saga<E> {
    /// Runs a command and keeps its undo for a later failure.
    ///
    /// The command starts when this future is first polled, and then runs to its end even if the
    /// future is dropped.
    pub async fn command<T: 'static, F: Into<E> + 'static>(
        &self,
        command: Command<T, F>,
    ) -> SagaResult<T, E> {
        if self.0.cancel.is_requested() {
            return Err(self.cancel());
        }
        if self.0.steps.is_closed() {
            return Err(SagaError::Cancelled);
        }
        let Command { name, kind, work } = command.map_err(F::into);
        let index = self.0.recorder.start(&name, kind);
        let (reply, replied) = oneshot::channel();
        let run = self.0.clone();
        let step = async move {
            let result = run.recorder.run(index, work).await.map(|(result, undo)| {
                run.undos.borrow_mut().extend(undo.map(|undo| (index, undo)));
                result
            });
            // The program may have stopped waiting; the history has the outcome either way.
            let _ = reply.send(result.map_err(|fault| SagaError::Failed(fault.error)));
        };
        // Sending and receiving fail only once the runner is gone.
        let _ = self.0.steps.unbounded_send(step.boxed_local());
        replied.await.unwrap_or(Err(SagaError::Cancelled))
    }

    /// Runs a query. It shows in the history and is never undone.
    pub async fn query<T: 'static, F: Into<E> + 'static>(
        &self,
        query: Query<T, F>,
    ) -> SagaResult<T, E> {
        self.command(query.0).await
    }
}

impl<E> Saga<E> {
    /// Fails with every broken check at once. Call it before the first command, so that bad input
    /// leaves nothing to undo; queries that the checks need may come first.
    pub fn validate(&self, validation: Validation) -> SagaResult<(), E> {
        let Validation { errors } = validation;
        if errors.is_empty() { Ok(()) } else { Err(SagaError::Invalid(errors)) }
    }

    /// Cancels from within: `return Err(saga.cancel())`. No further step starts, in any branch,
    /// and nothing is undone.
    #[must_use = "return it: `return Err(saga.cancel())`"]
    pub fn cancel(&self) -> SagaError<E> {
        self.0.cancel.cancel();
        self.0.cancelled.set(true);
        SagaError::Cancelled
    }

    /// Marks a point past which cancelling is a business error, as it is once an order has shipped.
    ///
    /// A cancel that is already waiting, or that comes before the program returns, still stops the
    /// saga and undoes nothing, but the saga ends failed with this error. To rule out the undo
    /// after other failures too, use [`Runner::undo_if`](super::Runner::undo_if).
    pub fn refuse_cancel(&self, error: impl Into<E>) {
        self.0.cancel_refusal.set(Some(error.into()));
    }
}

impl<E> Clone for Saga<E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<E> fmt::Debug for Saga<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saga").field("history", &self.0.recorder.history()).finish_non_exhaustive()
    }
}
