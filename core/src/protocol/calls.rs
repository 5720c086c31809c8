//! The request for an action that is bound to a record.

use super::{Wire, Write};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, is_header_safe},
    model::edit::Call,
    odata::url,
};

pub(super) fn request(wire: &(impl Wire + ?Sized), write: &Write, call: &Call) -> Result<Request> {
    let record = url::entity_path(
        &write.shape.table.schema.set,
        write.nearest_key().ok_or_else(Error::cancelled)?,
    );
    let mut request = Request::new("POST", format!("{record}/{}", url::encode_path(&call.path)))
        .with_json(call.body.clone());
    match &write.etag {
        Some(etag) if is_header_safe(etag) => request.set_header("If-Match", etag.clone()),
        Some(_) => {
            return Err(Error::new(
                ErrorKind::Refused,
                "the record's ETag can't be sent in a header",
            ));
        }
        None => {}
    }
    wire.prepare(&mut request, 0);
    Ok(request)
}
