//! The reference server: one small sales domain behind the ErpNet, Workflow, plain OData and
//! SAP draft protocols, any CSDL model, and mocks of three products, for the demo and the tests.
//!
//! It shares no code with the client, so that a misreading of a protocol can't pass on both sides.
//! Imports point one way: `router → protocol → csdl → batch, session → wire → books, folder → domain`.
//!
//! ```
//! use leptos_dataset_server::{Server, Settings};
//!
//! let settings = Settings { lifetime_ms: 5000, ..Settings::default() };
//! let router: axum::Router = Server { settings, ..Server::default() }.router()?;
//! # Ok::<(), String>(())
//! ```

#![deny(missing_docs)]
// A folder's set is compared by its name alone, not by the layout that is filled in later.
#![allow(clippy::mutable_key_type)]

mod batch;
mod books;
mod csdl;
mod domain;
mod folder;
mod limits;
mod protocol;
mod refusal;
mod router;
mod session;
mod settings;
mod site;
mod test_api;
mod wire;

pub use batch::BatchForm;
pub use csdl::Product;
pub use router::Server;
pub use settings::{ErpNetBatch, Settings};
