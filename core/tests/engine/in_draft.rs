//! Reads that belong to the draft, and writes that a workflow stages although it answers 400.

use crate::rig::*;

async fn new_customer(site: &Site, tab: &Tab) -> Handle {
    let fields = ["Name", "CreditLimit", "PaymentDays"];
    let root = tab.add_root(Graph::new(site.customers()).properties(fields));
    tab.create(root).await.unwrap();
    Handle::Root(root)
}

fn search(site: &Site, text: &str) -> Query {
    Query::new(Graph::new(site.customers())).search(text)
}

#[test]
fn a_record_made_in_the_draft_can_be_found_and_picked() {
    on_transactions(async |site| {
        let tab = site.open().await;
        let customer = new_customer(&site, &tab).await;
        for (path, value) in [("Name", "Zyzzyva"), ("CreditLimit", "500"), ("PaymentDays", "9")] {
            tab.put(customer, path, value);
        }
        let found = tab.query(search(&site, "Zyzzyva").in_draft()).await.unwrap();
        assert_eq!(tab.query(search(&site, "Zyzzyva")).await.unwrap().records(), []);
        tab.put(tab.top, "Customer", found.records()[0].reference().clone());
        tab.commit().await.unwrap();
        assert_eq!(tab.shown(tab.top, "Customer"), "Zyzzyva");
    });
}

#[test]
fn queries_that_are_dropped_or_raced_by_edits_skip_no_index() {
    on(Service::Workflow, Settings { strict_index: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        for (quantity, patience) in (3..).zip([0, 3, 7, 12, 18, 25, 500]) {
            tab.put(tab.line(0), "Quantity", quantity);
            let query = tab.query(search(&site, "Chef").in_draft());
            drop(tokio::time::timeout(std::time::Duration::from_millis(patience), query).await);
        }
        tab.commit().await.unwrap();
        let index = |sent: &Sent| sent.request.header("Workflow-Index")?.parse().ok();
        let indexes: Vec<usize> = tab.net.sent(Call::Any).iter().filter_map(index).collect();
        assert_eq!(indexes, Vec::from_iter(0..indexes.len()));
        assert_eq!(site.tally("begun").await, 1);
    });
}

#[test]
fn a_query_in_a_draft_that_expired_is_answered_after_the_replay() {
    on_transactions(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Staged").await;
        site.expire_drafts().await;
        let query = Query::new(Graph::new(site.orders())).filter(Filter::eq("Notes", "Staged"));
        assert_eq!(tab.query(query.in_draft()).await.unwrap().records().len(), 1);
    });
}

#[test]
fn with_no_draft_it_opens_none_and_offline_it_fails() {
    on_all(async |site| {
        let tab = site.open().await;
        assert!(!tab.query(search(&site, "Chef").in_draft()).await.unwrap().records().is_empty());
        assert_eq!(tab.net.count(Call::Begin), 0);
        tab.net.always(Call::Any, Fault::LoseRequest);
        tab.put(tab.top, "Notes", "Queued");
        let error = tab.query(search(&site, "Chef").in_draft()).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Network);
    });
}

#[test]
fn a_function_can_join_the_draft_and_an_action_can_not() {
    on(Service::Workflow, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Staged").await;
        tab.net.forget();
        tab.net.always(Call::Read, Fault::answer(200, r#"{"value":7}"#));
        assert_eq!(tab.call(Operation::function("Count").in_draft()).await.unwrap().json(), "7");
        tab.call(Operation::function("Count")).await.unwrap();
        let error = tab.call(Operation::action("Post").in_draft()).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        let sent = tab.net.sent(Call::Any);
        let indexes: Vec<_> = sent.iter().map(|it| it.request.header("Workflow-Index")).collect();
        assert_eq!(indexes, [Some("1"), None]);
    });
}

fn silent(test: impl AsyncFn(Site)) {
    let settings = Settings { silent_400: true, ..Settings::default() };
    on_variants_of(&[Service::Workflow], settings, test);
}

#[test]
fn a_400_with_no_prompts_is_staged_and_a_value_that_was_not_kept_stays_flagged() {
    silent(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 0).await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        assert_eq!(tab.quantities(), ["0", "6", "4"]);
        let is_flagged = !tab.prompt_texts(tab.line(0), "Quantity").is_empty();
        assert_eq!(is_flagged, site.settings.keep_last_valid);
        assert!(matches!(tab.commit().await, Err(CommitError::Rejected(_))));
        tab.put(tab.line(0), "Quantity", 1);
        tab.commit().await.unwrap();
        assert_eq!(
            (site.saved_quantities().await, site.tally("begun").await),
            (vec![1.0, 6.0, 4.0], 1)
        );
    });
}

#[test]
fn a_line_that_came_back_with_no_key_is_found_by_reading() {
    silent(async |site| {
        let tab = site.open().await;
        let line = tab.add_line(404, 0);
        tab.settle().await;
        assert!(tab.key(line).is_some());
        assert_eq!(tab.quantities(), ["2", "5", "4", "0"]);
        tab.put(line, "Quantity", 8);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 8.0]);
        assert_eq!(tab.net.count(Call::Create), 1);
    });
}

#[test]
fn a_record_that_came_back_with_no_key_is_found_by_reading() {
    for (silent_400, bare_400) in [(true, false), (false, true)] {
        on(
            Service::Workflow,
            Settings { silent_400, bare_400, ..Settings::default() },
            async |site| {
                let tab = site.open().await;
                tab.edit(tab.line(0), "Quantity", 0).await;
                let customer = new_customer(&site, &tab).await;
                for (path, value) in
                    [("Name", "Zyzzyva"), ("CreditLimit", "5"), ("PaymentDays", "9")]
                {
                    tab.put(customer, path, value);
                }
                tab.put(tab.line(0), "Quantity", 1);
                tab.commit().await.unwrap();
                let saved = tab.query(search(&site, "Zyzzyva")).await.unwrap();
                let keys: Vec<_> = saved.records().iter().map(|it| it.key().clone()).collect();
                assert_eq!(
                    (keys, tab.net.count(Call::Create)),
                    (vec![tab.key(customer).unwrap()], 1)
                );
            },
        );
    }
}

#[test]
fn a_400_from_a_workflow_that_expired_is_not_taken_for_staged() {
    let settings = Settings { silent_400: true, expired_status: 400, ..Settings::default() };
    on(Service::Workflow, settings, async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        site.expire_drafts().await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        assert_eq!((tab.total().as_str(), site.tally("begun").await), ("102.5", 2));
    });
}
