use std::pin::pin;

use futures_util::future::{ready, select, try_join};
use leptos_dataset_core::saga::*;

use crate::fake::{Fake, failure, lines};

async fn order_then_both(saga: Saga<String>, fake: Fake) -> SagaResult<(u8, char), String> {
    saga.command(fake.step("order")).await?;
    let (a, b) = (fake.step("a").map(|()| 1), fake.step("b").map(|()| 'b'));
    saga.parallel(saga.command(a), saga.command(b)).await
}

fn several(errors: &[&str]) -> SagaError<String> {
    SagaError::Several(errors.iter().map(|error| error.to_string().into()).collect())
}

#[test]
fn branches_are_in_flight_together() {
    let fake = Fake::default();
    let (a, b) = (fake.hold("a"), fake.hold("b"));
    let mut running = fake.start(Runner::new(), order_then_both);
    assert_eq!(fake.calls(), ["order", "a", "b"]);
    assert_eq!(running.open(b), None);
    let report = running.open(a).unwrap();
    assert_eq!(report.outcome(), &Outcome::Done((1, 'b')));
    assert_eq!(lines(report.history()), ["b: RunDone", "a: RunDone", "order: RunDone"]);
}

#[test]
fn when_one_branch_fails_the_other_is_awaited_and_undone() {
    let fake = Fake::failing(&["a"]);
    let b = fake.hold("b");
    let mut running = fake.start(Runner::new(), order_then_both);
    assert_eq!(fake.calls(), ["order", "a", "b"]);
    let report = running.open(b).unwrap();
    assert_eq!(failure(&report).error(), &SagaError::Failed("a failed".into()));
    assert_eq!(
        lines(report.history()),
        ["b: UndoDone", "a: RunFailed (a failed)", "order: UndoDone"]
    );
    assert_eq!(fake.calls(), ["order", "a", "b", "undo b", "undo order"]);
}

#[test]
fn when_both_branches_fail_both_errors_are_kept() {
    let report = Fake::failing(&["a", "b"]).run(order_then_both);
    assert_eq!(failure(&report).error(), &several(&["a failed", "b failed"]));
    assert_eq!(failure(&report).to_string(), "a failed; b failed");
    assert_eq!(
        lines(report.history()),
        ["b: RunFailed (b failed)", "a: RunFailed (a failed)", "order: UndoDone"]
    );
}

#[test]
fn nested_groups_give_one_flat_list_of_errors() {
    let fake = Fake::failing(&["a", "c", "e"]);
    let report = fake.run(async |saga, fake| {
        let step = |name| saga.command(fake.step(name));
        let chain = async {
            step("d").await?;
            step("e").await
        };
        saga.parallel(saga.parallel_all(["a", "b", "c"].map(step)), chain).await
    });
    assert_eq!(failure(&report).error(), &several(&["a failed", "c failed", "e failed"]));
    assert_eq!(fake.calls(), ["a", "b", "c", "d", "e", "undo d", "undo b"]);
}

#[test]
fn many_branches_keep_their_order() {
    let fake = Fake::default();
    let first = fake.hold("a");
    let mut running = fake.start(Runner::new(), async |saga, fake| {
        saga.parallel_all((0..500).map(|at| saga.command(fake.step("a").map(move |()| at)))).await
    });
    assert_eq!(fake.calls().len(), 500);
    assert_eq!(running.open(first).unwrap().into_outcome(), Outcome::Done((0..500).collect()));
}

#[test]
fn a_step_dropped_by_try_join_ends_and_is_undone() {
    let fake = Fake::failing(&["b"]);
    let slow = fake.hold("a");
    let mut running = fake.start(Runner::new(), async |saga, fake| {
        saga.command(fake.step("order")).await?;
        try_join(saga.command(fake.step("a")), saga.command(fake.step("b"))).await
    });
    assert_eq!(fake.calls(), ["order", "a", "b"]);
    assert_eq!(
        lines(running.open(slow).unwrap().history()),
        ["b: RunFailed (b failed)", "a: UndoDone", "order: UndoDone"]
    );
}

#[test]
fn a_step_that_loses_a_select_is_still_recorded() {
    let fake = Fake::failing(&["slow"]);
    let slow = fake.hold("slow");
    let mut running = fake.start(Runner::new(), async |saga, fake| {
        select(pin!(saga.command(fake.step("slow"))), ready(())).await;
        saga.command(fake.step("next")).await
    });
    let report = running.open(slow).unwrap();
    assert_eq!(report.outcome(), &Outcome::Done(()));
    assert_eq!(lines(report.history()), ["next: RunDone", "slow: RunFailed (slow failed)"]);
}
