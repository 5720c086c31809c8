//! Plain OData v4: no drafts. A write is guarded by an ETag, and saved at once or with its
//! change set.

mod errors;
mod links;
mod service;

use axum::{
    http::Method,
    response::{IntoResponse, Response},
};

use crate::{
    batch::{self, Batch, Habits, Request},
    refusal::Refusal,
    site::Site,
    wire::call::Call,
};
pub use errors::refuse;
use service::Plain;

pub fn answer(site: &Site, call: &Call) -> Result<Response, Refusal> {
    let settings = call.settings;
    let (mut books, mut memory) = (site.books(), site.repeats());
    let memory = settings.repeatable.then_some(&mut *memory);
    let service = &mut Plain::new(&mut books, call);
    if call.path != "$batch" {
        return Ok(batch::single(service, memory, Request::from(call)).into_response());
    }
    call.require(Method::POST)?;
    let habits = Habits {
        form: settings.batch_form,
        limit: settings.batch_limit,
        no_content_id: settings.no_content_id,
        only_failed_part: settings.no_rollback,
        ..Habits::default()
    };
    let batch = Batch { root: &call.root, headers: call.headers, body: &call.body };
    Ok(batch::answer(service, memory, habits, &batch).into_response())
}
