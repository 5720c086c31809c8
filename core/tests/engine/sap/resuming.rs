//! Opening a record whose draft an earlier visit left.

use super::*;

async fn left(site: &Site) {
    let first = site.open().await;
    edit_freely(&first).await;
    first.close();
    wait(1_000).await;
}

#[test]
fn another_browser_resumes_the_draft_and_saves_it() {
    on_sap(async |site| {
        left(&site).await;

        let tab = site.open().await;

        assert_eq!(
            (tab.quantities(), tab.total()),
            (vec!["3".into(), "4".into(), "10".into()], "68".into())
        );
        assert_eq!(
            (tab.status(), tab.is_kept(), tab.is_new(tab.line(2))),
            (Status::Dirty, true, true)
        );
        tab.edit(tab.line(2), "Quantity", 20).await;
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 20.0]);
        assert_eq!((site.tally("begun").await, site.tally("open_drafts").await), (1, 0));
    });
}

#[test]
fn discard_drops_the_earlier_visits_changes_too() {
    on_sap(async |site| {
        left(&site).await;
        let tab = site.open().await;

        tab.dispose().await.unwrap();

        assert_eq!(tab.quantities(), ["2", "5", "4"]);
        assert_eq!(
            (tab.total().as_str(), tab.is_dirty(), site.tally("open_drafts").await),
            ("82", false, 0)
        );
    });
}

#[test]
fn undo_stops_at_the_earlier_visit_and_says_why() {
    on_sap(async |site| {
        left(&site).await;
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 9).await;

        for _ in 0..2 {
            tab.undo();
            tab.settle().await;
        }

        assert_eq!((tab.total().as_str(), tab.can_undo()), ("68", false));
        assert!(tab.prompts()[0].text().contains("earlier visit"), "{:?}", tab.prompts());
    });
}

#[test]
fn a_resumed_draft_that_vanishes_is_made_again_with_the_fields_that_the_page_lacks() {
    on_sap(async |site| {
        left(&site).await;
        let graph = Graph::new(site.orders()).property("Notes");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        site.expire_drafts().await;

        tab.edit(tab.top, "Notes", "Later").await;

        assert!(tab.prompts()[0].text().contains("made again"), "{:?}", tab.prompts());
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.saved().await["Notes"], "Later");
    });
}

#[test]
fn a_new_order_is_resumed_by_its_key() {
    on_sap(async |site| {
        let first = site.tab(|_| {});
        first.create(first.root).await.unwrap();
        first.put(first.top, "Customer", key(3003));
        first.put(first.top, "DocumentDate", "2026-04-01");
        first.add_line(402, 3);
        first.settle().await;
        let key = first.key(first.top).unwrap();
        first.close();
        wait(1_000).await;
        assert_eq!(site.order_count().await, 12);

        let tab = site.tab(|_| {}).loaded(key.clone()).await;

        assert_eq!((tab.is_new(tab.top), tab.total().as_str()), (true, "24"));
        tab.save().await.unwrap();
        assert_eq!(site.saved_order(&key).await["TotalAmount"], 24.0);
        assert_eq!((tab.is_new(tab.top), site.order_count().await), (false, 13));
    });
}

#[test]
fn a_page_that_was_open_all_along_joins_the_users_draft_at_its_first_edit() {
    on_sap(async |site| {
        let tab = site.open().await;
        left(&site).await;

        tab.edit(tab.top, "Notes", "From here").await;

        assert_eq!(
            (tab.total().as_str(), tab.shown(tab.top, "Notes").as_str()),
            ("68", "From here")
        );
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.saved().await["Notes"], "From here");
    });
}

#[test]
fn a_draft_that_was_saved_elsewhere_is_not_saved_twice() {
    on_sap(async |site| {
        let tab = site.open().await;
        edit_freely(&tab).await;
        site.open().await.save().await.unwrap();

        tab.put(tab.top, "Notes", "Later");
        tab.save().await.unwrap();

        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.saved().await["Notes"], "Later");
    });
}

#[test]
fn the_browser_offers_only_what_the_draft_has_not_taken() {
    on_sap(async |site| {
        let browser = Browser::new();
        let first = recovering(&site, &browser, "first").loaded(key(101)).await;
        edit_freely(&first).await;
        first.suspend();
        browser.crash("first");
        let second = recovering(&site, &browser, "second").loaded(key(101)).await;
        second.settle().await;
        assert_eq!((second.recovery(), second.total().as_str()), (RecoveryState::Nothing, "68"));

        second.net.always(Call::Any, Fault::LoseRequest);
        second.add_line(402, 1);
        second.type_in(second.top, "Notes", "Half a sent");
        wait(100).await;
        assert!(!second.is_kept());
        second.suspend();
        browser.crash("second");
        let third = recovering(&site, &browser, "third").loaded(key(101)).await;
        third.settle().await;
        assert_eq!(third.recovery(), RecoveryState::Offered);
        third.answer_offer(true);

        third.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0, 1.0]);
        assert_eq!(site.saved().await["Notes"], "Half a sent");
    });
}

#[test]
fn the_browser_restores_a_draft_that_vanished_while_the_page_was_closed() {
    on_sap(async |site| {
        let browser = Browser::new();
        let first = recovering(&site, &browser, "first").loaded(key(101)).await;
        edit_freely(&first).await;
        first.suspend();
        browser.crash("first");
        site.expire_drafts().await;

        let tab = recovering(&site, &browser, "second").loaded(key(101)).await;
        tab.settle().await;

        assert_eq!((tab.recovery(), tab.total().as_str()), (RecoveryState::Offered, "82"));
        tab.answer_offer(true);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
    });
}

#[test]
fn a_single_part_of_the_order_is_resumed_and_made_again_too() {
    on_sap(async |site| {
        let graph = site.order_graph().navigation("Contact", |contact| contact.property("Name"));
        let open = async || {
            Tab::new(site.protocol(), site.network(), graph.clone(), |_| {}).loaded(key(101)).await
        };
        let first = open().await;
        first.edit(first.top, "Contact.Name", "Gate 4").await;
        let tab = open().await;
        site.expire_drafts().await;

        tab.save().await.unwrap();

        assert_eq!(
            site.read(&format!("/odata/OrderContacts({})", guid(101))).await["Name"],
            "Gate 4"
        );
    });
}
