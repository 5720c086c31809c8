//! A signal that an app may give, and that costs nothing in an app that gives none.

use leptos::prelude::*;

/// It carries its reader, so the code that reads a `Signal<T>` is linked only where one is made.
#[derive(Clone)]
pub(crate) struct LazySignal<T: Send + Sync + 'static>(Signal<T>, fn(&Signal<T>) -> Option<T>);

impl<T: Clone + Send + Sync> Copy for LazySignal<T> {}

impl<T: Clone + Send + Sync> LazySignal<T> {
    pub fn new(signal: Signal<T>) -> Self {
        Self(signal, Signal::try_get)
    }

    /// `None` once the signal's owner has gone.
    pub fn get(self) -> Option<T> {
        (self.1)(&self.0)
    }
}
