//! Leptos components for business forms whose rules live on an OData server.
//!
//! A page names paths. Labels, editors, limits and read-only state come from the service's schema,
//! and each field shows its own prompts.
//!
//! ```
//! use leptos_dataset_ui::prelude::*;
//!
//! #[component]
//! fn OrderPage(id: Uuid) -> impl IntoView {
//!     let graph = Graph::new("Crm_Sales_SalesOrders")
//!         .reference("Customer")
//!         .property("TotalLineAmount")
//!         .collection("Lines", |line| line.reference("Product").properties(["Quantity", "LineAmount"]));
//!     view! {
//!         <PageScope protocol=ErpNet::new("/api/domain/odata")>
//!             <DataGraph graph key=id>
//!                 <PropertyComponent path="Customer" />
//!                 <PropertyComponent path="Lines" />
//!                 <PropertyComponent path="TotalLineAmount" />
//!             </DataGraph>
//!             <WorkflowBar />
//!         </PageScope>
//!     }
//! }
//! ```

#![deny(missing_docs)]

mod actions;
mod allowed;
mod bar;
mod binding;
mod built;
mod conflicts;
mod data_graph;
mod editor;
mod editors;
mod field;
mod focus;
mod form_settings;
mod grid;
mod lazy_signal;
mod list;
mod locale;
mod lock;
mod lookup;
mod notice;
mod outdated;
mod preview;
mod prompts;
mod property;
mod saga_progress;
mod search;
mod settings;
mod shortcuts;
mod table_text;
mod task;
mod theme;
mod whole;
mod words;

pub use actions::{
    Afterwards,
    button::{ActionButton, ActionButtonProps},
    delete::{DeleteButton, DeleteButtonProps},
};
pub use bar::{WorkflowBar, WorkflowBarProps};
pub use binding::Binding;
pub use data_graph::{DataGraph, DataGraphProps, Mode, RecordKey, use_data_set};
pub use editor::{Editor, Editors, RowView};
pub use editors::{
    new_record::NewRecord,
    picker::{ReferencePicker, ReferencePickerProps},
};
pub use form_settings::{FormSettings, FormSettingsProps};
pub use grid::{LineGrid, LineGridProps, column::Column, tools::GridTools};
pub use leptos_dataset::*;
pub use list::{EntityList, EntityListProps, selection::Selection, tools::ListTools};
pub use locale::Locale;
pub use preview::{Preview, PreviewProps};
pub use prompts::{PromptSummary, PromptSummaryProps};
pub use property::{PropertyComponent, PropertyComponentProps, PropertyGroup, PropertyGroupProps};
pub use saga_progress::{SagaProgress, SagaProgressProps};
pub use settings::{Sending, use_locale};
pub use theme::STYLESHEET;
pub use whole::print_page;
pub use words::{Word, Words};

/// Everything that a page needs, Leptos's own prelude included.
///
/// Leptos has an `Error` too; ours is [`DataError`](crate::Error) here.
pub mod prelude {
    #[doc(no_inline)]
    pub use leptos::prelude::*;

    pub use crate::{
        ActionButton, Amount, Batch, Binding, Choice, Column, CommitError, Committed, DataGraph,
        DataSet, Date, Decimal, DeleteButton, Editor, Editors, EntityList, EntitySchema, ErpNet,
        Error as DataError, ErrorKind, FieldKind, Filter, FormSettings, Graph, GridTools, Key,
        LineGrid, ListTools, LoadState, Locale, Mode, Multilingual, NewRecord, ODataClient,
        Operation, PageScope, Plain, Preview, PromptLevel, PromptSummary, PropertyComponent,
        PropertyGroup, Protocol, Quantity, Query, Reference, ReferencePicker, SagaProgress,
        SapDraft, Saving, SchemaCache, Selection, Sending, Status, Token, Typed, UserPrompt, Uuid,
        Value, Word, Words, Workflow, WorkflowBar, graph, paths,
        saga::{Saga, SagaResult, SagaState, Steps, use_saga},
        service, use_client, use_data_set, use_locale,
    };
}

/// Compiles the manual's examples. Those that need a model are compiled by the `checked` step.
#[cfg(doctest)]
#[doc = include_str!("../../docs/actions.md")]
#[doc = include_str!("../../docs/annotations.md")]
#[doc = include_str!("../../docs/batch.md")]
#[doc = include_str!("../../docs/components.md")]
#[doc = include_str!("../../docs/connecting.md")]
#[doc = include_str!("../../docs/data-sets.md")]
#[doc = include_str!("../../docs/first-paint.md")]
#[doc = include_str!("../../docs/grid.md")]
#[doc = include_str!("../../docs/lists.md")]
#[doc = include_str!("../../docs/paging.md")]
#[doc = include_str!("../../docs/requests.md")]
#[doc = include_str!("../../docs/sap-drafts.md")]
#[doc = include_str!("../../docs/sagas.md")]
#[doc = include_str!("../../docs/workflows.md")]
mod manual {}
