//! Business processes that can't be one transaction, and that put things right when a step fails.
//!
//! A saga has three parts. The *instructions* are a trait of yours whose methods return a
//! [`Command`] or a [`Query`]. The *wiring* implements that trait, on real calls or on fakes, and
//! gives each command its undo. The *program* is an async function that hands instructions to its
//! [`Saga`] and never mentions an undo. A [`Runner`] runs it and gives a [`Report`].
//!
//! ```
//! # use leptos_dataset_core::saga::*;
//! # #[derive(Clone)]
//! # struct Api;
//! # impl Api {
//! #     async fn create(&self, _: String) -> Result<u32, String> { Ok(7) }
//! #     async fn delete(&self, _: u32) -> Result<(), String> { Ok(()) }
//! #     async fn ship(&self, _: u32) -> Result<(), String> { Err("No courier.".into()) }
//! # }
//! trait Shop {
//!     fn create_order(&self, item: String) -> Command<u32, String>;
//!     fn ship_order(&self, id: u32) -> Command<(), String>;
//! }
//!
//! impl Shop for Api {
//!     fn create_order(&self, item: String) -> Command<u32, String> {
//!         Command::reversible(
//!             "Create order",
//!             (self.clone(), item),
//!             async |(api, item)| api.create(item).await,
//!             async |(api, _), id| api.delete(id).await,
//!         )
//!     }
//!     fn ship_order(&self, id: u32) -> Command<(), String> {
//!         Command::not_undoable("Ship", self.clone(), async move |api| api.ship(id).await)
//!     }
//! }
//!
//! async fn order(saga: Saga<String>, shop: &impl Shop, item: String) -> SagaResult<u32, String> {
//!     let id = saga.command(shop.create_order(item)).await?;
//!     saga.command(shop.ship_order(id)).await?;
//!     Ok(id)
//! }
//!
//! # futures_executor::block_on(async {
//! let report = Runner::new().run(|saga| order(saga, &Api, "Tea".into())).await;
//! # let steps: Vec<_> = report.history().steps().map(|step| (step.name(), step.status())).collect();
//! # assert_eq!(
//! #     steps,
//! #     [("Ship", Some(StepStatus::RunFailed)), ("Create order", Some(StepStatus::UndoDone))]
//! # );
//! # });
//! ```
//!
//! # How a saga ends
//!
//! | The program | Outcome | Undone |
//! |---|---|---|
//! | returns a value, even after handling a step's error | done | nothing |
//! | returns an error | failed | finished commands, newest first |
//! | returns an error that [`Runner::undo_if`] turns down | failed | nothing |
//! | is cancelled | cancelled | nothing |
//! | is cancelled, but has called [`Saga::refuse_cancel`] | failed | nothing |
//!
//! A step that has started always runs to its end, because a request can't be unsent. If the
//! program stops waiting for it, as `try_join` and `select` do, the saga still waits for it, records
//! it and undoes it like any other.
//!
//! A saga lives in memory. It stops where it is, with nothing undone, if the future of
//! [`Runner::run`] is dropped or the browser's tab is closed.

#![deny(missing_docs)]

mod cancel;
mod command;
mod error;
mod history;
mod parallel;
mod program;
mod query;
mod recorder;
mod report;
mod runner;
mod validation;

pub use cancel::CancelHandle;
pub use command::Command;
pub use error::{SagaError, SagaResult};
pub use history::{History, Step, StepKind, StepStatus};
pub use program::Saga;
pub use query::Query;
pub use recorder::{StepEvent, StepEventKind};
pub use report::{Failure, Outcome, Report, UndoError};
pub use runner::Runner;
pub use validation::{FieldError, Validation};
