//! A record's actions, in the draft and on saved data.

use std::rc::Rc;

use crate::rig::*;

fn discount(percent: i32) -> Operation {
    Operation::action("ApplyDiscount").parameter("Percent", percent)
}

/// The action that releases an order.
fn release(site: &Site) -> Operation {
    match site.service {
        Service::Sap => "Release".into(),
        _ => Operation::action("ChangeState").parameter("newState", "Released"),
    }
}

fn on_both(test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::ErpNet, Service::Sap], Settings::default(), test);
}

fn price(tab: &Tab) -> String {
    tab.shown(tab.line(0), "UnitPrice")
}

/// The service's first write is the one that is asked for a CSRF token.
async fn warm(site: &Site) -> Tab {
    let tab = site.open().await;
    tab.edit(tab.top, "Notes", "Warm").await;
    tab.save().await.unwrap();
    tab.settle().await;
    tab.net.forget();
    tab
}

#[test]
fn recalculate_takes_its_turn_among_the_edits_and_is_replayed_in_it() {
    on_erpnet(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "UnitPrice", 1);
        drop(tab.invoke(tab.top, "Recalculate".into()));
        tab.put(tab.line(1), "UnitPrice", 2);
        tab.settle().await;
        assert_eq!((price(&tab).as_str(), tab.total().as_str()), ("12.5", "52"));
        assert_eq!(site.saved().await["TotalAmount"], 82.0);

        site.expire_drafts().await;
        tab.save().await.unwrap();

        assert_eq!(site.saved().await["TotalAmount"], 52.0);
    });
}

#[test]
fn an_action_in_the_draft_counts_once_whatever_becomes_of_its_reply() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        tab.net.next(Call::Action, Fault::LoseReply);

        let done = tab.invoke(tab.top, discount(50)).await.unwrap();
        tab.save().await.unwrap();

        assert_eq!((done.result(), tab.net.count(Call::Action)), (None, 2));
        assert_eq!(site.saved().await["TotalAmount"], 41.0);
    });
}

#[test]
fn undo_goes_back_past_an_action_and_redo_runs_it_again() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 4);
        tab.invoke(tab.top, discount(20)).await.unwrap();
        tab.settle().await;
        assert_eq!(price(&tab), "10");

        tab.undo();
        tab.settle().await;
        assert_eq!((price(&tab).as_str(), tab.total().as_str()), ("12.5", "107"));

        tab.redo();
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Lines"][0]["UnitPrice"], 10.0);
    });
}

#[test]
fn an_action_in_the_draft_is_restored_after_a_reload() {
    on_erpnet(async |site| {
        let browser = Browser::new();
        let page = |name| {
            site.tab(|it| it.recovery = Some(Recovery::new(browser.page(name), "ann".into())))
        };
        let first = page("first").loaded(key(101)).await;
        first.put(first.line(0), "Quantity", 3);
        first.put(first.line(0), "UnitPrice", 1);
        first.invoke(first.top, "Recalculate".into()).await.unwrap();
        first.suspend();
        browser.crash("first");

        let tab = page("second").loaded(key(101)).await;
        tab.settle().await;
        tab.answer_offer(true);
        tab.save().await.unwrap();

        assert_eq!(site.saved().await["TotalAmount"], 94.5);
    });
}

#[test]
fn a_refused_action_leaves_the_journal_and_says_why() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;

        let error = tab.invoke(tab.top, discount(200)).await.unwrap_err();

        assert_eq!(
            (error.kind(), error.prompts()[0].source_name()),
            (ErrorKind::Refused, "Percent")
        );
        tab.save().await.unwrap();
        assert_eq!((tab.net.count(Call::Action), tab.total().as_str()), (1, "82"));
    });
}

#[test]
fn a_wrong_name_or_argument_is_refused_before_any_request() {
    on_sap(async |site| {
        let tab = site.open().await;
        let cases = [
            ("Relaese".into(), "the nearest is `Release`"),
            ("ApplyDiscount".into(), "Percent: a value is required"),
            (discount(5).parameter("Percnt", 5), "Percnt: there is no such parameter"),
            (
                Operation::action("ApplyDiscount").parameter("Percent", "lots"),
                "`lots` does not fit",
            ),
        ];
        for (operation, cause) in cases {
            let error = tab.invoke(tab.top, operation).await.unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        assert_eq!(tab.net.count(Call::Any), 0);
    });
}

#[test]
fn an_action_on_saved_data_waits_for_save_and_its_result_shows() {
    on_both(async |site| {
        let (tab, release) = (site.open().await, release(&site).on_saved_data());
        tab.type_in(tab.top, "Notes", "Half a sent");
        assert!(tab.needs_save(tab.top, &release) && tab.can_invoke(tab.top, &release));
        assert_eq!(
            tab.invoke(tab.top, release.clone()).await.unwrap_err().kind(),
            ErrorKind::InvalidState
        );
        assert_eq!(tab.net.count(Call::Action), 0);

        tab.save().await.unwrap();
        tab.invoke(tab.top, release.clone()).await.unwrap();

        assert!(tab.lock(tab.top).is_some() && !tab.is_writable(tab.line(0), "Quantity"));
        assert_eq!(tab.can_invoke(tab.top, &release), site.service != Service::Sap);
    });
}

#[test]
fn an_action_on_saved_data_does_not_run_on_a_record_that_someone_has_changed() {
    on_both(async |site| {
        let tab = site.open().await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;

        let error = tab.invoke(tab.top, release(&site)).await.unwrap_err();

        assert_eq!((error.kind(), tab.lock(tab.top)), (ErrorKind::Conflict, None));
        assert_eq!(tab.shown(tab.top, "Notes"), "Theirs");
        tab.invoke(tab.top, release(&site)).await.unwrap();
    });
}

#[test]
fn with_no_reply_the_outcome_is_unknown_and_the_action_is_not_sent_again() {
    on_both(async |site| {
        let tab = warm(&site).await;
        tab.net.next(Call::Action, Fault::LoseReply);

        let error = tab.invoke(tab.top, release(&site)).await.unwrap_err();
        wait(60_000).await;

        assert_eq!((error.kind(), tab.net.count(Call::Action)), (ErrorKind::OutcomeUnknown, 1));
        assert!(tab.lock(tab.top).is_some());
    });
}

#[test]
fn on_plain_and_batch_every_action_runs_on_saved_data() {
    on(Service::Sap, Settings::default(), async |site| {
        let protocols: [Protocol; 2] =
            [Plain::new("/sap/odata/").into(), Batch::new("/sap/odata/").into()];
        for (protocol, left) in protocols.into_iter().zip(["6.25", "3.125"]) {
            let active = Key::from_literal(&format!("Id={},IsActiveEntity=true", guid(101)));
            let tab =
                Tab::new(protocol, site.network(), site.order_graph(), |_| {}).loaded(active).await;

            tab.invoke(tab.top, discount(50).in_draft()).await.unwrap();

            assert_eq!((price(&tab).as_str(), tab.is_dirty()), (left, false));
            assert!(
                tab.net.sent(Call::Action)[0]
                    .request
                    .header("If-Match")
                    .is_some_and(|it| it != "*")
            );
        }
    });
}

#[test]
fn a_listed_record_is_acted_on_unless_it_has_a_draft() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        let page = tab.query(Query::new(Graph::new(site.orders())).with_drafts()).await.unwrap();
        let of = |number| page.records().iter().find(|it| *it.key() == key(number)).unwrap();

        let done = tab.invoke_on(of(102), "Release".into()).await.unwrap();
        let error = tab.invoke_on(of(101), "Release".into()).await.unwrap_err();

        assert_eq!((done.prompts().len(), error.kind()), (1, ErrorKind::InvalidState));
        assert_eq!(
            tab.invoke_on(of(102), discount(5)).await.unwrap_err().kind(),
            ErrorKind::Conflict
        );
    });
}

#[test]
fn deleting_a_record_at_once_takes_its_edits_only_if_it_succeeds() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        tab.net.next(Call::Delete, Fault::answer(400, r#"{"error":{"message":"Not now."}}"#));
        assert_eq!(tab.delete_saved(tab.top).await.unwrap_err().kind(), ErrorKind::Refused);
        assert_eq!((tab.shown(tab.top, "Notes").as_str(), tab.is_dirty()), ("Mine", true));

        tab.net.next(Call::Delete, Fault::LoseReply);
        tab.delete_saved(tab.top).await.unwrap();

        assert_eq!((tab.load_state(tab.top), tab.is_dirty()), (LoadState::Empty, false));
        assert_eq!((site.order_count().await, site.tally("open_drafts").await), (11, 0));
    });
}

#[test]
fn a_record_with_edits_is_not_deleted_over_someone_elses_change() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;

        let error = tab.delete_saved(tab.top).await.unwrap_err();
        tab.settle().await;

        assert_eq!((error.kind(), site.order_count().await), (ErrorKind::Conflict, 12));
        assert_eq!(
            (tab.shown(tab.top, "Notes").as_str(), tab.quantities()[0].as_str()),
            ("Theirs", "3")
        );
    });
}

struct Nobody;

impl Watcher for Nobody {
    fn read(&self, _topic: Topic) {}

    fn changed(&self, _topics: &[Topic]) {}
}

#[test]
fn a_sheet_checks_the_arguments_and_sends_nothing() {
    on_sap(async |site| {
        let tab = site.open().await;
        let action = tab.action(tab.top, &"ApplyDiscount".into()).unwrap().unwrap();
        let (sheet, root) = tab.argument_sheet(&action, Some(tab.top), Rc::new(Nobody));
        let (top, filled) = (Handle::Root(root), || sheet.arguments(root, "ApplyDiscount".into()));
        wait(100).await;

        assert!(filled().is_err());
        assert_eq!(sheet.prompts_at(top, "Percent")[0].text(), "A value is required.");
        sheet.type_text(top, "Percent", "50".into(), Ok(50.into()));
        let operation = filled().unwrap();
        wait(1_000).await;

        assert_eq!((sheet.prompts().len(), tab.net.count(Call::Any)), (0, 0));
        tab.invoke(tab.top, operation).await.unwrap();
        assert_eq!(site.saved().await["TotalAmount"], 41.0);
    });
}

#[test]
fn a_workflow_draft_is_built_again_after_a_refused_action_that_may_have_run() {
    on(Service::Workflow, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        let first = tab.workflow_id();
        tab.net.next(Call::Action, Fault::answer(400, r#"{"error":{"message":"Not now."}}"#));

        tab.invoke(tab.top, Operation::action("Recalculate").in_draft()).await.unwrap_err();
        tab.settle().await;

        assert!(tab.workflow_id().is_some() && tab.workflow_id() != first);
        assert_eq!((tab.total().as_str(), tab.net.count(Call::Action)), ("94.5", 1));
    });
}

#[test]
fn someone_elses_like_edit_is_not_taken_for_a_save_that_also_held_an_action() {
    on_sap(async |site| {
        let tab = warm(&site).await;
        tab.edit(tab.top, "Notes", "Alike").await;
        tab.invoke(tab.top, discount(50)).await.unwrap();
        tab.settle().await;
        tab.net.next(Call::Commit, Fault::LoseRequest);
        tab.net.always(Call::Close, Fault::LoseRequest);
        assert!(matches!(tab.commit().await, Err(CommitError::OutcomeUnknown(_))));

        site.expire_drafts().await;
        site.change("Orders", 101, r#"{"Notes":"Alike"}"#).await;
        tab.net.heal();
        wait(60_000).await;

        assert_eq!((tab.status(), tab.is_dirty()), (Status::Unknown, true));
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["TotalAmount"], 41.0);
    });
}
