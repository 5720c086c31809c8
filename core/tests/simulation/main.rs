//! Runs the engine against a model server on a virtual clock, through many random schedules.
//!
//! A seed decides the server's quirks, the user's steps and every fault. Each check's message
//! starts with the guarantee that it guards.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SIMULATION_SCHEDULES` | How many seeds to run per protocol. The default is 2,000. |
//! | `SIMULATION_FROM` | The first seed. The default is 0. |
//! | `SIMULATION_SEED` | Run only this seed, and print its trace. |

#![cfg(not(target_arch = "wasm32"))]

mod actions;
mod batch;
mod bulk;
mod burst;
mod checks;
mod clock;
mod faults;
mod immediate;
mod intent;
mod ledger;
mod network;
mod order;
mod page;
mod picker;
mod reload;
mod rival;
mod runner;
mod sap;
mod schedule;
mod server;
mod setup;
mod user;
mod wire;
mod world;

use runner::{Report, run, run_all};
use setup::Dialect;

const SCHEDULES: u64 = 2_000;

/// What a run of the default size has to meet, or it has proved too little.
const EVENTS: &[&str] = &[
    "actions of unknown outcome",
    "actions refused for unsaved edits",
    "actions run on saved data",
    "answers of 401",
    "answers of 429",
    "answers of 5xx",
    "bursts during a commit",
    "bursts during a read",
    "commits of two orders",
    "commits saved",
    "commits saved whose reply was lost",
    "conflicts settled",
    "discards",
    "edited lines that the rival removed",
    "edits through a second DataSet",
    "journals restored",
    "long journals restored",
    "lost replies",
    "lost requests",
    "new orders restored",
    "new orders saved",
    "new orders started over",
    "outages",
    "outcomes unknown",
    "pages crashed",
    "pages frozen",
    "redos",
    "requests that ran late",
    "saves by the rival to the cell in hand",
    "saves rejected",
    "saves stopped by invalid text",
    "server restarts",
    "truncated replies",
    "undos",
    "undos of several edits",
    "values of the rival's knowingly overwritten",
];

/// And what it has to meet where the draft is on the server.
const DRAFT_EVENTS: &[&str] = &[
    "actions left out of a restored journal",
    "actions saved with a draft",
    "actions undone",
    "commits compared with the whole screen",
    "drafts begun for a replay",
    "drafts expired",
    "lost replies to creates with a client key",
    "requests to a lost draft",
    "screens compared with a draft",
];

/// And where that draft is a transaction, beside which edits may save at once.
const TRANSACTION_EVENTS: &[&str] = &[
    "creates of unknown outcome",
    "queries compared with the edits",
    "saves at once compared with the edits",
    "writes saved at once",
];

fn variable(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

fn simulate(dialect: Dialect, own_events: &[&str]) {
    if let Some(seed) = variable("SIMULATION_SEED") {
        return assert!(run(dialect, seed, true).is_ok(), "seed {seed} failed");
    }
    let schedules = variable("SIMULATION_SCHEDULES").unwrap_or(SCHEDULES);
    let from = variable("SIMULATION_FROM").unwrap_or(0);
    let Report { tally, failures, time } = run_all(dialect, from..from + schedules);
    let first = failures.values().flatten().min();
    match first {
        Some(&seed) => {
            println!("The trace of seed {seed}:");
            drop(run(dialect, seed, true));
        }
        None => println!("{tally:#?}"),
    }
    for (check, seeds) in &failures {
        let first = &seeds[..seeds.len().min(8)];
        println!("{dialect:?} failed `{check}` in {} schedules, first {first:?}", seeds.len());
    }
    println!("{dialect:?}: {schedules} schedules from seed {from} in {time:.1?}");
    let mut missing: Vec<_> = EVENTS
        .iter()
        .chain(DRAFT_EVENTS.iter().filter(|_| dialect != Dialect::Batch))
        .chain(
            TRANSACTION_EVENTS
                .iter()
                .filter(|_| matches!(dialect, Dialect::ErpNet | Dialect::Workflow)),
        )
        .chain(own_events)
        .collect();
    missing.retain(|event| schedules >= SCHEDULES && !tally.contains_key(**event));
    assert!(missing.is_empty(), "the schedules had no {missing:?}");
    if let Some(seed) = first {
        panic!("repeat it with SIMULATION_SEED={seed}");
    }
}

#[test]
fn erpnet_keeps_the_guarantees() {
    simulate(
        Dialect::ErpNet,
        &[
            "batches refused",
            "batches stopped by a write",
            "batches taken",
            "batches taken whose reply was lost",
            "batches that ignore their transaction",
            "change sets swallowed by an aborted poll",
            "updates refused for their version",
            "values of the rival's knowingly overwritten at once",
        ],
    );
}

#[test]
fn workflow_keeps_the_guarantees() {
    simulate(Dialect::Workflow, &["answers of 400 with no prompts"]);
}

#[test]
fn batch_keeps_the_guarantees() {
    simulate(
        Dialect::Batch,
        &[
            "batches answered again",
            "deep inserts",
            "removals of changed lines taken back",
            "screens compared with the saved data",
        ],
    );
}

#[test]
fn sap_draft_keeps_the_guarantees() {
    simulate(
        Dialect::Sap,
        &[
            "Edits refused for a draft",
            "batches refused",
            "batches stopped by a write",
            "batches taken",
            "batches taken whose reply was lost",
            "drafts kept by a closed page",
            "drafts resumed",
            "drafts taken over",
            "journals restored into a draft",
            "resumed drafts compared with the edits",
            "resumed drafts saved",
        ],
    );
}

#[test]
fn a_seed_repeats_its_schedule() {
    for dialect in [Dialect::ErpNet, Dialect::Workflow, Dialect::Batch, Dialect::Sap] {
        let tallies = || (0..20).map(|seed| run(dialect, seed, false)).collect::<Vec<_>>();
        assert_eq!(tallies(), tallies());
    }
}
