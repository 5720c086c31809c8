//! Schemas that outlast a page.

use std::{
    fmt,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::entity::EntitySchema;

/// The schemas in one reply.
pub(crate) type Schemas = Vec<Arc<EntitySchema>>;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The replies that were read, each under a name for its service and request.
#[derive(Clone, Default)]
pub(crate) struct Documents(Arc<Mutex<Vec<(String, Schemas)>>>);

impl Documents {
    pub fn get(&self, name: &str) -> Option<Schemas> {
        locked(&self.0).iter().find(|(known, _)| known == name).map(|(_, read)| read.clone())
    }

    pub fn put(&self, name: String, schemas: Schemas) {
        locked(&self.0).push((name, schemas));
    }
}

/// Keeps the schemas that pages have read, in memory, so that later pages need not ask again.
///
/// Provide one as context above the pages. It can serve several services. A schema may depend on
/// the user's rights and language, so [`clear`](Self::clear) or replace it at sign-out.
#[derive(Clone, Default)]
pub struct SchemaCache(Arc<Mutex<Documents>>);

impl SchemaCache {
    /// An empty cache. Clones share it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets every schema. Pages that are still open keep theirs, and add nothing more to it.
    pub fn clear(&self) {
        *locked(&self.0) = Documents::default();
    }

    pub(crate) fn documents(&self) -> Documents {
        locked(&self.0).clone()
    }
}

impl fmt::Debug for SchemaCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SchemaCache")
    }
}
