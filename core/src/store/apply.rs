//! Writes server data into the confirmed layer, noting each cell whose shown value changes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Cell, Store, Topic, with_unit_of};
use crate::{
    change::{RowData, RowList},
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
        let known = self.find(&data.table, &data.key);
        let id = known.unwrap_or_else(|| self.insert(shape, Some(data.key.clone())));
        let (announced, rippled) = (self.changed.len(), self.rippled);
        self.apply_to(id, shape, data, layer);
        if known.is_none() {
            // Nobody can be watching a row that did not exist, but its children may be older.
            let later = self.changed.split_off(announced);
            self.changed.extend(
                later
                    .into_iter()
                    .filter(|topic| !matches!(topic, Topic::Cell(row, _) if *row == id)),
            );
            self.rippled = rippled;
            self.edit_row(id, |row| row.saved = None);
        }
        id
    }

    pub fn apply_to(&mut self, id: RowId, shape: &Shape, data: RowData, layer: Layer) {
        let clock = self.clock + 1;
        self.edit_row(id, |row| {
            (row.etag, row.read_at) = (data.etag.or(row.etag.take()), Some(clock));
            row.saved.take_if(|_| layer == Layer::Saved);
        });
        let mut incomplete = data.incomplete;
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
            if self.confirm((id, col), value, layer) && !self.rippled {
                self.rippled = !data.table.field(col).read_only;
            }
        }
        for (col, record) in data.linked {
            let Some(target) = shape.target(col) else { continue };
            let linked = self.apply(target, record, layer);
            if data.table.field(col).read_only && linked != id {
                self.edit_row(linked, |row| row.owner = row.owner.or(Some((id, col))));
            }
            self.set_children((id, col), vec![linked]);
        }
        for (col, list) in data.lists {
            incomplete |= list.next_link.is_some();
            if let Some(target) = shape.target(col).filter(|_| list.next_link.is_none()) {
                self.apply_list((id, col), target, list, layer);
            }
        }
        if incomplete {
            self.incomplete.push(id);
        }
    }

    /// Rows on screen keep their places, and so does a row that the server does not know as the user does.
    fn apply_list(&mut self, owner: Cell, shape: &Rc<Shape>, list: RowList, layer: Layer) {
        let listed: Vec<_> =
            list.rows.into_iter().map(|data| self.apply(shape, data, layer)).collect();
        self.strays.retain(|id| !listed.contains(id));
        if self.children(owner) == listed {
            return;
        }
        let mut fresh: FxHashSet<_> = listed.iter().copied().collect();
        let mut rows = Vec::new();
        for id in self.children(owner).to_vec() {
            if fresh.remove(&id) || self.is(id, |row| row.hidden || (row.added && !row.live)) {
                rows.push(id);
            } else if self.holds_input(id) {
                rows.push(id);
                self.lose(id);
            }
        }
        self.rippled |= layer == Layer::Draft
            && !(fresh.is_empty() && rows.len() == self.children(owner).len());
        for id in listed.into_iter().filter(|id| fresh.remove(id)) {
            self.edit_row(id, |row| row.owner = Some(owner));
            rows.push(id);
        }
        self.set_children(owner, rows);
    }

    /// Returns whether a draft made the value another one, as a user would see it.
    fn confirm(&mut self, cell: Cell, value: Value, layer: Layer) -> bool {
        let Some(row) = self.rows.get_mut(&cell.0) else { return false };
        let at = usize::from(cell.1);
        if row.cells.len() <= at {
            row.cells.resize(at + 1, Value::Null);
        }
        if row.cells[at] == value {
            return false;
        }
        if layer == Layer::Draft && row.saved.is_none() {
            row.saved = Some(row.cells.clone());
        }
        let (old, new) = (std::mem::replace(&mut row.cells[at], value), &row.cells[at]);
        let shows = |pending: &Value| pending.unit().is_none() && old.unit() != new.unit();
        if self.pending.get(&cell).is_none_or(shows) {
            self.changed.push(Topic::Cell(cell.0, cell.1));
        }
        layer == Layer::Draft && !old.same(new)
    }

    /// Takes a value of the user's own as confirmed, until the server says otherwise.
    pub fn assume(&mut self, cell: Cell, value: &Value, layer: Layer) {
        self.confirm(cell, with_unit_of(value, self.confirmed(cell)), layer);
    }

    /// Takes the keys from the reply to a create, for the row and for the records that came with it.
    pub fn take_keys(&mut self, id: RowId, data: &RowData) {
        self.set_key(id, data.key.clone());
        self.strays.retain(|stray| *stray != id);
        self.edit_row(id, |row| (row.live, row.doubted) = (true, false));
        for (col, record) in &data.linked {
            let owned = |linked: &&RowId| self.is(**linked, |row| row.owner == Some((id, *col)));
            if let Some(linked) = self.children((id, *col)).first().filter(owned) {
                self.set_key(*linked, record.key.clone());
            }
        }
    }

    /// What the draft holds is now saved.
    pub fn promote(&mut self) {
        self.rows.values_mut().for_each(|row| row.saved = None);
    }

    /// Shows the saved values again.
    pub fn revert(&mut self) {
        let rows: Vec<_> =
            self.rows.iter_mut().filter_map(|(id, row)| Some((*id, row.saved.take()?))).collect();
        for (id, saved) in rows {
            for (col, value) in (0..).zip(saved) {
                self.confirm((id, col), value, Layer::Saved);
            }
        }
    }

    /// Takes the row's values as the ones that Discard goes back to.
    pub fn keep_as_saved(&mut self, id: RowId) {
        self.edit_row(id, |row| row.saved = None);
    }
}
