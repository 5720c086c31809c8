//! The saga hook and the ready-made steps, against the server.

use leptos_dataset_ui::{
    ErrorKind,
    saga::{Outcome, SagaRun, Validation},
};

use crate::rig::{test, *};

fn page(site: &Site) -> (Screen, SagaRun, Steps) {
    let slot = ArcStoredValue::new(None);
    let shared = slot.clone();
    let screen = site.scope(move || {
        let saga = use_saga();
        shared.set_value(Some((saga, use_client())));
        view! { <SagaProgress saga /> }.into_any()
    });
    let (saga, client) = slot.get_value().unwrap();
    (screen, saga, Steps::new(client))
}

fn statuses(screen: &Screen) -> Vec<String> {
    screen
        .all("li")
        .iter()
        .map(|step| step.get_attribute("data-step-status").unwrap_or_default())
        .collect()
}

async fn orders(site: &Site) -> usize {
    site.read("Orders").await["value"].as_array().unwrap().len()
}

/// Creates an order, changes another, and then fails.
async fn doomed(saga: Saga<DataError>, steps: Steps, set: String) -> SagaResult<(), DataError> {
    saga.command(steps.create(&set, [("Customer", Reference::new(id(3001)).into())])).await?;
    saga.command(steps.update(&set, id(101), [("Notes", "changed".into())])).await?;
    saga.command(steps.update(&set, id(999), [("Notes", "no such order".into())])).await
}

#[test]
async fn a_failure_deletes_what_was_created_and_restores_what_was_changed() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let ((screen, saga, steps), set) = (page(&site), order_graph(service).set().to_owned());
        let report = saga.start(|saga| doomed(saga, steps, set)).await.unwrap();
        assert!(
            matches!(report.outcome(), Outcome::Failed(failure) if failure.undo_errors().is_empty())
        );
        screen.shows("[role=status] strong", "Failed").await;
        assert_eq!(statuses(&screen), ["undo-done", "undo-done", "run-failed"], "{service:?}");
        assert_eq!(orders(&site).await, 12);
        assert_eq!(site.saved(101).await["Notes"], "Deliver to the rear gate.");
    }
}

#[test]
async fn leaving_the_page_abandons_neither_the_saga_nor_its_undo() {
    let site = Site::new(Service::Plain).await;
    let (screen, saga, steps) = page(&site);
    site.wire.hold(Some("PATCH"));
    saga.start(|saga| doomed(saga, steps, "Orders".into()));
    until(async || site.saved(101).await["Notes"].clone(), "changed", "the notes").await;
    assert_eq!(orders(&site).await, 13);
    drop(screen);
    site.wire.hold(None);
    until(async || orders(&site).await, 12, "the orders").await;
    assert_eq!(site.saved(101).await["Notes"], "Deliver to the rear gate.");
}

#[test]
async fn cancel_stops_after_the_running_step_and_undoes_nothing() {
    let site = Site::new(Service::Plain).await;
    let (screen, saga, steps) = page(&site);
    site.wire.hold(Some("POST"));
    saga.start(|saga| doomed(saga, steps, "Orders".into()));
    site.wire.has_sent("POST").await;
    let second = saga.start(|_: Saga<DataError>| async { Ok(()) }).await;
    assert_eq!(second.unwrap_err().kind(), ErrorKind::InvalidState);
    screen.click("Cancel").await;
    site.wire.hold(None);
    screen.shows("[role=status] strong", "Cancelled").await;
    assert_eq!(statuses(&screen), ["run-done"]);
    assert_eq!(orders(&site).await, 13);
}

#[test]
async fn validation_errors_show_as_prompts() {
    let site = Site::new(Service::Plain).await;
    let (screen, saga, _) = page(&site);
    let checks = Validation::new().check(false, "Customer", "Choose a customer.").check(
        false,
        "Lines",
        "Add a line.",
    );
    saga.start(|saga: Saga<DataError>| async move { saga.validate(checks) });
    until(
        async || screen.texts("[data-prompt=error]"),
        ["Choose a customer.", "Add a line."],
        "the prompts",
    )
    .await;
    assert_eq!(saga.user_prompts()[1].source_name(), "Lines");
}

#[test]
async fn a_workflow_is_committed_and_a_record_deleted_as_steps() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.enter(&field("Notes"), "by saga").await;
    let (saga, steps) = (use_saga(), Steps::new(screen.record().client()));
    let program = async move |saga: Saga<DataError>| {
        saga.command(steps.commit_workflow()).await?;
        saga.command(steps.delete("SalesOrder", id(102))).await
    };
    assert!(matches!(saga.start(program).await.unwrap().outcome(), Outcome::Done(())));
    assert_eq!(saga.state(), SagaState::Done);
    assert_eq!(site.saved(101).await["Notes"], "by saga");
    assert_eq!(orders(&site).await, 11);
}
