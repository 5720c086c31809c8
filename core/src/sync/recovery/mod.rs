//! Keeps the journal in storage, and offers it back after a reload or a crash.
//!
//! Each page writes only its own slots, one per record, so tabs never overwrite each other.

mod format;

use std::{cell::Cell, rc::Rc};

use super::{
    Engine,
    state::{State, Tenure},
};
use crate::{odata::json, platform::Storage, store::RootId};

/// Where to keep the journal, and the user that it belongs to.
pub struct Recovery {
    storage: Rc<dyn Storage>,
    user: String,
    calls: Calls,
}

/// The engine reaches the stored format only through these, so an app with no recovery does not link it.
struct Calls {
    write: fn(&Engine, &Shelf),
    look: fn(&Engine, RootId),
    answer: fn(&Engine, &Shelf, bool),
}

impl Recovery {
    /// Keeps this user's journal in `storage`.
    pub fn new(storage: Rc<dyn Storage>, user: String) -> Self {
        let calls = Calls {
            write: Engine::write_slots,
            look: Engine::find_offers,
            answer: Engine::take_offers,
        };
        Self { storage, user, calls }
    }
}

pub(super) struct Shelf {
    storage: Rc<dyn Storage>,
    calls: Calls,
    /// Starts every key of this service and user.
    prefix: String,
    writer: String,
    slots: Cell<u32>,
    /// The journal's revision that storage has.
    stored: Cell<u32>,
    is_scheduled: Cell<bool>,
}

impl Shelf {
    pub fn new(Recovery { storage, user, calls }: Recovery, service: String) -> Self {
        let prefix = format!("leptos-dataset:{},{},", json::string(&service), json::string(&user));
        let (slots, stored, is_scheduled) = Default::default();
        Self { writer: storage.writer(), storage, calls, prefix, slots, stored, is_scheduled }
    }

    fn prefix_of(&self, state: &State, id: RootId) -> Option<String> {
        let row = state.store.row(state.root(id)?.row?)?;
        let key = row
            .key
            .as_ref()
            .filter(|_| !row.added)
            .map_or("null".into(), |key| json::string(key.as_literal()));
        Some(format!("{}{},{key}:", self.prefix, json::string(&row.table().schema.set)))
    }
}

impl Engine {
    /// Sees to it that storage catches up with the journal before the browser does anything else.
    pub(super) fn shelve(&self) {
        let Some(shelf) = self
            .0
            .shelf
            .as_ref()
            .filter(|shelf| shelf.stored.get() != self.state().journal.revision)
        else {
            return;
        };
        if self.state().roots.iter().any(|root| root.tenure != Tenure::Shown) {
            // The root may be about to go.
            (shelf.calls.write)(self, shelf);
        } else if !shelf.is_scheduled.replace(true) {
            let engine = self.clone();
            self.spawn(async move { engine.store_journal() });
        }
    }

    pub(super) fn store_journal(&self) {
        if let Some(shelf) = &self.0.shelf {
            shelf.is_scheduled.set(false);
            (shelf.calls.write)(self, shelf);
            self.publish();
        }
    }

    fn write_slots(&self, shelf: &Shelf) {
        let state = &mut *self.0.state.borrow_mut();
        if shelf.stored.replace(state.journal.revision) == state.journal.revision {
            return;
        }
        for at in 0..state.roots.len() {
            let (id, old) = (state.roots[at].id, state.roots[at].slot.take());
            let record =
                format::write(state, at, self.0.platform.now()).zip(shelf.prefix_of(state, id));
            let slot = record.and_then(|(text, prefix)| {
                let slot =
                    old.clone().filter(|old| old.starts_with(&prefix)).unwrap_or_else(|| {
                        format!(
                            "{prefix}{}:{}",
                            shelf.writer,
                            shelf.slots.replace(shelf.slots.get() + 1)
                        )
                    });
                state.offers.is_unavailable = shelf.storage.write(&slot, &text).is_err();
                (!state.offers.is_unavailable).then_some(slot)
            });
            // An outdated journal is worse than none, so a failed write removes it too.
            if let Some(old) = old.filter(|old| slot.as_ref() != Some(old)) {
                shelf.storage.remove(&old);
            }
            state.roots[at].slot = slot;
        }
    }

    pub(super) fn were_edits_taken(&self) -> bool {
        let is_gone = |slot: &String| {
            self.0.shelf.as_ref().is_some_and(|shelf| shelf.storage.read(slot).is_none())
        };
        self.state().roots.iter().filter_map(|root| root.slot.as_ref()).any(is_gone)
    }

    pub(super) fn look_for_offers(&self, id: RootId) {
        self.0.shelf.iter().for_each(|shelf| (shelf.calls.look)(self, id));
    }

    fn find_offers(&self, id: RootId) {
        let engine = self.clone();
        self.spawn(async move {
            let Some(shelf) = &engine.0.shelf else { return };
            let live = shelf.storage.live_writers().await;
            engine.update(|state| {
                let Some(prefix) = shelf.prefix_of(state, id) else { return };
                let Ok(keys) = shelf.storage.keys() else {
                    return state.offers.is_unavailable = true;
                };
                let is_orphan = |slot: &String| {
                    let writer =
                        slot.strip_prefix(&prefix).and_then(|rest| Some(rest.rsplit_once(':')?.0));
                    let is_free = writer.is_some_and(|writer| {
                        writer == shelf.writer || live.iter().all(|live| live != writer)
                    });
                    is_free && state.roots.iter().all(|root| root.slot.as_ref() != Some(slot))
                };
                let dated =
                    |slot: String| Some((format::written_at(&shelf.storage.read(&slot)?)?, slot));
                let mut found: Vec<_> =
                    keys.into_iter().filter(is_orphan).filter_map(dated).collect();
                state.offers.withdraw(id);
                while let Some(oldest) = (0..found.len()).min_by_key(|at| found[*at].0) {
                    let slot = found.remove(oldest).1;
                    if state.offers.slots.iter().all(|(_, known)| *known != slot) {
                        state.offers.slots.push((id, slot));
                    }
                }
            });
        });
    }

    /// Takes the newest offer for each record, and puts its edits back or drops them.
    pub fn answer_offer(&self, restores: bool) {
        self.0.shelf.iter().for_each(|shelf| (shelf.calls.answer)(self, shelf, restores));
    }

    fn take_offers(&self, shelf: &Shelf, restores: bool) {
        let mut answered = Vec::new();
        let taken = self.update(|state| {
            let mut taken = Vec::new();
            for at in (0..state.offers.slots.len()).rev() {
                let root = state.offers.slots[at].0;
                if !answered.contains(&root) {
                    answered.push(root);
                    let slot = state.offers.slots.remove(at).1;
                    // Another tab may have taken it since.
                    if let Some(text) = shelf.storage.read(&slot).filter(|_| restores) {
                        format::restore(state, root, &text);
                    }
                    taken.push(slot);
                }
            }
            taken
        });
        // The old slot goes only once the new one is written.
        self.store_journal();
        if !(restores && self.state().offers.is_unavailable) {
            taken.iter().for_each(|slot| shelf.storage.remove(slot));
        }
    }
}
