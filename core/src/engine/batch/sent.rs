//! A batch that has left, and all that will tell what became of it.

use std::{cell::Cell, rc::Rc};

use rustc_hash::FxHashSet;

use super::{census::Census, plan::Plan, requests::Carrier};
use crate::{
    http::Request,
    model::{
        edit::{Kind, Parcel},
        value::Key,
    },
    protocol::batch::Answer,
};

/// Records, by table and key.
pub(super) type Keys = FxHashSet<(u16, Key)>;

/// A batch of which anything may be saved unknown to the journal, and what came back.
pub(super) type Doubted = (Rc<Sent>, Answer);

pub(super) struct Sent {
    pub plan: Plan,
    pub carriers: Vec<Carrier>,
    pub envelope: Request,
    /// The records that the read before it had.
    pub known: Keys,
    /// Stands for all that this read had.
    pub print: u64,
    pub censuses: Vec<Census>,
    /// The service could not say what became of it, even when it was sent again.
    pub is_spent: Cell<bool>,
}

impl Sent {
    pub fn parcels(&self) -> impl Iterator<Item = &Parcel> {
        self.plan.changes.iter().map(|change| &change.parcel)
    }

    pub fn creates(&self) -> impl Iterator<Item = &Parcel> {
        self.parcels().filter(|parcel| parcel.kind == Kind::Create)
    }

    /// The position of the change that a request is for.
    pub fn change_of(&self, request: usize) -> Option<usize> {
        Some(self.carriers.get(request)?.change)
    }

    /// Whether the server may have got to a change. It stops at the request that fails.
    pub fn may_have_run(&self, change: usize, answer: &Answer) -> bool {
        let Answer::Refused(refusal) = answer else { return true };
        let failed = refusal.culprit.and_then(|request| self.change_of(request));
        failed.is_none_or(|failed| change < failed) || self.is_nested(change)
    }

    /// Whether the change went inside another's request.
    pub fn is_nested(&self, change: usize) -> bool {
        self.carriers.iter().any(|carrier| carrier.nested.contains(&change))
    }
}
