//! A batch that has left, and all that will tell what became of it.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{census::Census, plan::Plan, requests::Carrier};
use crate::{
    http::Request,
    model::{
        edit::{Kind, Parcel},
        value::Key,
    },
};

/// Records, by table and key.
pub(super) type Keys = FxHashSet<(u16, Key)>;

pub(super) struct Sent {
    pub plan: Plan,
    pub carriers: Vec<Carrier>,
    pub envelope: Request,
    /// The records that the read before it had.
    pub known: Keys,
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

    /// Whether the change went inside another's request.
    pub fn is_nested(&self, change: usize) -> bool {
        self.carriers.iter().any(|carrier| carrier.nested.contains(&change))
    }
}
