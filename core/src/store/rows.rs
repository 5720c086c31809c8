//! Which rows there are, what names them, and how they hang together.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Origin, Row, Store, Topic};
use crate::model::{
    edit::Cell,
    graph::names_paged,
    prompt::RowId,
    schema::Lock,
    shape::{Shape, Table},
    value::{Key, Value},
};

/// A server's data could form a ring.
const DEEPEST: usize = 32;

impl Store {
    /// `None` if there is no such row any more.
    pub fn shape(&self, id: RowId) -> Option<&Rc<Shape>> {
        Some(&self.rows.get(&id)?.shape)
    }

    pub fn key(&self, id: RowId) -> Option<Key> {
        self.rows.get(&id)?.key.clone()
    }

    pub fn owner(&self, id: RowId) -> Option<Cell> {
        self.rows.get(&id)?.owner
    }

    pub fn origin(&self, id: RowId) -> Origin {
        self.rows.get(&id).map_or(Origin::Saved, |row| row.origin)
    }

    pub fn is_saved(&self, id: RowId) -> bool {
        self.origin(id) == Origin::Saved
    }

    pub fn find(&self, table: &Table, key: &Key) -> Option<RowId> {
        self.index.get(&(table.id, key.clone())).copied()
    }

    /// The rows with this key, in whichever table and spelling.
    pub fn with_key(&self, key: &Key) -> impl Iterator<Item = RowId> {
        self.tables.iter().filter_map(|table| self.find(table, &key.canonical(&table.schema).ok()?))
    }

    /// A row with no key is one that the user made. It shows once the journal says so.
    pub fn insert(&mut self, shape: &Rc<Shape>, key: Option<Key>) -> RowId {
        self.next_row += 1;
        if self.tables.iter().all(|table| table.id != shape.table.id) {
            self.tables.push(shape.table.clone());
        }
        let (id, is_new) = (RowId(self.next_row), key.is_none());
        self.index.extend(key.clone().map(|key| ((shape.table.id, key), id)));
        let (etag, read_at, pending, earlier, children, owner, linker) = Default::default();
        let row = Row {
            shape: shape.clone(),
            key,
            cells: vec![Value::Null; shape.table.width()],
            origin: if is_new { Origin::New } else { Origin::Saved },
            live: !is_new,
            hidden: is_new,
            unlinked: false,
            marks: None,
            is_taken_over: false,
            etag,
            read_at,
            pending,
            earlier,
            children,
            owner,
            linker,
        };
        self.rows.insert(id, row);
        id
    }

    pub fn set_key(&mut self, id: RowId, key: Option<Key>) {
        let Some(row) = self.rows.get_mut(&id).filter(|row| row.key != key) else { return };
        let table = row.shape.table.id;
        if let Some(old) = std::mem::replace(&mut row.key, key.clone()) {
            self.index.remove(&(table, old));
        }
        // A read can bring a new row in before its own reply names it.
        if let Some(twin) = key.and_then(|key| self.index.insert((table, key), id)) {
            self.edit_row(twin, |twin| twin.key = None);
            self.detach(twin);
        }
        self.announce(Topic::Row(id));
    }

    pub fn set_origin(&mut self, id: RowId, origin: Origin) {
        self.edit_row(id, |row| row.origin = origin);
        self.announce(Topic::Row(id));
    }

    /// Returns whether that changed anything.
    pub fn set_standing(&mut self, id: RowId, hidden: bool, live: bool) -> bool {
        let Some(row) = self.rows.get_mut(&id) else { return false };
        let was_live = std::mem::replace(&mut row.live, live);
        if std::mem::replace(&mut row.hidden, hidden) == hidden {
            return was_live != live;
        }
        self.changed.push(Topic::Row(id));
        self.changed.extend(row.owner.map(|(owner, col)| Topic::Cell(owner, col)));
        true
    }

    pub fn set_unlinked(&mut self, id: RowId, unlinked: bool) {
        self.edit_row(id, |row| row.unlinked = unlinked);
    }

    /// Hidden rows included.
    pub fn children(&self, (id, col): Cell) -> &[RowId] {
        let lists = self.rows.get(&id).map_or(&[][..], |row| &row.children);
        lists.iter().find(|(known, _)| *known == col).map_or(&[], |(_, rows)| rows)
    }

    pub fn has_children(&self, id: RowId) -> bool {
        self.rows.get(&id).is_some_and(|row| !row.children.is_empty())
    }

    pub fn shown_children(&self, cell: Cell) -> impl Iterator<Item = RowId> {
        let is_shown = |id: &RowId| self.rows.get(id).is_some_and(|row| !row.hidden);
        self.children(cell).iter().copied().filter(is_shown)
    }

    /// Where a row stands among those of its collection that show, from 0.
    pub fn position(&self, id: RowId) -> Option<usize> {
        let owner = self.owner(id)?;
        match self.is_paged(owner) {
            true => self.layout(owner)?.1.into_iter().find(|it| it.1 == id).map(|it| it.0),
            false => self.shown_children(owner).position(|known| known == id),
        }
    }

    fn children_mut(&mut self, (id, col): Cell) -> Option<&mut Vec<RowId>> {
        self.changed.push(Topic::Cell(id, col));
        let lists = &mut self.rows.get_mut(&id)?.children;
        if lists.iter().all(|(known, _)| *known != col) {
            lists.push((col, Vec::new()));
        }
        lists.iter_mut().find(|(known, _)| *known == col).map(|(_, rows)| rows)
    }

    pub(super) fn set_children(&mut self, cell: Cell, rows: Vec<RowId>) {
        if self.children(cell) != rows {
            self.has_garbage |= !rows.starts_with(self.children(cell));
            if let Some(children) = self.children_mut(cell) {
                *children = rows;
            }
        }
    }

    /// Puts a row that is in no list yet at the end of one.
    pub fn attach(&mut self, owner: Cell, id: RowId) {
        self.edit_row(id, |row| row.owner = Some(owner));
        self.children_mut(owner).into_iter().for_each(|rows| rows.push(id));
    }

    /// Keeps a record behind a reference whose pending value names it, after the saved one's.
    pub fn link(&mut self, cell: Cell, id: RowId) {
        self.edit_row(id, |row| row.linker = Some(cell.0));
        self.children_mut(cell)
            .filter(|rows| !rows.contains(&id))
            .into_iter()
            .for_each(|rows| rows.push(id));
    }

    /// A row that has left its list comes back, for as long as it holds input.
    pub fn bring_back(&mut self, id: RowId) {
        if let Some(owner) = self.owner(id).filter(|owner| !self.children(*owner).contains(&id)) {
            self.attach(owner, id);
            self.strays.push(id);
        }
    }

    pub fn detach(&mut self, id: RowId) {
        let Some(rows) = self.owner(id).and_then(|owner| self.children_mut(owner)) else { return };
        // Rows that go in bulk are the newest, and go newest first.
        if let Some(at) = rows.iter().rposition(|row| *row == id) {
            rows.remove(at);
            if names_paged() {
                self.close_gap(id, at);
            }
        }
        self.has_garbage = true;
    }

    /// The row is deleted for good.
    pub fn bury(&mut self, id: RowId) {
        self.detach(id);
        self.announce(Topic::Row(id));
        self.has_garbage = true;
    }

    /// The row, then its owners upwards.
    pub fn lineage(&self, id: RowId) -> impl Iterator<Item = RowId> {
        std::iter::successors(Some(id), |id| Some(self.owner(*id)?.0)).take(DEEPEST)
    }

    /// Whether the row is `top`, or is owned by it at any depth.
    pub fn is_within(&self, id: RowId, top: RowId) -> bool {
        self.lineage(id).any(|id| id == top)
    }

    /// The row, then the rows that own it or lead to it.
    pub fn approach(&self, id: RowId) -> impl Iterator<Item = RowId> {
        let before = |id: &RowId| self.owner(*id).map(|it| it.0).or(self.rows.get(id)?.linker);
        std::iter::successors(Some(id), before).take(DEEPEST)
    }

    /// The record whose version a row shares, which a draft copies as a whole.
    pub fn aggregate(&self, id: RowId) -> RowId {
        let is_part = |id: &RowId| {
            self.owner(*id).is_some()
                && self.shape(*id).is_some_and(|it| it.table.schema.is_child())
        };
        self.lineage(id).find(|id| !is_part(id)).unwrap_or(id)
    }

    pub fn is_hidden(&self, id: RowId) -> bool {
        self.lineage(id).any(|id| self.rows.get(&id).is_none_or(|row| row.hidden))
    }

    /// Whether the row is hidden and its record goes with it, so that its edits mean nothing.
    pub fn is_doomed(&self, id: RowId) -> bool {
        self.lineage(id).any(|id| self.rows.get(&id).is_none_or(|row| row.hidden && !row.unlinked))
    }

    pub fn is_live(&self, id: RowId) -> bool {
        self.lineage(id).all(|id| self.rows.get(&id).is_some_and(|row| row.live))
    }

    /// Why the row can't be edited. `track` hears of each cell that decides it.
    pub fn lock(&self, id: RowId, track: &dyn Fn(Topic)) -> Option<Lock> {
        self.lineage(id).find_map(|id| {
            let table = &self.shape(id)?.table;
            let by_field = table.schema.lock.fields.iter().find_map(|name| {
                let (col, field) = table.find(name)?;
                track(Topic::Cell(id, col));
                table.schema.lock.judge(&field, self.confirmed((id, col)))
            });
            by_field.or_else(|| self.marked_lock(id, track))
        })
    }

    /// These rows and all that they lead to.
    pub fn reach(&self, mut next: Vec<RowId>) -> FxHashSet<RowId> {
        let mut reached = FxHashSet::default();
        while let Some(id) = next.pop() {
            if let Some(row) = self.rows.get(&id).filter(|_| reached.insert(id)) {
                next.extend(row.children.iter().flat_map(|(_, rows)| rows));
            }
        }
        reached
    }
}
