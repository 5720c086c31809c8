//! The three layers of a cell.

use std::rc::Rc;

use super::{Sparse, Store, Topic};
use crate::model::{
    edit::{Base, Cell},
    prompt::RowId,
    shape::{Col, Shape},
    value::{Value, shared_unit},
};

/// Text in an editor that has not become an edit yet.
pub(crate) struct Typed {
    pub text: String,
    /// What the text means, or why it means nothing.
    pub meaning: Result<Value, String>,
    /// The user has moved on, so an error shows.
    pub flagged: bool,
    /// The step of several edits that it came with, as in a paste.
    pub step: Option<u32>,
    pub base: Base,
    pub shape: Rc<Shape>,
}

pub(super) fn find(cells: &Sparse, col: Col) -> Option<&Value> {
    cells.iter().find(|(known, _)| *known == col).map(|(_, value)| value)
}

pub(super) fn replace(cells: &mut Sparse, col: Col, value: Option<Value>) {
    cells.retain(|(known, _)| *known != col);
    cells.extend(value.map(|value| (col, value)));
}

impl Store {
    pub fn confirmed(&self, (id, col): Cell) -> &Value {
        self.rows.get(&id).and_then(|row| row.cells.get(usize::from(col))).unwrap_or(&Value::Null)
    }

    pub fn shown(&self, cell: Cell) -> Value {
        let pending = self.rows.get(&cell.0).and_then(|row| find(&row.pending, cell.1));
        let confirmed = self.confirmed(cell);
        pending.map_or_else(|| confirmed.clone(), |value| with_unit_of(value, confirmed))
    }

    pub fn set_pending(&mut self, cell: Cell, value: Option<Value>) {
        let before = self.shown(cell);
        self.edit_row(cell.0, |row| replace(&mut row.pending, cell.1, value));
        if before != self.shown(cell) {
            self.announce(Topic::Cell(cell.0, cell.1));
        }
    }

    /// What the user has seen of a cell that holds no input.
    pub fn base(&self, cell: Cell) -> Base {
        let seen = self.confirmed(cell).clone();
        let earlier = self.rows.get(&cell.0).and_then(|row| find(&row.earlier, cell.1));
        Base { saved: earlier.unwrap_or(&seen).clone(), seen, blind: !self.is_live(cell.0) }
    }

    /// The user knows the cell's confirmed value as the saved one.
    pub fn take_as_saved(&mut self, cell: Cell) {
        self.edit_row(cell.0, |row| replace(&mut row.earlier, cell.1, None));
    }

    pub fn typed(&self, cell: Cell) -> Option<&Typed> {
        self.typed.iter().find(|(known, _)| *known == cell).map(|(_, typed)| typed)
    }

    pub fn all_typed(&self) -> &[(Cell, Typed)] {
        &self.typed
    }

    /// The cells whose typed text does not mean what they show.
    pub fn typed_changes(&self) -> impl Iterator<Item = Cell> {
        let differs = |(cell, typed): &&(Cell, Typed)| {
            !typed.meaning.as_ref().is_ok_and(|value| value.same(&self.shown(*cell)))
        };
        self.typed.iter().filter(differs).map(|(cell, _)| *cell)
    }

    /// Grows whenever any typed text changes.
    pub fn keystrokes(&self) -> u32 {
        self.keystrokes
    }

    pub fn take_typed(&mut self, cell: Cell) -> Option<Typed> {
        let at = self.typed.iter().position(|(known, _)| *known == cell)?;
        self.note_typed(cell);
        Some(self.typed.remove(at).1)
    }

    pub fn put_typed(&mut self, cell: Cell, typed: Typed) {
        self.take_typed(cell);
        self.typed.push((cell, typed));
        self.note_typed(cell);
    }

    pub fn rebase_typed(&mut self, cell: Cell, base: &Base) {
        if let Some((_, typed)) = self.typed.iter_mut().find(|(known, _)| *known == cell) {
            typed.base = base.clone();
            self.note_typed(cell);
        }
    }

    fn note_typed(&mut self, cell: Cell) {
        self.keystrokes = self.keystrokes.wrapping_add(1);
        self.announce(Topic::Typed(cell.0, cell.1));
    }

    pub fn drop_typed(&mut self, is_dropped: &dyn Fn(&Self, RowId) -> bool) {
        let cells = self.typed.iter().map(|(cell, _)| *cell);
        for cell in cells.filter(|cell| is_dropped(self, cell.0)).collect::<Vec<_>>() {
            self.take_typed(cell);
        }
    }

    /// Whether the row holds input that the server has not taken.
    pub fn holds_input(&self, id: RowId) -> bool {
        self.rows.get(&id).is_some_and(|row| !row.pending.is_empty())
            || self.typed.iter().any(|(cell, _)| cell.0 == id)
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
