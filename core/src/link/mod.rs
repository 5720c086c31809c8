//! One request: who it is from, its timeout and size limit, and what its failure means for the next.

mod connection;
mod credentials;
pub(crate) mod degrade;
mod gateway;
mod headers;
mod health;
pub(crate) mod nesting;
pub(crate) mod opt_in;
mod sign_in;

pub(crate) use self::{connection::Link, credentials::Credentials, health::Health};
pub use self::{
    credentials::{TokenProvider, TokenRequest},
    headers::OwnHeaders,
    sign_in::SignIn,
};
