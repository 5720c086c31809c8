//! A clash with someone else's change, and the user's answer to it.

use std::sync::Arc;

use crate::{prompt::RowId, schema::Field, store::Cell, value::Value};

/// A field that both the user and someone else changed.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub(crate) cell: Cell,
    pub(crate) field: Arc<Field>,
    pub(crate) mine: Value,
    pub(crate) theirs: Value,
}

impl Conflict {
    /// The row.
    pub fn row(&self) -> RowId {
        self.cell.0
    }

    /// The field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The user's value.
    pub fn mine(&self) -> &Value {
        &self.mine
    }

    /// The value that is saved now.
    pub fn theirs(&self) -> &Value {
        &self.theirs
    }
}

/// The user's answer to a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// Overwrite the other change.
    Mine,
    /// Drop the user's edits to this field.
    Theirs,
}
