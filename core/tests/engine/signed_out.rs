//! A session that ends while the user is editing.

use std::{cell::Cell, rc::Rc};

use crate::rig::*;

const ENDINGS: [&str; 2] = ["/test/sign-out", "/test/sign-out?redirect"];

/// A hook that takes a minute, signs in if it `works`, and counts its calls.
fn hook(site: &Site, works: bool) -> (SignIn, Rc<Cell<u32>>) {
    let (site, calls) = (site.clone(), Rc::new(Cell::new(0)));
    let counter = calls.clone();
    let hook = SignIn::new(move || {
        counter.set(counter.get() + 1);
        let site = site.clone();
        Box::pin(async move {
            if works {
                wait(60_000).await;
                site.other_user("POST", "/test/sign-in", "").await;
            }
        })
    });
    (hook, calls)
}

async fn save(site: &Site, tab: &Tab) {
    tab.settle().await;
    if site.service != Service::Plain {
        tab.commit().await.unwrap();
    }
}

/// A browser, where `is_moved` picks the requests that get a redirect to the service itself.
fn redirecting(site: &Site, is_moved: fn(&Request) -> bool) -> Network {
    let service = site.network();
    Network::to(move |request| {
        let is_hidden = is_moved(&request) && !request.follows_redirects();
        let service = service.clone();
        Box::pin(async move {
            if is_hidden { Response::new(0, "") } else { service.send(request).await.unwrap() }
        })
    })
}

#[test]
fn the_user_is_told_to_sign_in_and_the_edits_go_on_after_a_retry() {
    for ending in ENDINGS {
        on_live(async |site| {
            let tab = site.open().await;
            tab.edit(tab.line(0), "Quantity", 3).await;
            site.other_user("POST", ending, "").await;
            tab.add_line(401, 7);
            let error = tab.set(tab.top, "Notes", "Mine".into()).await.unwrap_err();
            assert!(
                error.kind() == ErrorKind::Unauthorized && error.to_string().contains("Sign in")
            );
            assert_eq!(tab.status(), Status::Offline);
            site.other_user("POST", "/test/sign-in", "").await;
            tab.retry();
            save(&site, &tab).await;
            assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0, 7.0]);
            assert_eq!(site.saved().await["Notes"], "Mine");
        });
    }
}

#[test]
fn a_batch_tells_the_user_to_sign_in_at_save_and_keeps_the_edits() {
    for ending in ENDINGS {
        on_batch(async |site| {
            let tab = site.open().await;
            site.other_user("POST", ending, "").await;
            tab.edit(tab.top, "Notes", "Mine").await;
            let error = tab.save().await.unwrap_err().to_string();
            assert!(error.contains("Sign in") && tab.is_dirty(), "{error}");

            site.other_user("POST", "/test/sign-in", "").await;
            tab.save().await.unwrap();
            assert_eq!(site.saved().await["Notes"], "Mine");
        });
    }
}

#[test]
fn a_save_that_met_the_sign_in_page_is_not_in_doubt() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        tab.net.next(Call::Commit, Fault::answer(200, "\u{feff}\n<!DOCTYPE html><title>Log on"));
        let Err(CommitError::Failed(error)) = tab.commit().await else { panic!("not a failure") };
        assert_eq!(error.kind(), ErrorKind::Unauthorized);
        tab.commit().await.unwrap();
        assert_eq!(site.tally("commits").await, 1);
    });
}

#[test]
fn the_hook_runs_once_and_the_edits_go_on_when_it_ends() {
    on_all(async |site| {
        let (hook, calls) = hook(&site, true);
        let tab = site.open_with(|config| config.sign_in = Some(hook)).await;
        for (round, ending) in (1..).zip(ENDINGS) {
            site.other_user("POST", ending, "").await;
            tab.put(tab.top, "Notes", ending);
            tab.query(Query::new(Graph::new(site.orders()))).await.unwrap_err();
            wait(62_000).await;
            assert_eq!((calls.get(), tab.error()), (round, None));
            save(&site, &tab).await;
            assert_eq!(site.saved().await["Notes"], ending);
        }
    });
}

#[test]
fn a_hook_that_does_not_sign_in_waits_for_the_users_next_try() {
    on_live(async |site| {
        let (hook, calls) = hook(&site, false);
        let tab = site.open_with(|config| config.sign_in = Some(hook)).await;
        site.other_user("POST", "/test/sign-out", "").await;
        tab.put(tab.top, "Notes", "Mine");
        wait(1_000).await;
        assert_eq!((calls.get(), tab.net.count(Call::Any) <= 2), (1, true));
        tab.retry();
        wait(60_000).await;
        assert_eq!((calls.get(), tab.status()), (2, Status::Offline));
    });
}

#[test]
fn a_poll_that_meets_the_sign_in_page_calls_the_hook() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let (hook, calls) = hook(&site, true);
        let tab = site.open_with(|config| config.sign_in = Some(hook)).await;
        tab.edit(tab.top, "Notes", "Mine").await;
        site.other_user("POST", "/test/sign-out", "").await;
        wait(300_000).await;
        assert_eq!((calls.get(), tab.error()), (1, None));
    });
}

#[test]
fn a_service_that_has_moved_is_followed() {
    on_all(async |site| {
        let tab =
            Tab::new(site.protocol(), redirecting(&site, |_| true), site.order_graph(), |_| {});
        let tab = tab.loaded(key(101)).await;
        tab.add_line(401, 7);
        save(&site, &tab).await;
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 7.0]);
    });
}

#[test]
fn a_post_that_alone_is_redirected_may_have_run_and_is_not_sent_again() {
    on(Service::Plain, Settings { server_keys: true, ..Settings::default() }, async |site| {
        let net = redirecting(&site, |request| request.method() == "POST");
        let tab = Tab::new(site.protocol(), net, site.order_graph(), |_| {});
        let made = tab.create_record("Customers", &[("Name".into(), "A".into())]).await;
        assert_eq!(made.unwrap_err().kind(), ErrorKind::OutcomeUnknown);
        assert_eq!(tab.net.count(Call::Create), 1);
    });
}

#[test]
fn a_warning_before_the_json_is_no_sign_in_page() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::rewrite(|json| format!("<br><b>Notice</b>{json}")));
        tab.edit(tab.top, "Notes", "Mine").await;
        assert_eq!(site.saved().await["Notes"], "Mine");
    });
}
