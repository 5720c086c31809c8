//! What a page reads: its records' cells, and their prompts.

use std::{rc::Rc, sync::Arc};

use super::Engine;
use crate::{
    engine::locate::{Handle, Spot, locate, may, may_write, node},
    error::Result,
    model::{
        edit::Cell,
        graph::names_paged,
        prompt::{RowId, UserPrompt},
        schema::{Deed, EntitySchema, Field, FieldKind, Lock},
        shape::Shape,
        value::{Key, Value},
    },
    roots::LoadState,
    store::{Store, Topic},
};

impl Engine {
    pub(super) fn spot(&self, handle: Handle, path: &str) -> Result<Option<Spot>> {
        locate(&self.0, handle, path, &|topic| self.0.track(topic))
    }

    fn cell(&self, handle: Handle, path: &str) -> Option<Cell> {
        self.spot(handle, path).ok()??.cell()
    }

    /// The row that a handle stands for now.
    pub fn row_id(&self, handle: Handle) -> Option<RowId> {
        node(&self.0, handle, &|topic| self.0.track(topic)).0
    }

    fn shape_of(&self, handle: Handle) -> Option<Rc<Shape>> {
        node(&self.0, handle, &|topic| self.0.track(topic)).1
    }

    fn read_row<T>(&self, row: Option<RowId>, read: impl FnOnce(&Store, RowId) -> T) -> Option<T> {
        self.0.track(Topic::Row(row?));
        let store = &self.0.parts().store;
        store.shape(row?).and(row).map(|row| read(store, row))
    }

    /// How far the record has got.
    pub fn load_state(&self, handle: Handle) -> LoadState {
        match (self.read_row(self.row_id(handle), Store::is_hidden), handle) {
            (Some(false), _) => LoadState::Ready,
            (None, Handle::Root(id)) => self.0.parts().roots.state(id),
            _ => LoadState::Empty,
        }
    }

    /// The record's key, once it has one.
    pub fn key(&self, handle: Handle) -> Option<Key> {
        self.read_row(self.row_id(handle), Store::key).flatten()
    }

    /// Whether the user made the record and it is not saved yet.
    pub fn is_new(&self, handle: Handle) -> bool {
        self.read_row(self.row_id(handle), Store::is_saved) == Some(false)
    }

    /// The schema of the record's set.
    pub fn schema_of(&self, handle: Handle) -> Option<Arc<EntitySchema>> {
        Some(self.shape_of(handle)?.table.schema.clone())
    }

    /// The graph's paths with their fields: the record's own, or those of a collection's rows.
    pub fn columns(&self, handle: Handle, collection: Option<&str>) -> Vec<(String, Arc<Field>)> {
        let shape = match collection {
            None => self.shape_of(handle),
            Some(path) => self
                .spot(handle, path)
                .ok()
                .flatten()
                .and_then(|spot| spot.shape.target(spot.col).cloned()),
        };
        shape.map(|shape| self.0.library().catalog().columns(&shape)).unwrap_or_default()
    }

    /// The field at a path. `None` until the schema has arrived.
    pub fn field(&self, handle: Handle, path: &str) -> Result<Option<Arc<Field>>> {
        Ok(self.spot(handle, path)?.map(|spot| spot.field))
    }

    /// The value that shows at a path: null until there is one.
    pub fn value(&self, handle: Handle, path: &str) -> Result<Value> {
        let Some((row, col)) = self.spot(handle, path)?.and_then(|spot| spot.cell()) else {
            return Ok(Value::Null);
        };
        self.0.track(Topic::Cell(row, col));
        Ok(self.0.parts().store.shown((row, col)))
    }

    /// The value that the server last confirmed at a path. It is not tracked.
    pub fn confirmed_value(&self, handle: Handle, path: &str) -> Value {
        self.cell(handle, path)
            .map(|cell| self.0.parts().store.confirmed(cell).clone())
            .unwrap_or_default()
    }

    /// The text being typed at a path.
    pub fn typed_text(&self, handle: Handle, path: &str) -> Option<String> {
        let (row, col) = self.cell(handle, path)?;
        self.0.track(Topic::Typed(row, col));
        self.0.parts().store.typed((row, col)).map(|typed| typed.text.clone())
    }

    /// Whether the field at a path can be written now.
    pub fn is_writable(&self, handle: Handle, path: &str) -> bool {
        let Ok(Some(spot)) = self.spot(handle, path) else { return false };
        let (Some(row), track) = (spot.row, &|topic| self.0.track(topic)) else { return false };
        let allowed = match spot.field.kind {
            FieldKind::Collection => self.0.parts().store.lock(row, track).is_none(),
            _ => may(&self.0, Deed::Update, row, track).is_ok(),
        };
        let allowed = allowed && !spot.look(&self.0, track).is_read_only();
        // Few fields care whether the row is saved, and only those have to hear of it.
        let cares = spot.field.immutable || spot.field.not_on_create;
        let is_saved = if cares { self.read_row(spot.row, Store::is_saved) } else { Some(true) };
        allowed && is_saved.is_some_and(|is_saved| spot.field.is_writable(is_saved))
    }

    /// Whether a row can be added to the collection at a path now.
    pub fn can_add(&self, handle: Handle, path: &str) -> bool {
        let Ok(Some(spot)) = self.spot(handle, path) else { return false };
        let is_allowed =
            |cell| may_write(&self.0, &spot, cell, &|topic| self.0.track(topic)).is_ok();
        spot.field.kind == FieldKind::Collection
            && self.is_writable(handle, path)
            && spot.cell().is_some_and(is_allowed)
    }

    /// Whether the record can be deleted now.
    pub fn can_remove(&self, handle: Handle) -> bool {
        let row = self.read_row(self.row_id(handle), |_, row| row);
        row.is_some_and(|row| may(&self.0, Deed::Delete, row, &|topic| self.0.track(topic)).is_ok())
    }

    /// Whether the server works the field out, and has yet to see edits that may change it.
    pub fn is_outdated(&self, handle: Handle, path: &str) -> bool {
        let Some(local) = self.0.local() else { return false };
        let Ok(Some(Spot { row: Some(row), field, .. })) = self.spot(handle, path) else {
            return false;
        };
        field.read_only && self.is_dirty() && local.is_outdated(&self.0.parts(), row, &field)
    }

    /// Whether the graph is pruned and the service lacks this path.
    pub fn is_pruned(&self, handle: Handle, path: &str) -> bool {
        self.shape_of(handle).is_some_and(|shape| shape.is_pruned(path))
    }

    /// The rows of the collection at a path: of a paged one, those that are loaded.
    pub fn rows(&self, handle: Handle, path: &str) -> Result<Vec<Handle>> {
        let Some(spot) = self.spot(handle, path)? else { return Ok(Vec::new()) };
        let shape = self.0.library().name(spot.rows_shape(path)?);
        let Some((row, col)) = spot.cell() else { return Ok(Vec::new()) };
        self.0.track(Topic::Cell(row, col));
        if let Some(rows) = names_paged().then(|| self.paged_rows(handle, path)).flatten() {
            return Ok(rows.1.into_iter().map(|(_, row)| row).collect());
        }
        Ok(self
            .0
            .parts()
            .store
            .shown_children((row, col))
            .map(|id| Handle::Row(id, shape))
            .collect())
    }

    /// Whether the model or the graph says that the rows at a path live and die with their record.
    pub fn is_owned(&self, handle: Handle, path: &str) -> bool {
        let Ok(Some(spot)) = self.spot(handle, path) else { return false };
        spot.shape.member(&spot.field.name).is_some_and(|member| member.is_owned())
    }

    /// Whether a row can leave the collection at a path, and stay in the database.
    pub fn can_unlink(&self, handle: Handle, path: &str) -> bool {
        self.0.wire().unlinker().is_some()
            && self
                .field(handle, path)
                .is_ok_and(|it| it.is_some_and(|it| it.kind == FieldKind::Collection))
            && !self.is_owned(handle, path)
    }

    /// The row and the field name that a path ends at, as prompts and conflicts name them.
    pub fn address(&self, handle: Handle, path: &str) -> Option<(RowId, String)> {
        self.spot(handle, path).ok()?.and_then(|spot| Some((spot.row?, spot.field.name.clone())))
    }

    /// The prompts about the field at a path.
    pub fn prompts_at(&self, handle: Handle, path: &str) -> Vec<UserPrompt> {
        let prompts = self.prompts();
        let Some((row, name)) = (!prompts.is_empty()).then(|| self.address(handle, path)).flatten()
        else {
            return Vec::new();
        };
        prompts
            .iter()
            .filter(|prompt| prompt.row == Some(row) && prompt.source_name == name)
            .cloned()
            .collect()
    }

    /// The prompts about a record and the rows beneath it.
    pub fn prompts_of(&self, handle: Handle) -> Vec<UserPrompt> {
        let (prompts, row) = (self.prompts(), self.row_id(handle));
        let store = &self.0.parts().store;
        let is_beneath = |prompt: &&UserPrompt| {
            prompt.row.zip(row).is_some_and(|(id, row)| store.is_within(id, row))
        };
        prompts.iter().filter(is_beneath).cloned().collect()
    }

    /// The path of a changed cell, if it is one of this record's own. It is not tracked.
    pub fn path_of(&self, handle: Handle, topic: Topic) -> Option<String> {
        let ((Some(row), Some(shape)), Topic::Cell(changed, col)) =
            (node(&self.0, handle, &|_| {}), topic)
        else {
            return None;
        };
        let member = shape
            .members
            .iter()
            .find(|member| member.declared && member.col == col && row == changed)?;
        Some(member.field.name.clone())
    }

    /// A field's label and, for a row of a collection, its position there from 1. It is not tracked.
    pub fn describe(&self, id: RowId, name: &str) -> (Option<String>, Option<(String, usize)>) {
        let store = &self.0.parts().store;
        let label = store.shape(id).and_then(|shape| {
            let table = self.0.library().catalog().table(&shape.table.schema.set);
            Some(table.as_ref().unwrap_or(&shape.table).schema.field(name)?.label.clone())
        });
        let place = store.owner(id).and_then(|owner| {
            let list = Some(store.shape(owner.0)?.table.field(owner.1))
                .filter(|list| list.kind == FieldKind::Collection)?;
            Some((list.label.clone(), store.position(id)? + 1))
        });
        (label, place)
    }

    /// Why the record can't be edited, if it or the document that it belongs to is locked.
    pub fn lock(&self, handle: Handle) -> Option<Lock> {
        self.0.parts().store.lock(self.row_id(handle)?, &|topic| self.0.track(topic))
    }
}
