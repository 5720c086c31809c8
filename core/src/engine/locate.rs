//! Finds the cell that a path names.

use std::{rc::Rc, sync::Arc};

use super::context::Context;
use crate::{
    annotations::{FieldGuide, Look, Place},
    error::{Error, ErrorKind, Result},
    model::{
        edit::Cell,
        prompt::RowId,
        schema::{Deed, EntitySchema, Field, FieldKind, Lock},
        shape::{Col, Shape},
        value::Value,
    },
    protocol::Standing,
    store::{RootId, Store, Topic},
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

    pub fn rows_shape(&self, path: &str) -> Result<&Rc<Shape>> {
        let shape =
            self.shape.target(self.col).filter(|_| self.field.kind == FieldKind::Collection);
        let set = &self.shape.table.schema.set;
        shape.ok_or_else(|| {
            Error::new(ErrorKind::Path, format!("`{path}` of {set} is not a collection"))
        })
    }

    /// Calls `visit` if the field has annotations and its row is there.
    pub fn guided(
        &self,
        cx: &Context,
        track: Track<'_>,
        visit: &mut dyn FnMut(&dyn FieldGuide, &Place<'_>),
    ) {
        if let (Some(guide), Some(cell)) = (self.field.guide.get(), self.cell()) {
            let (store, library) = (&cx.parts().store, cx.library());
            let (shape, field) = (&*self.shape, &*self.field);
            visit(guide, &Place { store, library, shape, field, cell, track });
        }
    }

    pub fn look(&self, cx: &Context, track: Track<'_>) -> Look {
        let mut look = Look::default();
        self.guided(cx, track, &mut |guide, place| look = guide.look(place));
        look
    }

    pub fn invalid(&self, reason: &str) -> Error {
        let (set, name) = (&self.shape.table.schema.set, &self.field.name);
        Error::new(ErrorKind::InvalidValue, format!("{set}.{name}: {reason}"))
    }
}

type Track<'a> = &'a dyn Fn(Topic);

pub(super) fn node(
    cx: &Context,
    handle: Handle,
    track: Track<'_>,
) -> (Option<RowId>, Option<Rc<Shape>>) {
    match handle {
        Handle::Root(id) => {
            track(Topic::Root(id));
            cx.parts().roots.node(id)
        }
        Handle::Row(row, shape) => {
            (cx.parts().store.shape(row).map(|_| row), cx.library().named(shape))
        }
    }
}

/// `None` until the schema is there to check the path against, and for a path that was pruned.
pub(super) fn locate(
    cx: &Context,
    handle: Handle,
    path: &str,
    track: Track<'_>,
) -> Result<Option<Spot>> {
    let (mut row, Some(top)) = node(cx, handle, track) else { return Ok(None) };
    let (hops, member) = match top.route(path) {
        Err(_) if top.is_pruned(path) => return Ok(None),
        route => route?,
    };
    let store = &cx.parts().store;
    for hop in &hops {
        row = row.and_then(|id| {
            track(Topic::Cell(id, hop.col));
            // Until a newly chosen record is read, the link still leads to the old one.
            let chosen = if let Value::Reference(to) = store.shown((id, hop.col)) {
                Some(to.key)
            } else {
                None
            };
            let fits = |linked: &RowId| {
                hop.field.read_only || (chosen.is_some() && chosen == store.key(*linked))
            };
            store.children((id, hop.col)).iter().copied().find(fits)
        });
    }
    let shape = hops.last().and_then(|hop| hop.target.clone()).unwrap_or_else(|| top.clone());
    track_model(cx, &shape.table.schema, track);
    let field = cx.library().catalog().current(&shape.table.schema, &member.field);
    Ok(Some(Spot { row, shape, col: member.col, field }))
}

fn track_model(cx: &Context, schema: &EntitySchema, track: Track<'_>) {
    if cx.library().catalog().may_replace(schema) {
        track(Topic::Model);
    }
}

/// The cell at a path, or the reason that it can't be edited or added to.
pub(super) fn writable(cx: &Context, handle: Handle, path: &str) -> Result<(Cell, Spot)> {
    let absent = || {
        Error::new(
            ErrorKind::InvalidState,
            format!("`{path}` can't be edited: its record is not loaded"),
        )
    };
    if let (_, Some(shape)) = node(cx, handle, &|_| {}) {
        shape.route(path)?;
    }
    let (spot, parts) = (locate(cx, handle, path, &|_| {})?.ok_or_else(absent)?, cx.parts());
    let cell = spot.cell().filter(|cell| !parts.store.is_hidden(cell.0)).ok_or_else(absent)?;
    if parts.page.is_closed() {
        return Err(Error::cancelled());
    }
    if !spot.field.is_writable(parts.store.is_saved(cell.0))
        || spot.look(cx, &|_| {}).is_read_only()
    {
        return Err(spot.invalid("the field is read-only"));
    }
    may_write(cx, &spot, cell, &|_| {})?;
    Ok((cell, spot))
}

/// An error if a lock or the model forbids changing the cell, or adding a row to its collection.
pub(super) fn may_write(cx: &Context, spot: &Spot, cell: Cell, track: Track<'_>) -> Result<()> {
    let Some(rows) =
        spot.shape.target(spot.col).filter(|_| spot.field.kind == FieldKind::Collection)
    else {
        return may(cx, Deed::Update, cell.0, track);
    };
    let store = &cx.parts().store;
    unlocked(store, cell.0, track)?;
    allow(cx, store, Deed::Insert, (&rows.table.schema, None), Some(cell), track)
}

/// An error if a lock or the model forbids changing or deleting the row.
pub(super) fn may(cx: &Context, deed: Deed, row: RowId, track: Track<'_>) -> Result<()> {
    let store = &cx.parts().store;
    unlocked(store, row, track)?;
    // A row that is not saved yet is the user's own to change or drop.
    let Some(shape) = store.shape(row).filter(|_| store.is_saved(row)) else { return Ok(()) };
    allow(cx, store, deed, (&shape.table.schema, Some(row)), store.owner(row), track)
}

/// An error if the model forbids a new record of this shape.
pub(super) fn may_create(cx: &Context, shape: &Shape) -> Result<()> {
    allow(cx, &cx.parts().store, Deed::Insert, (&shape.table.schema, None), None, &|_| {})
}

fn unlocked(store: &Store, row: RowId, track: Track<'_>) -> Result<()> {
    let locked = |lock: Lock| Err(Error::new(ErrorKind::InvalidState, lock.to_string()));
    store.lock(row, track).map_or(Ok(()), locked)
}

fn allow(
    cx: &Context,
    store: &Store,
    deed: Deed,
    (schema, row): (&EntitySchema, Option<RowId>),
    owner: Option<Cell>,
    track: Track<'_>,
) -> Result<()> {
    let is_false = |of_owner: bool, name: &str| {
        let id = if of_owner { owner.map(|(id, _)| id) } else { row };
        id.and_then(|id| Some((id, store.shape(id)?.table.find(name)?.0))).is_some_and(|cell| {
            track(Topic::Cell(cell.0, cell.1));
            matches!(store.confirmed(cell), Value::Boolean(false))
        })
    };
    let parent =
        owner.and_then(|(id, col)| store.shape(id).map(|it| (&it.table, it.table.field(col))));
    let owner = parent.as_ref().map(|(table, field)| (&*table.schema, &**field));
    let is_staged = cx.parts().page.saving() != super::page::Saving::Immediate;
    track_model(cx, schema, track);
    let replacement = cx.library().catalog().replacement(schema);
    let schema = replacement.as_deref().unwrap_or(schema);
    cx.wire().allow(deed, &Standing { schema, owner, is_staged, is_false: &is_false })
}
