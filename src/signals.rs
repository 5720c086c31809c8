//! Ties the engine's topics to Leptos. A topic gets a trigger only when something watches it, so
//! rows that nobody sees cost nothing.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use leptos::{prelude::*, reactive::graph::Observer};
use leptos_dataset_core::{Topic, Watcher};
use rustc_hash::FxHashMap;

use crate::browser::platform::spawn;

/// A trigger can't tell when its last watcher goes. Past this many, all are fired and dropped, and
/// the ones still wanted come back.
const CROWD: usize = 20_000;

type Listener = Rc<dyn Fn(&[Topic])>;

#[derive(Default)]
pub(crate) struct Signals {
    triggers: Rc<RefCell<FxHashMap<Topic, ArcTrigger>>>,
    /// How many triggers there were at the last clearing.
    cleared_at: Cell<usize>,
    listeners: RefCell<Vec<(u32, Listener)>>,
    last_listener: Cell<u32>,
}

impl Signals {
    pub fn listen(&self, listener: Listener) -> u32 {
        let id = self.last_listener.get() + 1;
        self.last_listener.set(id);
        self.listeners.borrow_mut().push((id, listener));
        id
    }

    pub fn unlisten(&self, id: u32) {
        self.listeners.borrow_mut().retain(|(known, _)| *known != id);
    }
}

impl Watcher for Signals {
    fn read(&self, topic: Topic) {
        if Observer::get().is_none() {
            return;
        }
        let mut triggers = self.triggers.borrow_mut();
        triggers.entry(topic).or_default().track();
        if triggers.len() > CROWD + self.cleared_at.get() {
            self.cleared_at.set(triggers.len());
            let triggers = self.triggers.clone();
            spawn(Box::pin(async move { triggers.take().values().for_each(Notify::notify) }));
        }
    }

    fn changed(&self, topics: &[Topic]) {
        let fired: Vec<_> = {
            let mut triggers = self.triggers.borrow_mut();
            topics.iter().filter_map(|topic| triggers.remove(topic)).collect()
        };
        fired.iter().for_each(Notify::notify);
        let listeners = self.listeners.borrow().clone();
        listeners.iter().for_each(|(_, listener)| listener(topics));
    }
}
