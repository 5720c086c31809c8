//! Rows and cells, normalised by entity set and key so that two views of a record always agree.
//!
//! A cell has up to three layers, and the top one shows: text being typed, a pending write, and the
//! confirmed value. Server data only ever writes the bottom one. Pending values, and whether a row
//! shows, are the journal's to say.

mod apply;
mod cells;
mod marks;
mod paged;
mod rows;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use self::{
    apply::Layer,
    cells::{Typed, with_unit_of},
    paged::Wish,
};
use crate::model::{
    edit::Cell,
    marks::Marks,
    prompt::RowId,
    shape::{Col, Shape, Table},
    value::{Key, Value},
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
    /// The service's own schemas, where they follow compiled ones.
    Model,
}

/// Whether the database has a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Saved,
    /// The user made it.
    New,
    /// The user made it, and a request whose reply was lost may have saved it under its key.
    Doubted,
}

/// A few of a row's cells.
type Sparse = Vec<(Col, Value)>;

struct Row {
    /// The shape that it was first read through.
    shape: Rc<Shape>,
    key: Option<Key>,
    etag: Option<String>,
    /// The store's `clock` when the ETag was last known to be current, if it was ever read.
    read_at: Option<u32>,
    cells: Vec<Value>,
    pending: Sparse,
    /// The last saved value that a cell showed, where a draft or an unseen read has replaced it.
    earlier: Sparse,
    /// The rows of each collection, and the one row behind each navigation.
    children: Vec<(Col, Vec<RowId>)>,
    /// The collection or read-only navigation that it lives and dies with.
    owner: Option<Cell>,
    /// The row whose reference last led to it.
    linker: Option<RowId>,
    origin: Origin,
    /// The server has it, in the current draft or for good.
    live: bool,
    hidden: bool,
    /// It is hidden, but only leaves its list.
    unlinked: bool,
    marks: Option<Rc<Marks>>,
    /// The user has agreed to destroy the draft that someone else left of it.
    is_taken_over: bool,
}

#[derive(Default)]
pub(crate) struct Store {
    rows: FxHashMap<RowId, Row>,
    index: FxHashMap<(u16, Key), RowId>,
    /// In the order of first keystrokes.
    typed: Vec<(Cell, Typed)>,
    /// Grows whenever `typed` changes.
    keystrokes: u32,
    next_row: u32,
    tables: Vec<Rc<Table>>,
    /// Counts the writes that were saved at once.
    clock: u32,
    /// Counts the changes by a draft's rules to what the user could have written.
    ripples: u32,
    changed: Vec<Topic>,
    /// Rows that a reply left incomplete.
    incomplete: Vec<RowId>,
    /// Rows that the server no longer lists, shown only for the input that they hold.
    strays: Vec<RowId>,
    /// Grows whenever a row's messages change.
    markings: u32,
    /// Some rows may be out of reach.
    has_garbage: bool,
    /// The collections that are read in windows.
    pages: Vec<paged::Paging>,
}

impl Store {
    pub fn announce(&mut self, topic: Topic) {
        self.changed.push(topic);
    }

    /// What changed since the last call.
    pub fn take_changed(&mut self) -> Vec<Topic> {
        std::mem::take(&mut self.changed)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    fn edit_row(&mut self, id: RowId, edit: impl FnOnce(&mut Row)) {
        self.rows.get_mut(&id).map(edit);
    }

    /// Something let go of rows.
    pub fn suspect_garbage(&mut self) {
        self.has_garbage = true;
    }

    /// Takes strays off the screen once they hold no input, and frees what `kept` does not lead to.
    pub fn tidy(&mut self, kept: &dyn Fn() -> Vec<RowId>) {
        for id in std::mem::take(&mut self.strays) {
            if self.holds_input(id) {
                self.strays.push(id);
            } else if !self.is_hidden(id) {
                self.detach(id);
            }
        }
        if std::mem::take(&mut self.has_garbage) {
            let kept = self.reach(kept());
            self.rows.retain(|id, _| kept.contains(id));
            self.index.retain(|_, id| kept.contains(id));
            self.typed.retain(|(cell, _)| kept.contains(&cell.0));
        }
    }
}
