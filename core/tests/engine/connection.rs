//! The network, the token and the server's limits.

use std::{cell::RefCell, rc::Rc, time::Duration};

use crate::rig::*;

/// Hands out `old` until it is asked to refresh, and `new` from then on. Also returns the refreshes' times.
pub fn tokens(old: &'static str, new: &'static str) -> (TokenProvider, Rc<RefCell<Vec<u64>>>) {
    let refreshes = Rc::new(RefCell::new(Vec::new()));
    let seen = refreshes.clone();
    let provider: TokenProvider = Rc::new(move |request| {
        seen.borrow_mut().extend((request == TokenRequest::Refresh).then(now));
        let token = if seen.borrow().is_empty() { old } else { new };
        Box::pin(async move { Ok(token.into()) })
    });
    (provider, refreshes)
}

#[test]
fn edits_queue_while_offline_and_flow_on_return() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.net.always(Call::Any, Fault::LoseRequest);
        tab.put(tab.line(1), "Quantity", 6);
        tab.add_line(404, 10);
        tab.net.forget();
        wait(300_000).await;
        assert_eq!(
            (tab.status(), tab.error().unwrap().kind()),
            (Status::Offline, ErrorKind::Network)
        );
        assert_eq!(tab.quantities(), ["3", "6", "4", "10"]);
        assert!(tab.net.count(Call::Any) < 50, "{} requests", tab.net.count(Call::Any));

        tab.net.heal();
        tab.retry();
        wait(3_000).await;
        assert_eq!((tab.total().as_str(), tab.error()), ("116", None));
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0, 10.0]);
    });
}

#[test]
fn save_while_offline_fails_and_commits_nothing_later() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.net.always(Call::Any, Fault::LoseRequest);
        tab.put(tab.line(0), "Quantity", 3);
        assert!(matches!(tab.commit().await, Err(CommitError::Failed(_))));
        tab.net.heal();
        wait(60_000).await;
        assert_eq!((tab.total().as_str(), tab.is_dirty()), (site.live_or("94.5", "82"), true));
        assert_eq!(site.tally("commits").await, 0);
    });
}

#[test]
fn an_edit_whose_reply_is_lost_ends_up_saved() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::LoseReply);
        tab.net.next(Call::Delete, Fault::LoseReply);
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.remove(tab.line(1)).await.unwrap();
        tab.settle().await;
        assert_eq!((tab.total().as_str(), tab.prompts().len()), ("54.5", 0));
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0]);
    });
}

#[test]
fn a_request_that_hangs_times_out_and_is_tried_again() {
    on_live(async |site| {
        let tab = site.open_with(|config| config.timeout = Duration::from_secs(5)).await;
        tab.net.next(Call::Update, Fault::SlowRequest(3_600_000));
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert!((5_000..9_000).contains(&now()), "settled at {} ms", now());
        assert_eq!(tab.total(), "94.5");
    });
}

#[test]
fn a_busy_server_is_left_alone_for_as_long_as_it_asks() {
    on_all(async |site| {
        let tab = site.open().await;
        let busy = Response::new(429, "Too many requests").with_header("Retry-After", "7");
        tab.net.next(Call::Update, Fault::Answer(busy));
        tab.put(tab.line(0), "Quantity", 3);
        wait(1_000).await;
        tab.save().await.unwrap();
        let writes = tab.net.sent(site.live_or(Call::Update, Call::Commit));
        assert!((7_000..9_000).contains(&(writes[1].at - writes[0].at)));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn a_date_in_retry_after_counts_from_the_replys_own_date() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        let busy = Response::new(503, "")
            .with_header("Date", "Thu, 31 Dec 2026 23:59:50 GMT")
            .with_header("Retry-After", "Fri, 01 Jan 2027 00:00:10 GMT");
        tab.net.next(Call::Update, Fault::Answer(busy));
        tab.edit(tab.line(0), "Quantity", 3).await;
        let writes = tab.net.sent(Call::Update);
        assert!((20_000..21_000).contains(&(writes[1].at - writes[0].at)));
    });
}

#[test]
fn a_commit_that_is_told_to_wait_goes_again() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.net.next(Call::Commit, Fault::answer(429, ""));
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        assert_eq!(site.tally("commits").await, 1);
    });
}

#[test]
fn edits_get_through_the_limit_of_requests_per_minute() {
    let settings = Settings { requests_per_minute: 20, ..Settings::default() };
    on_variants_of(&[Service::ErpNet], settings, async |site| {
        let tab = site.open().await;
        for quantity in 3..=20 {
            tab.put(tab.line(quantity as usize % 2), "Quantity", quantity);
            wait(200).await;
        }
        wait(200_000).await;
        assert!(tab.net.sent(Call::Any).iter().any(|sent| sent.status == Some(429)));
        assert_eq!(tab.total(), "419");
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [20.0, 19.0, 4.0]);
    });
}

#[test]
fn with_one_draft_per_login_a_second_page_waits_for_the_first() {
    on_transactions_with(Settings { max_transactions: 1, ..Settings::default() }, async |site| {
        let (first, second) = (site.open().await, site.open().await);
        first.edit(first.line(0), "Quantity", 3).await;
        second.put(second.line(1), "Quantity", 6);
        wait(20_000).await;
        assert_eq!(second.error().map(|error| error.kind()), Some(ErrorKind::Busy));
        first.dispose().await.unwrap();
        wait(60_000).await;
        assert_eq!((second.total().as_str(), second.status()), ("90", Status::Dirty));
    });
}

#[test]
fn a_refused_token_is_refreshed_once() {
    let settings = Settings { token: Some("new".into()), ..Settings::default() };
    let services = [Service::ErpNet, Service::Workflow, Service::Plain];
    on_variants_of(&services, settings, async |site| {
        let (provider, refreshes) = tokens("old", "new");
        let tab = site.open_with(|config| config.token = Some(provider)).await;
        assert_eq!(refreshes.borrow().len(), 1);
        tab.net.next(Call::Update, Fault::answer(401, ""));
        tab.put(tab.line(0), "Quantity", 3);
        tab.save().await.unwrap();
        assert_eq!(refreshes.borrow().len(), 2);
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn a_token_that_stays_refused_stops_the_client_and_keeps_the_input() {
    on_live(async |site| {
        let (provider, refreshes) = tokens("old", "new");
        let tab = site.open_with(|config| config.token = Some(provider)).await;
        tab.net.always(Call::Any, Fault::answer(401, ""));
        let error = tab.set(tab.line(0), "Quantity", 3.into()).await.unwrap_err();
        wait(600_000).await;
        assert_eq!((error.kind(), tab.status()), (ErrorKind::Unauthorized, Status::Offline));
        assert_eq!((tab.net.count(Call::Any), refreshes.borrow().len()), (2, 1));
        assert_eq!(tab.quantities()[0], "3");

        tab.net.heal();
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn a_load_that_failed_can_be_tried_again() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        for call in [Call::Schema, Call::Read] {
            tab.net.always(call, Fault::answer(502, "<html>Bad gateway</html>"));
            let error = tab.load(tab.root, key(101)).await.unwrap_err();
            assert!(error.to_string().ends_with("the server answered 502"), "{error}");
            tab.net.heal();
        }
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(tab.total(), "82");
    });
}

#[test]
fn closing_during_a_write_tells_nobody_and_leaves_nothing_pending() {
    on_transactions(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::SlowReply(2_000));
        let (line, edit) = (tab.line(0), tab.set(tab.line(0), "Quantity", 3.into()));
        wait(500).await;
        tab.take_notices();
        tab.close();
        assert_eq!(edit.await.unwrap_err().kind(), ErrorKind::Cancelled);
        wait(100).await;
        assert_eq!((tab.net.under_way(), site.tally("open_drafts").await), (0, 0));
        let late = tab.set(line, "Quantity", 4.into()).await;
        assert_eq!(late.unwrap_err().kind(), ErrorKind::Cancelled);
        wait(5_000).await;
        assert_eq!(tab.take_notices().len(), 0);
    });
}
