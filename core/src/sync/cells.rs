//! Finds the cell that a path names, and reads it.

use std::{rc::Rc, sync::Arc};

use super::{
    Engine,
    state::{LoadState, State},
};
use crate::{
    error::{Error, ErrorKind, Result},
    prompt::{RowId, UserPrompt},
    schema::{EntitySchema, Field, FieldKind},
    shape::{Col, Shape},
    store::{Cell, RootId, Row, Topic},
    value::{Key, Value},
};

/// A record as a page sees it: a root, or a row with the part of the graph that describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handle {
    /// Whichever record the root holds.
    Root(RootId),
    /// A row of a collection.
    Row(RowId, u32),
}

/// The end of a path.
pub(super) struct Spot {
    /// None while the record, or one on the way, is not there.
    pub row: Option<RowId>,
    pub shape: Rc<Shape>,
    pub col: Col,
    pub field: Arc<Field>,
}

impl Spot {
    pub fn cell(&self) -> Option<Cell> {
        Some((self.row?, self.col))
    }
}

type Track<'a> = &'a dyn Fn(Topic);

impl Engine {
    pub(super) fn node(
        &self,
        state: &State,
        handle: Handle,
        track: Track<'_>,
    ) -> (Option<RowId>, Option<Rc<Shape>>) {
        match handle {
            Handle::Root(id) => {
                track(Topic::Root(id));
                state.root(id).map_or((None, None), |root| (root.row, root.shape.clone()))
            }
            Handle::Row(row, shape) => {
                (state.store.row(row).map(|_| row), self.0.schemas.named(shape))
            }
        }
    }

    /// `None` until the schema is there to check the path against, and for a path that was pruned.
    pub(super) fn locate(
        &self,
        state: &State,
        handle: Handle,
        path: &str,
        track: Track<'_>,
    ) -> Result<Option<Spot>> {
        let (mut row, Some(top)) = self.node(state, handle, track) else { return Ok(None) };
        let (hops, member) = match top.route(path) {
            Err(_) if top.is_pruned(path) => return Ok(None),
            route => route?,
        };
        for hop in &hops {
            row = row.and_then(|id| {
                track(Topic::Cell(id, hop.col));
                let linked = *state.store.children((id, hop.col)).first()?;
                // Until a newly chosen record is read, the link still leads to the old one.
                let is_chosen = matches!(state.store.shown((id, hop.col)), Value::Reference(to) if state.store.key(linked).as_ref() == Some(&to.key));
                (hop.field.read_only || is_chosen).then_some(linked)
            });
        }
        let shape = hops.last().and_then(|hop| hop.target.clone()).unwrap_or_else(|| top.clone());
        Ok(Some(Spot { row, shape, col: member.col, field: member.field.clone() }))
    }

    fn spot(&self, handle: Handle, path: &str) -> Result<Option<Spot>> {
        self.locate(&self.state(), handle, path, &|topic| self.track(topic))
    }

    fn cell(&self, handle: Handle, path: &str) -> Option<Cell> {
        self.spot(handle, path).ok()??.cell()
    }

    /// The row that a handle stands for now.
    pub fn row_id(&self, handle: Handle) -> Option<RowId> {
        self.node(&self.state(), handle, &|topic| self.track(topic)).0
    }

    fn shape_of(&self, handle: Handle) -> Option<Rc<Shape>> {
        self.node(&self.state(), handle, &|topic| self.track(topic)).1
    }

    fn read_row<T>(&self, row: Option<RowId>, read: impl FnOnce(&Row) -> T) -> Option<T> {
        self.track(Topic::Row(row?));
        self.state().store.row(row?).map(read)
    }

    /// How far the record has got.
    pub fn load_state(&self, handle: Handle) -> LoadState {
        match (self.read_row(self.row_id(handle), |row| row.hidden), handle) {
            (Some(false), _) => LoadState::Ready,
            (None, Handle::Root(id)) => {
                self.state().root(id).map(|root| root.load.clone()).unwrap_or_default()
            }
            _ => LoadState::Empty,
        }
    }

    /// The record's key, once it has one.
    pub fn key(&self, handle: Handle) -> Option<Key> {
        self.read_row(self.row_id(handle), |row| row.key.clone()).flatten()
    }

    /// Whether the user made the record and it is not saved yet.
    pub fn is_new(&self, handle: Handle) -> bool {
        self.read_row(self.row_id(handle), |row| row.added) == Some(true)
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
        shape.map(|shape| shape.columns()).unwrap_or_default()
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
        self.track(Topic::Cell(row, col));
        Ok(self.state().store.shown((row, col)))
    }

    /// The value that the server last confirmed at a path. It is not tracked.
    pub fn confirmed_value(&self, handle: Handle, path: &str) -> Value {
        self.cell(handle, path)
            .map(|cell| self.state().store.confirmed(cell).clone())
            .unwrap_or_default()
    }

    /// The text being typed at a path.
    pub fn typed_text(&self, handle: Handle, path: &str) -> Option<String> {
        let (row, col) = self.cell(handle, path)?;
        self.track(Topic::Typed(row, col));
        self.state().store.typed((row, col)).map(|typed| typed.text.clone())
    }

    /// Whether the field at a path can be written now.
    pub fn is_writable(&self, handle: Handle, path: &str) -> bool {
        let Ok(Some(spot)) = self.spot(handle, path) else { return false };
        let is_open = |row: &Row| row.added || !spot.field.immutable;
        let is_there = if spot.field.immutable {
            self.read_row(spot.row, is_open) == Some(true)
        } else {
            spot.row.is_some()
        };
        let lock = |row| self.state().lock(row, &|topic| self.track(topic));
        is_there && !spot.field.read_only && spot.row.and_then(lock).is_none()
    }

    /// Whether the graph is pruned and the service lacks this path.
    pub fn is_pruned(&self, handle: Handle, path: &str) -> bool {
        self.shape_of(handle).is_some_and(|shape| shape.is_pruned(path))
    }

    /// The rows of the collection at a path.
    pub fn rows(&self, handle: Handle, path: &str) -> Result<Vec<Handle>> {
        let Some(spot) = self.spot(handle, path)? else { return Ok(Vec::new()) };
        let shape = self.0.schemas.name(spot.rows_shape(path)?);
        let Some((row, col)) = spot.cell() else { return Ok(Vec::new()) };
        self.track(Topic::Cell(row, col));
        let store = &self.state().store;
        let shown =
            store.children((row, col)).iter().filter(|id| store.is(**id, |row| !row.hidden));
        Ok(shown.map(|id| Handle::Row(*id, shape)).collect())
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
        let store = &self.state().store;
        let is_beneath = |prompt: &&UserPrompt| {
            prompt.row.is_some_and(|id| store.lineage(id).any(|id| Some(id) == row))
        };
        prompts.iter().filter(is_beneath).cloned().collect()
    }

    /// The path of a changed cell, if it is one of this record's own. It is not tracked.
    pub fn path_of(&self, handle: Handle, topic: Topic) -> Option<String> {
        let ((Some(row), Some(shape)), Topic::Cell(changed, col)) =
            (self.node(&self.state(), handle, &|_| {}), topic)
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
        let store = &self.state().store;
        let label =
            store.row(id).and_then(|row| Some(row.table().schema.field(name)?.label.clone()));
        let place = store.row(id).and_then(|row| row.owner).and_then(|owner| {
            let list = Some(store.row(owner.0)?.table().field(owner.1))
                .filter(|list| list.kind == FieldKind::Collection)?;
            let mut shown =
                store.children(owner).iter().filter(|id| store.is(**id, |row| !row.hidden));
            Some((list.label.clone(), shown.position(|known| *known == id)? + 1))
        });
        (label, place)
    }
}

impl Spot {
    pub fn rows_shape(&self, path: &str) -> Result<&Rc<Shape>> {
        let shape =
            self.shape.target(self.col).filter(|_| self.field.kind == FieldKind::Collection);
        shape.ok_or_else(|| {
            Error::new(
                ErrorKind::Path,
                format!("`{path}` of {} is not a collection", self.shape.table.schema.set),
            )
        })
    }
}
