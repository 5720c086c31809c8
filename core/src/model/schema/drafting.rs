//! How a set takes part in SAP's stored drafts.

use super::{action::ActionSchema, entity::EntitySchema};
use crate::{
    error::Result,
    model::{change::RowData, value::Key},
};

/// The key parts that tell a draft from its active twin.
pub(crate) const IS_ACTIVE: &str = "IsActiveEntity";
pub(crate) const DRAFT_UUID: &str = "DraftUUID";

/// What only `SapDraft` does with such a set. Its rows then have one key, in the draft and outside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twinning {
    /// Takes from a row's JSON what it says of drafts.
    pub mark: fn(&mut RowData, &str),
    /// The store's spelling of a row's own key, from any other.
    pub spell: fn(&EntitySchema, &Key) -> Result<Key>,
}

impl PartialEq for Twinning {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The actions of a draft's root, as `Common.DraftRoot` names them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DraftActions {
    pub new: Option<ActionSchema>,
    pub edit: Option<ActionSchema>,
    pub resume: Option<ActionSchema>,
    pub prepare: Option<ActionSchema>,
    pub activate: Option<ActionSchema>,
    pub discard: Option<ActionSchema>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drafting {
    /// `None` for the rows beneath a root.
    pub root: Option<std::sync::Arc<DraftActions>>,
    /// Each draft row has a `DraftUUID` in its key.
    pub has_uuid: bool,
    pub twinning: Option<Twinning>,
}
