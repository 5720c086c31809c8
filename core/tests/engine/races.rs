//! The user is quicker than the server.

use crate::rig::*;

#[test]
fn a_reply_with_an_old_value_never_overwrites_typing_or_a_later_edit() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.net.times(2, Call::Update, Fault::SlowReply(500));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        wait(200).await;
        tab.type_in(tab.top, "Notes", "abc");
        tab.put(tab.top, "DocumentDate", "2026-04-02");
        for _ in 0..100 {
            wait(20).await;
            assert_eq!(tab.typed_text(tab.top, "Notes").as_deref(), Some("abc"));
            assert_eq!(tab.shown(tab.top, "DocumentDate"), "2026-04-02");
        }
        assert_eq!(tab.shown(tab.top, "PaymentDueDate"), "2026-05-02");
    });
}

#[test]
fn nothing_of_one_order_reaches_the_next() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.net.next(Call::Update, Fault::SlowReply(2_000));
        tab.put(tab.top, "Notes", "For the first order");
        wait(100).await;
        tab.load(tab.root, key(102)).await.unwrap();
        wait(5_000).await;

        assert_eq!(tab.shown(tab.top, "Notes"), "Second order.");
        assert_eq!(tab.quantities(), ["3", "10"]);
        assert_eq!((tab.total().as_str(), tab.is_dirty()), ("37.5", false));
        assert_eq!(site.tally("open_drafts").await, u64::from(site.service == Service::Sap));
        assert_eq!(site.saved_order(&key(102)).await["Notes"], "Second order.");
    });
}

#[test]
fn of_two_loads_the_later_one_wins() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Read, Fault::SlowReply(2_000));
        let slow = tab.load(tab.root, key(102));
        wait(100).await;
        tab.load(tab.root, key(103)).await.unwrap();
        assert_eq!(slow.await.unwrap_err().kind(), ErrorKind::Cancelled);
        wait(5_000).await;
        assert_eq!(tab.shown(tab.top, "DocumentNo"), "SO-1003");
    });
}

#[test]
fn a_late_poll_reply_does_not_leave_an_older_total() {
    on_variants_of(&[Service::ErpNet], Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Poll, Fault::SlowReply(600));
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.line(0), "Quantity", 4).await;
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(tab.total(), "107");
        for _ in 0..100 {
            wait(20).await;
            assert_eq!(tab.quantities()[0], "4");
        }
        assert_eq!(tab.total(), "107");
    });
}

#[test]
fn an_edit_to_a_line_that_is_still_being_made_follows_under_its_real_key() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Create, Fault::SlowReply(2_000));
        let line = tab.add_line(404, 1);
        wait(1_500).await;
        tab.put(line, "Quantity", 10);
        tab.type_in(line, "Notes", "half a wo");
        tab.settle().await;

        let (update, key) = (tab.net.sent(Call::Update).remove(0), tab.key(line).unwrap());
        assert!(update.request.url().contains(&key.to_string()), "{:?}", update.request);
        assert!(update.at >= tab.net.sent(Call::Create)[0].at + 2_000);
        assert_eq!(tab.lines()[3..], [line]);
        assert_eq!(tab.typed_text(line, "Notes").as_deref(), Some("half a wo"));
        assert_eq!(tab.shown(line, "LineAmount"), "13.5");
    });
}

#[test]
fn removing_a_line_drops_its_queued_writes() {
    on_live(async |site| {
        let tab = site.open().await;
        for line in [tab.line(0), tab.add_line(404, 10)] {
            tab.put(line, "Quantity", 9);
            tab.type_in(line, "Notes", "typing");
            drop(tab.remove(line));
        }
        tab.save().await.unwrap();
        let counts = [Call::Create, Call::Update, Call::Delete].map(|call| tab.net.count(call));
        assert_eq!(counts, [0, 0, 1]);
        assert_eq!(site.saved_quantities().await, [5.0, 4.0]);
    });
}

#[test]
fn discard_drops_queued_writes_and_opens_no_draft() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 9);
        tab.type_in(tab.line(0), "Notes", "typing");
        tab.dispose().await.unwrap();
        wait(5_000).await;
        assert_eq!((tab.net.count(Call::Update), site.tally("begun").await), (0, 0));
        assert_eq!((tab.typed_text(tab.line(0), "Notes"), tab.status()), (None, Status::Clean));
    });
}

#[test]
fn a_draft_that_was_still_beginning_at_discard_or_close_is_released() {
    on_transactions(async |site| {
        for closes in [false, true] {
            let tab = site.open().await;
            tab.net.next(Call::Begin, Fault::SlowReply(1_000));
            tab.put(tab.line(0), "Quantity", 9);
            wait(100).await;
            if closes {
                tab.close()
            } else {
                drop(tab.dispose())
            }
            wait(5_000).await;
            assert_eq!((tab.net.count(Call::Update), site.tally("open_drafts").await), (0, 0));
        }
        assert_eq!(site.tally("begun").await, 2);
    });
}

#[test]
fn each_edit_takes_one_write_and_an_unchanged_value_none() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", "2.000").await;
        tab.edit(tab.top, "Customer", key(3001)).await;
        tab.type_in(tab.top, "Notes", "Deliver to the rear gate.");
        assert!(!tab.is_dirty() && tab.enter_text(tab.top, "Notes"));
        tab.settle().await;
        assert_eq!(tab.net.count(Call::Any), 0);

        for (writes, quantity) in [(1, 3), (2, 4), (2, 4)] {
            tab.edit(tab.line(0), "Quantity", quantity).await;
            assert_eq!(tab.net.count(Call::Update), writes);
        }
    });
}

#[test]
fn twenty_quick_edits_to_one_row_behind_a_slow_reply_take_two_writes() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::SlowReply(2_000));
        for quantity in 11..=30 {
            tab.put(tab.line(0), "Quantity", quantity);
            wait(80).await;
        }
        tab.save().await.unwrap();
        assert_eq!(tab.net.count(Call::Update), 2);
        assert_eq!(site.saved_quantities().await, [30.0, 5.0, 4.0]);
    });
}

#[test]
fn merged_edits_keep_their_order_because_rules_fire_per_field() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Product", key(404));
        tab.put(tab.line(0), "UnitPrice", 1);
        tab.put(tab.line(1), "UnitPrice", 1);
        tab.put(tab.line(1), "Product", key(404));
        tab.settle().await;
        assert_eq!(tab.net.count(Call::Update), 2);
        assert_eq!([0, 1].map(|at| tab.shown(tab.line(at), "UnitPrice")), ["1", "1.35"]);
    });
}
