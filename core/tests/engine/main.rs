//! The engine through its public API, against the reference server in the same process.
//!
//! Time is virtual, so no test sleeps. Most tests run once for each way that the server can act
//! out what the vendors leave undocumented; a failure names the variants that failed.
#![cfg(not(target_arch = "wasm32"))]

mod drafts;
mod immediate;
#[allow(dead_code, unused_imports)]
mod rig;
