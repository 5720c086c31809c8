//! What the user does to rows, and the form in which it travels.

use std::rc::Rc;

use super::{
    prompt::RowId,
    shape::{Col, Shape},
    value::Value,
};

pub(crate) type Cell = (RowId, Col);

/// One operation on a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    Set(Col, Value),
    Add,
    Remove,
    /// Takes a saved row out of its collection, and leaves the record as it is.
    Unlink,
    Call(Rc<Call>),
}

/// An action that runs inside the draft.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Call {
    /// Its name in a URL. Empty for the mark of a stored draft that the page has resumed.
    pub path: String,
    pub body: String,
}

impl Op {
    /// Whether it stands for all that an earlier visit did to a stored draft. Undo stops there.
    pub fn is_resumption(&self) -> bool {
        matches!(self, Self::Call(call) if call.path.is_empty())
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Add => Kind::Create,
            Self::Set(..) => Kind::Update,
            Self::Remove => Kind::Delete,
            Self::Unlink => Kind::Unlink,
            Self::Call(_) => Kind::Call,
        }
    }
}

/// What a cell showed when the user began to change it. Any other saved value is someone else's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Base {
    /// The last saved value that showed.
    pub saved: Value,
    /// What showed, which a draft may have changed.
    pub seen: Value,
    /// The row was not on the server yet.
    pub blind: bool,
}

/// The user's edits to one cell.
pub(crate) struct Claim {
    pub cell: Cell,
    pub base: Base,
    /// Oldest first.
    pub values: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Create,
    Update,
    Delete,
    Unlink,
    Call,
}

impl Kind {
    pub fn removes(self) -> bool {
        matches!(self, Self::Delete | Self::Unlink)
    }
}

/// Why a write goes out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To save at once, outside any workflow.
    Save,
    /// To go into the draft.
    Stage,
    /// To go into a new draft. The screen already shows what it did, and more.
    Replay,
    /// To take an undone edit back out of the draft.
    Reverse,
}

/// What one request does to one row.
pub(crate) struct Parcel {
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub kind: Kind,
    /// In the order of the edits, since rules fire in that order.
    pub values: Vec<(Col, Value)>,
    pub purpose: Purpose,
}

impl Parcel {
    pub fn saves(&self) -> bool {
        self.purpose == Purpose::Save
    }

    /// Whether it changes a complex value that is written along with its other fields.
    pub fn repeats_siblings(&self) -> bool {
        let table = &self.shape.table;
        self.kind == Kind::Update
            && !table.schema.companions.is_empty()
            && self.values.iter().any(|(col, _)| table.field(*col).name.contains('.'))
    }

    pub fn cells(&self) -> impl Iterator<Item = (Cell, &Value)> {
        self.values.iter().map(|(col, value)| ((self.row, *col), value))
    }
}
