//! SAP's stored drafts, as CAP and RAP serve them, over Plain's sets and names.

mod actions;
mod address;
mod effects;
mod filter;
mod messages;
mod metadata;
mod names;
mod plan;
mod query;
mod render;
mod scene;
mod service;
mod signatures;
mod writes;

use axum::{
    http::Method,
    response::{IntoResponse, Response},
};

use crate::{
    batch::{self, Batch, Habits, Request},
    refusal::Refusal,
    settings::Settings,
    site::Site,
    wire::call::Call,
};
use service::Sap;

pub const ROOT: &str = "/sap/odata/";

pub fn answer(site: &Site, call: &Call) -> Result<Response, Refusal> {
    // Bodies, queries and properties are read by Plain's code, but not with Plain's settings.
    let settings = &Settings {
        server_keys: true,
        refuse_count: false,
        refuse_write_select: false,
        ..call.settings.clone()
    };
    let mut books = site.books();
    let service = &mut Sap::new(&mut books, call, settings);
    if call.path != "$batch" {
        return Ok(batch::single(service, None, Request::from(call)).into_response());
    }
    call.require(Method::POST)?;
    let batch = Batch { root: &call.root, headers: call.headers, body: &call.body };
    let habits = Habits { limit: settings.batch_limit, ..Habits::default() };
    Ok(batch::answer(service, None, habits, &batch).into_response())
}
