//! A protocol as an app names it: its requests, and whatever the engine needs for it alone.

use std::{fmt, sync::Arc};

use crate::protocol::{Wire, erpnet::ErpNet, plain::Plain, workflow::Workflow};

/// One of [`ErpNet`], [`Workflow`] or [`Plain`], each of which converts into it. An app links only
/// the ones that it names.
#[derive(Clone)]
pub struct Protocol {
    wire: Arc<dyn Wire>,
}

impl Protocol {
    /// Whether the server can stage edits in a draft.
    pub fn has_drafts(&self) -> bool {
        self.wire.drafts().is_some()
    }

    pub(super) fn wire(&self) -> &dyn Wire {
        &*self.wire
    }
}

impl fmt::Debug for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Protocol({})", self.wire.root())
    }
}

macro_rules! from_wire {
    ($($wire:ty),*) => {$(
        impl From<$wire> for Protocol {
            fn from(wire: $wire) -> Self {
                Self { wire: Arc::new(wire) }
            }
        }
    )*};
}
from_wire!(ErpNet, Plain, Workflow);
