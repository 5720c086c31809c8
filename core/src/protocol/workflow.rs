//! The Workflow API: a draft that outlives its commits, and prompts on every reply.

use std::{sync::Arc, time::Duration};

use super::{
    Action, Drafts, Fate, Reader, SchemaSource, Wire, Write, Written, draft_id, entity, failure,
    options::{break_ties, projection},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    model::{
        prompt::{PromptLevel, UserPrompt},
        query::Query,
        schema::{EntitySchema, Field, FieldKind},
        shape::Depth,
        ticket::Ticket,
        value::Value,
    },
    odata::{
        csdl::{self, Reading},
        json::{self, Body, Json, Object},
        json_value, url,
    },
};

/// A service with the Workflow API: `Workflow-Id` headers and `@workflow.messages`.
#[derive(Clone, Debug)]
pub struct Workflow {
    root: String,
    schemas: Vec<EntitySchema>,
    first_index: u64,
    client_keys: bool,
    reload_after: Option<Duration>,
    reader: Option<Reader>,
}

fn source(_set: &str) -> SchemaSource {
    SchemaSource::metadata("workflow", |_, document| {
        let reading = Reading { has_paths: false, ..Reading::STANDARD };
        Ok(csdl::read_tables(document, reading)?.into_iter().map(complete).collect())
    })
}

impl Workflow {
    /// The service at `root`, usually `/api/`.
    pub fn new(root: impl Into<String>) -> Self {
        Self { reader: Reader::of(source), ..Self::bare(root.into()) }
    }

    pub(crate) fn bare(root: String) -> Self {
        Self {
            root,
            reader: None,
            schemas: Vec::new(),
            first_index: 0,
            client_keys: false,
            reload_after: None,
        }
    }

    /// Describes a set in code, so that `$metadata` is not read for it. `Guid` and `Title` are implied.
    #[must_use]
    pub fn schema(mut self, schema: EntitySchema) -> Self {
        self.schemas.push(schema);
        self
    }

    /// The `Workflow-Index` of a workflow's first request. The default is 0.
    #[must_use]
    pub fn first_index(mut self, index: u64) -> Self {
        self.first_index = index;
        self
    }

    /// Sends a `Guid` of the client's making with each new record, if the server takes one.
    #[must_use]
    pub fn client_keys(mut self, on: bool) -> Self {
        self.client_keys = on;
        self
    }

    /// Reads the draft once more, this long after the last write.
    ///
    /// The protocol has no change feed, so this is how a value that the server computes late arrives.
    #[must_use]
    pub fn reload_after(mut self, delay: Duration) -> Self {
        self.reload_after = Some(delay);
        self
    }
}

/// Adds what every entity of this protocol has.
fn complete(mut schema: EntitySchema) -> EntitySchema {
    schema.ensure("Guid", FieldKind::Guid);
    schema.ensure("Title", FieldKind::Text);
    (schema.key, schema.title) = (vec!["Guid".into()], Some("Title".into()));
    for field in schema.fields.iter_mut().filter(|field| field.kind == FieldKind::Reference) {
        Arc::make_mut(field).foreign_key = vec![(guid_of(field), "Guid".into())];
    }
    schema
}

fn guid_of(reference: &Field) -> String {
    format!("{}Guid", reference.name)
}

impl Wire for Workflow {
    fn root(&self) -> &str {
        &self.root
    }

    fn fit_query(&self, query: &mut Query, schema: &EntitySchema) -> Result<()> {
        if !query.order.is_empty() {
            break_ties(query, schema);
        }
        Ok(())
    }

    fn given_schemas(&self) -> Vec<EntitySchema> {
        self.schemas.iter().cloned().map(complete).collect()
    }

    fn reader(&self) -> Option<Reader> {
        self.reader
    }

    fn takes_client_key(&self, _key: &Field) -> bool {
        self.client_keys
    }

    fn write_request(&self, write: &Write) -> Result<Request> {
        let schema = &write.shape.table.schema;
        let mut body = Body::default();
        let (method, path, depth) = match &write.action {
            Action::Delete(key) => {
                return Ok(Request::new("DELETE", url::entity_path(&schema.set, key)));
            }
            Action::Update(key) => ("PATCH", url::entity_path(&schema.set, key), Depth::Whole),
            Action::Create(None) => ("POST", url::encode_path(&schema.set), Depth::Row),
            Action::Create(Some(parent)) => match parent.declared_reference(schema) {
                Some(name) => {
                    body.push(&format!("{name}Guid"), json::string(parent.key.as_literal()));
                    ("POST", url::encode_path(&schema.set), Depth::Row)
                }
                None => ("POST", parent.collection_path(), Depth::Row),
            },
        };
        for (field, value, target) in &write.values {
            match value {
                Value::Reference(reference) => {
                    body.push(&guid_of(field), json::string(reference.key.as_literal()))
                }
                _ if target.is_some() => body.push(&guid_of(field), "null".into()),
                _ => body.push(&field.name, json_value::write(value)),
            }
        }
        Ok(Request::new(method, format!("{path}?{}", projection(&write.shape, depth)))
            .with_json(body.finish()))
    }

    fn read_written(&self, write: &Write, reply: &Response) -> Result<Written> {
        let prompts = messages(reply);
        if reply.is_success() {
            return Ok(Written { prompts: prompts?, ..entity::read_written(write, reply)? });
        }
        let is_delete = matches!(write.action, Action::Delete(_));
        let (prompts, failure) = (prompts.unwrap_or_default(), self.read_failure(reply));
        if reply.status != 400 || !write.in_draft || (is_delete && prompts.is_empty()) {
            return Err(failure);
        }
        let row = entity::read_written(write, reply).ok().and_then(|written| written.row);
        Ok(Written {
            row: row.filter(|row| !row.cells.is_empty()),
            etag: None,
            objection: prompts.is_empty().then(|| UserPrompt::error(failure.message())),
            prompts,
            objected: true,
        })
    }

    fn read_failure(&self, reply: &Response) -> Error {
        let error = failure::read(reply);
        match messages(reply) {
            Ok(prompts) if reply.status == 400 && !prompts.is_empty() => {
                let first = prompts
                    .iter()
                    .min_by_key(|prompt| prompt.level)
                    .map_or("", |prompt| &prompt.text);
                Error::new(ErrorKind::Refused, first).with_reply(400, None).with_prompts(prompts)
            }
            // Only the workflow's own messages count as prompts, which is how `fate` tells a rejection.
            _ => error.with_prompts(Vec::new()),
        }
    }

    fn drafts(&self) -> Option<&dyn Drafts> {
        Some(self)
    }
}

impl Drafts for Workflow {
    fn begin_request(&self) -> Request {
        Request::new("POST", "workflow/")
    }

    fn read_begun(&self, reply: &Response) -> Result<String> {
        draft_id(&Object::of(&reply.body)?.text("workflowId").unwrap_or_default())
    }

    fn stamp(&self, draft: &Ticket, request: &mut Request) {
        request.set_header("Workflow-Id", draft.id.clone());
        request.set_header(
            "Workflow-Index",
            self.first_index.saturating_add(draft.requests).to_string(),
        );
    }

    fn commit_request(&self) -> Request {
        Request::new("POST", "workflow/commit")
    }

    fn read_committed(&self, reply: &Response) -> Result<Vec<UserPrompt>> {
        if reply.is_success() { messages(reply) } else { Err(self.read_failure(reply)) }
    }

    fn outlives_commit(&self) -> bool {
        true
    }

    fn close_request(&self) -> Request {
        Request::new("POST", "workflow/close")
    }

    /// The answers to an expired workflow and to a skipped index are not documented.
    fn fate(&self, _draft: &str, failure: &Error) -> Fate {
        match failure.status() {
            None | Some(401 | 408 | 429 | 502..=504) => Fate::Alive,
            Some(_) if failure.prompts().is_empty() => Fate::Suspect,
            Some(_) => Fate::Alive,
        }
    }

    fn follow_up_ms(&self) -> Option<u64> {
        self.reload_after.map(|delay| delay.as_millis() as u64)
    }
}

/// Reads `@workflow.messages`: an array, or a map keyed `<guid>.<property>` of prompts or arrays of them.
fn messages(reply: &Response) -> Result<Vec<UserPrompt>> {
    let mut prompts = Vec::new();
    if reply.body.trim_ascii().is_empty() {
        return Ok(prompts);
    }
    let top = Object::of(&reply.body)?;
    let nested = || top.get("error")?.object().ok()?.get("@workflow.messages");
    let mut add = |place: &str, json: Json<'_>| match json.is_array() {
        true => json.items(&mut |item| message(place, item).map(|prompt| prompts.push(prompt))),
        false => message(place, json).map(|prompt| prompts.push(prompt)),
    };
    match top.get("@workflow.messages").or_else(nested) {
        Some(map) if map.is_object() => map.members(&mut add)?,
        Some(list) => add("", list)?,
        None => {}
    }
    Ok(prompts)
}

fn message(place: &str, json: Json<'_>) -> Result<UserPrompt> {
    let object = json.object()?;
    let (entity, source) = place.split_once('.').unwrap_or((place, ""));
    let level = match object.text("Level").unwrap_or_default().to_ascii_lowercase().as_str() {
        "1" | "warning" => PromptLevel::Warning,
        "2" | "info" | "information" => PromptLevel::Info,
        _ => PromptLevel::Error,
    };
    let entity = Value::parse(FieldKind::Guid, &object.text("EntityGuid").unwrap_or(entity.into()));
    Ok(UserPrompt {
        kind: object.text("Type").unwrap_or_default(),
        details: object.text("Details").unwrap_or_default(),
        entity: entity
            .filter(|guid| *guid != Value::Guid(uuid::Uuid::nil()))
            .map(|guid| guid.to_string()),
        source_name: object.text("SourceName").unwrap_or(source.into()),
        ..UserPrompt::new(level, object.text("Text").unwrap_or_default())
    })
}
