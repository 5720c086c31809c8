//! Active rows and draft rows side by side, as one user sees them.

use uuid::{Builder, Uuid};

use super::names::{self, DRAFT_UUID, HAS_ACTIVE, HAS_DRAFT, IS_ACTIVE};
use crate::{
    books::stored::{StoredDraft, StoredDrafts},
    domain::{
        aggregate::Aggregate,
        model::{Field, Set},
        row::{Row, RowId},
        value::Value,
        view::{Aggregates, View},
    },
    wire::dialect::Dialect,
};

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    saved: &'a Aggregates,
    drafts: &'a StoredDrafts,
    user: &'a str,
    /// Keys hold a `DraftUUID`.
    uuids: bool,
}

/// A row, active or in a draft.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    scene: Scene<'a>,
    row: &'a Row,
    draft: Option<&'a StoredDraft>,
}

/// Where a node is, or will be: its row, and the order whose draft holds it.
pub type Place = (RowId, Option<Uuid>);

impl<'a> Scene<'a> {
    pub fn new(contents: (&'a Aggregates, &'a StoredDrafts), user: &'a str, uuids: bool) -> Self {
        Self { saved: contents.0, drafts: contents.1, user, uuids }
    }

    pub fn node(self, (id, order): Place) -> Option<Node<'a>> {
        match order {
            None => Some(Node { scene: self, row: self.active().row(id)?, draft: None }),
            Some(order) => self.within(self.drafts.get(&order)?, id),
        }
    }

    /// The row in whichever user's draft holds it.
    pub fn drafted(self, id: RowId) -> Option<Node<'a>> {
        self.drafts.values().find_map(|draft| self.within(draft, id))
    }

    /// The active rows and the user's own draft rows, in the order of Plain's rows.
    pub fn all(self, set: Set) -> Vec<Node<'a>> {
        let active = self.active().rows(set).into_iter();
        let mut nodes: Vec<_> = active.map(|row| Node { scene: self, row, draft: None }).collect();
        for draft in self.drafts.values().filter(|draft| self.owns(draft)) {
            let rows = self.copy(draft).into_iter().flat_map(|copy| copy.rows(set));
            nodes.extend(rows.map(|row| Node { scene: self, row, draft: Some(draft) }));
        }
        nodes.sort_by_cached_key(|&Node { row, .. }| {
            (row.get("SalesOrder"), row.get("LineNo"), row.key)
        });
        nodes
    }

    pub fn owns(self, draft: &StoredDraft) -> bool {
        draft.user() == self.user
    }

    pub fn active(self) -> View<'a> {
        View { saved: self.saved, staged: None }
    }

    /// The key predicate, with its parentheses.
    pub fn key(self, place @ ((set, key), order): Place) -> String {
        let active = order.is_none();
        match (names::has_drafts(set), self.uuids) {
            (false, _) => format!("({key})"),
            (true, false) => format!("(Id={key},{IS_ACTIVE}={active})"),
            (true, true) => {
                format!("(Id={key},{DRAFT_UUID}={},{IS_ACTIVE}={active})", self.draft_uuid(place))
            }
        }
    }

    pub fn address(self, place: Place) -> String {
        format!("{}{}", Dialect::Plain.set_name(place.0.0), self.key(place))
    }

    /// A child's is worked out from its draft's, so that it is new with each draft.
    fn draft_uuid(self, ((set, key), order): Place) -> Uuid {
        match order.and_then(|order| self.drafts.get(&order)) {
            None => Uuid::nil(),
            Some(draft) if set == Set::Order => draft.uuid(),
            Some(draft) => {
                let mixed = draft.uuid().as_u128() ^ key.as_u128().rotate_left(48);
                Builder::from_random_bytes(mixed.to_be_bytes()).into_uuid()
            }
        }
    }

    fn copy(self, draft: &'a StoredDraft) -> Option<&'a Aggregate> {
        draft.view(self.saved).aggregate((Set::Order, draft.order()))
    }

    fn within(self, draft: &'a StoredDraft, id: RowId) -> Option<Node<'a>> {
        Some(Node { scene: self, row: self.copy(draft)?.row(id)?, draft: Some(draft) })
    }
}

impl<'a> Node<'a> {
    pub fn scene(self) -> Scene<'a> {
        self.scene
    }

    pub fn row(self) -> &'a Row {
        self.row
    }

    /// The draft that holds this node.
    pub fn draft(self) -> Option<&'a StoredDraft> {
        self.draft
    }

    pub fn place(self) -> Place {
        (self.row.id(), self.draft.map(StoredDraft::order))
    }

    pub fn view(self) -> View<'a> {
        self.draft.map_or(self.scene.active(), |draft| draft.view(self.scene.saved))
    }

    /// The draft of this node's order, whoever owns it.
    pub fn documents_draft(self) -> Option<&'a StoredDraft> {
        let order = self.row.get("SalesOrder").guid().unwrap_or(self.row.key);
        self.scene.drafts.get(&order).filter(|_| names::has_drafts(self.row.set))
    }

    /// Another user's draft is nobody's sibling.
    pub fn sibling(self) -> Option<Self> {
        self.twin().filter(|twin| twin.draft.is_none_or(|draft| self.scene.owns(draft)))
    }

    pub fn follow(self, field: &Field) -> Option<Self> {
        let row = self.view().follow(self.row, field)?;
        Some(Self { row, draft: self.draft.filter(|_| names::has_drafts(row.set)), ..self })
    }

    pub fn children(self, field: &Field) -> Vec<Self> {
        let rows = self.view().children(self.row.key, field);
        rows.into_iter().map(|row| Self { row, ..self }).collect()
    }

    /// One of the simple properties that every draft-enabled row has.
    pub fn flag(self, name: &str) -> Value {
        match name {
            IS_ACTIVE => Value::Boolean(self.draft.is_none()),
            HAS_ACTIVE => Value::Boolean(self.draft.is_some() && self.twin().is_some()),
            HAS_DRAFT => Value::Boolean(self.draft.is_none() && self.twin().is_some()),
            DRAFT_UUID => Value::Guid(self.scene.draft_uuid(self.place())),
            _ => Value::Null,
        }
    }

    /// A property of `DraftAdministrativeData`.
    pub fn administrative(self, name: &str) -> Value {
        let Some(draft) = self.documents_draft() else { return Value::Null };
        let (mine, locked) = (self.scene.owns(draft), draft.is_locked());
        match name {
            DRAFT_UUID => Value::Guid(draft.uuid()),
            "CreationDateTime" => Value::Time(draft.created()),
            "DraftIsCreatedByMe" => Value::Boolean(mine),
            "DraftIsProcessedByMe" => Value::Boolean(mine && locked),
            "InProcessByUser" | "InProcessByUserDescription" if !locked => "".into(),
            _ => draft.user().into(),
        }
    }

    /// An active row has Plain's. A draft row's is never that of its twin, or of an earlier draft.
    pub fn etag(self) -> String {
        let plain = crate::wire::render::etag(self.row);
        let Some(draft) = self.draft else { return plain };
        format!("{}-{:08x}\"", plain.trim_end_matches('"'), draft.uuid().as_fields().0)
    }

    fn twin(self) -> Option<Self> {
        let order = self.documents_draft()?.order();
        self.scene.node((self.row.id(), self.draft.is_none().then_some(order)))
    }
}
