//! The records that a page loads or creates, each with its graph.

use rustc_hash::FxHashSet;

use super::{
    Engine, Saving,
    bell::{Waiter, promise, tell, unless},
    draft::Via,
    journal::Op,
    state::{LoadState, Root, State, Tenure},
};
use crate::{
    error::{Error, ErrorKind, Result},
    graph::Graph,
    http::LocalFuture,
    prompt::RowId,
    protocol::options::Depth,
    store::{RootId, Topic},
    value::Key,
};

impl State {
    pub(super) fn root(&self, id: RootId) -> Option<&Root> {
        self.roots.iter().find(|root| root.id == id)
    }

    fn root_mut(&mut self, id: RootId) -> Option<&mut Root> {
        self.store.changed.push(Topic::Root(id));
        self.roots.iter_mut().find(|root| root.id == id)
    }

    pub(super) fn is_root(&self, row: RowId) -> bool {
        self.roots.iter().any(|root| root.row == Some(row))
    }

    fn add_root(&mut self, graph: Graph) -> RootId {
        self.last_root += 1;
        self.roots.push(Root::new(RootId(self.last_root), graph));
        RootId(self.last_root)
    }

    fn end_load(&mut self, id: RootId, outcome: Result<RowId>) {
        let Some(root) = self.root_mut(id) else { return };
        root.row = outcome.as_ref().ok().copied();
        root.load = outcome.clone().map_or_else(LoadState::Failed, |_| LoadState::Ready);
        tell(root.waiters.drain(..), outcome.map(drop));
    }

    fn roots_where(&self, test: &dyn Fn(&Root) -> bool) -> Vec<RootId> {
        self.roots.iter().filter(|root| test(root)).map(|root| root.id).collect()
    }

    pub(super) fn fail_loads(&mut self, error: &Error) {
        self.roots_where(&Root::is_due)
            .into_iter()
            .for_each(|id| self.end_load(id, Err(error.clone())));
    }

    pub(super) fn fail_root_of(&mut self, row: RowId, error: &Error) {
        self.roots_where(&|root| root.row == Some(row))
            .into_iter()
            .for_each(|id| self.end_load(id, Err(error.clone())));
        self.store.has_garbage = true;
    }

    pub(super) fn forget_root_row(&mut self, row: RowId) {
        for id in self.roots_where(&|root| root.row == Some(row)) {
            if let Some(root) = self.root_mut(id) {
                (root.row, root.load) = (None, LoadState::Empty);
            }
            self.store.has_garbage = true;
        }
    }

    /// Starts a root over. What it held moves to a root of its own, to be saved or dropped there.
    fn restart(
        &mut self,
        id: RootId,
        wanted: Option<Key>,
        waiter: Waiter<()>,
    ) -> Option<(Graph, u32)> {
        let root = self.root_mut(id)?;
        let (graph, shape, row, print, slot) = (
            root.graph.clone(),
            root.shape.take(),
            root.row.take(),
            root.print.take(),
            root.slot.take(),
        );
        (root.load, root.wanted, root.turn, root.waiters) =
            (LoadState::Loading, wanted, root.turn + 1, vec![waiter]);
        let turn = root.turn;
        if row.is_some() {
            let old = self.add_root(graph.clone());
            let old = self.root_mut(old)?;
            (old.shape, old.row, old.print, old.slot, old.tenure) =
                (shape, row, print, slot, Tenure::Replaced);
        }
        self.offers.withdraw(id);
        self.nudge();
        Some((graph, turn))
    }

    pub(super) fn drop_retired_roots(&mut self) {
        while let Some((at, own)) =
            (0..self.roots.len()).find_map(|at| Some((at, self.droppable(at)?)))
        {
            let root = self.roots.remove(at);
            self.offers.withdraw(root.id);
            self.store.has_garbage = true;
            self.store.drop_typed(&|_, row| own.contains(&row));
            self.conflicts.retain(|conflict| !own.contains(&conflict.row()));
            self.journal.redo.retain(|group| group.iter().all(|entry| !own.contains(&entry.row)));
            let removed =
                self.journal.remove(&mut self.store, &|entry, _| own.contains(&entry.row));
            if removed.iter().any(|entry| !entry.direct) {
                self.rebuild();
            }
            if root.tenure == Tenure::Replaced && self.journal.entries.is_empty() {
                self.prompts.clear();
                self.notices.clear();
                self.saves.discard_outcome();
            }
        }
    }

    /// The rows that only this root leads to, if it can go.
    fn droppable(&self, at: usize) -> Option<FxHashSet<RowId>> {
        let root = self.roots.get(at).filter(|root| root.tenure != Tenure::Shown)?;
        let others = self.store.reach(
            self.roots
                .iter()
                .filter(|other| other.id != root.id)
                .filter_map(|other| other.row)
                .collect(),
        );
        let mut own = self.store.reach(root.row.into_iter().collect());
        own.retain(|row| !others.contains(row));
        let mut edits = self.edits().filter(|entry| own.contains(&entry.row));
        let is_needed = match root.tenure {
            Tenure::Unmounted => {
                edits.any(|entry| self.is_change(entry))
                    || self.store.typed.iter().any(|(cell, _)| own.contains(&cell.0))
            }
            _ => edits.any(|entry| {
                if entry.direct { self.is_due(entry) } else { self.saves.is_committing() }
            }),
        };
        (!is_needed).then_some(own)
    }
}

impl Engine {
    /// Makes a root with no record yet.
    pub fn add_root(&self, graph: Graph) -> RootId {
        self.update(|state| state.add_root(graph))
    }

    /// The page no longer shows the root. Its unsaved edits stay in the workflow.
    pub fn release_root(&self, id: RootId) {
        self.update(|state| {
            if let Some(root) = state.root_mut(id) {
                root.tenure = Tenure::Unmounted;
            }
        });
    }

    /// Loads a record. Unsaved edits to the root's previous record are dropped.
    pub fn load(&self, id: RootId, key: Key) -> LocalFuture<Result<()>> {
        let is_current = |state: &State| {
            let (row, shape) = state.root(id)?.loaded()?;
            Some(state.store.key(row)? == key.canonical(&shape.table.schema).ok()?)
        };
        if is_current(&self.state()) == Some(true) {
            self.refresh(id)
        } else {
            self.start(id, Some(key))
        }
    }

    /// Starts a new record.
    pub fn create(&self, id: RootId) -> LocalFuture<Result<()>> {
        self.start(id, None)
    }

    /// Reads the record again, keeping unsaved edits; or repeats a load that failed.
    pub fn refresh(&self, id: RootId) -> LocalFuture<Result<()>> {
        let root = self
            .state()
            .root(id)
            .map(|root| (root.loaded(), root.load.clone(), root.wanted.clone()));
        match root {
            Some((Some((row, shape)), ..)) => {
                self.update(|state| state.mark_stale(row, &shape, Depth::Whole))
            }
            Some((None, LoadState::Failed(_) | LoadState::Loading, wanted)) => {
                return self.start(id, wanted);
            }
            _ => {}
        }
        self.caught_up()
    }

    fn start(&self, id: RootId, key: Option<Key>) -> LocalFuture<Result<()>> {
        let (waiter, outcome) = promise();
        let Some((graph, turn)) = self.update(|state| state.restart(id, key, waiter)) else {
            return outcome;
        };
        let engine = self.clone();
        self.spawn(async move {
            let shape = engine.shape(graph).await;
            let is_new = engine.update(|state| {
                let is_over = state.closed;
                let root = state.root_mut(id).filter(|root| root.turn == turn)?;
                let is_new = root.wanted.is_none();
                match shape
                    .and_then(|shape| if is_over { Err(Error::cancelled()) } else { Ok(shape) })
                {
                    Ok(shape) => root.shape = Some(shape),
                    Err(error) => state.end_load(id, Err(error)),
                }
                let shape = state.root(id)?.shape.clone().filter(|_| is_new)?;
                let row = state.store.insert(&shape, None);
                state.end_load(id, Ok(row));
                state.record(row, &shape, Op::Add);
                Some(())
            });
            if is_new.is_some() {
                engine.look_for_offers(id);
            }
        });
        outcome
    }

    pub(super) async fn load_now(&self, id: RootId) -> Result<()> {
        let root = self
            .state()
            .root(id)
            .and_then(|root| Some((root.shape.clone()?, root.wanted.clone()?, root.turn)));
        let Some((shape, key, turn)) = root else { return Ok(()) };
        let is_current = |state: &State| state.root(id).is_some_and(|root| root.turn == turn);
        let read = async {
            self.read_record(Via::Draft, &shape, &key.canonical(&shape.table.schema)?, Depth::Whole)
                .await
        };
        let read = if self.state().open.is_some() {
            Some(read.await)
        } else {
            unless(read, self.until(&|state| !is_current(state))).await
        };
        let Some(read) = read.filter(|_| is_current(&self.state())) else { return Ok(()) };
        let (set, service) = (&shape.table.schema.set, self.0.connection.address());
        let data = match read
            .map_err(|error| error.context(&format!("reading {set}({key}) from {service}")))
        {
            Ok(data) => data,
            Err(error) if error.is_transient() || error.kind() == ErrorKind::Cancelled => {
                return Err(error);
            }
            Err(error) => {
                self.update(|state| state.end_load(id, Err(error)));
                return Ok(());
            }
        };
        self.update(|state| {
            let (layer, print) =
                (state.layer(), (state.saving != Saving::Immediate).then(|| data.fingerprint()));
            let row = state.store.apply(&shape, data, layer);
            state.store.incomplete.clear();
            state.end_load(id, Ok(row));
            if let Some(root) = state.root_mut(id) {
                root.print = print;
            }
        });
        self.look_for_offers(id);
        Ok(())
    }
}
