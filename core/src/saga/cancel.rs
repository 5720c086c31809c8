//! The user's way to stop a saga.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

/// Cancels one run of a saga from outside. [`Runner::cancel_handle`](super::Runner::cancel_handle)
/// gives it. It is `Send` and `Sync`, so a signal can hold it.
#[derive(Clone, Debug)]
pub struct CancelHandle(Arc<AtomicBool>);

impl CancelHandle {
    pub(super) fn new() -> Self {
        Self(Arc::default())
    }

    /// Lets running steps end and starts no other. Nothing is undone.
    ///
    /// A request can come too late. During the last step there is nothing left to stop, so the saga
    /// ends done, unless it has called [`Saga::refuse_cancel`](super::Saga::refuse_cancel). If a
    /// running step fails, the saga fails and is undone as usual. An undo is never interrupted.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the user or the program has asked to cancel.
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
