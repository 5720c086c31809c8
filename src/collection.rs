//! The child rows of a record, and the part of them that is loaded.

use std::{ops::Range, sync::Arc};

use leptos_dataset_core::Error;

use crate::{
    data_set::{DataSet, logged},
    pending::{Pending, no_client},
};

/// The child rows of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collection {
    owner: DataSet,
    path: Arc<str>,
}

impl Collection {
    pub(crate) fn new(owner: DataSet, path: &str) -> Self {
        Self { owner, path: path.into() }
    }

    /// The rows: of a [paged](crate::Graph::paged) collection, those that are loaded. It tracks their
    /// coming and going, not their values.
    #[track_caller]
    pub fn rows(&self) -> Vec<DataSet> {
        let Some((engine, handle)) = self.owner.record() else { return Vec::new() };
        let rows = logged(engine.rows(handle, &self.path)).unwrap_or_default();
        rows.into_iter().map(|row| DataSet::of(self.owner.client(), row)).collect()
    }

    /// How many rows there are, loaded or not.
    #[track_caller]
    pub fn count(&self) -> usize {
        let paged = self.owner.read(|engine, handle| engine.paged_rows(handle, &self.path));
        if let Some((count, _)) = paged { count } else { self.rows().len() }
    }

    /// The [`rows`](Self::rows), each with its position among all of them, from 0.
    #[track_caller]
    pub fn numbered_rows(&self) -> Vec<(usize, DataSet)> {
        let row = |(at, row)| (at, DataSet::of(self.owner.client(), row));
        match self.owner.read(|engine, handle| engine.paged_rows(handle, &self.path)) {
            Some((_, rows)) => rows.into_iter().map(row).collect(),
            None => self.rows().into_iter().enumerate().collect(),
        }
    }

    /// Loads the rows at these positions of a [paged](crate::Graph::paged) collection, and keeps them
    /// loaded for as long as the result lives. `0..usize::MAX` stands for all. Call it once the record is loaded.
    #[must_use]
    pub fn window(&self, rows: Range<usize>) -> RowWindow {
        let window = RowWindow { collection: self.clone(), holder: Arc::default() };
        window.move_to(rows);
        window
    }

    /// Adds an empty row at the end. It can be edited at once, before the server has given it a key.
    pub fn add(&self) -> Result<DataSet, Error> {
        let (engine, handle) = self.owner.record().ok_or_else(no_client)?;
        Ok(DataSet::of(self.owner.client(), engine.add(handle, &self.path)?))
    }

    /// Removes a row, and deletes its record. See [`unlink`](Self::unlink) for one that others may use.
    pub fn remove(&self, row: DataSet) -> Pending<()> {
        row.delete()
    }

    /// Whether the model or [the graph](crate::Graph::owned) says that the rows live and die with their record.
    pub fn is_owned(&self) -> bool {
        self.owner.read(|engine, handle| engine.is_owned(handle, &self.path))
    }

    /// Whether [`unlink`](Self::unlink) works: the rows are not owned, and the protocol is
    /// [`Plain`](crate::Plain) or [`Batch`](crate::Batch).
    pub fn can_unlink(&self) -> bool {
        self.owner.read(|engine, handle| engine.can_unlink(handle, &self.path))
    }

    /// Takes a row out of the collection, and leaves its record in the database with its edits.
    pub fn unlink(&self, row: DataSet) -> Pending<()> {
        let handles = self.owner.record().zip(row.record().map(|(_, row)| row));
        Pending::new(handles.map(|((engine, owner), row)| engine.unlink(owner, &self.path, row)))
    }
}

/// Keeps some rows of a paged [`Collection`] loaded until it and its clones are dropped.
#[derive(Clone, Debug)]
pub struct RowWindow {
    collection: Collection,
    holder: Arc<()>,
}

impl RowWindow {
    /// Keeps these rows from now on.
    pub fn move_to(&self, rows: Range<usize>) {
        let Collection { owner, path } = &self.collection;
        owner.read(|engine, handle| engine.want_rows(handle, path, &self.holder, rows, None));
    }

    /// Ends once the rows are loaded.
    pub fn loaded(&self) -> Pending<()> {
        let Collection { owner, path } = &self.collection;
        Pending::new(owner.record().map(|(engine, handle)| engine.rows_loaded(handle, path)))
    }
}
