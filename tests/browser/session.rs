//! What only a browser does: redirects, cookies and the headers that cross origins.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use leptos_dataset_ui::{ErrorKind, Headers};

use crate::rig::{test, *};

const ENDINGS: [&str; 3] = ["sign-out", "sign-out?redirect", "sign-out?redirect=foreign"];

fn order(service: Service) -> impl IntoView {
    view! { <DataGraph graph=order_graph(service) key=id(101)><Spy /></DataGraph><WorkflowBar /> }
}

#[test]
async fn an_ended_session_is_told_and_the_edits_go_on_when_the_hook_ends() {
    for ending in ENDINGS {
        let site = Site::with(Service::Plain, r#"{"server_keys":true}"#).await;
        let (calls, sign_ins) = (Arc::new(AtomicU32::new(0)), Arc::new(AtomicU32::new(0)));
        let (protocol, counters) = (site.protocol(), (calls.clone(), sign_ins.clone()));
        let on_signed_out = move || {
            let (call, sign_ins) = (counters.0.fetch_add(1, Relaxed), counters.1.clone());
            async move { until(async || sign_ins.load(Relaxed), call + 1, "the sign-in").await }
        };
        let scope = move || {
            view! { <PageScope protocol on_signed_out>{order(Service::Plain)}</PageScope> }
                .into_any()
        };
        let screen = Screen::new(scope).loaded(1).await;
        let record = screen.record();
        let client = record.client();

        site.tell(ending).await;
        let error = record.set("Notes", "Mine").await.unwrap_err();
        assert!(error.kind() == ErrorKind::Unauthorized && error.to_string().contains("Sign in"));
        site.tell("sign-in").await;
        sign_ins.store(1, Relaxed);
        until(async || site.saved(101).await["Notes"].clone(), "Mine", ending).await;
        until(async || client.is_busy(), false, "rest").await;

        site.tell(ending).await;
        let error = record.collection("Lines").add().unwrap().set("Quantity", 7).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unauthorized);
        site.tell("sign-in").await;
        sign_ins.store(2, Relaxed);
        until(async || site.saved(101).await["Lines"][3]["Quantity"].as_f64(), Some(7.0), ending)
            .await;
        assert_eq!((calls.load(Relaxed), client.error()), (2, None));
    }
}

#[test]
async fn a_save_while_signed_out_fails_and_works_afterwards() {
    for (service, ending) in DRAFTS.into_iter().zip(ENDINGS.into_iter().rev()) {
        let site = Site::new(service).await;
        let screen = site.form(101, || ().into_any()).await;
        let record = screen.record();
        record.set("Notes", "Mine").await.unwrap();
        site.tell(ending).await;
        let outcome = record.client().commit_workflow().await;
        assert!(
            matches!(outcome, Err(CommitError::Failed(it)) if it.kind() == ErrorKind::Unauthorized)
        );
        site.tell("sign-in").await;
        record.client().commit_workflow().await.unwrap();
        assert_eq!(site.saved(101).await["Notes"], "Mine");
    }
}

#[test]
async fn the_csrf_handshake_and_the_apps_headers_cross_origins() {
    let site = Site::with(Service::Plain, r#"{"csrf":true}"#).await;
    let (protocol, transport) = (site.protocol(), site.wire.clone());
    let tenant = RwSignal::new(String::from("north"));
    let scope = move || {
        let headers = Headers::from([("Accept-Language", "de")]).with("X-Tenant", tenant);
        view! {
            <PageScope protocol transport headers cross_origin_cookies=true>{order(Service::Plain)}</PageScope>
        }
        .into_any()
    };
    let screen = Screen::new(scope).loaded(1).await;
    tenant.set("south".into());
    screen.record().set("Notes", "Mine").await.unwrap();
    assert_eq!(site.saved(101).await["Notes"], "Mine");
    assert_eq!(site.wire.sent("GET")[0].header("X-Tenant"), Some("north"));
    assert_eq!(site.wire.sent("PATCH")[1].header("X-Tenant"), Some("south"));
}
