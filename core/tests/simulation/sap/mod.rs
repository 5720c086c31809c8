//! A service with SAP's stored drafts, and what the checks mean where a draft outlives its page.

mod resume;
mod server;
mod watch;
pub mod wire;

use fastrand::Rng;

pub use self::watch::Departure;
use crate::order::Id;

#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    /// As in RAP, each draft row has a `DraftUUID` in its key.
    pub has_uuid: bool,
    /// Otherwise a draft is deleted.
    pub names_discard: bool,
    /// Prepare refuses what Activate would.
    pub prepare_objects: bool,
}

impl Habits {
    pub fn new(rng: &mut Rng) -> Self {
        Self { has_uuid: rng.bool(), names_discard: rng.bool(), prepare_objects: rng.bool() }
    }
}

/// The `DraftUUID` in the key of a draft's row.
fn uuid_of(draft: Id, row: Id) -> Id {
    draft << 16 | (row & 0xffff)
}
