//! The engine of `leptos-dataset`: no Leptos, no browser and no I/O of its own.
//!
//! An edit travels `store → outbox → protocol → transport`, and every answer returns by one road:
//! `protocol → row data → store → the changed cells`. The transport, clock and storage come from
//! outside, so tests run the whole engine on a virtual clock.
//!
//! This crate is an implementation detail, pinned by exact version. The promised API is what
//! `leptos-dataset` and `leptos-dataset-ui` export.

#![deny(missing_docs)]

mod change;
mod check;
mod error;
mod graph;
mod http;
pub mod limits;
mod odata;
mod operation;
mod platform;
mod prompt;
mod protocol;
mod query;
pub mod saga;
mod schema;
mod shape;
mod store;
mod sync;
mod value;

pub use check::Violation;
pub use error::{CommitError, Error, ErrorKind};
pub use graph::Graph;
pub use http::{LocalFuture, Request, Response, Transport};
pub use odata::{convert::FromValue, filter::Filter};
pub use operation::{AllowedValue, Operation, OperationResult};
pub use platform::{Platform, Storage, StorageUnavailable};
pub use prompt::{PromptLevel, RowId, UserPrompt};
pub use protocol::{Protocol, erpnet::ErpNet, plain::Plain, workflow::Workflow};
pub use query::{Page, Query, Record};
pub use schema::{EntitySchema, Field, FieldKind, FieldVisibility, FilterKind, Lock, SchemaCache};
pub use store::{RootId, Topic};
pub use sync::{
    Choice, Committed, Config, Conflict, Engine, Handle, LoadState, Recovery, RecoveryState,
    Saving, Status, TokenProvider, TokenRequest, Watcher,
};
pub use value::{Amount, CustomProperty, Key, Multilingual, Quantity, Reference, Value};

/// The readers and writers of OData's text forms, for conformance tests and fuzzers.
pub mod syntax {
    pub use crate::odata::{
        csdl::read as read_csdl,
        json::{Piece as JsonPiece, pieces as read_json},
        literal::{parse as parse_literal, write as write_literal},
        primitive::parse as parse_primitive,
        url::decode as percent_decode,
    };
}
