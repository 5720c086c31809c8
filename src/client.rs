//! One page's connection to a service, and its workflow.

use std::{collections::BTreeMap, fmt, rc::Rc, sync::Arc};

use leptos::prelude::*;
use leptos_dataset_core::{
    Choice, CommitError, Committed, Conflict, Engine, EntitySchema, Error, LocalFuture, Operation,
    OperationResult, Page, Query, RecoveryState, Status, UserPrompt,
};
use send_wrapper::SendWrapper;

use crate::{
    browser::{life::Life, listener::Listener},
    pending::Pending,
    signals::Signals,
};

pub(crate) struct Inner {
    pub life: Rc<Life>,
    pub signals: Rc<Signals>,
    pub _listeners: Vec<Listener>,
}

impl Drop for Inner {
    fn drop(&mut self) {
        self.life.engine.close();
        self.life.storage.iter().for_each(|storage| storage.unlock());
    }
}

/// A page's client: its connection, its workflow and the state of its edits.
///
/// Every method that only reads is reactive. On a server, and once the page is gone, reads give
/// their empty value and calls fail as [`Cancelled`](crate::ErrorKind::Cancelled).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ODataClient {
    inner: StoredValue<Option<SendWrapper<Rc<Inner>>>>,
    /// What `stages_edits` starts as, so that a server renders what the browser will.
    stages: bool,
}

impl ODataClient {
    pub(crate) fn new(inner: Option<Inner>, stages: bool) -> Self {
        let inner = StoredValue::new(inner.map(|inner| SendWrapper::new(Rc::new(inner))));
        // Closing runs app code, such as a transport, which must not happen inside the arena's lock.
        on_cleanup(move || drop(inner.try_update_value(Option::take)));
        Self { inner, stages }
    }

    pub(crate) fn inner(self) -> Option<Rc<Inner>> {
        self.inner.try_with_value(|inner| inner.as_deref().cloned()).flatten()
    }

    pub(crate) fn engine(self) -> Option<Engine> {
        self.inner().map(|inner| inner.life.engine.clone())
    }

    pub(crate) fn read<T: Default>(self, read: impl FnOnce(&Engine) -> T) -> T {
        self.engine().as_ref().map(read).unwrap_or_default()
    }

    pub(crate) fn start<T, E>(
        self,
        call: impl FnOnce(&Engine) -> LocalFuture<Result<T, E>>,
    ) -> Pending<T, E> {
        Pending::new(self.engine().as_ref().map(call))
    }

    /// Begins a workflow, so that edits wait for a commit. It is an error if one is active, or the
    /// protocol has none. By default the first edit begins one.
    pub fn begin_workflow(self) -> Pending<()> {
        self.start(Engine::begin_workflow)
    }

    /// Takes the text of every editor, sends what is queued, and saves everything or nothing.
    /// The workflow stays active either way.
    pub fn commit_workflow(self) -> Pending<Committed, CommitError> {
        self.start(Engine::commit)
    }

    /// What a Save button does: commits if edits are staged, and otherwise waits until each is saved.
    pub fn save(self) -> Pending<Committed, CommitError> {
        self.start(Engine::save)
    }

    /// Saves, and accepts the warnings with which the last Save ended as
    /// [`Unconfirmed`](CommitError::Unconfirmed). After another edit it is a plain Save.
    pub fn save_confirmed(self) -> Pending<Committed, CommitError> {
        self.start(Engine::save_confirmed)
    }

    /// Whether the last Save waits for the user to accept the server's warnings.
    pub fn awaits_confirmation(self) -> bool {
        self.read(Engine::awaits_confirmation)
    }

    /// Discards every unsaved edit and ends the workflow. A new one may follow.
    pub fn dispose(self) -> Pending<()> {
        self.start(Engine::dispose)
    }

    /// Takes the text of every editor, and waits until the server has taken every edit.
    pub fn flush(self) -> Pending<()> {
        self.start(Engine::flush)
    }

    /// The server's id for the current draft. It changes when a lost draft is replaced.
    pub fn workflow_id(self) -> Option<String> {
        self.read(Engine::workflow_id)
    }

    /// Whether edits wait for a commit, rather than saving at once.
    pub fn stages_edits(self) -> bool {
        self.engine().map_or(self.stages, |engine| engine.stages_edits())
    }

    /// Every prompt: the server's, and those about invalid input.
    pub fn user_prompts(self) -> Vec<UserPrompt> {
        self.read(|engine| engine.prompts().to_vec())
    }

    /// The prompts, keyed `{entity}.{property}`. Those about the whole workflow are under `.`.
    pub fn workflow_user_prompts(self) -> BTreeMap<String, Vec<UserPrompt>> {
        let mut keyed = BTreeMap::<_, Vec<_>>::new();
        for prompt in self.user_prompts() {
            keyed
                .entry(format!("{}.{}", prompt.entity().unwrap_or(""), prompt.source_name()))
                .or_default()
                .push(prompt);
        }
        keyed
    }

    /// Where the edits stand.
    pub fn status(self) -> Status {
        self.read(Engine::status)
    }

    /// The cause of an offline or unknown status, or of a save that failed with no prompts.
    pub fn error(self) -> Option<Error> {
        self.read(Engine::error)
    }

    /// Whether there are unsaved changes, from the first keystroke on.
    pub fn is_dirty(self) -> bool {
        self.read(Engine::is_dirty)
    }

    /// Whether a record is being read or an edit is on its way.
    pub fn is_busy(self) -> bool {
        self.read(Engine::is_busy)
    }

    /// Tries again now, after a back-off or after the server refused the token.
    pub fn retry(self) {
        self.read(Engine::retry);
    }

    /// Takes back the last edit since the last commit. Computed values follow.
    pub fn undo(self) {
        self.read(Engine::undo);
    }

    /// Makes the last undone edit again.
    pub fn redo(self) {
        self.read(Engine::redo);
    }

    /// Whether there is an edit to undo.
    pub fn can_undo(self) -> bool {
        self.read(Engine::can_undo)
    }

    /// Whether there is an undone edit to make again.
    pub fn can_redo(self) -> bool {
        self.read(Engine::can_redo)
    }

    /// Runs `edits` as one step for [`undo`](Self::undo).
    pub fn group_edits(self, edits: impl FnOnce()) {
        let mut edits = Some(edits);
        self.read(|engine| {
            engine.group(&mut || edits.take().into_iter().for_each(|edits| edits()))
        });
    }

    /// The fields that someone else changed too. A commit waits until each is resolved.
    pub fn conflicts(self) -> Vec<Conflict> {
        self.read(Engine::conflicts)
    }

    /// Settles one conflict.
    pub fn resolve(self, conflict: &Conflict, choice: Choice) {
        self.read(|engine| engine.resolve(conflict, choice));
    }

    /// Whether edits from an earlier visit can be restored.
    pub fn recovery(self) -> RecoveryState {
        self.read(Engine::recovery)
    }

    /// Puts back the edits that are on offer.
    pub fn restore_edits(self) {
        self.read(|engine| engine.answer_offer(true));
    }

    /// Deletes the edits that are on offer.
    pub fn dismiss_edits(self) {
        self.read(|engine| engine.answer_offer(false));
    }

    /// Asks the user if there are unsaved changes, and returns whether to go on. Links and the Back
    /// button ask by themselves; call this before navigating in code.
    pub fn confirm_leave(self) -> bool {
        self.inner().is_none_or(|inner| inner.life.may_leave())
    }

    fn ask<T>(self, call: impl FnOnce(Engine) -> LocalFuture<Result<T, Error>>) -> Pending<T> {
        Pending::new(self.engine().map(call))
    }

    /// Reads saved records, or [the draft's](Query::in_draft). The request goes out when the future is awaited, and is aborted if it is dropped.
    pub fn query(self, query: Query) -> impl Future<Output = Result<Page, Error>> + Send {
        self.ask(|engine| Box::pin(async move { engine.query(query).await }))
    }

    /// Calls an action or a function, when the future is awaited.
    pub fn call(
        self,
        operation: Operation,
    ) -> impl Future<Output = Result<OperationResult, Error>> + Send {
        self.ask(|engine| Box::pin(async move { engine.call(operation).await }))
    }

    /// The schema of an entity set.
    pub fn schema(
        self,
        set: &str,
    ) -> impl Future<Output = Result<Arc<EntitySchema>, Error>> + Send + use<> {
        let set = set.to_owned();
        self.ask(|engine| Box::pin(async move { engine.schema(&set).await }))
    }

    /// The names of the service's entity sets.
    pub fn entity_sets(self) -> impl Future<Output = Result<Vec<String>, Error>> + Send {
        self.ask(|engine| Box::pin(async move { engine.entity_sets().await }))
    }
}

impl fmt::Debug for ODataClient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ODataClient").finish_non_exhaustive()
    }
}
