use futures_executor::block_on;
use leptos_dataset_core::saga::*;

use crate::{
    fake::{failure, lines},
    shop::{Database, place_order},
};

const ALL_DONE: [&str; 5] =
    ["ship: RunDone", "invoice: RunDone", "notify: RunDone", "pay: RunDone", "create: RunDone"];
const ALL_ROWS: [&str; 5] =
    ["1 order of tea", "2 payment for 1", "3 email for 1", "4 invoice for 1", "5 parcel for 1"];

fn run(db: &Database) -> Report<u32, String> {
    block_on(Runner::new().run(|saga| place_order(saga, db, "")))
}

#[track_caller]
fn fail_at(step: &'static str, history: &[&str], rows: &[&str]) {
    let db = Database::failing(&[step]);
    let report = run(&db);
    assert_eq!(failure(&report).error(), &SagaError::Failed(format!("{step} failed")));
    assert_eq!(failure(&report).undo_errors(), []);
    assert!(!failure(&report).is_undo_refused());
    assert_eq!(lines(report.history()), history);
    assert_eq!(db.rows(), rows);
}

/// Cancels once from the program and once as the user, which must come to the same.
#[track_caller]
fn cancel_after(step: &'static str, history: &[&str], rows: &[&str]) -> Outcome<u32, String> {
    let db = Database::default();
    let by_program = block_on(Runner::new().run(|saga| place_order(saga, &db, step)));
    assert_eq!(lines(by_program.history()), history);
    assert_eq!(db.rows(), rows);

    let (db, runner) = (Database::default(), Runner::new());
    let user = runner.cancel_handle();
    let runner = runner.observe(move |event| {
        if event.history().is_done(step) {
            user.cancel();
        }
    });
    assert_eq!(block_on(runner.run(|saga| place_order(saga, &db, ""))), by_program);
    assert_eq!(db.rows(), rows);
    by_program.into_outcome()
}

#[test]
fn success_leaves_every_step_done() {
    use StepKind::*;
    let db = Database::default();
    let report = run(&db);
    assert_eq!(report.outcome(), &Outcome::Done(1));
    assert_eq!(lines(report.history()), ALL_DONE);
    assert_eq!(db.rows(), ALL_ROWS);
    assert_eq!(
        report.history().steps().map(|step| (step.index(), step.kind())).collect::<Vec<_>>(),
        [
            (4, NotUndoable),
            (3, Compensatable),
            (2, NotUndoable),
            (1, Compensatable),
            (0, Reversible)
        ]
    );
}

#[test]
fn failing_to_create_leaves_nothing() {
    fail_at("create", &["create: RunFailed (create failed)"], &[]);
}

#[test]
fn failing_to_pay_deletes_the_order() {
    fail_at("pay", &["pay: RunFailed (pay failed)", "create: UndoDone"], &[]);
}

#[test]
fn failing_to_notify_refunds_the_payment() {
    fail_at(
        "notify",
        &["notify: RunFailed (notify failed)", "pay: UndoDone", "create: UndoDone"],
        &["2 payment for 1", "3 refund of 2 for 1"],
    );
}

#[test]
fn failing_to_invoice_walks_past_the_notification() {
    fail_at(
        "invoice",
        &[
            "invoice: RunFailed (invoice failed)",
            "notify: RunDone",
            "pay: UndoDone",
            "create: UndoDone",
        ],
        &["2 payment for 1", "3 email for 1", "4 refund of 2 for 1"],
    );
}

#[test]
fn failing_to_ship_undoes_all_but_the_notification() {
    fail_at(
        "ship",
        &[
            "ship: RunFailed (ship failed)",
            "invoice: UndoDone",
            "notify: RunDone",
            "pay: UndoDone",
            "create: UndoDone",
        ],
        &[
            "2 payment for 1",
            "3 email for 1",
            "4 invoice for 1",
            "5 credit of 4 for 1",
            "6 refund of 2 for 1",
        ],
    );
}

#[test]
fn failed_undos_are_reported_and_the_walk_goes_on() {
    let db = Database::failing(&["ship", "credit", "refund"]);
    let report = run(&db);
    assert_eq!(
        lines(report.history()),
        [
            "ship: RunFailed (ship failed)",
            "invoice: UndoFailed (credit failed)",
            "notify: RunDone",
            "pay: UndoFailed (refund failed)",
            "create: UndoDone"
        ]
    );
    assert_eq!(db.rows(), ["2 payment for 1", "3 email for 1", "4 invoice for 1"]);
    assert_eq!(
        db.service.calls(),
        ["create", "pay", "notify", "invoice", "ship", "credit", "refund", "delete"]
    );
    let undos = failure(&report).undo_errors().iter();
    assert_eq!(
        undos.map(|undo| (undo.step().name(), undo.error().as_str())).collect::<Vec<_>>(),
        [("invoice", "credit failed"), ("pay", "refund failed")]
    );
    assert_eq!(
        failure(&report).to_string(),
        r#"ship failed; "invoice" was not undone: credit failed; "pay" was not undone: refund failed"#
    );
}

#[test]
fn cancelling_after_creating_keeps_the_order() {
    assert_eq!(
        cancel_after("create", &["create: RunDone"], &["1 order of tea"]),
        Outcome::Cancelled
    );
}

#[test]
fn cancelling_after_paying_refunds_nothing() {
    let history = ["pay: RunDone", "create: RunDone"];
    let rows = ["1 order of tea", "2 payment for 1"];
    assert_eq!(cancel_after("pay", &history, &rows), Outcome::Cancelled);
}

#[test]
fn cancelling_after_notifying_issues_no_invoice() {
    let history = ["notify: RunDone", "pay: RunDone", "create: RunDone"];
    let rows = ["1 order of tea", "2 payment for 1", "3 email for 1"];
    assert_eq!(cancel_after("notify", &history, &rows), Outcome::Cancelled);
}

#[test]
fn cancelling_after_invoicing_ships_nothing() {
    let history = ["invoice: RunDone", "notify: RunDone", "pay: RunDone", "create: RunDone"];
    let rows = ["1 order of tea", "2 payment for 1", "3 email for 1", "4 invoice for 1"];
    assert_eq!(cancel_after("invoice", &history, &rows), Outcome::Cancelled);
}

#[test]
fn cancelling_after_shipping_is_a_business_error_with_no_undo() {
    let Outcome::Failed(failure) = cancel_after("ship", &ALL_DONE, &ALL_ROWS) else {
        panic!("the cancel was not refused");
    };
    assert!(failure.is_undo_refused());
    assert_eq!(failure.into_error(), SagaError::Failed("the order has shipped".into()));
}

#[test]
fn a_predicate_refuses_to_undo_an_order_that_has_shipped() {
    let run = |db: &Database| {
        let runner = Runner::new().undo_if(|_, history| !history.is_done("ship"));
        block_on(runner.run(async |saga| -> SagaResult<(), String> {
            place_order(saga, db, "").await?;
            Err("the archive is full".to_string())?
        }))
    };
    let db = Database::default();
    let shipped = run(&db);
    assert!(failure(&shipped).is_undo_refused());
    assert_eq!(failure(&shipped).to_string(), "the archive is full");
    assert_eq!(lines(shipped.history()), ALL_DONE);
    assert_eq!(db.rows(), ALL_ROWS);

    let unpaid = run(&Database::failing(&["pay"]));
    assert_eq!(lines(unpaid.history()), ["pay: RunFailed (pay failed)", "create: UndoDone"]);
}

#[test]
fn a_predicate_sees_the_error() {
    let db = Database::failing(&["pay"]);
    let runner =
        Runner::new().undo_if(|error, _| error.errors().all(|error| error != "pay failed"));
    let report = block_on(runner.run(|saga| place_order(saga, &db, "")));
    assert_eq!(lines(report.history()), ["pay: RunFailed (pay failed)", "create: RunDone"]);
    assert_eq!(db.rows(), ["1 order of tea"]);
}
