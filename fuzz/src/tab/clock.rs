//! Tasks on virtual time.

use std::cell::{Cell, RefCell};

use futures_channel::oneshot::{self, Sender};
use futures_executor::{LocalPool, LocalSpawner};
use futures_util::{FutureExt, task::LocalSpawnExt};
use leptos_dataset_core::{LocalFuture, Platform};

pub struct Clock {
    pool: RefCell<LocalPool>,
    spawner: LocalSpawner,
    now: Cell<u64>,
    timers: RefCell<Vec<(u64, Sender<()>)>>,
    draws: Cell<u128>,
}

impl Default for Clock {
    fn default() -> Self {
        let (pool, (now, timers, draws)) = (LocalPool::new(), Default::default());
        Self { spawner: pool.spawner(), pool: pool.into(), now, timers, draws }
    }
}

impl Clock {
    pub fn pass(&self, ms: u64) {
        let end = self.now.get() + ms;
        while self.now.get() < end {
            self.pool.borrow_mut().run_until_stalled();
            let mut timers = self.timers.borrow_mut();
            self.now.set(timers.iter().map(|(at, _)| *at).fold(end, u64::min));
            timers.retain(|(at, ring)| *at > self.now.get() && !ring.is_canceled());
        }
        self.pool.borrow_mut().run_until_stalled();
    }

    pub fn finish<T: 'static>(&self, task: LocalFuture<T>) -> T {
        let (tell, outcome) = oneshot::channel();
        self.spawn(Box::pin(task.map(|value| drop(tell.send(value)))));
        self.pass(1_000);
        outcome.now_or_never().and_then(Result::ok).expect("the task still waits")
    }

    /// The tasks hold the engine, which holds this clock.
    pub fn stop(&self) {
        drop(self.pool.replace(LocalPool::new()));
    }
}

impl Platform for Clock {
    fn now(&self) -> u64 {
        self.now.get()
    }

    fn sleep(&self, ms: u64) -> LocalFuture<()> {
        let (ring, rung) = oneshot::channel();
        self.timers.borrow_mut().push((self.now.get() + ms, ring));
        Box::pin(rung.map(drop))
    }

    fn spawn(&self, task: LocalFuture<()>) {
        self.spawner.spawn_local(task).ok();
    }

    fn random(&self) -> u128 {
        self.draws.replace(self.draws.get() + 1)
    }

    fn base_url(&self) -> String {
        "https://shop.test/".into()
    }
}
