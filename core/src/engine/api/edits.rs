//! The user's edits: typing, setting a value, adding and removing rows, Undo and Redo.

use super::Engine;
use crate::{
    conflict::{Choice, Conflict},
    engine::{
        input::{self, checked, put, record},
        locate::{Handle, locate, may, node, writable},
    },
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    model::{
        edit::Op,
        schema::{Deed, FieldKind},
        value::Value,
    },
    store::Typed,
    wait::{promise, tell},
};

impl Engine {
    /// Sets a value. It shows at once; the future ends when the server has answered.
    pub fn set(&self, handle: Handle, path: &str, value: Value) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        let edit = writable(&self.0, handle, path).and_then(|(cell, spot)| {
            match checked(&spot.field, value, self.0.library().catalog()) {
                Ok(_) if spot.field.kind == FieldKind::Collection => {
                    Err(spot.invalid("add or remove its rows instead"))
                }
                Ok(value) => Ok((cell, spot.shape, value)),
                Err(reason) => Err(spot.invalid(&reason)),
            }
        });
        match edit {
            Ok((cell, shape, value)) => self.0.update(|parts| {
                let base = parts.store.take_typed(cell).map(|typed| typed.base);
                match put(parts, cell, &shape, value, base) {
                    true => parts.journal.watch_last(waiter),
                    false => tell([waiter], Ok(())),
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
        let Ok((cell, spot)) = writable(&self.0, handle, path) else { return };
        let meaning =
            meaning.and_then(|value| checked(&spot.field, value, self.0.library().catalog()));
        self.0.update(|parts| input::type_text(parts, cell, spot.shape, text, meaning));
    }

    /// Makes the typed text an edit. Invalid text stays, flagged, and gives `false`.
    pub fn enter_text(&self, handle: Handle, path: &str) -> bool {
        writable(&self.0, handle, path)
            .is_ok_and(|(cell, _)| self.0.update(|parts| input::enter(parts, cell)))
    }

    /// Sends the typed text's value, if it has one, and leaves the text as it is being typed.
    pub fn send_text(&self, handle: Handle, path: &str) {
        let Ok((cell, _)) = writable(&self.0, handle, path) else { return };
        self.0.update(|parts| {
            if let Some(Typed { meaning: Ok(value), base, shape, .. }) = parts.store.typed(cell) {
                put(parts, cell, &shape.clone(), value.clone(), Some(base.clone()));
            }
        });
    }

    /// Drops the typed text, so that the value shows again.
    pub fn drop_text(&self, handle: Handle, path: &str) {
        if let Some(cell) =
            locate(&self.0, handle, path, &|_| {}).ok().flatten().and_then(|spot| spot.cell())
        {
            self.0.update(|parts| parts.store.take_typed(cell));
        }
    }

    /// Adds an empty row to the end of a collection.
    pub fn add(&self, handle: Handle, path: &str) -> Result<Handle> {
        let (owner, spot) = writable(&self.0, handle, path)?;
        let shape = spot.rows_shape(path)?;
        let row = self.0.update(|parts| {
            let row = parts.store.insert(shape, None);
            parts.store.attach(owner, row);
            record(parts, row, shape, Op::Add, None);
            row
        });
        Ok(Handle::Row(row, self.0.library().name(shape)))
    }

    /// Removes a row, or deletes a root's record. It goes at once; the future ends when the server has answered.
    pub fn remove(&self, handle: Handle) -> LocalFuture<Result<()>> {
        self.take_out(handle, Op::Remove)
    }

    /// Takes a row out of the collection at a path, and leaves its record in the database. One that
    /// was never saved just goes.
    pub fn unlink(&self, owner: Handle, path: &str, row: Handle) -> LocalFuture<Result<()>> {
        let list =
            locate(&self.0, owner, path, &|_| {}).ok().flatten().and_then(|spot| spot.cell());
        let id = node(&self.0, row, &|_| {})
            .0
            .filter(|id| list.is_some() && self.0.parts().store.owner(*id) == list);
        let (kind, reason) = match id {
            _ if !self.can_unlink(owner, path) => {
                (ErrorKind::Unsupported, "its rows can only be deleted")
            }
            None => (ErrorKind::InvalidState, "the row is not one of its own"),
            Some(id) => {
                let is_saved = self.0.parts().store.is_saved(id);
                return self.take_out(row, if is_saved { Op::Unlink } else { Op::Remove });
            }
        };
        Box::pin(std::future::ready(Err(Error::new(
            kind,
            format!("can't unlink from `{path}`: {reason}"),
        ))))
    }

    fn take_out(&self, handle: Handle, op: Op) -> LocalFuture<Result<()>> {
        let ((waiter, outcome), node) = (promise(), node(&self.0, handle, &|_| {}));
        let deed = if op == Op::Remove { Deed::Delete } else { Deed::Update };
        let allowed = node.0.map_or(Ok(()), |row| may(&self.0, deed, row, &|_| {}));
        self.0.update(|parts| match node {
            _ if parts.page.is_closed() => {}
            (Some(row), _) if parts.store.is_hidden(row) => tell([waiter], Ok(())),
            (Some(row), Some(shape)) => match allowed {
                Err(error) => tell([waiter], Err(error)),
                Ok(()) => {
                    record(parts, row, &shape, op, None);
                    parts.journal.watch_last(waiter);
                }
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
        self.0.update(|parts| {
            if !parts.page.is_grouping() {
                parts.journal.begin_step();
            }
        });
        self.extend_group(edits);
    }

    /// As [`group`](Self::group), but the edits join the last step.
    pub fn extend_group(&self, edits: &mut dyn FnMut()) {
        self.0.update(|parts| parts.page.group(true));
        edits();
        self.0.update(|parts| parts.page.group(false));
    }

    /// Takes back the last edit since the last commit. Typed text counts as that edit.
    pub fn undo(&self) {
        self.0.update(input::undo);
    }

    /// Makes the last undone edit again.
    pub fn redo(&self) {
        self.0.update(input::redo);
    }

    /// Settles one conflict. Once none is left, the page can be saved.
    pub fn resolve(&self, conflict: &Conflict, choice: Choice) {
        self.0.update(|parts| input::resolve(parts, conflict.cell(), choice));
    }

    /// Takes the newest offer for each record, and puts its edits back or drops them.
    pub fn answer_offer(&self, restores: bool) {
        self.0.keeper().into_iter().for_each(|keeper| keeper.answer_offers(&self.0, restores));
    }
}
