//! Which protocols the app names, for views that only those protocols need.
//!
//! Only a protocol's own conversion sets its flag. In an app without that protocol nothing writes the
//! flag, so link-time optimisation finds it always false and drops the code behind it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static BATCH: AtomicBool = AtomicBool::new(false);
static SAP_DRAFT: AtomicBool = AtomicBool::new(false);

pub(super) fn note_batch() {
    BATCH.store(true, Relaxed);
}

pub(super) fn note_sap_draft() {
    SAP_DRAFT.store(true, Relaxed);
}

/// Whether any client was made for `Batch`. Until then, no field is out of date.
#[inline(always)]
pub fn names_batch() -> bool {
    BATCH.load(Relaxed)
}

/// Whether any client was made for `SapDraft`. Until then, nobody holds a lock and no Save waits for consent.
#[inline(always)]
pub fn names_sap_draft() -> bool {
    SAP_DRAFT.load(Relaxed)
}
