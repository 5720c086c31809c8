//! Writes server data into the confirmed layer, noting each cell whose shown value changes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Store, Topic,
    cells::{find, replace, with_unit_of},
};
use crate::model::{
    change::{RowData, RowList},
    edit::Cell,
    graph::names_paged,
    prompt::RowId,
    shape::Shape,
    value::Value,
};

/// Whether data is what the database holds, or what a draft does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layer {
    Saved,
    Draft,
}

impl Store {
    pub fn apply(&mut self, shape: &Rc<Shape>, data: RowData, layer: Layer) -> RowId {
        if let Some(id) = self.find(&data.table, &data.key) {
            self.apply_to(id, shape, data, layer);
            return id;
        }
        let (id, announced) = (self.insert(shape, Some(data.key.clone())), self.changed.len());
        self.apply_first(id, shape, data, layer, true);
        // Nobody can be watching a row that did not exist, but its children may be older.
        let later = self.changed.split_off(announced);
        let is_own = |topic: &Topic| matches!(topic, Topic::Cell(row, _) if *row == id);
        self.changed.extend(later.into_iter().filter(|topic| !is_own(topic)));
        id
    }

    /// If the row `is_blank`, its first values are no rule's doing, and Discard goes back to them.
    pub fn apply_first(
        &mut self,
        id: RowId,
        shape: &Shape,
        data: RowData,
        layer: Layer,
        is_blank: bool,
    ) {
        let ripples = self.ripples;
        self.apply_to(id, shape, data, layer);
        if is_blank {
            self.ripples = ripples;
            self.edit_row(id, |row| row.earlier = Vec::new());
        }
    }

    pub fn apply_to(&mut self, id: RowId, shape: &Shape, data: RowData, layer: Layer) {
        let read_at = (!data.incomplete || data.etag.is_some()).then_some(self.clock + 1);
        self.edit_row(id, |row| {
            (row.etag, row.read_at) = (data.etag.or(row.etag.take()), read_at.or(row.read_at))
        });
        self.set_marks(id, data.marks);
        let (mut incomplete, mut rippled) = (data.incomplete, false);
        for (col, mut value) in data.cells {
            let may_link = matches!(value, Value::Reference(_) | Value::Null);
            let old = if may_link { self.confirmed((id, col)) } else { &Value::Null };
            match (&mut value, old) {
                (Value::Reference(new), Value::Reference(old)) if new.key == old.key => {
                    new.title = new.title.take().or_else(|| old.title.clone());
                }
                (Value::Reference(new), _) => {
                    let has_title = |shape: &Rc<Shape>| shape.table.schema.title.is_some();
                    incomplete |= new.title.is_none()
                        && layer == Layer::Draft
                        && shape.target(col).is_some_and(has_title);
                }
                (Value::Null, Value::Reference(_)) => self.set_children((id, col), Vec::new()),
                _ => {}
            }
            if self.confirm((id, col), value, layer) && !rippled {
                rippled = !data.table.field(col).read_only;
            }
        }
        self.ripples += u32::from(rippled);
        for (col, record) in data.linked {
            let Some(target) = shape.target(col) else { continue };
            let linked = self.apply(target, record, layer);
            let is_owned = data.table.field(col).read_only && linked != id;
            self.edit_row(linked, |row| {
                (row.owner, row.linker) = (row.owner.or(is_owned.then_some((id, col))), Some(id))
            });
            let mut rows = vec![linked];
            if self.holds_input(id) {
                rows.extend(self.children((id, col)).iter().skip(1).filter(|row| **row != linked));
            }
            self.set_children((id, col), rows);
        }
        for (col, list) in data.lists {
            incomplete |= list.next_link.is_some();
            if let Some(target) = shape.target(col).filter(|_| list.next_link.is_none()) {
                self.apply_list((id, col), target, list, layer);
            }
        }
        self.incomplete.extend(incomplete.then_some(id));
    }

    /// Rows on screen keep their places, and so does a row that the server does not know as the user does.
    pub fn apply_list(&mut self, owner: Cell, shape: &Rc<Shape>, list: RowList, layer: Layer) {
        if names_paged() && (list.window.is_some() || self.is_paged(owner)) {
            return self.apply_window(owner, shape, list, layer);
        }
        let listed: Vec<_> =
            list.rows.into_iter().map(|data| self.apply(shape, data, layer)).collect();
        self.strays.retain(|id| !listed.contains(id));
        if self.children(owner) == listed {
            return;
        }
        let mut fresh: FxHashSet<_> = listed.iter().copied().collect();
        let mut rows = Vec::new();
        for id in self.children(owner).to_vec() {
            if fresh.remove(&id) || self.rows.get(&id).is_some_and(|row| row.hidden || !row.live) {
                rows.push(id);
            } else if self.holds_input(id) {
                rows.push(id);
                self.strays.retain(|stray| *stray != id);
                self.strays.push(id);
            }
        }
        let is_same = fresh.is_empty() && rows.len() == self.children(owner).len();
        self.ripples += u32::from(layer == Layer::Draft && !is_same);
        for id in listed.into_iter().filter(|id| fresh.remove(id)) {
            self.edit_row(id, |row| row.owner = Some(owner));
            rows.push(id);
        }
        self.set_children(owner, rows);
    }

    /// Returns whether a draft made the value another one, as a user would see it.
    fn confirm(&mut self, cell: Cell, value: Value, layer: Layer) -> bool {
        let is_typed_in = self.typed(cell).is_some();
        let Some(row) = self.rows.get_mut(&cell.0) else { return false };
        let (at, pending) = (usize::from(cell.1), find(&row.pending, cell.1));
        if row.cells.len() <= at {
            row.cells.resize(at + 1, Value::Null);
        }
        // A saved value that arrives beneath input does not show, so the user can't be said to know it.
        let is_seen_as_saved = layer == Layer::Saved && pending.is_none() && !is_typed_in;
        if is_seen_as_saved {
            replace(&mut row.earlier, cell.1, None);
        }
        if row.cells[at] == value {
            return false;
        }
        let (old, new) = (std::mem::replace(&mut row.cells[at], value), &row.cells[at]);
        if pending.is_none_or(|pending| pending.unit().is_none() && old.unit() != new.unit()) {
            self.changed.push(Topic::Cell(cell.0, cell.1));
        }
        let differs = layer == Layer::Draft && !old.same(new);
        if !is_seen_as_saved && find(&row.earlier, cell.1).is_none() {
            row.earlier.push((cell.1, old));
        }
        differs
    }

    /// Takes a value of the user's own as confirmed, until the server says otherwise.
    pub fn assume(&mut self, cell: Cell, value: &Value, layer: Layer) {
        self.confirm(cell, with_unit_of(value, self.confirmed(cell)), layer);
    }

    /// Takes the keys from the reply to a create, for the row and for the records that came with it.
    pub fn take_keys(&mut self, id: RowId, data: &RowData) {
        self.set_key(id, Some(data.key.clone()));
        self.set_marks(id, data.marks.clone());
        self.strays.retain(|stray| *stray != id);
        for (col, record) in &data.linked {
            let owned = |linked: &&RowId| self.owner(**linked) == Some((id, *col));
            if let Some(linked) = self.children((id, *col)).first().filter(owned) {
                self.set_key(*linked, Some(record.key.clone()));
            }
        }
    }

    /// The rows that replies left incomplete since the last call.
    pub fn take_incomplete(&mut self) -> Vec<RowId> {
        std::mem::take(&mut self.incomplete)
    }

    /// While this stays the same, no rule has changed anything that the user could have written.
    pub fn ripples(&self) -> u32 {
        self.ripples
    }

    /// What the draft holds is now saved.
    pub fn promote(&mut self) {
        self.rows.values_mut().for_each(|row| row.earlier = Vec::new());
        self.forget_drafted();
    }

    /// Shows the saved values again.
    pub fn revert(&mut self) {
        let mut cells = Vec::new();
        for (id, row) in &mut self.rows {
            cells.extend(row.earlier.drain(..).map(|(col, value)| ((*id, col), value)));
        }
        for (cell, value) in cells {
            self.confirm(cell, value, Layer::Saved);
            self.take_as_saved(cell);
        }
    }

    pub fn etag(&self, id: RowId) -> Option<String> {
        self.rows.get(&id)?.etag.clone()
    }

    /// Whether a read has shown the row, and with it its ETag if it has one.
    pub fn was_read(&self, id: RowId) -> bool {
        self.rows.get(&id).is_some_and(|row| row.read_at.is_some())
    }

    /// The row was made at once, and only a read will tell whether it has an ETag.
    pub fn forget_read(&mut self, id: RowId) {
        self.edit_row(id, |row| row.read_at = None);
    }

    pub fn set_etag(&mut self, id: RowId, etag: Option<String>) {
        self.edit_row(id, |row| row.etag = etag);
    }

    /// A write to the row was saved at once, which may have changed any ETag but the one in its reply.
    pub fn note_saved_write(&mut self, id: RowId, etag: Option<String>) {
        let (clock, is_current) = (self.clock + 1, etag.is_some());
        self.clock = clock;
        self.edit_row(id, |row| {
            row.etag = etag.or(row.etag.take());
            row.read_at = if is_current { Some(clock + 1) } else { row.read_at };
        });
    }

    /// One of the user's own writes may have changed the row's ETag since it was read.
    pub fn has_old_etag(&self, id: RowId) -> bool {
        self.rows
            .get(&id)
            .is_some_and(|row| row.read_at.is_none_or(|at| row.etag.is_some() && at <= self.clock))
    }
}
