//! One request: its token, timeout and size limit, and what its failure means for the next.

mod connection;
mod health;

pub use self::connection::{TokenProvider, TokenRequest};
pub(crate) use self::{connection::Link, health::Health};
