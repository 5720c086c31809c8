//! SAP's stored drafts, in CAP and RAP: a locked copy of one record, which Activate saves.
//!
//! The engine sees one transaction, and rows with one key. `engine::stored` makes those of this.

pub(crate) mod keys;
mod marks;
pub(crate) mod schemas;

use std::sync::Arc;

use super::{
    Drafts, Fate, Reader, SchemaSource, Standing, Wire, Write, Written, dialect::Dialect, draft_id,
    plain::Plain,
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    link::{Link, degrade::Sender},
    model::{
        change::RowData,
        edit::Call,
        prompt::UserPrompt,
        query::Query,
        schema::{Deed, Documents, EntitySchema, Field},
        shape::{Col, Depth, Shape},
        ticket::Ticket,
        value::{Key, Value},
    },
    odata::url,
};

/// The header that puts a request in the transaction, and the requests that run it. None leaves the client.
pub(crate) const TICKET: &str = "Draft";
pub(crate) const BEGIN: &str = "$begin";
pub(crate) const COMMIT: &str = "$commit";
pub(crate) const CLOSE: &str = "$close";

/// A CAP or RAP service with drafts. The first edit makes one, and Save activates it.
///
/// The draft outlives the page: opening the record again, in any browser, resumes it.
#[derive(Clone, Debug)]
pub struct SapDraft {
    plain: Plain,
    bulk: bool,
}

#[derive(Debug)]
struct Sap;

impl Dialect for Sap {}

impl SapDraft {
    /// The service at `root`, the URL under which `$metadata` is.
    pub fn new(root: impl Into<String>) -> Self {
        let source = |_: &str| SchemaSource::metadata("sap", |_, document| schemas::read(document));
        let bare = Self::bare(root.into());
        Self { plain: bare.plain.reading(source), ..bare }
    }

    pub(crate) fn bare(root: String) -> Self {
        Self { plain: Plain::speaking(root, Arc::new(Sap)), bulk: true }
    }

    /// Adds a query option to every request, such as `sap-client`.
    #[must_use]
    pub fn option(self, name: &str, value: &str) -> Self {
        let (root, [name, value]) = (self.plain.root(), [name, value].map(url::encode_query));
        let root = format!("{root}{}{name}={value}", if root.contains('?') { '&' } else { '?' });
        Self { plain: self.plain.with_dialect(root, Arc::new(Sap)), ..self }
    }

    /// See [`Plain::ieee754_compatible`].
    #[must_use]
    pub fn ieee754_compatible(self, on: bool) -> Self {
        Self { plain: self.plain.ieee754_compatible(on), ..self }
    }

    /// Whether many queued writes go together in a `$batch`, as after a paste. By default they do.
    #[must_use]
    pub fn bulk(self, on: bool) -> Self {
        Self { bulk: on, ..self }
    }

    pub(crate) fn has_bulk(&self) -> bool {
        self.bulk
    }
}

impl Wire for SapDraft {
    fn root(&self) -> &str {
        self.plain.root()
    }

    fn reader(&self) -> Option<Reader> {
        self.plain.reader()
    }

    fn sender(&self) -> Option<Sender> {
        self.plain.sender()
    }

    fn fit_query(&self, query: &mut Query, schema: &EntitySchema) -> Result<()> {
        self.plain.fit_query(query, schema)
    }

    fn condition(&self, query: &Query, schema: &EntitySchema) -> Option<&'static str> {
        schema.twinning().map(|_| match query.with_drafts && schema.draft_root().is_some() {
            true => "(IsActiveEntity eq false or SiblingEntity/IsActiveEntity eq null)",
            false => "IsActiveEntity eq true",
        })
    }

    fn complete_row(
        &self,
        learnt: (&Link, &Documents),
        wanted: (&Shape, Depth),
        row: &mut RowData,
        near: &Key,
        reply: Option<Response>,
    ) -> Result<Option<Request>> {
        self.plain.complete_row(learnt, wanted, row, near, reply)
    }

    fn allow(&self, deed: Deed, standing: &Standing<'_>) -> Result<()> {
        let schema = standing.schema;
        if standing.is_staged && schema.twinning().is_none() && schema.depth == 0 {
            let message = format!("{} has no drafts: edit it with `Batch` or `Plain`", schema.set);
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        self.plain.allow(deed, standing)
    }

    fn takes_client_key(&self, key: &Field) -> bool {
        self.plain.takes_client_key(key)
    }

    fn any_etag(&self) -> Option<String> {
        self.plain.any_etag()
    }

    fn complete_write(&self, write: &mut Write, confirmed: &dyn Fn(Col) -> Value) {
        self.plain.complete_write(write, confirmed);
    }

    /// The draft is the user's alone, and any write to it may change every ETag in it.
    fn write_request(&self, write: &Write) -> Result<Request> {
        let mut request = self.plain.write_request(write)?;
        if write.in_draft && request.method() != "POST" {
            request.set_header("If-Match", "*".into());
        }
        Ok(request)
    }

    fn read_written(&self, write: &Write, reply: &Response) -> Result<Written> {
        self.plain.read_written(write, reply)
    }

    fn call_request(&self, write: &Write, call: &Call, is_strict: bool) -> Result<Request> {
        let mut request = self.plain.call_request(write, call, is_strict)?;
        if write.in_draft {
            request.set_header("If-Match", "*".into());
        }
        if is_strict {
            request.set_header("Prefer", "handling=strict".into());
        }
        Ok(request)
    }

    fn read_called(&self, write: &Write, reply: &Response) -> Result<Vec<UserPrompt>> {
        self.plain.read_called(write, reply)
    }

    fn drafts(&self) -> Option<&dyn Drafts> {
        Some(self)
    }
}

/// A draft that is gone, or that someone else has made in its place, is refused in any of these ways.
pub(crate) fn may_mean_gone(failure: &Error) -> bool {
    matches!(failure.status(), Some(403 | 404 | 409 | 410 | 412 | 423))
        && failure.kind() != ErrorKind::Unconfirmed
}

impl Drafts for SapDraft {
    fn begin_request(&self) -> Request {
        Request::new("POST", BEGIN)
    }

    fn read_begun(&self, reply: &Response) -> Result<String> {
        draft_id(&reply.body)
    }

    fn stamp(&self, draft: &Ticket, request: &mut Request) {
        request.set_header(TICKET, draft.id.clone());
    }

    fn commit_request(&self) -> Request {
        Request::new("POST", COMMIT)
    }

    /// Each record's messages were read with its own reply.
    fn read_committed(&self, _reply: &Response) -> Result<Vec<UserPrompt>> {
        Ok(Vec::new())
    }

    fn outlives_commit(&self) -> bool {
        false
    }

    fn close_request(&self) -> Request {
        Request::new("POST", CLOSE)
    }

    fn fate(&self, _draft: &str, failure: &Error) -> Fate {
        if may_mean_gone(failure) { Fate::Suspect } else { Fate::Alive }
    }

    fn follow_up_ms(&self) -> Option<u64> {
        None
    }
}
