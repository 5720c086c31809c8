//! The user's edits: typing, setting a value, adding and removing rows.

use std::rc::Rc;

use super::{
    Engine, Handle, Saving,
    bell::{promise, tell},
    cells::Spot,
    journal::{Edit, Entry, Op, Stage},
    state::State,
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    odata::convert::coerce,
    prompt::RowId,
    schema::{Field, FieldKind, Lock},
    shape::{Catalog, Shape},
    store::{Base, Cell, Typed},
    value::Value,
};

impl State {
    /// Adds an operation of the user's to the journal.
    pub(super) fn record(&mut self, row: RowId, shape: &Rc<Shape>, op: Op) -> &mut Entry {
        self.journal.redo.clear();
        self.journal.group += u32::from(self.grouping == 0);
        self.perform(row, shape, op)
    }

    pub(super) fn perform(&mut self, row: RowId, shape: &Rc<Shape>, op: Op) -> &mut Entry {
        self.active |= self.saving == Saving::Auto;
        self.saves.forget_outcome();
        match &op {
            Op::Set(edit) => {
                self.store.set_pending((row, edit.col), Some(edit.value.clone()));
                // A row that was refused may pass with this value.
                let is_refused_add = |entry: &&mut Entry| {
                    entry.row == row && entry.is_add() && entry.stage == Stage::Refused
                };
                if self.store.is(row, |row| !row.live) {
                    self.journal
                        .entries
                        .iter_mut()
                        .filter(is_refused_add)
                        .for_each(|add| add.stage = Stage::Queued);
                }
            }
            Op::Add => self.store.set_hidden(row, false),
            Op::Remove => {
                self.store.set_hidden(row, true);
                self.store.drop_typed(&|store, row| store.is_hidden(row));
            }
        }
        self.journal.push(row, shape, op, !self.active)
    }

    /// Makes a checked value the cell's own. `None` if the cell already shows it.
    fn put(
        &mut self,
        cell: Cell,
        shape: &Rc<Shape>,
        value: Value,
        base: Option<Base>,
    ) -> Option<&mut Entry> {
        self.journal.revision += 1;
        let before = self.store.shown(cell);
        if before.same(&value) {
            return None;
        }
        let base = base.unwrap_or_else(|| self.store.base(cell));
        Some(self.record(cell.0, shape, Op::Set(Edit { col: cell.1, value, before, base })))
    }

    /// Turns a cell's typed text into an edit, or flags it. Returns whether it was valid.
    fn enter(&mut self, cell: Cell) -> bool {
        match self.store.take_typed(cell) {
            Some(Typed { meaning: Ok(value), base, shape, .. }) => {
                self.put(cell, &shape, value, Some(base));
            }
            Some(typed) => {
                self.store.put_typed(cell, Typed { flagged: true, ..typed });
                return false;
            }
            None => {}
        }
        true
    }

    pub(super) fn enter_all(&mut self) {
        for cell in self.store.typed.iter().map(|(cell, _)| *cell).collect::<Vec<_>>() {
            self.enter(cell);
        }
    }
}

/// The value as its field holds it, or the reason that it can't.
pub(super) fn checked(field: &Field, value: Value, catalog: &Catalog) -> Result<Value, String> {
    let mismatch = format!("`{value}` does not fit a field of kind {:?}", field.kind);
    let mut value = coerce(field, value).ok_or(mismatch)?;
    if let (Value::Reference(reference), Some(target)) = (&mut value, catalog.target(field)) {
        reference.key =
            reference.key.canonical(&target.schema).map_err(|error| error.to_string())?;
    }
    field.check(&value).map_err(|violation| violation.to_string())?;
    Ok(value)
}

fn locked(lock: &Lock) -> Error {
    Error::new(ErrorKind::InvalidState, lock.to_string())
}

fn invalid(spot: &Spot, reason: &str) -> Error {
    Error::new(
        ErrorKind::InvalidValue,
        format!("{}.{}: {reason}", spot.shape.table.schema.set, spot.field.name),
    )
}

impl Engine {
    fn writable(&self, handle: Handle, path: &str) -> Result<(Cell, Spot)> {
        let state = self.state();
        let absent = || {
            Error::new(
                ErrorKind::InvalidState,
                format!("`{path}` can't be edited: its record is not loaded"),
            )
        };
        if let (_, Some(shape)) = self.node(&state, handle, &|_| {}) {
            shape.route(path)?;
        }
        let spot = self.locate(&state, handle, path, &|_| {})?.ok_or_else(absent)?;
        let cell = spot.cell().filter(|cell| !state.store.is_hidden(cell.0)).ok_or_else(absent)?;
        if state.closed {
            return Err(Error::cancelled());
        }
        if spot.field.read_only
            || (spot.field.immutable && state.store.is(cell.0, |row| !row.added))
        {
            return Err(invalid(&spot, "the field is read-only"));
        }
        match state.lock(cell.0, &|_| {}) {
            Some(lock) => Err(locked(&lock)),
            None => Ok((cell, spot)),
        }
    }

    /// Sets a value. It shows at once; the future ends when the server has answered.
    pub fn set(&self, handle: Handle, path: &str, value: Value) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        let edit = self.writable(handle, path).and_then(|(cell, spot)| {
            match checked(&spot.field, value, &self.0.schemas.catalog) {
                Ok(_) if spot.field.kind == FieldKind::Collection => {
                    Err(invalid(&spot, "add or remove its rows instead"))
                }
                Ok(value) => Ok((cell, spot.shape, value)),
                Err(reason) => Err(invalid(&spot, &reason)),
            }
        });
        match edit {
            Ok((cell, shape, value)) => self.update(|state| {
                let base = state.store.take_typed(cell).map(|typed| typed.base);
                match state.put(cell, &shape, value, base) {
                    Some(entry) => entry.waiter = Some(waiter),
                    None => tell([waiter], Ok(())),
                }
            }),
            Err(error) => tell([waiter], Err(error)),
        }
        outcome
    }

    /// Notes the text in an editor, with the value that it means or the reason that it means none.
    pub fn type_text(
        &self,
        handle: Handle,
        path: &str,
        text: String,
        meaning: Result<Value, String>,
    ) {
        let Ok((cell, spot)) = self.writable(handle, path) else { return };
        let meaning =
            meaning.and_then(|value| checked(&spot.field, value, &self.0.schemas.catalog));
        self.update(|state| {
            let earlier = state.store.take_typed(cell);
            let flagged = meaning.is_err() && earlier.as_ref().is_some_and(|typed| typed.flagged);
            let base = earlier.map_or_else(|| state.store.base(cell), |typed| typed.base);
            state.store.put_typed(cell, Typed { text, meaning, flagged, base, shape: spot.shape });
            state.saves.forget_outcome();
            state.journal.revision += 1;
        });
    }

    /// Makes the typed text an edit. Invalid text stays, flagged, and gives `false`.
    pub fn enter_text(&self, handle: Handle, path: &str) -> bool {
        self.writable(handle, path).is_ok_and(|(cell, _)| self.update(|state| state.enter(cell)))
    }

    /// Sends the typed text's value, if it has one, and leaves the text as it is being typed.
    pub fn send_text(&self, handle: Handle, path: &str) {
        let Ok((cell, _)) = self.writable(handle, path) else { return };
        self.update(|state| {
            if let Some(Typed { meaning: Ok(value), base, shape, .. }) = state.store.typed(cell) {
                state.put(cell, &shape.clone(), value.clone(), Some(base.clone()));
            }
        });
    }

    /// Drops the typed text, so that the value shows again.
    pub fn drop_text(&self, handle: Handle, path: &str) {
        let spot = self.locate(&self.state(), handle, path, &|_| {});
        if let Some(cell) = spot.ok().flatten().and_then(|spot| spot.cell()) {
            self.update(|state| {
                state.journal.revision += u32::from(state.store.take_typed(cell).is_some())
            });
        }
    }

    /// Adds an empty row to the end of a collection.
    pub fn add(&self, handle: Handle, path: &str) -> Result<Handle> {
        let (owner, spot) = self.writable(handle, path)?;
        let shape = spot.rows_shape(path)?;
        let row = self.update(|state| {
            let row = state.store.insert(shape, None);
            state.store.attach(owner, row);
            state.record(row, shape, Op::Add);
            row
        });
        Ok(Handle::Row(row, self.0.schemas.name(shape)))
    }

    /// Removes a row, or deletes a root's record. It goes at once; the future ends when the server has answered.
    pub fn remove(&self, handle: Handle) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        self.update(|state| match self.node(state, handle, &|_| {}) {
            _ if state.closed => {}
            (Some(row), _) if state.store.is_hidden(row) => tell([waiter], Ok(())),
            (Some(row), Some(shape)) => match state.lock(row, &|_| {}) {
                Some(lock) => tell([waiter], Err(locked(&lock))),
                None => state.record(row, &shape, Op::Remove).waiter = Some(waiter),
            },
            _ => tell(
                [waiter],
                Err(Error::new(ErrorKind::InvalidState, "there is no loaded record to delete")),
            ),
        });
        outcome
    }

    /// Runs `edits` as one step for Undo, and announces their changes together.
    pub fn group(&self, edits: &mut dyn FnMut()) {
        self.update(|state| {
            state.journal.group += u32::from(state.grouping == 0);
            state.grouping += 1;
        });
        edits();
        self.update(|state| state.grouping -= 1);
    }
}
