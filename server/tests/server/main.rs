//! The server as a client meets it: through the router, on a paused clock.

mod bad_input;
mod client;
mod erpnet;
mod files;
mod limits;
mod operations;
mod plain;
mod queries;
mod rules;
mod workflow;
