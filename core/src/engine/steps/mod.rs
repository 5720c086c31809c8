//! What the driver can do next. A step sends a few requests and tells the parts what came of them.
//!
//! The user goes on while it waits, so it trusts nothing that it learned before an `await` but a
//! parcel that the journal still has in flight, and a reply of the draft's current turn.

mod accept;
pub(super) mod bulk;
mod call;
pub(super) mod commit;
pub(super) mod create;
pub(super) mod doubt;
pub(super) mod draft;
pub(super) mod feed;
pub(super) mod parcel;
pub(super) mod read;
mod refuse;
pub(super) mod unwind;
pub(super) mod window;
pub(super) mod write;
