//! What the tests stand on: a virtual clock, a network that misbehaves on request, a server and a tab.

mod clock;
mod network;
mod script;
mod site;
mod storage;
mod tab;
mod variants;

pub use clock::{now, run, wait};
pub use leptos_dataset_core::*;
pub use leptos_dataset_server::Settings;
pub use network::{Call, Fault, Network, Sent};
pub use script::{library, ok, option, resource};
pub use site::{Service, Site, guid, key};
pub use storage::Browser;
pub use tab::Tab;
pub use variants::{
    on, on_all, on_any_set, on_batch, on_batch_with, on_drafts, on_erpnet, on_live,
    on_passing_drafts, on_sap, on_sap_with, on_server_drafts, on_server_drafts_with,
    on_transactions, on_transactions_with, on_variants_of,
};
