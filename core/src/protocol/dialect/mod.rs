//! The habits of a product, where it departs from the standard or narrows it.
//!
//! What can be said of a set or a field, a dialect writes into the schemas as it reads them.
//! `Plain` asks it for the rest.

mod asp_net;
mod business_central;
mod dataverse;

use std::fmt::Debug;

pub(super) use self::business_central::is_api;
use crate::{
    error::{Error, Result},
    http::{Request, Response},
    link::{degrade::Sender, nesting},
    model::{filter::Filter, schema::Field, value::Value},
};

/// How much one request may expand. The rest of a graph takes further requests.
#[derive(Clone, Copy)]
pub(crate) struct Expands {
    pub count: usize,
    pub levels: usize,
    /// Whether collections are expanded, and not read by their own URLs.
    pub lists: bool,
}

pub(crate) trait Dialect: Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// What asks again without an option that the service refuses.
    fn sender(&self) -> Sender {
        nesting::SENDER
    }

    /// The part of the service that the data is in, as a path under the root.
    fn tenant(&self) -> &str {
        ""
    }

    /// Adapts a read of up to `rows` records, or a call.
    fn prepare(&self, _request: &mut Request, _rows: usize) {}

    fn prepare_write(&self, _request: &mut Request) {}

    fn expands(&self) -> Option<Expands> {
        None
    }

    /// Whether a write may ask for `$expand` in its reply.
    fn expands_writes(&self) -> bool {
        true
    }

    fn check_filter(&self, _filter: &Filter) -> Result<()> {
        Ok(())
    }

    /// What the service holds in place of null.
    fn blank(&self, _field: &Field) -> Option<Value> {
        None
    }

    /// Whether a value that was read stands for null.
    fn is_blank(&self, _value: &Value) -> bool {
        false
    }

    fn takes_client_keys(&self) -> bool {
        true
    }

    /// Whether an action's reply says nothing of what it changed.
    fn reloads_after_action(&self) -> bool {
        false
    }

    /// Corrects what a failed reply's status suggests.
    fn explain(&self, error: Error, _reply: &Response) -> Error {
        error
    }
}

#[derive(Debug)]
pub(crate) struct Standard;

impl Dialect for Standard {}

/// Makes a change or a deletion fail where its row is gone, even if no ETag is known.
fn match_any(request: &mut Request) {
    if matches!(request.method, "PATCH" | "DELETE") && request.header("If-Match").is_none() {
        request.set_header("If-Match", "*".into());
    }
}
