//! Business processes that can't be one transaction, and that put things right when a step fails.
//!
//! A program is an async function that hands [`Command`]s and [`Query`]s to its [`Saga`]. If it
//! fails, the finished commands are undone, newest first. [`Steps`] has commands for an OData
//! service, and [`use_saga`] runs a program from a page.
//!
//! ```no_run
//! # use leptos_dataset::{*, saga::*};
//! async fn place(saga: Saga<Error>, steps: Steps) -> SagaResult<Key, Error> {
//!     let order = saga.command(steps.create("Orders", [("Notes", "Urgent".into())])).await?;
//!     saga.command(steps.call(Operation::action("Ship").bound_to("Orders", order.clone()))).await?;
//!     Ok(order)
//! }
//!
//! let (steps, run) = (Steps::new(use_client()), use_saga());
//! run.start(|saga| place(saga, steps));
//! ```
//!
//! Leaving the page does not stop a saga or its undo. Closing the tab does, wherever it has got to.

mod hook;
mod steps;

pub use hook::{SagaRun, SagaState, use_saga};
pub use leptos_dataset_core::saga::{
    CancelHandle, Command, Failure, FieldError, History, Outcome, Query, Report, Runner, Saga,
    SagaError, SagaResult, Step, StepEvent, StepEventKind, StepKind, StepStatus, UndoError,
    Validation,
};
pub use steps::Steps;
