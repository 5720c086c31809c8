//! Buttons that run a record's actions, or delete it.

pub(crate) mod button;
pub(crate) mod delete;
mod dialog;
mod each;
mod parameters;
mod single;
mod talk;

use std::{fmt, sync::Arc};

use leptos_dataset::{ODataClient, internal::engine};

/// What to do after an action or a deletion. Any `Fn()` converts into one.
///
/// Unlike a `Callback`, it still runs if the button went with its record. It does not run once the
/// [`PageScope`](crate::PageScope) is gone.
#[derive(Clone)]
pub struct Afterwards(Arc<dyn Fn() + Send + Sync>);

impl Afterwards {
    fn run(&self, client: ODataClient) {
        if engine(client).is_some() {
            (self.0)();
        }
    }
}

impl<F: Fn() + Send + Sync + 'static> From<F> for Afterwards {
    fn from(run: F) -> Self {
        Self(Arc::new(run))
    }
}

impl fmt::Debug for Afterwards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Afterwards")
    }
}
