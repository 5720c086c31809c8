//! One record's draft on the server, as far as this page knows it.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use crate::{
    engine::{context::Cx, parts::Parts, request::carry},
    error::{ErrorKind, Result},
    http::Request,
    model::{
        change::RowData,
        marks::DraftState,
        prompt::RowId,
        schema::{ActionSchema, DraftActions},
        shape::{Depth, Shape},
        value::Key,
    },
    odata::url,
    protocol::{entity, sap::keys},
    store::Store,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// The request that makes it has had no answer.
    Asked,
    /// It is there, but its rows' keys are not known yet.
    Made,
    Ready,
    /// A request to activate it has left, so it may be gone because it was saved.
    Activating,
    /// It is no longer this page's to discard.
    Gone,
}

pub(super) struct Held {
    record: RowId,
    shape: Rc<Shape>,
    /// The transaction that it is part of.
    ticket: String,
    is_new: bool,
    stage: Cell<Stage>,
    /// The record's key in the store's spelling, and the draft's `DraftUUID`.
    address: RefCell<Option<(Key, String)>>,
    edition: RefCell<String>,
    /// The user had changed the record, when the page last showed it.
    has_edits: Cell<bool>,
    /// Save deletes the record.
    deletes: Cell<bool>,
}

/// A request for an action of the record at `path`.
pub(super) fn call(path: &str, action: &str, body: String) -> Request {
    let mut request =
        Request::new("POST", format!("{path}/{}", url::encode_path(action))).with_json(body);
    request.set_header("If-Match", "*".into());
    request
}

impl Held {
    pub fn new(record: RowId, shape: &Rc<Shape>, ticket: String, store: &Store) -> Self {
        let (is_new, (edition, has_edits, deletes)) = (!store.is_saved(record), Default::default());
        let address =
            RefCell::new(store.key(record).filter(|_| !is_new).map(|key| (key, String::new())));
        let (shape, stage) = (shape.clone(), Cell::new(Stage::Asked));
        Self { record, shape, ticket, is_new, stage, address, edition, has_edits, deletes }
    }

    pub fn record(&self) -> RowId {
        self.record
    }

    pub fn shape(&self) -> &Rc<Shape> {
        &self.shape
    }

    pub fn is_in(&self, ticket: &str) -> bool {
        self.ticket == ticket
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    pub fn stage(&self) -> Stage {
        self.stage.get()
    }

    pub fn set_stage(&self, stage: Stage) {
        self.stage.set(stage);
    }

    pub fn has_edits(&self) -> bool {
        self.has_edits.get()
    }

    pub fn deletes(&self) -> bool {
        self.deletes.get()
    }

    pub fn delete_at_save(&self) {
        self.deletes.set(true);
    }

    pub fn key(&self) -> Option<Key> {
        self.address.borrow().as_ref().map(|(key, _)| key.clone())
    }

    pub fn uuid(&self) -> String {
        self.address.borrow().as_ref().map(|(_, uuid)| uuid.clone()).unwrap_or_default()
    }

    /// The key that the client has chosen for a new record, if it has, before the server answers.
    pub fn expect(&self, key: Option<Key>) {
        self.address.replace(key.map(|key| (key, String::new())));
        self.edition.take();
        self.stage.set(Stage::Asked);
    }

    /// Takes its address from the draft itself.
    pub fn learn(&self, draft: &RowData, stage: Stage) {
        let marks = draft.marks.clone().unwrap_or_default();
        let key = self.key().filter(|_| !self.is_new).unwrap_or(draft.key.clone());
        self.address.replace(Some((key, marks.uuid.clone())));
        self.edition.replace(marks.edition.clone());
        self.stage.set(stage);
    }

    pub fn action(
        &self,
        pick: fn(&DraftActions) -> &Option<ActionSchema>,
    ) -> Option<&ActionSchema> {
        pick(self.shape.table.schema.draft_root()?).as_ref()
    }

    /// The URL of the draft, or of the active record.
    pub fn path(&self, of_draft: bool) -> Option<String> {
        let (schema, (key, uuid)) = (&self.shape.table.schema, self.address.borrow().clone()?);
        let key = keys::on_wire(schema, key.as_literal(), of_draft.then_some(&uuid));
        Some(url::entity_path(&schema.set, &key))
    }

    pub fn follow(&self, Parts { journal, store, .. }: &Parts) {
        self.has_edits
            .set(journal.changed_rows().iter().any(|row| store.is_within(*row, self.record)));
        // The reply that made it was lost, and a read has found it.
        if self.is_new && self.stage() == Stage::Asked && store.is_live(self.record) {
            let uuid = store.marks(self.record).map(|it| it.uuid.clone()).unwrap_or_default();
            self.address.replace(store.key(self.record).map(|key| (key, uuid)));
            self.set_stage(Stage::Ready);
        }
        // The reply that makes a new record does not tell which draft it is.
        if self.is_new && self.stage() == Stage::Ready && self.edition.borrow().is_empty() {
            let marks = store.marks(self.record).filter(|_| store.is_live(self.record));
            self.edition.replace(marks.map(|it| it.edition.clone()).unwrap_or_default());
        }
    }

    fn is_other(&self, edition: &str) -> bool {
        let own = self.edition.borrow();
        !(own.is_empty() || edition.is_empty() || *own == edition)
    }

    /// Whether the last read came from another draft at the same address.
    pub fn is_replaced(&self, store: &Store) -> bool {
        self.stage() == Stage::Ready
            && store.marks(self.record).is_some_and(|it| it.is_draft && self.is_other(&it.edition))
    }

    /// Asks the server whether this very draft is still there, and the user's.
    pub async fn is_there(&self, cx: &Cx) -> Result<bool> {
        let (Some(path), shape) = (self.path(true), self.shape.keys()) else { return Ok(false) };
        let request = Request::get(format!("{path}?{}", cx.wire().projection(&shape, Depth::Row)));
        let reply = match cx.succeeded(carry(cx, request).await) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Refused) => {
                return Ok(false);
            }
            reply => reply?,
        };
        if matches!(reply.body.trim_ascii(), "" | "null") {
            return Ok(false);
        }
        let marks =
            entity::read_reply(&shape, &reply, self.key().as_ref())?.marks.unwrap_or_default();
        Ok(!self.is_other(&marks.edition)
            && marks.state.as_ref().is_none_or(|it| *it == DraftState::Own))
    }

    pub fn discard_request(&self) -> Option<Request> {
        let path = self.path(true)?;
        Some(match self.action(|it| &it.discard) {
            Some(action) => call(&path, &action.path, "{}".into()),
            None => {
                let mut request = Request::new("DELETE", path);
                request.set_header("If-Match", "*".into());
                request
            }
        })
    }

    /// The request that discards it, for a page that can't wait for the answer.
    pub fn give_up(&self) -> Option<Request> {
        matches!(self.stage(), Stage::Made | Stage::Ready).then(|| self.set_stage(Stage::Gone))?;
        self.discard_request()
    }
}
