//! The server as a client meets it: through the router, on a paused clock.

mod bad_input;
mod batch;
mod client;
mod conformance;
mod csdl;
mod erpnet;
mod files;
mod folder;
mod habits;
mod limits;
mod operations;
mod plain;
mod queries;
mod real_names;
mod rules;
mod sap;
mod scratch;
mod session;
mod strictness;
mod workflow;
