//! What a page leaves on the server.

use super::*;

#[test]
fn a_closing_page_sends_its_last_edits_and_leaves_the_draft() {
    on_sap(async |site| {
        let first = site.open().await;
        first.net.next(Call::Begin, Fault::SlowReply(1_000));
        first.put(first.line(0), "Quantity", 3);
        first.type_in(first.top, "Notes", "Half a sent");

        first.close();
        wait(5_000).await;

        assert_eq!((first.net.under_way(), first.net.count(Call::Close)), (0, 0));
        let tab = site.open().await;
        assert_eq!(
            (tab.total().as_str(), tab.shown(tab.top, "Notes").as_str()),
            ("94.5", "Half a sent")
        );
    });
}

#[test]
fn moving_to_another_order_and_back_keeps_the_first_ones_draft() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.load(tab.root, key(102)).await.unwrap();
        tab.edit(tab.top, "Notes", "Second").await;
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);

        tab.load(tab.root, key(101)).await.unwrap();

        assert_eq!((tab.total().as_str(), tab.status()), ("94.5", Status::Dirty));
    });
}

#[test]
fn a_draft_with_no_change_in_it_does_not_stay() {
    on_sap(async |site| {
        let blank = site.tab(|_| {});
        blank.create(blank.root).await.unwrap();
        blank.settle().await;
        assert_eq!(site.tally("open_drafts").await, 1);
        blank.close();
        wait(1_000).await;
        assert_eq!(site.tally("open_drafts").await, 0);

        let undone = site.open().await;
        undone.edit(undone.top, "Notes", "Mine").await;
        undone.undo();
        undone.close();
        wait(1_000).await;
        assert_eq!(site.tally("open_drafts").await, 0);
    });
}

#[test]
fn discard_removes_a_draft_whose_making_got_no_answer() {
    on_sap(async |site| {
        for fault in [Fault::SlowReply(1_000), Fault::LoseReply] {
            let tab = site.open().await;
            // The first write is the one that is asked for a CSRF token.
            tab.net.next(Call::Begin, Fault::SlowReply(0));
            tab.net.next(Call::Begin, fault);
            tab.put(tab.line(0), "Quantity", 9);
            wait(40).await;

            tab.dispose().await.unwrap();

            assert_eq!((tab.net.count(Call::Update), site.tally("open_drafts").await), (0, 0));
        }
        assert_eq!(site.tally("begun").await, 2);
    });
}

#[test]
fn a_page_in_the_browsers_cache_keeps_its_draft() {
    on_sap(async |site| {
        let tab = site.open().await;
        edit_freely(&tab).await;
        tab.suspend();
        wait(60_000).await;

        tab.resume();
        tab.save().await.unwrap();

        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.tally("begun").await, 1);
    });
}
