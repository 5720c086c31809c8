//! A write on its way to the server.

use std::rc::Rc;

use crate::{
    error::Error,
    prompt::{RowId, UserPrompt},
    shape::{Col, Shape},
    value::Value,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Create,
    Update,
    Delete,
}

/// The entries of one request.
pub(crate) struct Batch {
    /// Ascending, and never empty.
    pub ids: Vec<u32>,
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub kind: Kind,
    pub values: Vec<(Col, Value)>,
    pub direct: bool,
    /// The screen already shows what it did, and more.
    pub replay: bool,
}

/// A create that the server may have carried out.
#[derive(Clone)]
pub(crate) struct LostCreate {
    pub batch: Rc<Batch>,
    pub cause: Error,
    /// The draft's prompts, if a reply came but named no row.
    pub prompts: Vec<UserPrompt>,
}
