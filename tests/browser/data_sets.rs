//! DataSets, the client and the scope, with no components between them and the test.

use leptos_dataset_ui::{ErrorKind, PromptLevel};

use crate::rig::{test, *};

fn line(order: DataSet, at: usize) -> DataSet {
    order.collection("Lines").rows()[at]
}

async fn bare(site: &Site) -> Screen {
    site.form(101, || ().into_any()).await
}

#[test]
async fn an_edit_shows_at_once_and_is_saved_only_by_the_commit() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = bare(&site).await;
        let order = screen.record();
        let staged = line(order, 0).set("Quantity", 4);
        assert_eq!(line(order, 0).get("Quantity"), decimal("4"));
        staged.await.unwrap();
        until(async || order.get("TotalAmount"), decimal("107"), "the total").await;
        assert!(order.is_dirty());
        assert_eq!(site.saved(101).await["TotalAmount"], 82.0);

        order.client().commit_workflow().await.unwrap();
        assert!(!order.is_dirty());
        assert_eq!(site.saved(101).await["TotalAmount"], 107.0);
    }
}

#[test]
async fn two_data_sets_on_one_record_agree() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let form =
            move || view! { <DataGraph graph=order_graph(service) key=id(101)><Spy /></DataGraph> };
        let screen = site.scope(move || (form(), form()).into_any()).loaded(2).await;
        let [first, second] = screen.records()[..] else { unreachable!() };
        line(first, 0).set("Quantity", 4);
        assert_eq!(line(second, 0).get("Quantity"), decimal("4"));
        until(async || second.get("TotalAmount"), decimal("107"), "the other total").await;
        site.counts("begun", 1).await;
    }
}

#[test]
async fn two_scopes_are_two_isolated_transactions() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screens = [bare(&site).await, bare(&site).await];
        let [first, second] = screens.each_ref().map(Screen::record);
        first.set("Notes", "first").await.unwrap();
        line(second, 0).set("Quantity", 4).await.unwrap();
        assert_eq!(second.get::<String>("Notes").unwrap(), "Deliver to the rear gate.");
        assert_eq!(line(first, 0).get("Quantity"), decimal("2"));
        site.counts("open_drafts", 2).await;

        first.client().commit_workflow().await.unwrap();
        let saved = site.saved(101).await;
        assert_eq!((&saved["Notes"], &saved["TotalAmount"]), (&"first".into(), &82.0.into()));
    }
}

#[test]
async fn a_path_outside_the_graph_names_the_nearest_valid_one() {
    let site = Site::new(Service::ErpNet).await;
    let screen = site
        .form(101, || view! { <PropertyGroup paths=["DocumentDat", "Notes"] /> }.into_any())
        .await;
    let error = screen.record().set("TotalAmont", 1).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Path);
    assert!(error.to_string().contains("`TotalAmount`"), "{error}");
    assert!(screen.text("[role=alert]").unwrap().contains("`DocumentDate`"));
    screen.shows(&input(&field("Notes")), "Deliver to the rear gate.").await;
}

#[test]
async fn only_the_effects_of_changed_cells_run_again() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = bare(&site).await;
        let (order, owner, runs) = (screen.record(), Owner::new(), ArcStoredValue::new(Vec::new()));
        let header = ["Notes", "DocumentDate", "TotalAmount"].map(|path| (order, "order", path));
        let cells = |at, name| {
            ["Quantity", "UnitPrice", "LineAmount"].map(|path| (line(order, at), name, path))
        };
        for (data, name, path) in [header, cells(0, "first"), cells(1, "second")].concat() {
            let runs = runs.clone();
            owner.with(|| {
                Effect::watch(
                    move || data.get::<Value>(path),
                    move |_, _, _| runs.write_value().push(format!("{name}.{path}")),
                    false,
                )
            });
        }
        turn().await;
        line(order, 0).set("Quantity", 4).await.unwrap();
        until(async || order.get("TotalAmount"), decimal("107"), "the total").await;
        turn().await;
        let mut runs = runs.get_value();
        runs.sort();
        assert_eq!(
            runs,
            ["first.LineAmount", "first.Quantity", "order.TotalAmount"],
            "{service:?}"
        );
    }
}

#[test]
async fn the_changed_callback_hears_of_the_users_and_the_servers_changes() {
    let site = Site::new(Service::Workflow).await;
    let screen = bare(&site).await;
    let (row, owner, heard) =
        (line(screen.record(), 0), Owner::new(), ArcStoredValue::new(Vec::new()));
    let notes = heard.clone();
    owner.with(|| row.on_change(move |path| notes.write_value().push(path.to_owned())));
    row.set("Quantity", 4);
    until(async || heard.get_value(), ["Quantity", "LineAmount"], "the paths").await;
}

#[test]
async fn a_manual_scope_saves_at_once_until_a_workflow_begins() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let owner = Owner::new();
        let client =
            owner.with(|| ODataClient::builder(site.protocol()).saving(Saving::Manual).build());
        let order = owner.with(|| DataSet::new(client, order_graph(service)));
        order.load(id(101)).await.unwrap();
        order.set("Notes", "at once").await.unwrap();
        assert_eq!(site.saved(101).await["Notes"], "at once");
        assert!(matches!(client.commit_workflow().await, Err(CommitError::NoWorkflow)));

        client.begin_workflow().await.unwrap();
        assert_eq!(client.begin_workflow().await.unwrap_err().kind(), ErrorKind::InvalidState);
        order.set("Notes", "staged").await.unwrap();
        assert!(client.workflow_id().is_some());
        client.dispose().await.unwrap();
        assert_eq!(order.get::<String>("Notes").unwrap(), "at once");
        site.counts("open_drafts", 0).await;
    }
}

#[test]
async fn a_rejected_commit_carries_prompts_and_can_be_corrected() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = bare(&site).await;
        let (order, client) = (screen.record(), screen.record().client());
        line(order, 0).set("UnitPrice", 9000);
        let Err(CommitError::Rejected(prompts)) = client.commit_workflow().await else {
            panic!("it was not rejected")
        };
        assert!(
            prompts.iter().any(|prompt| prompt.level() == PromptLevel::Error
                && prompt.text().contains("credit limit"))
        );
        assert!(client.workflow_user_prompts().contains_key("."));

        line(order, 0).set("UnitPrice", 20);
        client.commit_workflow().await.unwrap();
        assert_eq!(site.saved(101).await["TotalAmount"], 97.0);
    }
}

#[test]
async fn leaving_during_a_write_releases_the_draft_and_touches_no_signal() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        let order = screen.record();
        site.wire.hold(Some("PATCH"));
        screen.enter(&cell(0, "Quantity"), "4").await;
        site.wire.has_sent("PATCH").await;
        site.counts("open_drafts", 1).await;
        drop(screen);
        site.wire.hold(None);
        site.counts("open_drafts", 0).await;
        site.counts("parked_polls", 0).await;
        assert_eq!(order.get::<String>("Notes"), None);
        assert_eq!(order.set("Notes", "late").await.unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(site.saved(101).await["TotalAmount"], 82.0);
    }
}

#[test]
async fn the_token_of_a_signal_goes_with_each_request() {
    let site = Site::with(Service::Plain, r#"{"token":"open sesame"}"#).await;
    let (owner, token) = (Owner::new(), RwSignal::new(String::from("wrong")));
    let client = owner.with(|| ODataClient::builder(site.protocol()).token(token).build());
    let query = Query::new(Graph::new("Products"));
    assert_eq!(client.query(query.clone()).await.unwrap_err().kind(), ErrorKind::Unauthorized);
    token.set("open sesame".into());
    assert_eq!(client.query(query).await.unwrap().records().len(), 12);
}
