//! What the database holds of the records that the user edited.

use rustc_hash::FxHashMap;

use crate::{
    model::{change::RowData, edit::Cell, prompt::RowId, value::Value},
    store::{RootId, Store},
};

/// `None` for a record that is not there.
#[derive(Default)]
pub(crate) struct Saved(Vec<(RootId, Option<RowData>)>);

/// The same, for the rows that the store knows. A row that several graphs read is there once for each.
#[derive(Default)]
pub(crate) struct SavedRows<'a> {
    readings: Vec<(RowId, &'a RowData)>,
    places: FxHashMap<RowId, Vec<u32>>,
}

impl Saved {
    pub fn add(&mut self, root: RootId, data: Option<RowData>) {
        self.0.push((root, data));
    }

    pub fn rows(&self, store: &Store) -> SavedRows<'_> {
        SavedRows::of(self.0.iter().filter_map(|(_, data)| data.as_ref()), store)
    }

    pub fn prints(&self) -> impl Iterator<Item = (RootId, Option<u64>)> {
        self.0.iter().map(|(id, data)| (*id, data.as_ref().map(RowData::fingerprint)))
    }
}

impl<'a> SavedRows<'a> {
    pub fn of(records: impl Iterator<Item = &'a RowData>, store: &Store) -> Self {
        let mut rows = SavedRows::default();
        for data in records {
            data.walk(&mut |row| {
                if let Some(id) = store.find(&row.table, &row.key) {
                    rows.places.entry(id).or_default().push(rows.readings.len() as u32);
                    rows.readings.push((id, row));
                }
            });
        }
        rows
    }

    /// Each reading of a row.
    pub fn readings(&self, id: RowId) -> impl Iterator<Item = &'a RowData> {
        let places = self.places.get(&id).into_iter().flatten();
        places.filter_map(|at| Some(self.readings.get(*at as usize)?.1))
    }

    /// The rows of a collection, known to the store or not.
    pub fn list(&self, (id, col): Cell) -> &'a [RowData] {
        let mut lists = self.readings(id).flat_map(|row| &row.lists);
        lists.find(|(known, _)| *known == col).map_or(&[], |(_, list)| &list.rows)
    }

    /// The cells whose confirmed values are not the saved ones.
    pub(super) fn differences(&self, store: &Store) -> Vec<Cell> {
        let mut cells = Vec::new();
        for (id, data) in &self.readings {
            for (col, saved) in &data.cells {
                if !store.confirmed((*id, *col)).same(saved) {
                    cells.push((*id, *col));
                }
            }
        }
        cells
    }

    pub fn has(&self, id: RowId) -> bool {
        self.places.contains_key(&id)
    }

    pub fn cell(&self, (id, col): Cell) -> Option<&Value> {
        self.places.get(&id)?.iter().find_map(|at| self.readings.get(*at as usize)?.1.cell(col))
    }
}
