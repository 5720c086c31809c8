//! The ERP.net Domain API: a transaction that ends at commit, and a change feed.

mod changes;
mod model;

use std::sync::Arc;

use super::{
    Action, Draft, Drafts, Fate, Feed, Protocol, Wire, Write, draft_id, failure,
    options::{Depth, projection},
};
use crate::{
    change::Change,
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    odata::{
        json::{self, Body},
        json_value, literal, url,
    },
    prompt::UserPrompt,
    schema::{EntitySchema, Field},
    shape::Catalog,
    value::{Key, Value},
};

/// An ERP.net Domain API service.
#[derive(Clone, Debug)]
pub struct ErpNet {
    root: String,
    frontend_model: bool,
    long_poll: bool,
    client_keys: bool,
}

impl ErpNet {
    /// The service at `root`, usually `/api/domain/odata/`.
    pub fn new(root: impl Into<String>) -> Self {
        Self { root: root.into(), frontend_model: true, long_poll: true, client_keys: false }
    }

    /// Whether rules run as fields change (the `frontend` model, the default) or not (`common`).
    #[must_use]
    pub fn frontend_model(mut self, on: bool) -> Self {
        self.frontend_model = on;
        self
    }

    /// Whether to wait for changes with `WaitForChanges`, or to call `GetChanges` after each write.
    ///
    /// Turn it off where a login gets one request at a time. The client also finds that out by
    /// itself, at the cost of one second on the first edit.
    #[must_use]
    pub fn long_poll(mut self, on: bool) -> Self {
        self.long_poll = on;
        self
    }

    /// Sends an `Id` of the client's making with each new record, if the server takes one.
    #[must_use]
    pub fn client_keys(mut self, on: bool) -> Self {
        self.client_keys = on;
        self
    }
}

impl From<ErpNet> for Protocol {
    fn from(protocol: ErpNet) -> Self {
        Self(Arc::new(protocol))
    }
}

fn bind(body: &mut Body, name: &str, set: &str, key: Option<&Key>) {
    let link = key.map_or("null".into(), |key| json::string(&url::entity_path(set, key)));
    body.push(&format!("{name}@odata.bind"), link);
}

impl Wire for ErpNet {
    fn root(&self) -> &str {
        &self.root
    }

    fn schema_request(&self, set: &str) -> Request {
        Request::get(format!("../currentmodel/{}", url::encode_path(set)))
    }

    fn read_schemas(&self, set: &str, reply: &Response) -> Result<Vec<EntitySchema>> {
        Ok(vec![model::read(set, &reply.body)?])
    }

    fn can_filter(&self, operator: &str) -> bool {
        matches!(
            operator,
            "eq" | "ge" | "le" | "and" | "in" | "contains" | "startswith" | "endswith"
        )
    }

    fn reference_operand(&self, field: &Field, _target: &EntitySchema) -> String {
        field.name.clone()
    }

    fn literal(&self, field: &Field, value: &Value) -> String {
        match value {
            Value::Date(_) => format!("{value}T00:00:00Z"),
            Value::Reference(reference) => {
                literal::quote(&format!("{}({})", field.target, reference.key))
            }
            _ => literal::write(value, ""),
        }
    }

    fn json(&self, value: &Value) -> String {
        match value {
            Value::Date(_) => format!("\"{value}T00:00:00Z\""),
            _ => json_value::write_with_unit(value),
        }
    }

    fn takes_client_key(&self, _key: &Field) -> bool {
        self.client_keys
    }

    fn write_request(&self, write: &Write) -> Result<Request> {
        let schema = &write.shape.table.schema;
        let mut body = Body::default();
        let request = match &write.action {
            Action::Delete(key) => {
                return Ok(Request::new("DELETE", url::entity_path(&schema.set, key)));
            }
            Action::Update(key) => Request::new("PATCH", url::entity_path(&schema.set, key)),
            Action::Create(parent) => {
                if let Some(parent) = parent {
                    let parent_set = &parent.table.schema.set;
                    let message =
                        || format!("{} has no reference to its parent in {parent_set}", schema.set);
                    let name = parent
                        .back_reference(schema)
                        .ok_or_else(|| Error::new(ErrorKind::Refused, message()))?;
                    bind(&mut body, name, parent_set, Some(&parent.key));
                }
                let options = projection(&write.shape, Depth::Row);
                Request::new("POST", format!("{}?{options}", url::encode_path(&schema.set)))
            }
        };
        for (field, value, target) in &write.values {
            match value {
                Value::Reference(reference) => {
                    bind(&mut body, &field.name, &field.target, Some(&reference.key))
                }
                _ if target.is_some() => bind(&mut body, &field.name, &field.target, None),
                // It has a unit only if the server sends it as an object after all.
                _ if field.is_bare_number && value.unit().is_none() => {
                    body.push(&field.name, json_value::write(value))
                }
                _ => body.push(&field.name, self.json(value)),
            }
        }
        Ok(request.with_json(body.finish()))
    }

    /// Every error of the server's own is a 500 with a message. A 500 with none is a crash or a proxy.
    fn read_failure(&self, reply: &Response) -> Error {
        let error = failure::read(reply);
        let object = failure::error_object(reply);
        if reply.status != 500 || error.prompts().is_empty() || object.get("message").is_none() {
            return error;
        }
        let exception = object.text("type").unwrap_or_default();
        let missing = exception.contains("NotFound");
        error.with_kind(if missing { ErrorKind::NotFound } else { ErrorKind::Refused })
    }

    fn drafts(&self) -> Option<&dyn Drafts> {
        Some(self)
    }
}

fn end_transaction(commit: bool) -> Request {
    Request::new("POST", "EndTransaction").with_json(format!("{{\"commit\":{commit}}}"))
}

impl Drafts for ErpNet {
    fn begin_request(&self) -> Request {
        let model = if self.frontend_model { "frontend" } else { "common" };
        Request::new("POST", "BeginTransaction")
            .with_json(format!("{{\"model\":\"{model}\",\"trackChanges\":true}}"))
    }

    fn read_begun(&self, reply: &Response) -> Result<String> {
        draft_id(reply.body.trim_ascii().trim_matches('"'))
    }

    fn stamp(&self, draft: &Draft, request: &mut Request) {
        request.set_header("TransactionId", draft.id.clone());
    }

    fn commit_request(&self) -> Request {
        end_transaction(true)
    }

    fn read_committed(&self, reply: &Response) -> Result<Vec<UserPrompt>> {
        if !reply.is_success() {
            return Err(self.read_failure(reply));
        }
        // A login page or a captive portal also answers 200.
        if reply.body.trim_ascii().starts_with('<') {
            return Err(Error::bad_reply("the commit was answered with a web page"));
        }
        Ok(Vec::new())
    }

    fn outlives_commit(&self) -> bool {
        false
    }

    fn close_request(&self) -> Request {
        end_transaction(false)
    }

    fn fate(&self, failure: &Error) -> Fate {
        if failure.message().contains("Invalid TransactionId") { Fate::Gone } else { Fate::Alive }
    }

    fn follow_up_ms(&self) -> Option<u64> {
        Some(1_500)
    }

    fn feed(&self) -> Option<&dyn Feed> {
        Some(self)
    }
}

impl Feed for ErpNet {
    fn long_polls(&self) -> bool {
        self.long_poll
    }

    fn changes_request(&self, wait: bool) -> Request {
        Request::get(if wait { "WaitForChanges" } else { "GetChanges" })
    }

    fn read_changes(&self, reply: &Response, catalog: &Catalog) -> Result<Vec<Change>> {
        changes::read(&reply.body, catalog)
    }
}
