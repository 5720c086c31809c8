//! Virtual time: tokio's paused clock, which jumps ahead whenever every task waits.

use std::{
    cell::{Cell, RefCell},
    time::Duration,
};

use leptos_dataset_core::{LocalFuture, Platform};
use tokio::{task::LocalSet, time::Instant};

pub const ORIGIN: &str = "https://shop.test";
/// 2026-03-02T00:00:00Z.
const START_MS: u64 = 1_772_409_600_000;

thread_local! {
    static STARTED: Cell<Option<Instant>> = const { Cell::new(None) };
    static PANICKED: Cell<bool> = const { Cell::new(false) };
    static RANDOM: RefCell<fastrand::Rng> = const { RefCell::new(fastrand::Rng::with_seed(0)) };
}

/// Runs a test on a new clock. One that waits for something that never comes fails.
pub fn run<T>(test: impl Future<Output = T>) -> T {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build();
    RANDOM.set(fastrand::Rng::with_seed(7));
    PANICKED.set(false);
    LocalSet::new().block_on(&runtime.unwrap(), async {
        STARTED.set(Some(Instant::now()));
        let outcome = tokio::time::timeout(Duration::from_secs(3 * 3600), test).await;
        tokio::task::yield_now().await;
        assert!(!PANICKED.take(), "one of the engine's tasks panicked");
        outcome.expect("the test still waits after three virtual hours")
    })
}

/// Milliseconds since the test began.
pub fn now() -> u64 {
    STARTED.get().unwrap().elapsed().as_millis() as u64
}

pub async fn wait(ms: u64) {
    tokio::time::sleep(Duration::from_millis(ms)).await;
}

pub struct Clock;

impl Platform for Clock {
    fn now(&self) -> u64 {
        START_MS + now()
    }

    fn sleep(&self, ms: u64) -> LocalFuture<()> {
        Box::pin(tokio::time::sleep(Duration::from_millis(ms)))
    }

    fn spawn(&self, task: LocalFuture<()>) {
        let task = tokio::task::spawn_local(task);
        // Tokio keeps a task's panic to itself, and the test has to fail.
        tokio::task::spawn_local(async {
            if task.await.is_err_and(|error| error.is_panic()) {
                PANICKED.set(true);
            }
        });
    }

    fn random(&self) -> u128 {
        RANDOM.with_borrow_mut(|random| random.u128(..))
    }

    fn base_url(&self) -> String {
        format!("{ORIGIN}/orders/page")
    }
}
