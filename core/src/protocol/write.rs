//! A write in terms that every protocol takes, and what comes of it.

use std::{rc::Rc, sync::Arc};

use crate::{
    model::{
        change::RowData,
        prompt::UserPrompt,
        schema::{EntitySchema, Field},
        shape::{Shape, Table},
        value::{Key, Value},
    },
    odata::url,
};

/// One request's worth of edits to one row.
pub(crate) struct Write {
    pub shape: Rc<Shape>,
    pub action: Action,
    /// In the order of the edits. A reference comes with the table that it points into.
    pub values: Vec<(Arc<Field>, Value, Option<Rc<Table>>)>,
    /// The ETag or version that the row has to have still.
    pub etag: Option<String>,
    pub in_draft: bool,
}

impl Write {
    /// The row's key or, for a new row, its parent's.
    pub fn nearest_key(&self) -> Option<&Key> {
        match &self.action {
            Action::Create(parent) => parent.as_ref().map(|parent| &parent.key),
            Action::Update(key) | Action::Delete(key) => Some(key),
        }
    }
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
    /// What it said, if it objected with no prompt.
    pub objection: Option<UserPrompt>,
}

impl Parent {
    /// `Orders(key)/Lines`.
    pub(super) fn collection_path(&self) -> String {
        format!(
            "{}/{}",
            url::entity_path(&self.table.schema.set, &self.key),
            url::encode_path(&self.collection.name)
        )
    }

    /// The name of the reference that the schemas pair with the collection.
    pub(super) fn declared_reference<'a>(&'a self, child: &'a EntitySchema) -> Option<&'a str> {
        let paired = self.back_reference(child).filter(|field| field.partner.is_some());
        self.collection.partner.as_deref().or(paired.map(Field::name))
    }

    /// The reference in the child's schema that leads back here.
    pub(super) fn back_reference<'a>(&self, child: &'a EntitySchema) -> Option<&'a Field> {
        child.parent_reference(&self.table.schema, &self.collection)
    }
}
