//! A record that the page loads or creates.

use std::rc::Rc;

use crate::{
    error::Error, graph::Graph, prompt::RowId, shape::Shape, store::RootId, sync::bell::Waiter,
    value::Key,
};

/// How far a DataSet has got with its record.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum LoadState {
    /// It has no record: none was asked for, or it was deleted.
    #[default]
    Empty,
    /// The record is on its way.
    Loading,
    /// The record can be read and edited.
    Ready,
    /// The record could not be read.
    Failed(Error),
}

/// What has become of the page's interest in a root.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tenure {
    #[default]
    Shown,
    /// Off the screen. Its edits are still part of the workflow.
    Unmounted,
    /// Its DataSet moved on to another record. Its edits go, unless they are being saved.
    Replaced,
}

pub(crate) struct Root {
    pub id: RootId,
    pub graph: Graph,
    pub shape: Option<Rc<Shape>>,
    pub row: Option<RowId>,
    pub load: LoadState,
    /// The key to read, or none for a new record.
    pub wanted: Option<Key>,
    /// Grows with each `load` and `create`, so that a late one can tell.
    pub turn: u32,
    pub waiters: Vec<Waiter<()>>,
    pub tenure: Tenure,
    /// The saved data that the draft is built on.
    pub print: Option<u64>,
    /// Its key in storage, while it has one.
    pub slot: Option<String>,
}

impl Root {
    pub fn new(id: RootId, graph: Graph) -> Self {
        let (shape, row, load, wanted, turn, waiters, tenure, print, slot) = Default::default();
        Self { id, graph, shape, row, load, wanted, turn, waiters, tenure, print, slot }
    }

    pub fn loaded(&self) -> Option<(RowId, Rc<Shape>)> {
        self.row.zip(self.shape.clone())
    }

    pub fn is_due(&self) -> bool {
        self.load == LoadState::Loading && self.shape.is_some() && self.wanted.is_some()
    }
}
