//! Joins the parts, and keeps them and the server in step.
//!
//! A call from the page ([`api`]) changes the [parts](parts::Parts) at once and returns. One task,
//! the [`driver`], asks them for the most urgent [step](steps), takes it, and asks again. So requests
//! go one at a time, and nothing but the parts has to survive a failure. A second task holds the poll.

mod actions;
mod api;
mod batch;
mod calls;
mod config;
mod context;
mod direct;
mod driver;
mod effects;
mod errands;
mod fetch;
mod input;
mod lists;
mod live_model;
mod locate;
mod named;
mod page;
mod paged;
mod parts;
mod protocol;
mod recovery;
mod request;
mod retire;
mod schemas;
mod steps;
mod stored;
mod summary;

pub use self::{
    api::Engine,
    config::Config,
    context::Watcher,
    locate::Handle,
    named::{names_batch, names_sap_draft},
    page::Saving,
    protocol::Protocol,
    recovery::Recovery,
    summary::Status,
};
