//! The engine of `leptos-dataset`: no Leptos, no browser and no I/O of its own.
//!
//! An edit travels `journal → protocol → link`, and every answer returns by one road:
//! `protocol → row data → store → the changed cells`. The transport, clock and storage come from
//! outside, so tests run the whole engine on a virtual clock.
//!
//! This crate is an implementation detail, pinned by exact version. The promised API is what
//! `leptos-dataset` and `leptos-dataset-ui` export.

#![deny(missing_docs)]

mod annotations;
mod board;
pub mod compiled;
mod conflict;
mod draft;
mod engine;
mod error;
mod feed;
mod http;
mod journal;
pub mod limits;
mod link;
mod model;
mod odata;
mod pace;
mod platform;
mod protocol;
mod roots;
pub mod saga;
mod saves;
mod store;
mod wait;

pub use annotations::Look;
pub use conflict::{Choice, Conflict};
pub use engine::{
    Config, Engine, Handle, Protocol, Recovery, Saving, Status, Watcher, names_batch,
    names_sap_draft,
};
pub use error::{CommitError, Error, ErrorKind};
pub use http::{LocalFuture, Request, Response, Transport};
pub use journal::RecoveryState;
pub use link::{OwnHeaders, SignIn, TokenProvider, TokenRequest};
pub use model::schema::{Layout, LayoutItem, LayoutKind};
pub use model::{
    check::Violation,
    convert::FromValue,
    filter::Filter,
    graph::{Graph, names_paged},
    invoked::Invoked,
    marks::DraftState,
    operation::{AllowedValue, Operation, OperationResult},
    prompt::{PromptLevel, RowId, UserPrompt},
    query::{Page, Query, Record, Sort},
    schema::{
        ActionSchema, EntitySchema, Field, FieldKind, FieldVisibility, FilterKind, Lock,
        SchemaCache,
    },
    value::{Amount, CustomProperty, Key, Multilingual, Quantity, Reference, Value},
};
pub use platform::{Platform, Storage, StorageUnavailable};
pub use protocol::{batch::Batch, erpnet::ErpNet, plain::Plain, sap::SapDraft, workflow::Workflow};
pub use roots::LoadState;
pub use saves::Committed;
pub use store::{RootId, Topic};

/// The readers and writers of OData's text forms, for conformance tests and fuzzers.
pub mod syntax {
    pub use crate::odata::{
        csdl::read as read_csdl,
        json::{Piece as JsonPiece, pieces as read_json},
        literal::{parse as parse_literal, write as write_literal},
        primitive::parse as parse_primitive,
        url::decode as percent_decode,
    };
    pub use crate::protocol::erpnet::metadata::read as read_erpnet_metadata;
}
