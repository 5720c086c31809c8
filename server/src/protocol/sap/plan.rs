//! What a request is to do to the books, worked out while they are only read.

use axum::http::StatusCode;
use uuid::Uuid;

use super::{
    address::locked_by,
    messages,
    scene::{Node, Place},
};
use crate::{
    books::{
        Books,
        write::{Action, Write},
    },
    domain::{checks::Level, model::Set},
    refusal::Refusal,
};

/// Each key is an order's.
pub enum Step {
    Begin(Uuid, Vec<Write>),
    Amend(Uuid, Vec<Write>),
    Activate {
        order: Uuid,
        strict: bool,
    },
    Discard(Uuid),
    /// Writes to active rows.
    Save(Vec<Write>),
}

pub struct Plan {
    step: Step,
    /// The row to answer with.
    shown: Option<Place>,
}

impl Step {
    /// Writes within the node's draft, or else to active rows, if nothing locks them.
    pub fn writing(node: Node, writes: Vec<Write>) -> Result<Self, Refusal> {
        if let Some(draft) = node.draft() {
            return Ok(Self::Amend(draft.order(), writes));
        }
        require_open(node, StatusCode::LOCKED)?;
        Ok(Self::Save(writes))
    }

    pub fn showing(self, shown: Option<Place>) -> Plan {
        Plan { step: self, shown }
    }
}

impl Plan {
    pub fn shown(&self) -> Option<Place> {
        self.shown
    }

    /// A plan that fails changes nothing.
    pub fn carry_out(self, books: &mut Books, user: &str) -> Result<(), Refusal> {
        match self.step {
            Step::Begin(order, writes) => books.store(order, user, writes)?,
            Step::Amend(order, writes) => books.amend(order, writes)?,
            Step::Activate { order, strict } => {
                let mut warnings = if strict { books.review(order)? } else { Vec::new() };
                warnings.retain(|prompt| prompt.level() == Level::Warning);
                if !warnings.is_empty() {
                    return Err(messages::unconfirmed(warnings));
                }
                books.activate(order)?;
            }
            Step::Discard(order) => books.discard(order),
            Step::Save(writes) => {
                let deletes_order =
                    |it: &&Write| it.action == Action::Delete && it.row.0 == Set::Order;
                let deleted = writes.iter().find(deletes_order).map(|write| write.row.1);
                books.write_all(None, writes)?;
                deleted.into_iter().for_each(|order| books.discard(order));
            }
        }
        Ok(())
    }
}

/// Refuses an active row of a released order, and with `status` one that another user has locked.
pub fn require_open(node: Node, status: StatusCode) -> Result<(), Refusal> {
    let root = node.view().root(node.row());
    if root.is_locked() {
        let (title, state) = (node.view().title(root), root.get("State"));
        let message = format!("The order {title} is {state} and can't be changed.");
        return Err(Refusal::new(StatusCode::BAD_REQUEST, "DocumentLocked", message));
    }
    match node.documents_draft() {
        Some(draft) if draft.is_locked() && !node.scene().owns(draft) => {
            Err(locked_by(draft, status))
        }
        _ => Ok(()),
    }
}
