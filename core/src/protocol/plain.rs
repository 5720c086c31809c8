//! OData 4 as the standard has it: no draft, and ETags against lost updates.

use super::{Action, SchemaSource, Wire, Write, options::projection};
use crate::{
    error::{Error, Result},
    http::{Request, is_header_safe},
    link::degrade,
    model::{
        schema::{Field, FieldKind},
        shape::Depth,
        value::Value,
    },
    odata::{
        csdl,
        json::{self, Body},
        json_value, url,
    },
};

/// Any OData 4 service. It has no drafts, so each edit saves at once.
#[derive(Clone, Debug)]
pub struct Plain {
    root: String,
    ieee754_compatible: bool,
}

impl Plain {
    /// The service at `root`, the URL under which `$metadata` is.
    pub fn new(root: impl Into<String>) -> Self {
        Self { root: root.into(), ieee754_compatible: false }
    }

    /// Writes decimals and 64-bit integers as strings, for a server that would round JSON numbers.
    #[must_use]
    pub fn ieee754_compatible(mut self, on: bool) -> Self {
        self.ieee754_compatible = on;
        self
    }

    fn value(&self, field: &Field, value: &Value) -> String {
        let is_short = field.kind == FieldKind::Integer && field.precision.is_none();
        match value.number() {
            None if field.never_null && value.is_null() => json::string(""),
            Some(number) if self.ieee754_compatible && !is_short => {
                json::string(&number.to_string())
            }
            _ => json_value::write(value),
        }
    }

    fn body(&self, write: &Write) -> Result<String> {
        let mut body = Body::default();
        for field in unset_strings(write) {
            body.push(&field.name, json::string(""));
        }
        for (field, value, target) in &write.values {
            let Some(target) = target.as_ref().map(|table| &table.schema) else {
                body.push(&field.name, self.value(field, value));
                continue;
            };
            let key =
                if let Value::Reference(reference) = value { Some(&reference.key) } else { None };
            let local =
                |remote: &String| field.foreign_key.iter().find(|(_, known)| known == remote);
            let locals =
                target.key.iter().map(|remote| write.shape.table.schema.field(&local(remote)?.0));
            match locals.collect::<Option<Vec<_>>>() {
                Some(locals) => {
                    let values = key.map(|key| key.values(target)).transpose()?.unwrap_or_default();
                    for (at, local) in locals.iter().enumerate() {
                        body.push(
                            &local.name,
                            self.value(local, values.get(at).unwrap_or(&Value::Null)),
                        );
                    }
                }
                None => {
                    let link = key.map_or("null".into(), |key| {
                        json::string(&url::entity_path(&target.set, key))
                    });
                    body.push(&format!("{}@odata.bind", field.name), link);
                }
            }
        }
        Ok(body.finish())
    }
}

/// The strings of a new row that can't be null, and that the server would not fill in.
fn unset_strings(write: &Write) -> Vec<&Field> {
    let Action::Create(parent) = &write.action else { return Vec::new() };
    let schema = &write.shape.table.schema;
    let is_inherited = |field: &Field| {
        parent.as_ref().is_some_and(|parent| {
            let back = parent.back_reference(schema).into_iter().flat_map(|it| &it.foreign_key);
            let forth = parent.collection.foreign_key.iter().map(|(_, child)| child);
            back.map(|(local, _)| local).chain(forth).any(|name| *name == field.name)
        })
    };
    let is_unset = |field: &&Field| {
        let is_filled = field.read_only || field.has_default || schema.key.contains(&field.name);
        field.never_null && !is_filled && !is_inherited(field)
    };
    schema.fields().filter(is_unset).collect()
}

impl Wire for Plain {
    fn root(&self) -> &str {
        &self.root
    }

    fn schema_source(&self, _set: &str) -> SchemaSource {
        SchemaSource::metadata("plain", |_, document| csdl::read(document))
    }

    fn sender(&self) -> Option<degrade::Sender> {
        Some(degrade::SENDER)
    }

    fn takes_client_key(&self, key: &Field) -> bool {
        !key.read_only
    }

    fn write_request(&self, write: &Write) -> Result<Request> {
        let set = &write.shape.table.schema.set;
        let (method, path) = match &write.action {
            Action::Create(None) => ("POST", url::encode_path(set)),
            Action::Create(Some(parent)) => ("POST", parent.collection_path()),
            Action::Update(key) => ("PATCH", url::entity_path(set, key)),
            Action::Delete(key) => ("DELETE", url::entity_path(set, key)),
        };
        let mut request = Request::new(method, path);
        if method != "DELETE" {
            // A server may make the row and then refuse these options, and nobody could find it.
            if write.has_key() {
                request.url += &format!("?{}", projection(&write.shape, Depth::Row));
            }
            request = request.with_json(self.body(write)?);
            request.set_header("Prefer", "return=representation".into());
            if self.ieee754_compatible {
                request
                    .set_header("Content-Type", "application/json;IEEE754Compatible=true".into());
            }
        }
        match &write.etag {
            Some(etag) if is_header_safe(etag) => request.set_header("If-Match", etag.clone()),
            Some(_) => {
                return Err(Error::new(
                    crate::ErrorKind::Refused,
                    "the record's ETag can't be sent in a header",
                ));
            }
            None => {}
        }
        Ok(request)
    }
}
