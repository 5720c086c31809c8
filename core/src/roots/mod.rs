//! The records that a page loads or creates, each with its graph, and what has to be read again.

mod stale;

use std::rc::Rc;

pub(crate) use self::stale::{Stale, StaleRows};
use crate::{
    error::{Error, Result},
    model::{graph::Graph, prompt::RowId, shape::Shape, value::Key},
    store::{RootId, Store, Topic},
    wait::{Waiter, tell},
};

/// How far a DataSet has got with its record.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum LoadState {
    /// It has no record: none was asked for, or it was deleted.
    #[default]
    Empty,
    /// The record is on its way.
    Loading,
    /// The record can be read and edited.
    Ready,
    /// The record could not be read.
    Failed(Error),
}

/// What has become of the page's interest in a root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tenure {
    Shown,
    /// Off the screen. Its edits are still part of the workflow.
    Unmounted,
    /// Its DataSet moved on to another record. Its edits go, unless they are being saved.
    Replaced,
}

/// What a root holds.
enum Content {
    Nothing,
    /// The key to read, or none for a new record. The shape comes once the schemas are there.
    Awaited {
        key: Option<Key>,
        shape: Option<Rc<Shape>>,
        waiter: Waiter<()>,
    },
    /// `print` stands for the saved data that the draft is built on.
    Record {
        row: RowId,
        shape: Rc<Shape>,
        print: Option<u64>,
    },
    /// The shape stays, so that paths can still be checked.
    Gone {
        key: Option<Key>,
        shape: Option<Rc<Shape>>,
        error: Option<Error>,
    },
}

struct Root {
    id: RootId,
    graph: Graph,
    content: Content,
    /// Grows with each `load` and `create`, so that a late one can tell.
    turn: u32,
    tenure: Tenure,
}

/// A root that has its record.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub id: RootId,
    pub row: RowId,
    pub shape: Rc<Shape>,
}

/// A root whose record can be read now.
#[derive(Clone)]
pub(crate) struct Due {
    pub id: RootId,
    pub turn: u32,
    pub key: Key,
    pub shape: Rc<Shape>,
}

#[derive(Default)]
pub(crate) struct Roots {
    list: Vec<Root>,
    made: u32,
}

impl Roots {
    fn get(&self, id: RootId) -> Option<&Root> {
        self.list.iter().find(|root| root.id == id)
    }

    fn get_mut(&mut self, id: RootId, store: &mut Store) -> Option<&mut Root> {
        store.announce(Topic::Root(id));
        self.list.iter_mut().find(|root| root.id == id)
    }

    pub fn add(&mut self, graph: Graph) -> RootId {
        self.made += 1;
        let (id, content) = (RootId(self.made), Content::Nothing);
        self.list.push(Root { id, graph, content, turn: 0, tenure: Tenure::Shown });
        id
    }

    /// Its row and its shape, as far as it has them.
    pub fn node(&self, id: RootId) -> (Option<RowId>, Option<Rc<Shape>>) {
        match self.get(id).map(|root| &root.content) {
            Some(Content::Record { row, shape, .. }) => (Some(*row), Some(shape.clone())),
            Some(Content::Awaited { shape, .. } | Content::Gone { shape, .. }) => {
                (None, shape.clone())
            }
            _ => (None, None),
        }
    }

    pub fn state(&self, id: RootId) -> LoadState {
        match self.get(id).map(|root| &root.content) {
            Some(Content::Record { .. }) => LoadState::Ready,
            Some(Content::Awaited { .. }) => LoadState::Loading,
            Some(Content::Gone { error: Some(error), .. }) => LoadState::Failed(error.clone()),
            _ => LoadState::Empty,
        }
    }

    /// What a load that has not succeeded was for: a key, or a new record.
    pub fn unfinished(&self, id: RootId) -> Option<Option<Key>> {
        match &self.get(id)?.content {
            Content::Awaited { key, .. } | Content::Gone { key, error: Some(_), .. } => {
                Some(key.clone())
            }
            _ => None,
        }
    }

    pub fn loaded(&self) -> Vec<Loaded> {
        let loaded = |root: &Root| match &root.content {
            Content::Record { row, shape, .. } => {
                Some(Loaded { id: root.id, row: *row, shape: shape.clone() })
            }
            _ => None,
        };
        self.list.iter().filter_map(loaded).collect()
    }

    /// The records on the page, each once.
    pub fn rows(&self) -> Vec<RowId> {
        let mut rows = Vec::new();
        for root in self.loaded() {
            rows.extend((!rows.contains(&root.row)).then_some(root.row));
        }
        rows
    }

    pub fn next_due(&self) -> Option<Due> {
        self.list.iter().find_map(|root| match &root.content {
            Content::Awaited { key: Some(key), shape: Some(shape), .. } => {
                Some(Due { id: root.id, turn: root.turn, key: key.clone(), shape: shape.clone() })
            }
            _ => None,
        })
    }

    pub fn is_at(&self, id: RootId, turn: u32) -> bool {
        self.get(id).is_some_and(|root| root.turn == turn)
    }

    /// Starts a root over. What it held moves to a root of its own, to be saved or dropped there.
    pub fn restart(
        &mut self,
        id: RootId,
        key: Option<Key>,
        waiter: Waiter<()>,
        store: &mut Store,
    ) -> Option<(Graph, u32)> {
        let root = self.get_mut(id, store)?;
        root.turn += 1;
        let old =
            std::mem::replace(&mut root.content, Content::Awaited { key, shape: None, waiter });
        let started = (root.graph.clone(), root.turn);
        if matches!(old, Content::Record { .. }) {
            let heir = self.add(Graph::default());
            let heir = self.get_mut(heir, store)?;
            (heir.content, heir.tenure) = (old, Tenure::Replaced);
        }
        Some(started)
    }

    /// The schemas are there. Returns whether the root is to have a new record.
    pub fn shaped(&mut self, id: RootId, new: Rc<Shape>, store: &mut Store) -> bool {
        let content = self.get_mut(id, store).map(|root| &mut root.content);
        let Some(Content::Awaited { key, shape, .. }) = content else { return false };
        *shape = Some(new);
        key.is_none()
    }

    /// Ends a load, with the row and the print of its saved data.
    pub fn end_load(
        &mut self,
        id: RootId,
        outcome: Result<(RowId, Option<u64>)>,
        store: &mut Store,
    ) {
        let Some(root) = self.get_mut(id, store) else { return };
        root.content = match std::mem::replace(&mut root.content, Content::Nothing) {
            Content::Awaited { key, shape, waiter } => {
                tell([waiter], outcome.clone().map(drop));
                match (outcome, shape) {
                    (Ok((row, print)), Some(shape)) => Content::Record { row, shape, print },
                    (outcome, shape) => Content::Gone { key, shape, error: outcome.err() },
                }
            }
            other => other,
        };
    }

    /// The record is gone from the server: by the user's wish, or else with an `error`.
    pub fn lose_record(&mut self, row: RowId, error: Option<&Error>, store: &mut Store) {
        for Loaded { id, shape, .. } in self.loaded().into_iter().filter(|root| root.row == row) {
            let gone =
                Content::Gone { key: store.key(row), shape: Some(shape), error: error.cloned() };
            self.get_mut(id, store)
                .into_iter()
                .zip([gone])
                .for_each(|(root, gone)| root.content = gone);
            store.suspect_garbage();
        }
    }

    /// Notes the print of a root's saved data. Returns whether it is another than before.
    pub fn set_print(&mut self, id: RootId, new: Option<u64>) -> bool {
        match self.list.iter_mut().find(|root| root.id == id).map(|root| &mut root.content) {
            Some(Content::Record { print, .. }) => std::mem::replace(print, new) != new,
            _ => false,
        }
    }

    pub fn has_print(&self, id: RootId) -> bool {
        self.get(id)
            .is_some_and(|root| matches!(root.content, Content::Record { print: Some(_), .. }))
    }

    pub fn release(&mut self, id: RootId, store: &mut Store) {
        self.get_mut(id, store).into_iter().for_each(|root| root.tenure = Tenure::Unmounted);
    }

    /// The roots that the page no longer shows.
    pub fn retired(&self) -> Vec<(RootId, Tenure)> {
        let retired = self.list.iter().filter(|root| root.tenure != Tenure::Shown);
        retired.map(|root| (root.id, root.tenure)).collect()
    }

    pub fn remove(&mut self, id: RootId, store: &mut Store) {
        self.list.retain(|root| root.id != id);
        store.suspect_garbage();
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;
    use crate::{model::samples::*, store::Layer, wait::promise};

    #[test]
    fn loading_another_key_cancels_a_load_and_leaves_a_record_to_a_root_of_its_own() {
        let (mut roots, mut store, shape) = (Roots::default(), Store::default(), order_shape());
        let (id, [(a, first), (b, second), (c, _)]) =
            (roots.add(Graph::new("Orders")), [(); 3].map(|()| promise()));
        roots.restart(id, Some(7.into()), a, &mut store);
        roots.restart(id, Some(1.into()), b, &mut store);
        assert!(roots.next_due().is_none() && !roots.shaped(id, shape.clone(), &mut store));
        assert_eq!(roots.next_due().map(|due| due.key), Some(1.into()));
        let row = store.apply(&shape, order(&shape, 1, &[]), Layer::Saved);
        roots.end_load(id, Ok((row, None)), &mut store);
        assert_eq!([first, second].map(|it| it.now_or_never().unwrap().is_ok()), [false, true]);

        roots.restart(id, None, c, &mut store);
        assert_eq!(
            (roots.state(id), roots.rows(), roots.retired().len()),
            (LoadState::Loading, vec![row], 1)
        );
    }
}
