//! Paths and types that are checked against the service's metadata at compile time.
//!
//! [`service!`](crate::service) makes a module for each entity set, with a [`Path`] for each field.
//! [`graph!`](crate::graph), [`Typed`], filters, sorts and the components' props take them.

mod kinds;
mod macros;
mod path;
mod rules;
mod select;
mod typed;

pub use self::{
    kinds::{Fits, Kind, Many, One},
    path::Path,
    rules::{Queries, ReadOnly, Writable},
    typed::Typed,
};

/// An entity set. [`service!`](crate::service) implements it for each set's `Set`.
pub trait Set: 'static {
    /// The name that the service has for it.
    const NAME: &'static str;

    #[doc(hidden)]
    const PARTS: &'static [generated::Part];
}

/// What generated code builds on. It is not part of the API, and changes without notice.
#[doc(hidden)]
pub mod generated {
    pub use leptos_dataset_core::compiled::{Part, connect};
    pub use leptos_dataset_macros::generate;
    pub use std::string::String;

    pub use super::{kinds::Call, path::Step, select::Select, *};
    pub use crate::{
        Amount, Batch, CustomProperty, Date, Decimal, ErpNet, FromValue, Multilingual,
        OffsetDateTime, Operation, Plain, Quantity, SapDraft, Time, Uuid, Value, Workflow,
    };
}
