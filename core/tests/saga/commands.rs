use std::{error::Error, fmt};

use futures_executor::block_on;
use leptos_dataset_core::saga::*;

use crate::fake::{Fake, failure, lines};

#[test]
fn a_handled_error_stays_in_the_history_and_undoes_nothing() {
    let report = Fake::failing(&["card"]).run(async |saga, fake| {
        saga.command(fake.step("order")).await?;
        if saga.command(fake.step("card")).await.is_err() {
            saga.command(fake.step("cash")).await?;
        }
        Ok(())
    });
    assert_eq!(report.outcome(), &Outcome::Done(()));
    assert_eq!(
        lines(report.history()),
        ["cash: RunDone", "card: RunFailed (card failed)", "order: RunDone"]
    );
}

#[test]
fn a_later_failure_walks_past_a_handled_error() {
    let fake = Fake::failing(&["b", "d"]);
    let report = fake.run(async |saga, fake| {
        saga.command(fake.step("a")).await?;
        let _ = saga.command(fake.step("b")).await;
        saga.command(fake.step("c")).await?;
        saga.command(fake.step("d")).await
    });
    assert_eq!(failure(&report).to_string(), "d failed");
    assert_eq!(fake.calls(), ["a", "b", "c", "d", "undo c", "undo a"]);
}

#[test]
fn undos_run_one_at_a_time() {
    let fake = Fake::failing(&["c"]);
    let gate = fake.hold("undo b");
    let mut running = fake.start(Runner::new(), async |saga, fake| {
        for name in ["a", "b", "c"] {
            saga.command(fake.step(name)).await?;
        }
        Ok(())
    });
    assert_eq!(fake.calls(), ["a", "b", "c", "undo b"]);
    assert!(running.open(gate).is_some());
    assert_eq!(fake.calls(), ["a", "b", "c", "undo b", "undo a"]);
}

#[test]
fn an_unknown_outcome_is_told_from_a_plain_failure() {
    let fake = Fake::failing(&["c", "undo b", "undo a"]);
    let report = fake.run(async |saga, fake| {
        for name in ["a", "b", "c"] {
            saga.command(fake.step(name).outcome_unknown_if(|error| error != "undo a failed"))
                .await?;
        }
        Ok(())
    });
    assert_eq!(
        lines(report.history()),
        [
            "c: RunFailed, unknown (c failed)",
            "b: UndoFailed, unknown (undo b failed)",
            "a: UndoFailed (undo a failed)"
        ]
    );
    assert_eq!(fake.calls(), ["a", "b", "c", "undo b", "undo a"]);
    assert_eq!(
        failure(&report).undo_errors()[0].to_string(),
        r#""b" may not have been undone: undo b failed"#
    );
}

#[derive(Debug, PartialEq)]
struct AppError(String);

impl From<String> for AppError {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl fmt::Display for AppError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "app: {}", self.0)
    }
}

#[test]
fn a_ready_made_command_is_renamed_and_its_error_converted() {
    let fake = Fake::failing(&["post"]);
    let command = fake.step("post").outcome_unknown_if(|_| true).named("Create order");
    let report = block_on(Runner::<AppError>::new().run(async |saga| saga.command(command).await));
    assert_eq!(lines(report.history()), ["Create order: RunFailed, unknown (app: post failed)"]);
    assert_eq!(failure(&report).error(), &SagaError::Failed(AppError("post failed".into())));
    let _: &dyn Error = failure(&report);
}

#[test]
fn one_command_undoes_another_and_gets_its_unmapped_result() {
    let fake = Fake::failing(&["b", "refund"]);
    let report = fake.run(async |saga, fake| {
        let bank = fake.clone();
        let pay = (fake.step("pay").map(|()| "refund"))
            .compensated_by(move |call| bank.step(call).outcome_unknown_if(|_| true));
        assert_eq!(saga.command(pay.map(str::len)).await?, 6);
        saga.command(fake.step("b")).await
    });
    assert_eq!(fake.calls(), ["pay", "b", "refund"]);
    assert_eq!(
        lines(report.history()),
        ["b: RunFailed (b failed)", "pay: UndoFailed, unknown (refund failed)"]
    );
    assert_eq!(report.history().get(0).map(Step::kind), Some(StepKind::Compensatable));
}

#[test]
fn a_step_that_is_never_awaited_never_starts() {
    let fake = Fake::default();
    let report = fake.run(async |saga, fake| {
        drop(saga.command(fake.step("a")));
        Ok(())
    });
    assert_eq!(report.history(), &History::default());
    assert!(fake.calls().is_empty());
}

#[test]
fn a_saga_that_has_ended_starts_no_step() {
    let fake = Fake::default();
    let Outcome::Done(saga) = fake.run(async |saga, _| Ok(saga)).into_outcome() else {
        panic!("the saga is not done");
    };
    assert_eq!(block_on(saga.command(fake.step("late"))), Err(SagaError::Cancelled));
    assert!(fake.calls().is_empty());
}
