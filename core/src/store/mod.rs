//! Rows and cells, normalised by entity set and key so that two views of a record always agree.
//!
//! A cell has up to three layers, and the top one shows: text being typed, a pending write, and the
//! confirmed value. Server data only ever writes the bottom one.

mod apply;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use apply::Layer;

use crate::{
    prompt::RowId,
    shape::{Col, Shape, Table},
    value::{Key, Value, shared_unit},
};

/// Names a record that a page loads by itself, whichever key it has at the moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RootId(pub(crate) u32);

/// Something that can be read and can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    /// A cell's shown value, or a collection's list of rows.
    Cell(RowId, Col),
    /// A cell's typed text.
    Typed(RowId, Col),
    /// A row's key, or whether it is saved yet.
    Row(RowId),
    /// A root's row, shape or load state.
    Root(RootId),
    /// The prompts.
    Prompts,
    /// The status and whatever else describes the page as a whole.
    Status,
}

pub(crate) type Cell = (RowId, Col);

pub(crate) struct Row {
    /// The shape that it was first read through.
    pub shape: Rc<Shape>,
    pub key: Option<Key>,
    pub etag: Option<String>,
    /// The store's `clock` when the ETag was last known to be current, if it was ever read.
    pub read_at: Option<u32>,
    cells: Vec<Value>,
    /// The cells as they were before a draft first changed one.
    saved: Option<Vec<Value>>,
    /// The rows of each collection, and the one row behind each navigation.
    children: Vec<(Col, Vec<RowId>)>,
    /// The collection or read-only navigation that it lives and dies with.
    pub owner: Option<Cell>,
    /// Made by the user and not yet saved.
    pub added: bool,
    /// The server has it, in the current draft or for good.
    pub live: bool,
    /// Removed by the user and not yet saved.
    pub hidden: bool,
    /// Added, and perhaps saved under `key` by a request whose reply was lost.
    pub doubted: bool,
}

/// What a cell held when the user began to change it. Anything else is someone else's change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Base {
    pub saved: Value,
    pub seen: Value,
    /// The row was not on the server yet.
    pub blind: bool,
}

/// Text in an editor that has not become an edit yet.
pub(crate) struct Typed {
    pub text: String,
    /// What the text means, or why it means nothing.
    pub meaning: Result<Value, String>,
    /// The user has moved on, so an error shows.
    pub flagged: bool,
    pub base: Base,
    pub shape: Rc<Shape>,
}

#[derive(Default)]
pub(crate) struct Store {
    rows: FxHashMap<RowId, Row>,
    index: FxHashMap<(u16, Key), RowId>,
    pending: FxHashMap<Cell, Value>,
    /// In the order of first keystrokes.
    pub typed: Vec<(Cell, Typed)>,
    next_row: u32,
    tables: Vec<Rc<Table>>,
    /// Counts the writes that were saved at once.
    pub clock: u32,
    pub changed: Vec<Topic>,
    /// Rows that a reply left incomplete.
    pub incomplete: Vec<RowId>,
    /// Rows that the server no longer lists, shown only for the input that they hold.
    strays: Vec<RowId>,
    /// The draft's rules changed something that the user could have written.
    pub rippled: bool,
    /// Some rows may be out of reach.
    pub has_garbage: bool,
}

impl Row {
    pub fn table(&self) -> &Rc<Table> {
        &self.shape.table
    }
}

impl Store {
    pub fn row(&self, id: RowId) -> Option<&Row> {
        self.rows.get(&id)
    }

    pub fn edit_row(&mut self, id: RowId, edit: impl FnOnce(&mut Row)) {
        self.rows.get_mut(&id).map(edit);
    }

    pub fn is(&self, id: RowId, test: impl FnOnce(&Row) -> bool) -> bool {
        self.row(id).is_some_and(test)
    }

    pub fn key(&self, id: RowId) -> Option<Key> {
        self.row(id)?.key.clone()
    }

    pub fn find(&self, table: &Table, key: &Key) -> Option<RowId> {
        self.index.get(&(table.id, key.clone())).copied()
    }

    /// The rows with this key, in whichever table and spelling.
    pub fn with_key(&self, key: &Key) -> impl Iterator<Item = RowId> {
        self.tables.iter().filter_map(|table| self.find(table, &key.canonical(&table.schema).ok()?))
    }

    /// A row with no key is one that the user added.
    pub fn insert(&mut self, shape: &Rc<Shape>, key: Option<Key>) -> RowId {
        self.next_row += 1;
        if self.tables.iter().all(|table| table.id != shape.table.id) {
            self.tables.push(shape.table.clone());
        }
        let (id, added) = (RowId(self.next_row), key.is_none());
        self.index.extend(key.clone().map(|key| ((shape.table.id, key), id)));
        let row = Row {
            shape: shape.clone(),
            key,
            etag: None,
            read_at: None,
            cells: vec![Value::Null; shape.table.width()],
            saved: None,
            children: Vec::new(),
            owner: None,
            added,
            live: !added,
            hidden: false,
            doubted: false,
        };
        self.rows.insert(id, row);
        id
    }

    pub fn set_key(&mut self, id: RowId, key: Key) {
        let Some(row) = self.rows.get_mut(&id).filter(|row| row.key.as_ref() != Some(&key)) else {
            return;
        };
        let table = row.table().id;
        if let Some(old) = row.key.replace(key.clone()) {
            self.index.remove(&(table, old));
        }
        // A read can bring a new row in before its own reply names it.
        if let Some(twin) = self.index.insert((table, key), id) {
            self.edit_row(twin, |twin| twin.key = None);
            self.detach(twin);
        }
        self.changed.push(Topic::Row(id));
    }

    pub fn confirmed(&self, (id, col): Cell) -> &Value {
        self.row(id).and_then(|row| row.cells.get(usize::from(col))).unwrap_or(&Value::Null)
    }

    pub fn shown(&self, cell: Cell) -> Value {
        let confirmed = self.confirmed(cell);
        self.pending
            .get(&cell)
            .map_or_else(|| confirmed.clone(), |value| with_unit_of(value, confirmed))
    }

    pub fn set_pending(&mut self, cell: Cell, value: Option<Value>) {
        let before = self.shown(cell);
        match value {
            Some(value) => self.pending.insert(cell, value),
            None => self.pending.remove(&cell),
        };
        if before != self.shown(cell) {
            self.changed.push(Topic::Cell(cell.0, cell.1));
        }
    }

    pub fn typed(&self, cell: Cell) -> Option<&Typed> {
        self.typed.iter().find(|(known, _)| *known == cell).map(|(_, typed)| typed)
    }

    pub fn take_typed(&mut self, cell: Cell) -> Option<Typed> {
        let at = self.typed.iter().position(|(known, _)| *known == cell)?;
        self.changed.push(Topic::Typed(cell.0, cell.1));
        Some(self.typed.remove(at).1)
    }

    pub fn put_typed(&mut self, cell: Cell, typed: Typed) {
        self.take_typed(cell);
        self.typed.push((cell, typed));
        self.changed.push(Topic::Typed(cell.0, cell.1));
    }

    pub fn drop_typed(&mut self, is_dropped: &dyn Fn(&Self, RowId) -> bool) {
        let cells: Vec<_> = self
            .typed
            .iter()
            .map(|(cell, _)| *cell)
            .filter(|cell| is_dropped(self, cell.0))
            .collect();
        for cell in cells {
            self.take_typed(cell);
        }
    }

    pub fn base(&self, cell: Cell) -> Base {
        let seen = self.confirmed(cell).clone();
        let saved =
            self.row(cell.0).and_then(|row| row.saved.as_ref()?.get(usize::from(cell.1)).cloned());
        Base { saved: saved.unwrap_or_else(|| seen.clone()), seen, blind: !self.is_live(cell.0) }
    }

    /// Hidden rows included.
    pub fn children(&self, (id, col): Cell) -> &[RowId] {
        let lists = self.row(id).map_or(&[][..], |row| &row.children);
        lists.iter().find(|(known, _)| *known == col).map_or(&[], |(_, rows)| rows)
    }

    pub fn set_children(&mut self, (id, col): Cell, rows: Vec<RowId>) {
        if self.children((id, col)) == rows {
            return;
        }
        self.has_garbage |= !rows.starts_with(self.children((id, col)));
        self.edit_row(id, |row| {
            row.children.retain(|(known, _)| *known != col);
            row.children.push((col, rows));
        });
        self.changed.push(Topic::Cell(id, col));
    }

    pub fn attach(&mut self, owner: Cell, id: RowId) {
        self.edit_row(id, |row| row.owner = Some(owner));
        if !self.children(owner).contains(&id) {
            self.set_children(owner, [self.children(owner), &[id]].concat());
        }
    }

    pub fn detach(&mut self, id: RowId) {
        if let Some(owner) = self.row(id).and_then(|row| row.owner) {
            self.set_children(
                owner,
                self.children(owner).iter().copied().filter(|row| *row != id).collect(),
            );
        }
    }

    pub fn set_hidden(&mut self, id: RowId, hidden: bool) {
        let Some(row) = self.rows.get_mut(&id).filter(|row| row.hidden != hidden) else { return };
        row.hidden = hidden;
        self.changed.push(Topic::Row(id));
        self.changed.extend(row.owner.map(|(owner, col)| Topic::Cell(owner, col)));
    }

    /// The row, then its owners upwards. A server's data could form a ring, hence the bound.
    pub fn lineage(&self, id: RowId) -> impl Iterator<Item = RowId> {
        std::iter::successors(Some(id), |id| Some(self.row(*id)?.owner?.0)).take(32)
    }

    pub fn is_hidden(&self, id: RowId) -> bool {
        self.lineage(id).any(|id| !self.is(id, |row| !row.hidden))
    }

    pub fn is_live(&self, id: RowId) -> bool {
        self.lineage(id).all(|id| self.is(id, |row| row.live))
    }

    /// Whether the row holds input that the server has not taken.
    pub fn holds_input(&self, id: RowId) -> bool {
        self.pending.keys().chain(self.typed.iter().map(|(cell, _)| cell)).any(|cell| cell.0 == id)
    }

    /// The server no longer has the row. It goes now, or once it holds no input.
    pub fn lose(&mut self, id: RowId) {
        if !self.strays.contains(&id) {
            self.strays.push(id);
        }
    }

    pub fn drop_strays(&mut self) {
        for id in std::mem::take(&mut self.strays) {
            if self.holds_input(id) {
                self.strays.push(id);
            } else if !self.is_hidden(id) {
                self.detach(id);
            }
        }
    }

    /// These rows and all that they lead to.
    pub fn reach(&self, mut next: Vec<RowId>) -> FxHashSet<RowId> {
        let mut reached = FxHashSet::default();
        while let Some(id) = next.pop() {
            if let Some(row) = self.row(id).filter(|_| reached.insert(id)) {
                next.extend(row.children.iter().flat_map(|(_, rows)| rows));
            }
        }
        reached
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Frees every row that `kept` does not lead to.
    pub fn sweep(&mut self, kept: Vec<RowId>) {
        let kept = self.reach(kept);
        self.rows.retain(|id, _| kept.contains(id));
        self.index.retain(|_, id| kept.contains(id));
        self.pending.retain(|cell, _| kept.contains(&cell.0));
        self.typed.retain(|(cell, _)| kept.contains(&cell.0));
        self.has_garbage = false;
    }
}

/// A number entered with no unit keeps the one that its cell has.
pub(crate) fn with_unit_of(value: &Value, other: &Value) -> Value {
    let mut value = value.clone();
    if value.unit().is_none() {
        value.set_unit(other.unit().and_then(shared_unit));
    }
    value
}
