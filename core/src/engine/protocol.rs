//! A protocol as an app names it: its requests, and whatever the engine needs for it alone.

use std::{fmt, rc::Rc, sync::Arc};

use super::{
    batch::Batcher,
    context::{LocalDraft, StoredDrafts},
    effects::{self, Follower},
    named,
    steps::bulk::{BULK, Bulk},
    stored::Twins,
};
use crate::protocol::{
    Wire,
    batch::{Batch, Manners},
    erpnet::ErpNet,
    plain::Plain,
    sap::SapDraft,
    workflow::Workflow,
};

/// One of [`ErpNet`], [`Workflow`], [`SapDraft`], [`Batch`] or [`Plain`], each of which converts into it. An app
/// links only the ones that it names.
#[derive(Clone)]
pub struct Protocol {
    wire: Arc<dyn Wire>,
    local: Option<Arc<dyn StartsLocalDrafts>>,
    stored: Option<fn() -> Rc<dyn StoredDrafts>>,
    effects: Option<Follower>,
    bulk: Option<Bulk>,
}

trait StartsLocalDrafts: Send + Sync {
    fn start(&self) -> Rc<dyn LocalDraft>;
}

impl StartsLocalDrafts for Manners {
    fn start(&self) -> Rc<dyn LocalDraft> {
        Rc::new(Batcher::new(*self))
    }
}

impl Protocol {
    /// Whether edits can wait for Save, in a draft on the server or in the browser.
    pub fn has_drafts(&self) -> bool {
        self.wire.drafts().is_some() || self.local.is_some()
    }

    pub(super) fn start_local_draft(&self) -> Option<Rc<dyn LocalDraft>> {
        self.local.as_ref().map(|local| local.start())
    }

    pub(super) fn start_stored_drafts(&self) -> Option<Rc<dyn StoredDrafts>> {
        self.stored.map(|start| start())
    }

    pub(super) fn effects(&self) -> Option<Follower> {
        self.effects
    }

    pub(super) fn bulk(&self) -> Option<Bulk> {
        self.bulk
    }

    fn of(wire: Arc<dyn Wire>) -> Self {
        Self { wire, local: None, stored: None, effects: None, bulk: None }
    }

    pub(crate) fn wire(&self) -> &dyn Wire {
        &*self.wire
    }
}

impl fmt::Debug for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Protocol({})", self.wire.root())
    }
}

impl From<Workflow> for Protocol {
    fn from(workflow: Workflow) -> Self {
        Self::of(Arc::new(workflow))
    }
}

impl From<ErpNet> for Protocol {
    fn from(erpnet: ErpNet) -> Self {
        Self { bulk: erpnet.has_bulk().then_some(BULK), ..Self::of(Arc::new(erpnet)) }
    }
}

impl From<Plain> for Protocol {
    fn from(plain: Plain) -> Self {
        Self { effects: Some(effects::follow), ..Self::of(Arc::new(plain)) }
    }
}

impl From<SapDraft> for Protocol {
    fn from(sap: SapDraft) -> Self {
        named::note_sap_draft();
        let stored: fn() -> Rc<dyn StoredDrafts> = || Rc::new(Twins::default());
        let bulk = sap.has_bulk().then_some(BULK);
        Self {
            stored: Some(stored),
            effects: Some(effects::follow),
            bulk,
            ..Self::of(Arc::new(sap))
        }
    }
}

impl From<Batch> for Protocol {
    fn from(batch: Batch) -> Self {
        named::note_batch();
        let (plain, manners) = batch.into_parts();
        Self { local: Some(Arc::new(manners)), ..Self::of(Arc::new(plain)) }
    }
}
