//! The one place where servers differ.
//!
//! A protocol does no I/O and holds no state: it makes requests and reads replies. The engine
//! decides what to send and when, and never asks which protocol it has.

pub(crate) mod entity;
pub(crate) mod erpnet;
pub(crate) mod failure;
pub(crate) mod options;
pub(crate) mod plain;
pub(crate) mod workflow;

use std::{rc::Rc, sync::Arc};

use crate::{
    change::{Change, RowData},
    error::{Error, Result},
    http::{Request, Response},
    odata::{json_value, literal, url},
    prompt::UserPrompt,
    schema::{EntitySchema, Field},
    shape::{Catalog, Shape, Table},
    value::{Key, Value},
};

/// One of [`ErpNet`](crate::ErpNet), [`Workflow`](crate::Workflow) or [`Plain`](crate::Plain),
/// each of which converts into it. An app links only the ones that it names.
#[derive(Clone)]
pub struct Protocol(pub(crate) Arc<dyn Wire>);

impl Protocol {
    /// Whether the server can stage edits in a draft.
    pub fn has_drafts(&self) -> bool {
        self.0.drafts().is_some()
    }
}

impl std::fmt::Debug for Protocol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Protocol({})", self.0.root())
    }
}

pub(crate) trait Wire: Send + Sync {
    fn root(&self) -> &str;

    /// Schemas that need no request.
    fn given_schemas(&self) -> Vec<EntitySchema> {
        Vec::new()
    }

    /// The request whose reply describes `set`, and perhaps other sets.
    fn schema_request(&self, set: &str) -> Request;

    fn read_schemas(&self, set: &str, reply: &Response) -> Result<Vec<EntitySchema>>;

    /// Whether `$filter` has this operator or function.
    fn can_filter(&self, _operator: &str) -> bool {
        true
    }

    /// What stands for a reference in `$filter`.
    fn reference_operand(&self, field: &Field, target: &EntitySchema) -> String {
        match &field.foreign_key[..] {
            [(local, _)] => local.clone(),
            _ => format!("{}/{}", field.name, target.key.join("")),
        }
    }

    fn literal(&self, field: &Field, value: &Value) -> String {
        literal::write(value, &field.type_name)
    }

    /// The JSON for a value other than a reference.
    fn json(&self, value: &Value) -> String {
        json_value::write(value)
    }

    /// Whether the server lets the client choose a new record's GUID key.
    fn takes_client_key(&self, key: &Field) -> bool;

    fn write_request(&self, write: &Write) -> Result<Request>;

    /// A refusal is an error that carries prompts.
    fn read_written(&self, write: &Write, reply: &Response) -> Result<Written> {
        if reply.is_success() {
            entity::read_written(write, reply)
        } else {
            Err(self.read_failure(reply))
        }
    }

    fn read_failure(&self, reply: &Response) -> Error {
        failure::read(reply)
    }

    fn drafts(&self) -> Option<&dyn Drafts> {
        None
    }
}

/// A server-side transaction.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub id: String,
    /// How many requests have gone to it.
    pub requests: u64,
}

/// What a failed request says about its draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Alive,
    Gone,
    /// This is how the server might answer for a draft that is gone.
    Suspect,
}

pub(crate) trait Drafts {
    fn begin_request(&self) -> Request;
    fn read_begun(&self, reply: &Response) -> Result<String>;
    /// Makes a request part of the draft.
    fn stamp(&self, draft: &Draft, request: &mut Request);
    fn commit_request(&self) -> Request;
    /// The prompts of an accepted commit. A rejection is an error that carries prompts.
    fn read_committed(&self, reply: &Response) -> Result<Vec<UserPrompt>>;
    fn outlives_commit(&self) -> bool;
    fn close_request(&self) -> Request;
    fn fate(&self, failure: &Error) -> Fate;

    /// How long after a write to look again, for values that the server computes late.
    fn follow_up_ms(&self) -> Option<u64>;

    fn feed(&self) -> Option<&dyn Feed> {
        None
    }
}

/// A draft's queue of changes. Reading it empties it.
pub(crate) trait Feed {
    fn long_polls(&self) -> bool;
    /// With `wait`, the server holds the request until there is a change.
    fn changes_request(&self, wait: bool) -> Request;
    fn read_changes(&self, reply: &Response, catalog: &Catalog) -> Result<Vec<Change>>;
}

/// One request's worth of edits to one row.
pub(crate) struct Write {
    pub shape: Rc<Shape>,
    pub action: Action,
    /// In the order of the edits. A reference comes with the table that it points into.
    pub values: Vec<(Arc<Field>, Value, Option<Rc<Table>>)>,
    pub etag: Option<String>,
    pub in_draft: bool,
}

pub(crate) enum Action {
    Create(Option<Parent>),
    Update(Key),
    Delete(Key),
}

/// The collection that a new row goes into.
pub(crate) struct Parent {
    pub table: Rc<Table>,
    pub key: Key,
    pub collection: Arc<Field>,
}

/// The server took a write.
#[derive(Default)]
pub(crate) struct Written {
    pub row: Option<RowData>,
    pub etag: Option<String>,
    /// The draft's whole set of prompts.
    pub prompts: Vec<UserPrompt>,
    /// The server objected, and may have kept its last valid values.
    pub objected: bool,
}

/// A draft id has to go back in a header.
fn draft_id(text: &str) -> Result<String> {
    let usable = (1..=256).contains(&text.len())
        && crate::http::is_header_safe(text)
        && !text.contains(['<', '{']);
    if usable {
        Ok(text.into())
    } else {
        Err(Error::bad_reply("the server began a transaction but sent no usable id"))
    }
}

impl Parent {
    /// `Orders(key)/Lines`.
    fn collection_path(&self) -> String {
        format!(
            "{}/{}",
            url::entity_path(&self.table.schema.set, &self.key),
            url::encode_path(&self.collection.name)
        )
    }

    /// The reference in the child's schema that leads back here.
    fn back_reference<'a>(&'a self, child: &'a EntitySchema) -> Option<&'a str> {
        let leads_back = |field: &&Field| {
            let declared = field.is_parent || field.partner.as_ref() == Some(&self.collection.name);
            declared && field.target == self.table.schema.set
        };
        self.collection.partner.as_deref().or(child.fields().find(leads_back).map(Field::name))
    }
}
