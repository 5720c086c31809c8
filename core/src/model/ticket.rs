//! What names a draft to its server.

/// A server-side transaction.
#[derive(Clone, Debug)]
pub(crate) struct Ticket {
    pub id: String,
    /// How many requests have gone to it.
    pub requests: u64,
}
