use futures_executor::block_on;
use leptos_dataset_core::saga::*;

use crate::fake::{Fake, failure, lines};

async fn a_then_b(saga: Saga<String>, fake: Fake) -> SagaResult<(), String> {
    saga.command(fake.step("a")).await?;
    saga.command(fake.step("b")).await
}

fn cancel_during(
    call: &str,
    fake: &Fake,
    program: impl AsyncFnOnce(Saga<String>, Fake) -> SagaResult<(), String> + 'static,
) -> Report<(), String> {
    let (gate, runner) = (fake.hold(call), Runner::new());
    let user = runner.cancel_handle();
    let mut running = fake.start(runner, program);
    assert!(fake.calls().contains(&call.into()) && !user.is_requested());
    user.cancel();
    running.open(gate).unwrap()
}

#[test]
fn a_cancel_before_the_start_runs_nothing() {
    let (fake, runner) = (Fake::default(), Runner::new());
    runner.cancel_handle().cancel();
    let report = block_on(runner.run(|saga| a_then_b(saga, fake.clone())));
    assert_eq!(report.outcome(), &Outcome::Cancelled);
    assert_eq!(report.history(), &History::default());
    assert!(fake.calls().is_empty());
}

#[test]
fn a_cancel_lets_the_running_step_end() {
    let report = cancel_during("a", &Fake::default(), a_then_b);
    assert_eq!(report.outcome(), &Outcome::Cancelled);
    assert_eq!(lines(report.history()), ["a: RunDone"]);
}

#[test]
fn a_cancel_during_the_last_step_is_too_late() {
    let report = cancel_during("b", &Fake::default(), a_then_b);
    assert_eq!(report.outcome(), &Outcome::Done(()));
    assert_eq!(lines(report.history()), ["b: RunDone", "a: RunDone"]);
}

#[test]
fn a_step_that_fails_despite_a_cancel_still_leads_to_the_undo() {
    let report = cancel_during("b", &Fake::failing(&["b"]), a_then_b);
    assert_eq!(failure(&report).to_string(), "b failed");
    assert_eq!(lines(report.history()), ["b: RunFailed (b failed)", "a: UndoDone"]);
}

#[test]
fn a_cancel_does_not_interrupt_the_undo() {
    let report = cancel_during("undo b", &Fake::failing(&["c"]), async |saga, fake| {
        a_then_b(saga.clone(), fake.clone()).await?;
        saga.command(fake.step("c")).await
    });
    assert_eq!(failure(&report).to_string(), "c failed");
    assert_eq!(lines(report.history()), ["c: RunFailed (c failed)", "b: UndoDone", "a: UndoDone"]);
}

#[test]
fn a_program_that_swallows_a_cancel_is_cancelled_all_the_same() {
    let fake = Fake::default();
    let report = cancel_during("a", &fake, async |saga, fake| {
        for name in ["a", "b", "c"] {
            let _ = saga.command(fake.step(name)).await;
        }
        Ok(())
    });
    assert_eq!(report.outcome(), &Outcome::Cancelled);
    assert_eq!(fake.calls(), ["a"]);
}

#[test]
fn a_program_may_turn_a_cancel_into_a_failure_to_get_the_undo() {
    let report =
        cancel_during("a", &Fake::default(), async |saga, fake| match a_then_b(saga, fake).await {
            Err(SagaError::Cancelled) => Err("withdrawn".to_string().into()),
            other => other,
        });
    assert_eq!(failure(&report).to_string(), "withdrawn");
    assert_eq!(lines(report.history()), ["a: UndoDone"]);
}

#[test]
fn a_refused_cancel_starts_no_further_step() {
    let report = cancel_during("a", &Fake::default(), async |saga, fake| {
        saga.refuse_cancel("too late");
        a_then_b(saga, fake).await
    });
    assert_eq!(failure(&report).to_string(), "too late");
    assert_eq!(lines(report.history()), ["a: RunDone"]);
}

#[test]
fn a_cancel_stops_every_branch() {
    let report = cancel_during("a", &Fake::default(), async |saga, fake| {
        saga.parallel(a_then_b(saga.clone(), fake.clone()), saga.command(fake.step("c"))).await?;
        Ok(())
    });
    assert_eq!(report.outcome(), &Outcome::Cancelled);
    assert_eq!(lines(report.history()), ["c: RunDone", "a: RunDone"]);
}

#[test]
fn a_failed_branch_outranks_a_cancelled_one() {
    let report = cancel_during("a", &Fake::failing(&["c"]), async |saga, fake| {
        saga.parallel(a_then_b(saga.clone(), fake.clone()), saga.command(fake.step("c"))).await?;
        Ok(())
    });
    assert_eq!(failure(&report).error(), &SagaError::Failed("c failed".into()));
    assert_eq!(lines(report.history()), ["c: RunFailed (c failed)", "a: UndoDone"]);
}
