//! Leptos signals over OData records, with server-side drafts that never lose an edit.
//!
//! A [`PageScope`] makes one [`ODataClient`] for its children. A [`DataSet`] is one record, loaded
//! through a [`Graph`]; reading a path tracks that one cell. Each edit shows at once and is staged in
//! a draft on the server, until [`ODataClient::commit_workflow`] saves everything or nothing.
//!
//! ```no_run
//! # use leptos_dataset::*;
//! # async fn page(id: Uuid) -> Result<(), Box<dyn std::error::Error>> {
//! let client = use_client();
//! let order = DataSet::new(client, Graph::new("SalesOrder").properties(["Notes", "TotalAmount"]));
//! order.load(id).await?;
//! order.set("Notes", "Deliver to the rear gate.").await?;
//! let total = order.get::<Amount>("TotalAmount");
//! client.commit_workflow().await?;
//! # Ok(()) }
//! ```
//!
//! For ready-made fields, grids and pickers, use `leptos-dataset-ui`, whose prelude has all of this.

#![deny(missing_docs)]

mod actions;
mod browser;
mod builder;
pub mod checked;
mod client;
mod collection;
mod data_set;
mod pending;
pub mod saga;
mod scope;
mod session;
mod signals;

pub use browser::{early::EarlyReads, fetch::Fetch};
pub use builder::{AnyTransport, ClientBuilder, RecoveryUser, Token};
pub use checked::Typed;
pub use client::ODataClient;
pub use collection::{Collection, RowWindow};
pub use data_set::DataSet;
pub use leptos_dataset_core::{
    ActionSchema, AllowedValue, Amount, Batch, Choice, CommitError, Committed, Conflict,
    CustomProperty, DraftState, EntitySchema, ErpNet, Error, ErrorKind, Field, FieldKind,
    FieldVisibility, Filter, FilterKind, FromValue, Graph, Invoked, Key, LoadState, LocalFuture,
    Lock, Multilingual, Operation, OperationResult, Page, Plain, PromptLevel, Protocol, Quantity,
    Query, Record, RecoveryState, Reference, Request, Response, RowId, SapDraft, Saving,
    SchemaCache, Sort, Status, TokenRequest, Transport, UserPrompt, Value, Violation, Workflow,
};
pub use leptos_dataset_core::{Layout, LayoutItem, LayoutKind};
pub use pending::Pending;
pub use rust_decimal::Decimal;
pub use scope::{PageScope, PageScopeProps, try_use_client, use_client};
pub use session::{Headers, OnSignedOut};
pub use time::{Date, Month, OffsetDateTime, Time};
pub use uuid::Uuid;

/// What `leptos-dataset-ui` builds on. It is not part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use leptos_dataset_core::{
        Engine, Handle, Look, names_batch, names_paged, names_sap_draft,
    };

    pub use crate::actions::Arguments;
    pub use crate::browser::{
        is_browser,
        listener::Listener,
        platform::{sleep, spawn},
    };

    /// `None` on the server, and once the page is gone.
    pub fn engine(client: crate::ODataClient) -> Option<Engine> {
        client.engine()
    }

    /// Stands for a row that does not exist yet. All its values are null.
    pub fn blank(client: crate::ODataClient) -> crate::DataSet {
        crate::DataSet::blank(client)
    }

    /// The engine, and the record in its terms.
    pub fn record(data: crate::DataSet) -> Option<(Engine, Handle)> {
        data.record()
    }
}
