//! Runs schedules on every core, and sorts their failures by check.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    ops::Range,
    panic::{self, catch_unwind},
    sync::{Mutex, Once},
    thread,
    time::{Duration, Instant},
};

use crate::{
    schedule,
    setup::Dialect,
    world::{Tally, World},
};

thread_local! {
    static IS_IN_SCHEDULE: Cell<bool> = const { Cell::new(false) };
    static FAILURE: RefCell<String> = const { RefCell::new(String::new()) };
}

#[derive(Default)]
pub struct Report {
    pub tally: Tally,
    /// The seeds that failed each check, in order.
    pub failures: BTreeMap<String, Vec<u64>>,
    pub time: Duration,
}

/// Keeps a schedule's panic for its report, where the usual hook would print it with a backtrace.
fn catch_failures() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_IN_SCHEDULE.get() {
            return usual(panic);
        }
        let owned = panic.payload().downcast_ref::<String>().map(String::as_str);
        let message = owned.or(panic.payload().downcast_ref::<&str>().copied()).unwrap_or("");
        let message = message.trim_start_matches("assertion `left == right` failed: ");
        FAILURE.set(format!("{message}\n at {}", panic.location().unwrap()));
    }));
}

/// What happened in the schedule, or the message of the check that it failed.
pub fn run(dialect: Dialect, seed: u64, is_traced: bool) -> Result<Tally, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(catch_failures);
    IS_IN_SCHEDULE.set(true);
    let tally = catch_unwind(|| {
        let world = World::new(dialect, seed, is_traced);
        world.clock.run(schedule::run(world.clone()));
        world.tally.take()
    });
    IS_IN_SCHEDULE.set(false);
    let outcome = tally.map_err(|_| FAILURE.take());
    if let (Err(failure), true) = (&outcome, is_traced) {
        println!("FAILED {failure}");
    }
    outcome
}

/// The guarantee that starts a failure's message, and the place of its check.
fn check_of(failure: &str) -> String {
    let guarantee = failure.split([':', '\n']).next().unwrap_or_default();
    format!("{guarantee} ({})", failure.rsplit(['/', '\\']).next().unwrap_or_default())
}

pub fn run_all(dialect: Dialect, seeds: Range<u64>) -> Report {
    // The protocols take turns, so that each has every core and its time is its own.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let (start, seeds, report) = (Instant::now(), Mutex::new(seeds), Mutex::new(Report::default()));
    let next = || seeds.lock().unwrap().next();
    let work = || {
        while let Some(seed) = next() {
            let outcome = run(dialect, seed, false);
            let Report { tally, failures, .. } = &mut *report.lock().unwrap();
            match outcome {
                Ok(counts) => {
                    counts.into_iter().for_each(|(k, n)| *tally.entry(k).or_default() += n)
                }
                Err(failure) => {
                    eprintln!("{dialect:?} seed {seed} failed `{}`", check_of(&failure));
                    failures.entry(check_of(&failure)).or_default().push(seed)
                }
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let mut report = report.into_inner().unwrap();
    report.failures.values_mut().for_each(|seeds| seeds.sort_unstable());
    Report { time: start.elapsed(), ..report }
}
