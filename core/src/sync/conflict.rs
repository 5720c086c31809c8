//! Finds the fields that someone else changed under the user's edits, and applies the user's choice.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Engine,
    bell::tell,
    draft::Via,
    journal::{Entry, Op, Stage},
    state::{Batch, Choice, Conflict, Kind, State},
};
use crate::{
    change::RowData,
    error::{Error, ErrorKind, Result},
    prompt::RowId,
    protocol::options::Depth,
    shape::{Col, Shape},
    store::{Base, Cell, Layer, RootId, Store},
    value::{Key, Value},
};

/// What the database holds of the records that the user edited.
pub(super) struct Saved(Vec<(RootId, Option<RowData>)>);

pub(super) struct SavedRows<'a>(FxHashMap<(u16, Key), &'a RowData>);

impl Saved {
    pub fn rows(&self) -> SavedRows<'_> {
        let mut rows = FxHashMap::default();
        for data in self.0.iter().filter_map(|(_, data)| data.as_ref()) {
            data.walk(&mut |row| {
                let known: &mut &RowData =
                    rows.entry((row.table.id, row.key.clone())).or_insert(row);
                if known.cells.len() < row.cells.len() {
                    *known = row;
                }
            });
        }
        SavedRows(rows)
    }

    fn prints(&self) -> impl Iterator<Item = (RootId, Option<u64>)> {
        self.0.iter().map(|(id, data)| (*id, data.as_ref().map(RowData::fingerprint)))
    }
}

impl SavedRows<'_> {
    /// The cells whose confirmed values are not the saved ones.
    pub fn differences(&self, store: &Store) -> impl Iterator<Item = Cell> {
        let rows =
            self.0.values().filter_map(|data| Some((store.find(&data.table, &data.key)?, data)));
        let cells = rows
            .flat_map(|(id, data)| data.cells.iter().map(move |(col, value)| ((id, *col), value)));
        cells.filter(|(cell, saved)| !store.confirmed(*cell).same(saved)).map(|(cell, _)| cell)
    }

    pub fn of(&self, store: &Store, id: RowId) -> Option<&RowData> {
        let row = store.row(id)?;
        self.0.get(&(row.table().id, row.key.clone()?)).copied()
    }
}

impl Base {
    fn knows(&self, value: &Value) -> bool {
        self.saved.same(value) || self.seen.same(value)
    }
}

impl State {
    /// The roots that hold staged edits and may be in the database.
    fn edited_roots(&self) -> Vec<(RootId, Rc<Shape>, Key)> {
        let edited = self.roots.iter().filter_map(|root| {
            let (id, shape) = root.loaded()?;
            let key = self.store.row(id).filter(|row| !row.added || row.doubted)?.key.clone()?;
            let rows = self.store.reach(vec![id]);
            let is_here =
                |entry: &Entry| self.store.lineage(entry.row).any(|row| rows.contains(&row));
            self.journal
                .entries
                .iter()
                .any(|entry| !entry.direct && is_here(entry))
                .then_some((root.id, shape, key))
        });
        edited.collect()
    }

    /// Whether someone saved a change since the draft's data was read.
    pub(super) fn has_moved(&self, saved: &Saved) -> bool {
        saved.prints().any(|(id, print)| self.root(id).is_some_and(|root| root.print != print))
    }

    /// Sets the journal on top of the saved data, ready for a new draft.
    pub(super) fn rebase(&mut self, saved: &Saved) {
        if self.has_moved(saved) {
            self.journal.outdate();
        }
        for (id, print) in saved.prints() {
            self.roots.iter_mut().filter(|root| root.id == id).for_each(|root| root.print = print);
        }
        let rows = saved.rows();
        let is_saved = |entry: &Entry, store: &Store| {
            entry.is_add()
                && store.is(entry.row, |row| row.doubted)
                && rows.of(store, entry.row).is_some()
        };
        for add in self.journal.remove(&mut self.store, &is_saved) {
            self.keep(add.row, Kind::Create);
        }
        self.find_conflicts(&rows);
        self.needs_rebase = false;
    }

    /// Lists the edited cells whose saved values the user has not seen.
    pub(super) fn find_conflicts(&mut self, rows: &SavedRows<'_>) {
        let (mut conflicts, mut seen) = (Vec::new(), FxHashSet::default());
        for entry in
            self.edits().filter(|entry| !entry.direct && self.store.is(entry.row, |row| !row.added))
        {
            let Some((cell, edit)) =
                entry.cell().zip(entry.edit()).filter(|(cell, _)| seen.insert(*cell))
            else {
                continue;
            };
            let Some(theirs) = rows.of(&self.store, entry.row).and_then(|row| row.cell(edit.col))
            else {
                continue;
            };
            let is_mine = |entry: &Entry| entry.edit().is_some_and(|edit| edit.value.same(theirs));
            // After a commit of unknown outcome, an earlier value of the user's may be the saved one.
            let mut edits = self.journal.of_cell(cell);
            let is_own = if self.saves.doubted {
                edits.any(is_mine)
            } else {
                edits.next_back().is_some_and(is_mine)
            };
            if !(edit.base.knows(theirs) || self.store.shown(cell).same(theirs) || is_own) {
                let field = entry.shape.table.field(edit.col);
                conflicts.push(Conflict { cell, field, mine: Value::Null, theirs: theirs.clone() });
            }
        }
        self.conflicts
            .retain(|conflict| self.journal.of_cell(conflict.cell).any(|entry| entry.direct));
        self.conflicts.append(&mut conflicts);
    }

    /// Holds back the fields of a direct write that someone else changed. Returns whether there were any.
    pub(super) fn hold_conflicts(&mut self, batch: &Batch) -> bool {
        let mut is_held = false;
        for cell in batch.values.iter().map(|(col, _)| (batch.row, *col)) {
            let theirs = self.store.confirmed(cell).clone();
            let base = self.journal.of_cell(cell).find_map(Entry::edit).map(|edit| &edit.base);
            let is_mine = self
                .journal
                .of_cell(cell)
                .filter_map(Entry::edit)
                .any(|edit| edit.value.same(&theirs));
            if is_mine || base.is_none_or(|base| base.blind || base.knows(&theirs)) {
                continue;
            }
            let field = batch.shape.table.field(cell.1);
            let error = Error::new(
                ErrorKind::Conflict,
                format!("someone else changed {} to `{theirs}`", field.name),
            );
            for entry in self.journal.entries.iter_mut().filter(|entry| entry.cell() == Some(cell))
            {
                entry.stage = Stage::Held;
                tell(entry.waiter.take(), Err(error.clone()));
            }
            self.conflicts.retain(|conflict| conflict.cell != cell);
            self.conflicts.push(Conflict { cell, field, mine: Value::Null, theirs });
            is_held = true;
        }
        is_held
    }

    /// The confirmed values of a row's cells that hold input.
    pub(super) fn confirmed_inputs(&self, row: RowId) -> Vec<(Col, Value)> {
        let cells =
            self.journal.entries.iter().filter(|entry| entry.direct).filter_map(Entry::cell);
        let cells = cells
            .chain(self.store.typed.iter().map(|(cell, _)| *cell))
            .filter(|cell| cell.0 == row);
        cells.map(|cell| (cell.1, self.store.confirmed(cell).clone())).collect()
    }

    /// What the user's own direct write changed is nobody else's change.
    pub(super) fn rebase_inputs(&mut self, row: RowId, before: &[(Col, Value)], batch: &Batch) {
        for (col, old) in before {
            let (cell, is_written) =
                ((row, *col), batch.values.iter().any(|(written, _)| written == col));
            if is_written || self.store.confirmed(cell) != old {
                self.set_base(cell, self.store.confirmed(cell).clone());
            }
            if is_written {
                let is_outdated = |entry: &Entry, _: &Store| {
                    entry.cell() == Some(cell) && entry.id < batch.ids[0]
                };
                self.journal.remove(&mut self.store, &is_outdated);
                self.conflicts.retain(|conflict| conflict.cell != cell);
            }
        }
    }

    pub(super) fn set_base(&mut self, cell: Cell, saved: Value) {
        let base = Base { seen: saved.clone(), saved, blind: false };
        for entry in self.journal.entries.iter_mut().filter(|entry| entry.cell() == Some(cell)) {
            if let Op::Set(edit) = &mut entry.op {
                edit.base = base.clone();
            }
        }
        self.store
            .typed
            .iter_mut()
            .filter(|(known, _)| *known == cell)
            .for_each(|(_, typed)| typed.base = base.clone());
        self.journal.revision += 1;
    }

    fn resolve(&mut self, cell: Cell, choice: Choice) {
        let Some(at) = self.conflicts.iter().position(|conflict| conflict.cell == cell) else {
            return;
        };
        let theirs = self.conflicts.remove(at).theirs;
        if choice == Choice::Mine {
            self.set_base(cell, theirs);
            let is_held =
                |entry: &&mut Entry| entry.cell() == Some(cell) && entry.stage == Stage::Held;
            return self
                .journal
                .entries
                .iter_mut()
                .filter(is_held)
                .for_each(|entry| entry.stage = Stage::Queued);
        }
        self.store.take_typed(cell);
        self.journal.redo.clear();
        if self
            .journal
            .remove(&mut self.store, &|entry, _| entry.cell() == Some(cell))
            .iter()
            .any(|entry| !entry.direct)
        {
            self.store.assume(cell, &theirs, Layer::Draft);
            self.journal.outdate();
            self.rebuild();
        }
    }
}

impl Engine {
    pub(super) async fn read_saved(&self) -> Result<Saved> {
        let (roots, mut saved) = (self.state().edited_roots(), Vec::new());
        for (id, shape, key) in roots {
            saved.push((id, self.find_record(Via::Saved, &shape, &key, Depth::Whole).await?));
        }
        Ok(Saved(saved))
    }

    pub(super) async fn rebase(&self) -> Result<()> {
        let saved = self.read_saved().await?;
        self.update(|state| state.rebase(&saved));
        Ok(())
    }

    /// Settles one conflict. Once none is left, the page can be saved.
    pub fn resolve(&self, conflict: &Conflict, choice: Choice) {
        self.update(|state| state.resolve(conflict.cell, choice));
    }
}
