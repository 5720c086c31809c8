//! Background work that a newer piece replaces, and that ends with its component.

use std::time::Duration;

use futures_util::future::{AbortHandle, abortable};
use leptos::prelude::*;
use leptos_dataset::{
    LocalFuture,
    internal::{sleep, spawn},
};

/// How long typing has to pause before a search goes out.
pub(crate) const SEARCH_DELAY: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub(crate) struct Latest(StoredValue<Option<AbortHandle>>);

impl Latest {
    pub fn new() -> Self {
        let latest = Self(StoredValue::new(None));
        on_cleanup(move || latest.cancel());
        latest
    }

    /// Drops the earlier work, which aborts its request.
    pub fn start(self, delay: Duration, work: LocalFuture<()>) {
        self.cancel();
        let (work, handle) = abortable(async move {
            if !delay.is_zero() {
                sleep(delay.as_millis() as u64).await;
            }
            work.await;
        });
        if self.0.try_set_value(Some(handle)).is_none() {
            spawn(Box::pin(async { work.await.unwrap_or_default() }));
        }
    }

    pub fn cancel(self) {
        self.0.try_with_value(|handle| handle.iter().for_each(AbortHandle::abort));
    }
}

/// An effect that keeps no value. Boxed, all of them share one copy of Leptos's code.
pub(crate) fn effect(run: impl Fn() + 'static) {
    fn boxed(run: Box<dyn Fn()>) {
        Effect::new(run);
    }
    boxed(Box::new(run));
}
