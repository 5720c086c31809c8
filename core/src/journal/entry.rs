//! One operation of the user's, and how far it has got.

use std::rc::Rc;

use crate::{
    error::Result,
    model::{
        edit::{Cell, Op},
        prompt::RowId,
        shape::Shape,
        value::Value,
    },
    wait::{Waiter, tell},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Queued,
    /// The current draft has it.
    Sent,
    /// It was in a draft that is gone.
    Replay,
    Refused,
    /// It would overwrite someone else's change, and waits for the user's choice.
    Held,
    /// A create that may have been saved. Only the user can ask for it again.
    Unsure,
}

/// Which other entries may share its request.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Company {
    /// The edits to its row that directly follow it.
    Neighbours,
    /// A request that held it was refused, so it goes by itself to find the culprit.
    Alone,
    /// A create that goes with all of its row's values.
    WholeRow,
}

/// What Undo has to take back, once an entry has left for a draft.
pub(super) struct Footprint {
    /// What its cell held before.
    pub prior: Value,
    /// The store's count of ripples, if the screen then showed the effects of every earlier write.
    pub ripples: Option<u32>,
}

pub(super) struct Entry {
    pub id: u32,
    /// Entries of one group are undone together.
    pub group: u32,
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub op: Op,
    /// Made outside a workflow, so it saves at once.
    pub direct: bool,
    pub stage: Stage,
    pub company: Company,
    /// How often it was queued again after a refusal.
    pub retries: u8,
    /// How many commits may have saved it, if it is an action.
    pub doubts: u8,
    pub footprint: Option<Footprint>,
    pub waiter: Option<Waiter<()>>,
}

impl Entry {
    pub fn cell(&self) -> Option<Cell> {
        if let Op::Set(col, _) = self.op { Some((self.row, col)) } else { None }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Op::Set(_, value) = &self.op { Some(value) } else { None }
    }

    pub fn is_add(&self) -> bool {
        matches!(self.op, Op::Add)
    }

    pub fn is_remove(&self) -> bool {
        matches!(self.op, Op::Remove | Op::Unlink)
    }

    pub fn is_unsent(&self) -> bool {
        matches!(self.stage, Stage::Queued | Stage::Replay)
    }

    pub fn answer(&mut self, outcome: Result<()>) {
        tell(self.waiter.take(), outcome);
    }
}
