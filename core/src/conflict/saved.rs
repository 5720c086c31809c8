//! What the database holds of the records that the user edited.

use rustc_hash::FxHashMap;

use crate::{
    model::{
        change::RowData,
        edit::Cell,
        prompt::RowId,
        shape::Col,
        value::{Key, Value},
    },
    store::{RootId, Store},
};

/// `None` for a record that is not there.
#[derive(Default)]
pub(crate) struct Saved(Vec<(RootId, Option<RowData>)>);

/// The same, row by row. A row that several graphs read is there once for each.
pub(crate) struct SavedRows<'a>(FxHashMap<(u16, Key), Vec<&'a RowData>>);

/// The readings of one row.
#[derive(Clone, Copy)]
pub(crate) struct SavedRow<'a>(&'a [&'a RowData]);

impl Saved {
    pub fn add(&mut self, root: RootId, data: Option<RowData>) {
        self.0.push((root, data));
    }

    pub fn rows(&self) -> SavedRows<'_> {
        let mut rows: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for data in self.0.iter().filter_map(|(_, data)| data.as_ref()) {
            data.walk(&mut |row| {
                rows.entry((row.table.id, row.key.clone())).or_default().push(row)
            });
        }
        SavedRows(rows)
    }

    pub fn prints(&self) -> Vec<(RootId, Option<u64>)> {
        self.0.iter().map(|(id, data)| (*id, data.as_ref().map(RowData::fingerprint))).collect()
    }
}

impl SavedRows<'_> {
    /// The cells whose confirmed values are not the saved ones.
    pub(super) fn differences(&self, store: &Store) -> impl Iterator<Item = Cell> {
        let rows = self.0.values().flatten();
        let rows = rows.filter_map(|data| Some((store.find(&data.table, &data.key)?, data)));
        let cells =
            rows.flat_map(|(id, data)| data.cells.iter().map(move |(col, it)| ((id, *col), it)));
        cells.filter(|(cell, saved)| !store.confirmed(*cell).same(saved)).map(|(cell, _)| cell)
    }

    pub fn of(&self, id: RowId, store: &Store) -> Option<SavedRow<'_>> {
        self.0.get(&(store.shape(id)?.table.id, store.key(id)?)).map(|rows| SavedRow(rows))
    }
}

impl<'a> SavedRow<'a> {
    pub fn cell(self, col: Col) -> Option<&'a Value> {
        self.0.iter().find_map(|row| row.cell(col))
    }
}
