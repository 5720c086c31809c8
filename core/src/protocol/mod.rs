//! The one place where servers differ.
//!
//! A protocol does no I/O and holds no state: it makes requests and reads replies. The engine
//! decides what to send and when, and never asks which protocol it has.

pub(crate) mod batch;
mod calls;
mod dialect;
pub(crate) mod entity;
pub(crate) mod erpnet;
pub(crate) mod failure;
pub(crate) mod messages;
pub(crate) mod options;
pub(crate) mod plain;
pub(crate) mod sap;
pub(crate) mod window;
pub(crate) mod workflow;
mod write;

pub(crate) use self::write::{Action, Parent, Write, Written};
use crate::{
    error::{Error, Result},
    http::{Request, Response},
    link::{Link, degrade::Sender},
    model::{
        change::{Change, RowData},
        edit::Call,
        operation::Operation,
        prompt::UserPrompt,
        query::Query,
        schema::{Deed, Documents, EntitySchema, Field},
        shape::{Catalog, Col, Depth, Outliner, Shape},
        ticket::Ticket,
        value::{Key, Value},
    },
    odata::{json_value, literal},
};

pub(crate) trait Wire: Send + Sync {
    fn root(&self) -> &str;

    /// The part of the service that the data is in, where one root serves several.
    fn tenant(&self) -> &str {
        ""
    }

    /// Schemas that need no request.
    fn given_schemas(&self) -> Vec<EntitySchema> {
        Vec::new()
    }

    /// `None` where the page has only the model that is compiled into it.
    fn reader(&self) -> Option<Reader>;

    fn outliner(&self) -> Option<Outliner> {
        None
    }

    /// What stands for a field other than a reference in `$filter`.
    fn operand(&self, field: &Field) -> String {
        field.name.replace('.', "/")
    }

    /// Whether the reply for a missing record may look like any other refusal.
    fn hides_missing_records(&self) -> bool {
        false
    }

    /// Whether a collection's rows are listed from their own set, and not through their owner.
    fn lists_from_set(&self) -> bool {
        false
    }

    /// The function that lists a row's allowed values for a field.
    fn allowed_values_call(&self, _field: &Field) -> Option<Operation> {
        None
    }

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

    /// Rewrites a query as the service can answer it. Rows that it no longer skips are the caller's to skip.
    fn fit_query(&self, _query: &mut Query, _schema: &EntitySchema) -> Result<()> {
        Ok(())
    }

    /// What a query's rows have to meet besides its own filter.
    fn condition(&self, _query: &Query, _schema: &EntitySchema) -> Option<&'static str> {
        None
    }

    /// `$select` and `$expand`, for as much of the shape as one request can bring.
    fn projection(&self, shape: &Shape, depth: Depth) -> String {
        options::projection(shape, depth)
    }

    /// The last word on a call, or on a read. Each page of a list is given the same number of `rows`.
    fn prepare(&self, _request: &mut Request, _rows: usize) {}

    /// Completes a row that was read, and gives a request for what it still lacks. `near` is the
    /// key that it was asked for by, or its parent's. `reply` answers the last such request.
    fn complete_row(
        &self,
        _learnt: (&Link, &Documents),
        _wanted: (&Shape, Depth),
        _row: &mut RowData,
        _near: &Key,
        _reply: Option<Response>,
    ) -> Result<Option<Request>> {
        Ok(None)
    }

    /// Whether the page's records have to be read again after an action.
    fn reloads_after_action(&self) -> bool {
        false
    }

    /// An error if the model forbids the write.
    fn allow(&self, _deed: Deed, _standing: &Standing<'_>) -> Result<()> {
        Ok(())
    }

    /// Adds what a write has to repeat of the row, whose cells `confirmed` gives.
    fn complete_write(&self, _write: &mut Write, _confirmed: &dyn Fn(Col) -> Value) {}

    /// Whether the server lets the client choose a new record's GUID key.
    fn takes_client_key(&self, key: &Field) -> bool;

    /// The ETag that any living record has, for one whose read gave none.
    fn any_etag(&self) -> Option<String> {
        None
    }

    fn unlinker(&self) -> Option<Unlinker> {
        None
    }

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

    /// The request for an action of the row that `write` would update. If it `is_strict`, the server
    /// may hold it back over warnings.
    fn call_request(&self, write: &Write, call: &Call, _is_strict: bool) -> Result<Request> {
        calls::request(self, write, call)
    }

    /// The prompts that came with an action's success. A refusal is an error that carries prompts.
    fn read_called(&self, _write: &Write, reply: &Response) -> Result<Vec<UserPrompt>> {
        if reply.is_success() { Ok(Vec::new()) } else { Err(self.read_failure(reply)) }
    }

    /// For services that may refuse an option which a request can do without.
    fn sender(&self) -> Option<Sender> {
        None
    }

    fn drafts(&self) -> Option<&dyn Drafts> {
        None
    }
}

/// Makes the request that takes a row out of a collection, from the write that would delete the row
/// and the service's absolute root.
pub(crate) type Unlinker = fn(&dyn Wire, Parent, &Write, &str) -> Result<Request>;

/// Where a row stands, or would stand.
pub(crate) struct Standing<'a> {
    pub schema: &'a EntitySchema,
    /// Its parent's schema, and the field there that holds it.
    pub owner: Option<(&'a EntitySchema, &'a Field)>,
    /// The write would wait for Save.
    pub is_staged: bool,
    /// Whether a Boolean is known to be false: with `true` the parent's, and otherwise the row's.
    pub is_false: &'a dyn Fn(bool, &str) -> bool,
}

/// How a service's model is read. A constructor sets it, so that a page with a compiled model need not link it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader {
    /// Where a set is described, and perhaps other sets.
    pub source: fn(&str) -> SchemaSource,
    /// Where every set is described, for a server that lacks the usual source.
    pub spare: Option<fn() -> SchemaSource>,
}

impl Reader {
    const fn of(source: fn(&str) -> SchemaSource) -> Option<Self> {
        Some(Self { source, spare: None })
    }
}

/// A document that describes sets.
pub(crate) struct SchemaSource {
    pub request: Request,
    /// Tells apart the readers of one document, which make different schemas of it.
    pub reader: &'static str,
    /// Takes the set that was asked for, and the document.
    pub read: fn(&str, &str) -> Result<Vec<EntitySchema>>,
}

impl SchemaSource {
    fn metadata(reader: &'static str, read: fn(&str, &str) -> Result<Vec<EntitySchema>>) -> Self {
        let mut request = Request::get("$metadata");
        request.set_header("Accept", "application/xml".into());
        Self { request, reader, read }
    }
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
    fn stamp(&self, draft: &Ticket, request: &mut Request);
    fn commit_request(&self) -> Request;
    /// The prompts of an accepted commit. A rejection is an error that carries prompts.
    fn read_committed(&self, reply: &Response) -> Result<Vec<UserPrompt>>;
    fn outlives_commit(&self) -> bool;
    fn close_request(&self) -> Request;
    fn fate(&self, draft: &str, failure: &Error) -> Fate;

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
