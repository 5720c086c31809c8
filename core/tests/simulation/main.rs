//! Runs the engine against a model server on a virtual clock, through many random schedules.
//!
//! A seed decides the server's quirks, the user's steps and every fault. Each check's message
//! starts with the guarantee that it guards.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SIMULATION_SCHEDULES` | How many seeds to run per protocol, from 0. The default is 2,000. |
//! | `SIMULATION_SEED` | Run only this seed, and print its trace. |

#![cfg(not(target_arch = "wasm32"))]

mod checks;
mod clock;
mod intent;
mod network;
mod order;
mod page;
mod schedule;
mod server;
mod user;
mod wire;
mod world;

use std::{collections::BTreeMap, panic::catch_unwind};

use world::{Dialect, Tally, World};

const SCHEDULES: u64 = 2_000;

/// What a run of the default size has to meet, or it has proved too little.
const EVENTS: [&str; 28] = [
    "answers of 401",
    "answers of 429",
    "answers of 5xx",
    "commits compared with the whole screen",
    "commits saved",
    "commits saved whose reply was lost",
    "conflicts settled",
    "discards",
    "drafts begun for a replay",
    "drafts expired",
    "edited lines that the rival removed",
    "journals restored",
    "lost replies",
    "lost requests",
    "outages",
    "outcomes unknown",
    "pages crashed",
    "pages frozen",
    "redos",
    "requests that ran late",
    "requests to a lost draft",
    "saves rejected",
    "saves stopped by invalid text",
    "screens compared with a draft",
    "server restarts",
    "truncated replies",
    "undos",
    "values of the rival's knowingly overwritten",
];

fn variable(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

fn run(dialect: Dialect, seed: u64, is_traced: bool) -> Tally {
    let world = World::new(dialect, seed, is_traced);
    world.clock.run(schedule::run(world.clone()));
    world.tally.take()
}

fn simulate(dialect: Dialect, own_events: &[&str]) {
    if let Some(seed) = variable("SIMULATION_SEED") {
        return drop(run(dialect, seed, true));
    }
    let schedules = variable("SIMULATION_SCHEDULES").unwrap_or(SCHEDULES);
    let (mut tally, mut failures) = (Tally::new(), BTreeMap::<String, Vec<u64>>::new());
    for seed in 0..schedules {
        match catch_unwind(|| run(dialect, seed, false)) {
            Ok(counts) => counts.into_iter().for_each(|(k, n)| *tally.entry(k).or_default() += n),
            Err(panic) => {
                let message = panic.downcast_ref::<String>().map(String::as_str);
                let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("");
                let check = message.trim_start_matches("assertion `left == right` failed: ");
                let check = check.split([':', '\n']).next().unwrap_or(check);
                failures.entry(check.into()).or_default().push(seed);
            }
        }
    }
    if let Some(&seed) = failures.values().flatten().min() {
        println!("The trace of seed {seed}:");
        drop(catch_unwind(|| run(dialect, seed, true)));
        for (check, seeds) in &failures {
            let first = &seeds[..seeds.len().min(8)];
            println!("{dialect:?} failed `{check}` in {} schedules, first {first:?}", seeds.len());
        }
        panic!("repeat it with SIMULATION_SEED={seed}");
    }
    println!("{dialect:?}, {schedules} schedules: {tally:#?}");
    for event in EVENTS.iter().chain(own_events).filter(|_| schedules >= SCHEDULES) {
        assert!(tally.contains_key(event), "the schedules had no {event}");
    }
}

#[test]
fn erpnet_keeps_the_guarantees() {
    simulate(Dialect::ErpNet, &["change sets swallowed by an aborted poll"]);
}

#[test]
fn workflow_keeps_the_guarantees() {
    simulate(Dialect::Workflow, &[]);
}

#[test]
fn a_seed_repeats_its_schedule() {
    for dialect in [Dialect::ErpNet, Dialect::Workflow] {
        let tallies = || (0..20).map(|seed| run(dialect, seed, false)).collect::<Vec<_>>();
        assert_eq!(tallies(), tallies());
    }
}
