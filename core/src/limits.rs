//! Bounds on what a server can make the client hold or do.

use crate::error::{Error, ErrorKind};

/// The largest reply body, in bytes.
pub const REPLY_BYTES: usize = 64 << 20;
/// The deepest nesting of JSON or XML.
pub(crate) const NESTING: usize = 64;
/// The most `nextLink` pages that one read follows.
pub(crate) const PAGES: usize = 2_000;
/// The most fields of one entity, once its complex types are flattened.
pub(crate) const FIELDS: usize = 5_000;
/// The most entity sets of one CSDL document.
pub(crate) const SETS: usize = 20_000;
/// The most fields and enum members of all its sets, since a small document can repeat a big type.
pub(crate) const ALL_FIELDS: usize = 1_000_000;
/// The most fields of the tables that are two or more steps beneath a set. Further ones are left out.
pub(crate) const DEEP_FIELDS: usize = 50_000;

/// The error for a body of more than [`REPLY_BYTES`].
pub fn reply_too_large() -> Error {
    exceeded("size", REPLY_BYTES, "bytes")
}

pub(crate) fn exceeded(what: &str, limit: usize, unit: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("the reply's {what} is over the limit of {limit} {unit}"))
}
