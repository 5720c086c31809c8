//! A plain OData service with `$batch`, and what the checks mean where the journal is the draft.

mod server;
mod user;
pub mod wire;

use fastrand::Rng;

pub use self::server::{Ran, Write};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ETags {
    #[default]
    None,
    /// A row's changes with any of its values.
    OwnRow,
    /// An order and its lines share a version.
    Shared,
    /// So they do, and it grows with each request of a batch.
    Moving,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    pub etags: ETags,
    pub takes_json: bool,
    pub echoes_ids: bool,
    /// It understands `$1/Lines`.
    pub refers_back: bool,
    pub repeats: bool,
}

impl Habits {
    pub fn new(rng: &mut Rng) -> Self {
        Self {
            etags: rng.choice([ETags::None, ETags::OwnRow, ETags::Shared, ETags::Moving]).unwrap(),
            takes_json: rng.bool(),
            echoes_ids: rng.u8(..4) > 0,
            refers_back: rng.u8(..3) > 0,
            repeats: rng.u8(..3) == 0,
        }
    }
}
