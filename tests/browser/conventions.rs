//! The components among Leptos's own.

use crate::rig::{test, *};

#[test]
async fn a_changed_key_loads_the_other_record_and_nothing_of_the_first_reaches_it() {
    for service in DRAFTS {
        let (site, key) = (Site::new(service).await, RwSignal::new(id(101)));
        let screen = site.scope(move || {
            view! { <DataGraph graph=order_graph(service) key><Spy /><PropertyGroup paths=["DocumentNo", "Notes"] /></DataGraph> }.into_any()
        });
        let screen = screen.loaded(1).await;
        site.wire.hold(Some("PATCH"));
        screen.enter(&field("Notes"), "for the first").await;
        site.wire.has_sent("PATCH").await;
        key.set(id(102));
        turn().await;
        site.wire.hold(None);
        screen.shows("output", "SO-1002").await;
        let client = screen.record().client();
        client.flush().await.unwrap();
        assert_eq!(
            screen.text("textarea").unwrap(),
            site.saved(102).await["Notes"].as_str().unwrap_or("")
        );
        assert!(!client.is_dirty());
    }
}

#[test]
async fn a_suspense_shows_its_fallback_until_the_record_is_there() {
    let site = Site::new(Service::Plain).await;
    site.wire.hold(Some("Orders("));
    let screen = site.scope(|| {
        view! {
            <Suspense fallback=|| view! { <p id="wait">"Wait"</p> }>
                <DataGraph graph=order_graph(Service::Plain) key=id(101)><PropertyComponent path="DocumentNo" /></DataGraph>
            </Suspense>
        }
        .into_any()
    });
    site.wire.has_sent("Orders(").await;
    screen.shows("#wait", "Wait").await;
    site.wire.hold(None);
    screen.shows("output", "SO-1001").await;
    screen.has("#wait", 0).await;
}

#[test]
async fn a_failed_load_reaches_an_error_boundary() {
    let site = Site::new(Service::Plain).await;
    let screen = site.scope(|| {
        view! {
            <ErrorBoundary fallback=|errors| view! { <p id="caught">{move || errors.get().iter().count()}</p> }>
                <DataGraph graph=order_graph(Service::Plain) key=id(999)><Spy /></DataGraph>
            </ErrorBoundary>
        }
        .into_any()
    });
    screen.shows("#caught", "1").await;
}

#[test]
async fn a_failed_load_says_why_and_can_be_tried_again() {
    let site = Site::new(Service::Plain).await;
    site.wire.refuse(Some("Orders("));
    site.wire.hold(Some("$metadata"));
    let screen = site.scope(|| {
        view! { <DataGraph graph=order_graph(Service::Plain) key=id(101)><PropertyComponent path="DocumentNo" /></DataGraph> }.into_any()
    });
    screen.shows("[role=status]", "Loading…").await;
    site.wire.hold(None);
    screen.has("[role=alert]", 1).await;
    assert!(screen.text("[role=alert]").unwrap().contains("the test refused it"));
    site.wire.refuse(None);
    screen.click("Try again").await;
    screen.shows("output", "SO-1001").await;
}

#[test]
async fn a_field_after_the_grid_binds_to_the_header() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.shows(&input(&field("Notes")), "Deliver to the rear gate.").await;
    screen.enter(&field("Notes"), "header").await;
    screen.save().await;
    let saved = site.saved(101).await;
    assert_eq!(saved["Notes"], "header");
    assert!(saved["Lines"].as_array().unwrap().iter().all(|line| line["Notes"] != "header"));
}

#[test]
async fn the_mode_and_the_label_follow_their_signals() {
    let (site, mode, label) = (
        Site::new(Service::Plain).await,
        RwSignal::new(Mode::View),
        RwSignal::new("One".to_owned()),
    );
    let screen = site.scope(move || {
        view! {
            <DataGraph graph=order_graph(Service::Plain) key=id(101) mode>
                <PropertyComponent path="DocumentDate" label />
                <PropertyComponent path="Lines" />
            </DataGraph>
        }
        .into_any()
    });
    screen.shows("output", "03/02/2026").await;
    screen.shows(&cell(0, "UnitPrice"), "12.50 EUR").await;
    screen.has("input,button", 0).await;
    mode.set(Mode::Edit);
    label.set("Two".into());
    screen.shows("label", "Two").await;
    screen.shows(&input(&cell(0, "UnitPrice")), "12.50").await;
}
