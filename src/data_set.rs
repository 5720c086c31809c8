//! One record, as signals.

use std::{rc::Rc, sync::Arc};

use leptos::prelude::*;
use leptos_dataset_core::{
    AllowedValue, Engine, EntitySchema, Error, ErrorKind, Field, FromValue, Graph, Handle, Key,
    LoadState, LocalFuture, Lock, RootId, RowId, UserPrompt, Value,
};

use crate::{
    browser::platform::spawn, client::ODataClient, collection::Collection, pending::Pending,
};

/// One record and the rows beneath it. It knows nothing of workflows or protocols.
///
/// Reading a path tracks that one cell. Two DataSets on one record always agree. The rows of a
/// collection are DataSets too; each equals itself for as long as the page lives, so it can key a `<For>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataSet {
    client: ODataClient,
    handle: Option<Handle>,
}

impl DataSet {
    /// A DataSet with no record yet: [`load`](Self::load) or [`create`](Self::create) one.
    ///
    /// It belongs to the current reactive owner. If that goes first, its unsaved edits stay in the workflow.
    pub fn new(client: ODataClient, graph: Graph) -> Self {
        let root = client.engine().map(|engine| engine.add_root(graph));
        on_cleanup(move || {
            client
                .engine()
                .zip(root)
                .into_iter()
                .for_each(|(engine, root)| engine.release_root(root))
        });
        Self { client, handle: root.map(Handle::Root) }
    }

    pub(crate) fn of(client: ODataClient, handle: Handle) -> Self {
        Self { client, handle: Some(handle) }
    }

    pub(crate) fn blank(client: ODataClient) -> Self {
        Self { client, handle: None }
    }

    pub(crate) fn record(self) -> Option<(Engine, Handle)> {
        self.client.engine().zip(self.handle)
    }

    pub(crate) fn read<T: Default>(self, read: impl FnOnce(&Engine, Handle) -> T) -> T {
        self.record().map(|(engine, handle)| read(&engine, handle)).unwrap_or_default()
    }

    fn as_root(
        self,
        call: impl FnOnce(&Engine, RootId) -> LocalFuture<Result<(), Error>>,
    ) -> Pending<()> {
        Pending::new(self.record().map(|(engine, handle)| match handle {
            Handle::Root(root) => call(&engine, root),
            Handle::Row(..) => {
                let message = "a row of a collection is loaded with its record: call this on the record's DataSet";
                Box::pin(std::future::ready(Err(Error::new(ErrorKind::InvalidState, message))))
            }
        }))
    }

    /// The client that it belongs to.
    pub fn client(self) -> ODataClient {
        self.client
    }

    /// Loads a record. Unsaved edits to another record that it held are dropped, unless a
    /// [stored draft](crate::SapDraft) keeps them.
    pub fn load(self, key: impl Into<Key>) -> Pending<()> {
        self.as_root(|engine, root| engine.load(root, key.into()))
    }

    /// Starts a new record.
    pub fn create(self) -> Pending<()> {
        self.as_root(Engine::create)
    }

    /// Reads the record again and keeps unsaved edits, or repeats a load that failed.
    pub fn refresh(self) -> Pending<()> {
        self.as_root(Engine::refresh)
    }

    /// Deletes the record, or takes the row out of its collection. In a workflow this is staged like any edit.
    pub fn delete(self) -> Pending<()> {
        Pending::new(self.record().map(|(engine, handle)| engine.remove(handle)))
    }

    /// How far the record has got. On a server it is always loading.
    pub fn load_state(self) -> LoadState {
        self.record().map_or(LoadState::Loading, |(engine, handle)| engine.load_state(handle))
    }

    /// The record's key, once it has one. A new record's may change until it is saved.
    pub fn key(self) -> Option<Key> {
        self.read(Engine::key)
    }

    /// The id that prompts and conflicts name this row by.
    pub fn row_id(self) -> Option<RowId> {
        self.read(Engine::row_id)
    }

    /// Whether the user made this record and it is not saved yet.
    pub fn is_new(self) -> bool {
        self.read(Engine::is_new)
    }

    /// Whether it, or a row beneath it, has unsaved changes.
    pub fn is_dirty(self) -> bool {
        self.read(Engine::is_record_dirty)
    }

    /// The value at a path. `None` while loading, for null, and for another type than `T`.
    ///
    /// A path outside the graph also gives `None`, and logs an error that names the nearest valid path.
    #[track_caller]
    pub fn get<T: FromValue>(self, path: &str) -> Option<T> {
        T::from_value(logged(self.try_get(path))?)
    }

    /// As [`get`](Self::get), without tracking the cell.
    pub fn get_untracked<T: FromValue>(self, path: &str) -> Option<T> {
        untrack(|| self.get(path))
    }

    /// The value at a path, or the error for a path outside the graph.
    pub fn try_get(self, path: &str) -> Result<Value, Error> {
        self.record().map_or(Ok(Value::Null), |(engine, handle)| engine.value(handle, path))
    }

    /// [`get`](Self::get) as a signal.
    pub fn signal<T: FromValue + Send + Sync + 'static>(self, path: &str) -> Signal<Option<T>> {
        let path = path.to_owned();
        Signal::derive(move || self.get(&path))
    }

    /// Sets a value. It shows at once; the future ends when the server has answered.
    ///
    /// Text converts to a field's type where it has OData's form, such as `"2026-03-04"` or `"1.5"`.
    pub fn set(self, path: &str, value: impl Into<Value>) -> Pending<()> {
        Pending::new(self.record().map(|(engine, handle)| engine.set(handle, path, value.into())))
    }

    /// The child rows at a path.
    pub fn collection(self, path: &str) -> Collection {
        Collection::new(self, path)
    }

    /// The schema of the record's set, once it has arrived.
    pub fn schema(self) -> Option<Arc<EntitySchema>> {
        self.read(Engine::schema_of)
    }

    /// The field at a path. `None` until the schema has arrived, and for a pruned path.
    pub fn field(self, path: &str) -> Result<Option<Arc<Field>>, Error> {
        self.record().map_or(Ok(None), |(engine, handle)| engine.field(handle, path))
    }

    /// Whether the graph is [pruned](Graph::pruned) and the service lacks this path.
    pub fn is_pruned(self, path: &str) -> bool {
        self.read(|engine, handle| engine.is_pruned(handle, path))
    }

    /// Whether the model and any lock let a row be added to the collection at `path` now.
    pub fn can_add(self, path: &str) -> bool {
        self.read(|engine, handle| engine.can_add(handle, path))
    }

    /// Whether the model and any lock let the record be deleted now.
    pub fn can_delete(self) -> bool {
        self.read(Engine::can_remove)
    }

    /// Whether the server works the field out, and has yet to see edits that may change it. That
    /// happens only on [`Batch`](crate::Batch), where it lasts until Save.
    pub fn is_outdated(self, path: &str) -> bool {
        self.read(|engine, handle| engine.is_outdated(handle, path))
    }

    /// Why the record can't be edited, if it or the document that it belongs to is locked.
    pub fn lock(self) -> Option<Lock> {
        self.read(Engine::lock)
    }

    /// Lifts a [`Lock::Unsaved`]: the next edit destroys the other user's draft. Ask the user first.
    pub fn take_over(self) {
        self.read(Engine::take_over);
    }

    /// The values that the server lists for a field of this record, as the draft has it: up to `top`
    /// of those that match `search`, after the first `skip`. The request goes out when this is awaited.
    pub fn allowed_values(
        self,
        path: &str,
        search: &str,
        skip: usize,
        top: usize,
    ) -> impl Future<Output = Result<Vec<AllowedValue>, Error>> + Send + use<> {
        let (path, search) = (path.to_owned(), search.to_owned());
        Pending::new(self.record().map(|(engine, handle)| -> LocalFuture<_> {
            Box::pin(async move { engine.allowed_values(handle, &path, &search, skip, top).await })
        }))
    }

    /// The prompts about this record and the rows beneath it.
    pub fn user_prompts(self) -> Vec<UserPrompt> {
        self.read(Engine::prompts_of)
    }

    /// The prompts about the field at a path.
    pub fn prompts_at(self, path: &str) -> Vec<UserPrompt> {
        self.read(|engine, handle| engine.prompts_at(handle, path))
    }

    /// Calls `callback` with the name of each of the record's own fields whose shown value changes,
    /// by the user or by the server, until the current reactive owner goes.
    pub fn on_change(self, callback: impl Fn(&str) + 'static) {
        let Some(inner) = self.client.inner() else { return };
        let callback = Rc::new(callback);
        let id = inner.signals.listen(Rc::new(move |topics| {
            let mut paths = self.read(|engine, handle| {
                topics.iter().filter_map(|topic| engine.path_of(handle, *topic)).collect::<Vec<_>>()
            });
            paths.dedup();
            if !paths.is_empty() {
                // Later, since the callback may edit, and the engine is in the middle of a step.
                let callback = Rc::downgrade(&callback);
                spawn(Box::pin(async move {
                    paths.iter().for_each(|path| {
                        callback.upgrade().into_iter().for_each(|callback| callback(path))
                    });
                }));
            }
        }));
        on_cleanup(move || {
            self.client.inner().into_iter().for_each(|inner| inner.signals.unlisten(id))
        });
    }
}

#[track_caller]
pub(crate) fn logged<T>(result: Result<T, Error>) -> Option<T> {
    let caller = std::panic::Location::caller();
    result.inspect_err(|error| leptos::logging::error!("{caller}: {error}")).ok()
}
