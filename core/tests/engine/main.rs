//! The engine through its public API, against the reference server in the same process.
//!
//! Time is virtual, so no test sleeps. Most tests run once for each way that the server can act
//! out what the vendors leave undocumented; a failure names the variants that failed.
#![cfg(not(target_arch = "wasm32"))]

mod actions;
mod annotations;
mod bad_replies;
mod batch;
mod bulk;
#[path = "../formats/cases.rs"]
mod cases;
mod causes;
mod change_set;
mod conflicts;
mod connection;
mod degrading;
mod dialects;
mod direct;
mod drafts;
mod erpnet_errors;
mod erpnet_model;
mod erpnet_orders;
mod immediate;
mod in_draft;
mod long_poll;
mod model;
mod paged;
mod paging;
mod plain;
mod products;
mod prompts;
mod pruning;
mod queries;
mod races;
mod recovery;
mod released;
mod replay;
mod requests;
mod rig;
mod sap;
mod saving;
mod schemas;
mod sharing;
mod signed_out;
mod undo;
mod unlinking;
mod values;
mod vendor_model;
mod wire;
