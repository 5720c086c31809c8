//! Takes a record out of a collection, and leaves it in the database.

use crate::{
    error::Result,
    http::Request,
    odata::url,
    protocol::{Parent, Wire, Write},
};

/// `DELETE Set(1)/List/$ref?$id=<record>`.
pub(super) fn by_reference(
    wire: &dyn Wire,
    list: Parent,
    delete: &Write,
    root: &str,
) -> Result<Request> {
    let id = url::encode_query(&format!("{root}{}", wire.write_request(delete)?.url));
    Ok(Request::new("DELETE", format!("{}{}/$ref?$id={id}", wire.tenant(), list.collection_path())))
}
