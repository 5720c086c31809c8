use leptos_dataset_core::saga::*;

use crate::fake::{Fake, failure, lines};

fn price(fake: &Fake, item: &'static str) -> Query<Option<u32>, String> {
    Query::new(item, fake.clone(), async move |fake| {
        fake.call(item).await?;
        Ok((item == "tea").then_some(3))
    })
}

#[test]
fn a_saga_of_queries_alone_gives_their_values() {
    let report = Fake::default().run(async |saga, fake| {
        Ok((
            saga.query(price(&fake, "tea")).await?,
            saga.query(price(&fake, "jam")).await?,
            saga.query(price(&fake, "oil").or(9)).await?,
            saga.query(price(&fake, "rye").or_default()).await?,
            saga.query(price(&fake, "tea").or_error("no tea".into()).named("again")).await?,
        ))
    });
    assert_eq!(report.outcome(), &Outcome::Done((Some(3), None, 9, 0, 3)));
    assert_eq!(
        lines(report.history()),
        ["again: RunDone", "rye: RunDone", "oil: RunDone", "jam: RunDone", "tea: RunDone"]
    );
    assert!(report.history().steps().all(|step| step.kind() == StepKind::Query));
}

#[test]
fn finding_nothing_can_fail_the_step_and_queries_are_not_undone() {
    let report = Fake::default().run(async |saga, fake| {
        saga.command(fake.step("order")).await?;
        saga.query(price(&fake, "tea")).await?;
        saga.query(price(&fake, "jam").or_error("no jam".into())).await
    });
    assert_eq!(failure(&report).to_string(), "no jam");
    assert_eq!(
        lines(report.history()),
        ["jam: RunFailed (no jam)", "tea: RunDone", "order: UndoDone"]
    );
}

#[test]
fn a_default_does_not_hide_an_error() {
    let report = Fake::failing(&["jam"]).run(async |saga, fake| {
        saga.query(price(&fake, "jam").or(9).map_err(|error| error.to_uppercase())).await
    });
    assert_eq!(lines(report.history()), ["jam: RunFailed (JAM FAILED)"]);
}
