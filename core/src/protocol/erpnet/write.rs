//! Puts a write in the Domain API's terms.

use crate::{
    http::Request,
    model::{
        schema::Field,
        shape::Depth,
        value::{Key, Value},
    },
    odata::{
        json::{self, Body},
        json_value, url,
    },
    protocol::{Action, Write, options::projection},
};

pub(super) fn json(value: &Value) -> String {
    match value {
        Value::Date(_) => format!("\"{value}T00:00:00Z\""),
        _ => json_value::write_with_unit(value),
    }
}

fn bind(body: &mut Body, reference: &Field, key: &Key) {
    let link = json::string(&url::entity_path(&reference.target, key));
    body.push(&format!("{}@odata.bind", reference.name), link);
}

fn with_values(mut body: Body, write: &Write) -> String {
    for (field, value, _) in &write.values {
        match value {
            Value::Reference(reference) => bind(&mut body, field, &reference.key),
            // It has a unit only if the server sends it as an object after all.
            _ if field.is_bare_number && value.unit().is_none() => {
                body.push(&field.name, json_value::write(value))
            }
            _ => body.push(&field.name, json(value)),
        }
    }
    body.finish()
}

pub(super) fn request(write: &Write) -> Request {
    let (schema, mut body) = (&write.shape.table.schema, Body::default());
    let (method, path) = match &write.action {
        Action::Delete(key) => return Request::new("DELETE", url::entity_path(&schema.set, key)),
        Action::Update(key) => {
            if let Some((name, version)) = schema.version.as_ref().zip(write.etag.clone()) {
                body.push(name, version);
            }
            ("PATCH", url::entity_path(&schema.set, key))
        }
        Action::Create(parent) => {
            if let Some(parent) = parent {
                let Some(reference) = parent.back_reference(schema) else {
                    // Nested in its owner, the row is linked by the server, which knows how.
                    let rows = format!("[{}]", with_values(body, write));
                    let owner = url::entity_path(&parent.table.schema.set, &parent.key);
                    let body = Body::default().with(&parent.collection.name, rows);
                    return Request::new("PATCH", owner).with_json(body.finish());
                };
                bind(&mut body, reference, &parent.key);
            }
            let options = projection(&write.shape, Depth::Row);
            ("POST", format!("{}?{options}", url::encode_path(&schema.set)))
        }
    };
    Request::new(method, path).with_json(with_values(body, write))
}
