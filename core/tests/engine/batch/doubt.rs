//! A batch whose reply does not come.

use std::time::Duration;

use leptos_dataset_core::Recovery;

use super::*;

fn server_keys() -> Settings {
    Settings { server_keys: true, ..Settings::default() }
}

fn impatient(config: &mut Config) {
    config.timeout = Duration::from_secs(5);
}

#[test]
fn a_new_order_and_its_lines_are_made_once_whatever_is_lost() {
    on_batch(async |site| {
        for (orders, fault) in [(13, Fault::LoseReply), (14, Fault::LoseRequest)] {
            let tab = new_order(&site, &[3, 3, 1], |_| {}).await;
            let (lines, was_made) = (tab.lines(), orders == 13 || site.settings.repeatable);
            tab.net.next(Call::Commit, fault);
            assert_eq!(tab.save().await.is_ok(), was_made);
            tab.save().await.unwrap();
            assert_eq!((site.order_count().await, tab.total().as_str()), (orders, "56"));
            assert_eq!(tab.lines(), lines);
        }
    });
}

#[test]
fn a_batch_that_lands_after_its_timeout_is_unknown_and_then_not_sent_again() {
    for settings in [Settings::default(), server_keys()] {
        on(Service::Batch, settings, async |site| {
            let tab = site.open_with(impatient).await;
            tab.add_line(404, 10);
            tab.net.next(Call::Commit, Fault::SlowRequest(3_600_000));
            assert!(matches!(tab.save().await, Err(CommitError::OutcomeUnknown(_))));
            assert_eq!(tab.status(), Status::Unknown);

            let late = tab.net.sent(Call::Commit).remove(0).request;
            site.network().send(late).await.unwrap();
            tab.refresh(tab.root).await.unwrap();
            tab.save().await.unwrap();
            assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
            assert_eq!((tab.quantities().len(), tab.net.count(Call::Commit)), (4, 1));
        });
    }
}

#[test]
fn a_service_with_repeatable_requests_is_sent_the_very_same_batch_again() {
    on(Service::Batch, Settings { repeatable: true, ..server_keys() }, async |site| {
        let tab = site.open_with(impatient).await;
        tab.add_line(404, 10);
        tab.net.next(Call::Commit, Fault::SlowRequest(3_600_000));
        tab.save().await.unwrap();
        let [first, second] = &tab.net.sent(Call::Commit)[..] else { panic!("not two batches") };
        assert_eq!(first.request, second.request);
        site.network().send(first.request.clone()).await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
        assert_eq!(tab.quantities().len(), 4);
    });
}

#[test]
fn an_edit_to_a_saved_line_that_shows_during_a_repeat_is_kept() {
    on(Service::Batch, Settings { repeatable: true, ..server_keys() }, async |site| {
        let tab = site.open().await;
        let line = tab.add_line(404, 10);
        tab.net.next(Call::Commit, Fault::SlowReply(31_000));
        tab.net.next(Call::Commit, Fault::SlowReply(10_000));
        let save = tab.save();
        wait(500).await;
        let id = site.saved().await["Lines"][3]["Id"].as_str().unwrap().to_owned();
        site.other_user("PATCH", &format!("/odata/OrderLines({id})"), r#"{"Quantity":9}"#).await;
        wait(35_000).await;
        let copy = tab.lines().into_iter().find(|it| tab.shown(*it, "Quantity") == "9").unwrap();

        tab.put(copy, "Quantity", 8);

        assert!(matches!(save.await, Err(CommitError::OutcomeUnknown(_))));
        assert!(tab.lines().contains(&copy) && tab.shown(copy, "Quantity") == "8");
        assert_eq!(tab.prompts_of(line)[0].kind(), "MaybeSaved");
    });
}

#[test]
fn a_line_with_no_key_that_someone_has_changed_since_is_asked_about() {
    on(Service::Batch, server_keys(), async |site| {
        let tab = site.open().await;
        let line = tab.add_line(404, 10);
        tab.net.next(Call::Commit, Fault::SlowReply(31_000));
        let save = tab.save();
        wait(500).await;
        let id = site.saved().await["Lines"][3]["Id"].as_str().unwrap().to_owned();
        site.other_user("PATCH", &format!("/odata/OrderLines({id})"), r#"{"Quantity":9}"#).await;
        for outcome in [save.await, tab.save().await] {
            assert!(matches!(outcome, Err(CommitError::OutcomeUnknown(_))), "{outcome:?}");
            assert_eq!(tab.prompts_of(line)[0].kind(), "MaybeSaved");
        }
        assert_eq!(tab.net.count(Call::Commit), 1);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 9.0, 10.0]);
    });
}

#[test]
fn a_lost_reply_from_a_server_that_stored_only_a_part_keeps_the_rest() {
    on_batch_with(Settings { no_rollback: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        let (_, bad) = (tab.add_line(404, 10), tab.add_line(405, -1));
        tab.net.next(Call::Commit, Fault::LoseReply);
        assert!(tab.save().await.is_err());
        tab.put(bad, "Quantity", 1);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0, 1.0]);
    });
}

#[test]
fn after_a_crash_a_line_with_no_key_is_asked_about_only_if_one_like_it_is_saved() {
    for (fault, has_landed) in
        [(Fault::SlowReply(3_600_000), true), (Fault::SlowRequest(3_600_000), false)]
    {
        on(Service::Batch, server_keys(), async |site| {
            let browser = Browser::new();
            let recovery = |name| Some(Recovery::new(browser.page(name), "clerk".into()));
            let first = site.open_with(|config| config.recovery = recovery("first")).await;
            first.add_line(404, 10);
            first.net.next(Call::Commit, fault.clone());
            drop(first.save());
            wait(500).await;
            browser.crash("first");

            let second = site.open_with(|config| config.recovery = recovery("second")).await;
            second.settle().await;
            second.answer_offer(true);
            second.settle().await;
            assert_eq!(second.status(), if has_landed { Status::Unknown } else { Status::Dirty });
            assert_eq!(second.save().await.is_err(), has_landed);
            assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
        });
    }
}

#[test]
fn a_colleagues_line_or_order_that_is_partly_alike_is_not_taken_for_the_users() {
    on(Service::Batch, server_keys(), async |site| {
        let (old, other) = (site.open().await, site.open().await);
        let (new, theirs) =
            (new_order(&site, &[3], |_| {}).await, new_order(&site, &[7], |_| {}).await);
        old.add_line(404, 1);
        other.add_line(405, 1);
        for (tab, colleague) in [(&old, &other), (&new, &theirs)] {
            tab.net.next(Call::Commit, Fault::SlowRequest(3_600_000));
            let save = tab.save();
            wait(500).await;
            colleague.save().await.unwrap();
            assert!(matches!(save.await, Err(CommitError::OutcomeUnknown(_))));
            assert!(tab.is_new(*tab.lines().iter().rfind(|it| tab.key(**it).is_none()).unwrap()));
        }
        assert_eq!(new.key(new.top), None);
    });
}

#[test]
fn a_batch_that_outlives_its_connection_is_repeated_where_that_is_safe() {
    on(Service::Batch, Settings { repeatable: true, ..server_keys() }, async |site| {
        let tab = site.open().await;
        tab.add_line(404, 10);
        tab.net.next(Call::Commit, Fault::LoseRequest);
        tab.save().await.unwrap();
        site.network().send(tab.net.sent(Call::Commit).remove(0).request).await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
    });
}

#[test]
fn a_repeat_spares_someones_change_to_a_line_that_the_user_has_removed_since() {
    let settings = Settings { repeatable: true, no_etags: true, ..Settings::default() };
    on(Service::Batch, settings, async |site| {
        let tab = site.open_with(impatient).await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.net.next(Call::Commit, Fault::SlowRequest(3_600_000));
        let save = tab.save();
        wait(500).await;
        let id = site.saved().await["Lines"][0]["Id"].as_str().unwrap().to_owned();
        site.other_user("PATCH", &format!("/odata/OrderLines({id})"), r#"{"Quantity":9}"#).await;
        drop(tab.remove(tab.line(0)));

        assert!(matches!(save.await, Err(CommitError::OutcomeUnknown(_))));
        assert_eq!(site.saved_quantities().await, [9.0, 5.0, 4.0]);
    });
}

#[test]
fn a_server_that_refuses_the_star_gets_the_batch_without() {
    on(Service::Batch, Settings { no_etags: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.net.next(Call::Commit, Fault::answer(412, "ETag condition not met"));
        tab.save().await.unwrap();
        let stars: Vec<_> =
            tab.net.bodies(Call::Commit).iter().map(|it| it.contains("If-Match")).collect();
        assert_eq!(
            (stars, site.saved_quantities().await),
            (vec![true, false], vec![3.0, 5.0, 4.0])
        );
    });
}
