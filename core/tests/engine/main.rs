//! The engine through its public API, against the reference server in the same process.
//!
//! Time is virtual, so no test sleeps. Most tests run once for each way that the server can act
//! out what the vendors leave undocumented; a failure names the variants that failed.
#![cfg(not(target_arch = "wasm32"))]

mod conflicts;
mod connection;
mod drafts;
mod immediate;
mod long_poll;
mod prompts;
mod races;
mod replay;
#[allow(dead_code, unused_imports)]
mod rig;
mod saving;
mod sharing;
mod undo;
