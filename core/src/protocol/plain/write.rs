//! The method, URL and headers of a write.

use super::{Plain, body};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, is_header_safe},
    model::{
        schema::Field,
        shape::Depth,
        value::{Key, Value},
    },
    odata::{
        json::{self, Body},
        url,
    },
    protocol::{Action, Wire, Write},
};

/// An entity set without a cast at its end. Servers route writes by the set, and bodies name the type.
fn uncast(set: &str) -> &str {
    set.rsplit_once('/').filter(|(_, last)| last.contains('.')).map_or(set, |(set, _)| set)
}

/// The URL by which a body names a record, as JSON.
pub(super) fn link(set: &str, key: &Key) -> String {
    json::string(&url::entity_path(uncast(set), key))
}

/// The reference that an update changes by a request of its own.
pub(super) fn lone_link(write: &Write) -> Option<(&Field, &Value)> {
    let (field, value, _) = write.values.iter().find(|(field, ..)| field.is_written_alone)?;
    matches!(write.action, Action::Update(_)).then_some((field, value))
}

pub(super) fn request(plain: &Plain, write: &Write) -> Result<Request> {
    let table = &write.shape.table.schema.set;
    let set = uncast(table);
    let mut request = match (&write.action, lone_link(write)) {
        (Action::Update(key), Some((field, value))) => relink(write, key, field, value)?,
        (Action::Update(key), None) => {
            with_body(plain, write, "PATCH", url::entity_path(set, key))?
        }
        (Action::Create(None), _) => with_body(plain, write, "POST", url::encode_path(set))?,
        (Action::Create(Some(parent)), _) => {
            with_body(plain, write, "POST", parent.collection_path())?
        }
        (Action::Delete(key), _) => Request::new("DELETE", url::entity_path(set, key)),
    };
    match &write.etag {
        Some(etag) if is_header_safe(etag) => request.set_header("If-Match", etag.clone()),
        Some(_) => {
            let message = "the record's ETag can't be sent in a header";
            return Err(Error::new(ErrorKind::Refused, message));
        }
        None => {}
    }
    plain.dialect.prepare_write(&mut request);
    Ok(request)
}

fn with_body(plain: &Plain, write: &Write, method: &'static str, path: String) -> Result<Request> {
    let (shape, set) = (&write.shape, &write.shape.table.schema.set);
    let options = match plain.dialect.expands_writes() {
        // The URL does not name the derived type, so options could not name its fields.
        _ if uncast(set) != set => String::new(),
        // A server may make a row and only then refuse these options, so a POST goes without.
        _ if method == "POST" => String::new(),
        true => format!("?{}", plain.projection(shape, Depth::Row)),
        false => {
            let values = shape.with(|member| member.target.is_none().then(|| member.clone()));
            format!("?{}", plain.projection(&values, Depth::Row))
        }
    };
    let mut request = Request::new(method, path + &options).with_json(body::of(plain, write)?);
    request.set_header("Prefer", "return=representation".into());
    if plain.ieee754_compatible {
        request.set_header("Content-Type", "application/json;IEEE754Compatible=true".into());
    }
    Ok(request)
}

fn relink(write: &Write, key: &Key, field: &Field, value: &Value) -> Result<Request> {
    let set = &write.shape.table.schema.set;
    if write.values.len() > 1 {
        let message =
            format!("{set}.{} needs a request of its own, so change it by itself", field.name);
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let path = format!("{}/{}/$ref", url::entity_path(set, key), url::encode_path(&field.name));
    let Value::Reference(to) = value else { return Ok(Request::new("DELETE", path)) };
    let body = Body::default().with("@odata.id", link(&field.target, &to.key));
    Ok(Request::new("PUT", path).with_json(body.finish()))
}
