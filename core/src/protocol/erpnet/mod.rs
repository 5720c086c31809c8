//! The ERP.net Domain API: a transaction that ends at commit, and a change feed.

mod changes;
pub(crate) mod conventions;
pub(crate) mod metadata;
mod model;
mod write;

use uuid::Uuid;

use super::{Drafts, Fate, Feed, Reader, SchemaSource, Wire, Write, draft_id, failure};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    model::{
        change::Change,
        operation::Operation,
        prompt::UserPrompt,
        schema::{EntitySchema, Field, FieldKind},
        shape::{Catalog, Outliner},
        ticket::Ticket,
        value::Value,
    },
    odata::{literal, url},
};

/// An ERP.net Domain API service.
#[derive(Clone, Debug)]
pub struct ErpNet {
    root: String,
    frontend_model: bool,
    long_poll: bool,
    client_keys: bool,
    bulk: bool,
    reader: Option<Reader>,
}

const READER: Reader = Reader {
    source: |set| SchemaSource {
        request: Request::get(format!("../currentmodel/{}", url::encode_path(set))),
        reader: "erpnet",
        read: |set, document| Ok(vec![model::read(set, document)?]),
    },
    spare: Some(|| SchemaSource::metadata("erpnet", |_, document| metadata::read(document))),
};

impl ErpNet {
    /// The service at `root`, usually `/api/domain/odata/`.
    pub fn new(root: impl Into<String>) -> Self {
        Self { reader: Some(READER), ..Self::bare(root.into()) }
    }

    pub(crate) fn bare(root: String) -> Self {
        Self {
            root,
            frontend_model: true,
            long_poll: true,
            client_keys: false,
            bulk: true,
            reader: None,
        }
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

    /// Whether many queued writes go together in a `$batch`, as after a paste. By default they do,
    /// once the server has shown that it runs a batch's parts inside the transaction.
    #[must_use]
    pub fn bulk(mut self, on: bool) -> Self {
        self.bulk = on;
        self
    }

    pub(crate) fn has_bulk(&self) -> bool {
        self.bulk
    }

    /// The enterprise company that rules run for. The server ignores one that the user may not use.
    #[must_use]
    pub fn enterprise_company(self, id: Uuid) -> Self {
        self.with_context("CurrentEnterpriseCompanyId", id)
    }

    /// The location that rules run for. The server ignores one of another company.
    #[must_use]
    pub fn enterprise_company_location(self, id: Uuid) -> Self {
        self.with_context("CurrentEnterpriseCompanyLocationId", id)
    }

    /// The role that rules run for. The server ignores one that the user does not have.
    #[must_use]
    pub fn role(self, id: Uuid) -> Self {
        self.with_context("CurrentRoleId", id)
    }

    /// Every request repeats the root's options.
    fn with_context(mut self, name: &str, id: Uuid) -> Self {
        let (path, query) = self.root.split_once('?').unwrap_or((&self.root, ""));
        let is_other = |option: &&str| !option.is_empty() && option.split('=').next() != Some(name);
        let others: String = query.split('&').filter(is_other).flat_map(|it| [it, "&"]).collect();
        self.root = format!("{path}?{others}{name}={id}");
        self
    }
}

impl Wire for ErpNet {
    fn root(&self) -> &str {
        &self.root
    }

    fn reader(&self) -> Option<Reader> {
        self.reader
    }

    fn outliner(&self) -> Option<Outliner> {
        Some(|set| conventions::complete(EntitySchema::new(set)))
    }

    fn operand(&self, field: &Field) -> String {
        let is_measure = matches!(field.kind, FieldKind::Amount | FieldKind::Quantity);
        let suffix = if is_measure && !field.is_bare_number { "Value" } else { "" };
        format!("{}{suffix}", field.name)
    }

    fn hides_missing_records(&self) -> bool {
        true
    }

    /// That is the only way that the vendor documents.
    fn lists_from_set(&self) -> bool {
        true
    }

    fn allowed_values_call(&self, field: &Field) -> Option<Operation> {
        let (function, parameter, name) = match conventions::custom_code(&field.name) {
            Some(code) => ("GetAllowedCustomPropertyValues", "customPropertyCode", code),
            None => ("GetPropertyAllowedValues", "propertyName", field.name.clone()),
        };
        Some(Operation::function(function).parameter(parameter, name))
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
        write::json(value)
    }

    fn takes_client_key(&self, _key: &Field) -> bool {
        self.client_keys
    }

    fn write_request(&self, write: &Write) -> Result<Request> {
        Ok(write::request(write))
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

    fn stamp(&self, draft: &Ticket, request: &mut Request) {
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

    /// The message is in the user's language, so only the id in it tells.
    fn fate(&self, draft: &str, failure: &Error) -> Fate {
        let message = failure.message().to_ascii_lowercase();
        match message.contains(&draft.to_ascii_lowercase()) {
            _ if message.contains("invalid transactionid") => Fate::Gone,
            // A short id may be there by chance, as a quantity or part of a word.
            true if draft.len() < 16 => Fate::Suspect,
            true => Fate::Gone,
            false => Fate::Alive,
        }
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
