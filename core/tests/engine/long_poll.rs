//! ErpNet's change feed: one reader, made good when it fails, and never in a write's way.

use crate::{connection::tokens, rig::*};

fn on_erpnet(test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::ErpNet], Settings::default(), test);
}

fn on_free_poll(test: impl AsyncFn(Site)) {
    on(Service::ErpNet, Settings::default(), test);
}

#[test]
fn a_lost_poll_reply_is_made_good_by_a_reload_in_the_transaction() {
    on_erpnet(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Poll, Fault::LoseReply);
        tab.net.next(Call::Changes, Fault::LoseReply);
        for (quantity, total) in [(3, "94.5"), (4, "107")] {
            tab.edit(tab.line(0), "Quantity", quantity).await;
            assert_eq!((tab.total().as_str(), tab.status()), (total, Status::Dirty));
        }
        let reload = tab.net.sent(Call::Read).remove(0).request;
        assert_eq!(reload.header("TransactionId"), tab.workflow_id().as_deref());
    });
}

#[test]
fn a_failing_poll_retries_quietly_backs_off_and_stops_at_a_refused_token() {
    on_free_poll(async |site| {
        let (provider, refreshes) = tokens("old", "new");
        let tab = site.open_with(|config| config.token = Some(provider)).await;
        tab.net.next(Call::Poll, Fault::answer(504, "<html>Gateway timeout</html>"));
        tab.net.times(6, Call::Poll, Fault::answer(500, ""));
        tab.net.always(Call::Poll, Fault::answer(401, ""));
        tab.edit(tab.line(0), "Quantity", 3).await;
        wait(5_000).await;
        assert_eq!((tab.total().as_str(), tab.status()), ("94.5", Status::Dirty));
        assert_eq!((tab.prompts().len(), tab.error()), (0, None));

        wait(600_000).await;
        let polls = tab.net.sent(Call::Poll);
        let pauses: Vec<_> = polls[..8].windows(2).map(|two| two[1].at - two[0].at).collect();
        assert!(pauses.is_sorted() && pauses[6] > 8_000, "{pauses:?}");
        assert!(pauses.windows(2).any(|two| two[1].abs_diff(2 * two[0]) > 50), "{pauses:?}");
        assert_eq!((polls.len(), refreshes.borrow().len()), (9, 1));
        assert_eq!((tab.status(), tab.quantities()[0].as_str()), (Status::Offline, "3"));
    });
}

#[test]
fn a_save_hears_that_the_poll_found_the_session_ended() {
    on_free_poll(async |site| {
        let tab = site.open().await;
        tab.net.always(Call::Poll, Fault::answer(401, ""));
        tab.net.next(Call::Update, Fault::SlowReply(2_000));
        tab.put(tab.line(0), "Quantity", 3);

        let outcome = tab.commit().await;

        assert!(
            matches!(outcome, Err(CommitError::Failed(it)) if it.kind() == ErrorKind::Unauthorized)
        );
        tab.net.heal();
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn seven_datasets_share_one_poll_and_a_hidden_page_has_none() {
    on_free_poll(async |site| {
        let tab = site.open().await;
        for order in 102..=107 {
            let order = tab.also(site.order_graph(), key(order)).await;
            assert_eq!(tab.load_state(order), LoadState::Ready);
        }
        assert_eq!(tab.net.count(Call::Poll), 0);
        tab.edit(tab.line(0), "Quantity", 3).await;
        wait(300_000).await;
        assert_eq!((site.tally("parked_polls").await, tab.net.under_way()), (1, 1));

        tab.set_hidden(true);
        tab.net.forget();
        tab.edit(tab.line(0), "Quantity", 4).await;
        wait(300_000).await;
        assert_eq!((site.tally("parked_polls").await, tab.net.count(Call::Poll)), (0, 0));
        assert_eq!(tab.total(), "107");

        tab.set_hidden(false);
        wait(100).await;
        assert_eq!(site.tally("parked_polls").await, 1);
    });
}

#[test]
fn with_a_working_poll_only_a_drafts_first_edit_costs_a_read() {
    on_free_poll(async |site| {
        // A calculated attribute would be read after each edit.
        let graph = Graph::new(site.orders())
            .properties(["TotalAmount"])
            .collection("Lines", |line| line.property("Quantity"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        for quantity in 3..=6 {
            tab.edit(tab.line(0), "Quantity", quantity).await;
        }
        assert_eq!(tab.total(), "132");
        assert_eq!((tab.net.count(Call::Read), tab.net.count(Call::Changes)), (1, 0));
    });
}

/// Makes an edit, and returns how many milliseconds pass until the total shows it.
async fn time_to_total(tab: &Tab, quantity: i32, total: &str) -> u64 {
    let start = now();
    tab.put(tab.line(0), "Quantity", quantity);
    while tab.total() != total {
        wait(5).await;
    }
    now() - start
}

#[test]
fn on_a_server_with_one_request_at_a_time_only_the_first_edit_waits() {
    let settings = Settings { poll_takes_slot: true, ..Settings::default() };
    on_variants_of(&[Service::ErpNet], settings, async |site| {
        let tab = site.open().await;
        assert!(time_to_total(&tab, 3, "94.5").await < 3_000);
        for (quantity, total) in [(4, "107"), (12, "207")] {
            wait(3_000).await;
            assert!(time_to_total(&tab, quantity, total).await < 100);
        }
        wait(3_000).await;
        assert_eq!(tab.shown(tab.top, "ShippingCost"), "86.7");

        tab.commit().await.unwrap();
        assert!(time_to_total(&tab, 2, "82").await < 100);
    });
}

#[test]
fn with_the_long_poll_turned_off_no_edit_waits() {
    on_erpnet(async |site| {
        let protocol = ErpNet::new("/api/domain/odata").long_poll(false);
        let tab = site.open_with(|config| config.protocol = protocol.into()).await;
        assert!(time_to_total(&tab, 12, "207").await < 100);
        wait(3_000).await;
        assert_eq!(tab.shown(tab.top, "ShippingCost"), "86.7");
        assert_eq!(tab.net.count(Call::Poll), 0);
    });
}

#[test]
fn a_server_that_never_parks_the_poll_is_not_asked_in_a_tight_loop() {
    on(Service::ErpNet, Settings { poll_ms: 0, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        wait(60_000).await;
        assert!(tab.net.count(Call::Poll) < 70, "{} polls", tab.net.count(Call::Poll));
        assert_eq!(tab.total(), "94.5");
    });
}

#[test]
fn lines_that_the_draft_gains_and_loses_behind_the_pages_back_show() {
    on_erpnet(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Begun").await;
        let (lines, gone) = ("/api/domain/odata/Crm_Sales_SalesOrderLines", tab.line(1));
        let line = format!(
            r#"{{"SalesOrder@odata.bind":"{}({})","Product@odata.bind":"{}({})"}}"#,
            site.orders(),
            guid(101),
            site.products(),
            guid(404),
        );
        let draft = tab.workflow_id().unwrap();
        site.in_transaction(&draft, "POST", lines, &line).await;
        site.in_transaction(&draft, "DELETE", &format!("{lines}({})", guid(202)), "").await;
        wait(3_000).await;

        assert_eq!(tab.quantities(), ["2", "4", "1"]);
        assert!(tab.shown(tab.line(2), "Product").contains("Elbow fitting"));
        assert_eq!(tab.load_state(gone), LoadState::Empty);
        let late = tab.set(gone, "Quantity", 1.into()).await;
        assert_eq!(late.unwrap_err().kind(), ErrorKind::InvalidState);
    });
}
