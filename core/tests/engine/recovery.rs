//! The journal in browser storage, and what a later page makes of it.

use leptos_dataset_core::Recovery;
use std::rc::Rc;

use crate::{bad_replies::damage, connection::tokens, rig::*};

const VERSION_1: &str = include_str!("fixtures/journal-v1.json");
const VERSION_1_KEY: &str = r#"leptos-dataset:"https://shop.test/api/","ann","SalesOrder","00000000-0000-4000-8000-000000000101":gone:0"#;

fn page(site: &Site, browser: &Rc<Browser>, name: &str) -> Tab {
    site.tab(|config| config.recovery = Some(Recovery::new(browser.page(name), "ann".into())))
}

async fn open(site: &Site, browser: &Rc<Browser>, name: &str) -> Tab {
    let tab = page(site, browser, name).loaded(key(101)).await;
    tab.settle().await;
    tab
}

/// The browser unloads the page.
async fn leave(tab: Tab, browser: &Browser, name: &str) {
    tab.suspend();
    browser.crash(name);
    wait(100).await;
}

async fn restore(tab: &Tab) {
    assert_eq!(tab.recovery(), RecoveryState::Offered);
    tab.answer_offer(true);
    tab.settle().await;
}

#[test]
fn edits_of_every_kind_are_offered_and_restored_after_a_reload() {
    on_passing_drafts(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        assert_eq!((first.recovery(), browser.len()), (RecoveryState::Nothing, 0));
        first.edit(first.line(0), "Quantity", 3).await;
        first.remove(first.line(1)).await.unwrap();
        first.add_line(404, 10);
        first.type_in(first.top, "Notes", "Half a sent");
        leave(first, &browser, "first").await;

        let second = open(&site, &browser, "second").await;
        assert_eq!((second.total().as_str(), second.is_dirty()), ("82", false));
        restore(&second).await;
        assert_eq!(
            (second.total().as_str(), second.status()),
            (site.live_or("68", "82"), Status::Dirty)
        );
        assert_eq!((second.recovery(), browser.len()), (RecoveryState::Nothing, 1));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);

        second.commit().await.unwrap();
        second.settle().await;
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.saved().await["Notes"], "Half a sent");
        assert_eq!(browser.dump(), "");
    });
}

#[test]
fn an_edit_that_never_reached_the_server_survives_a_crash() {
    on_all(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        first.net.always(Call::Any, Fault::LoseRequest);
        first.put(first.line(0), "Quantity", 3);
        wait(1).await;
        browser.crash("first");

        let second = open(&site, &browser, "second").await;
        restore(&second).await;
        second.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn a_new_order_is_restored_on_the_page_for_new_orders() {
    on_passing_drafts(async |site| {
        let browser = Browser::new();
        let first = page(&site, &browser, "first");
        first.create(first.root).await.unwrap();
        first.settle().await;
        assert_eq!(browser.dump(), "");
        first.put(first.top, "Customer", key(3003));
        first.put(first.top, "DocumentDate", "2026-04-01");
        first.add_line(402, 3);
        first.settle().await;
        leave(first, &browser, "first").await;

        let second = page(&site, &browser, "second");
        second.create(second.root).await.unwrap();
        second.settle().await;
        restore(&second).await;
        second.commit().await.unwrap();
        let saved = site.saved_order(&second.key(second.top).unwrap()).await;
        assert_eq!((&saved["TotalAmount"], site.order_count().await), (&24.0.into(), 13));
    });
}

#[test]
fn a_journal_of_version_1_is_restored() {
    on_variants_of(&[Service::Workflow], Settings::default(), async |site| {
        let browser = Browser::new();
        browser.items.borrow_mut().insert(VERSION_1_KEY.into(), VERSION_1.into());
        let tab = open(&site, &browser, "page").await;
        restore(&tab).await;
        assert_eq!(tab.quantities(), ["3", "4", "10"]);
        assert_eq!(tab.shown(tab.top, "PaymentDueDate"), "2026-05-01");
        assert_eq!(tab.typed_text(tab.line(0), "UnitPrice").as_deref(), Some("5e"));
        assert_eq!(tab.prompt_texts(tab.line(0), "UnitPrice"), ["Enter a number."]);

        tab.drop_text(tab.line(0), "UnitPrice");
        tab.commit().await.unwrap();
        let saved = site.saved().await;
        assert_eq!((&saved["Notes"], &saved["TotalAmount"]), (&"Half a sent".into(), &68.0.into()));
    });
}

#[test]
fn a_journal_that_is_newer_or_damaged_is_left_alone() {
    let newer = VERSION_1.replace(r#""version": 1"#, r#""version": 3"#);
    for text in [&newer, &VERSION_1[..400], "", "[]"] {
        on(Service::Workflow, Settings::default(), async |site| {
            let browser = Browser::new();
            browser.items.borrow_mut().insert(VERSION_1_KEY.into(), text.into());
            let tab = open(&site, &browser, "page").await;
            assert_eq!(tab.recovery(), RecoveryState::Nothing);
            tab.put(tab.line(0), "Quantity", 3);
            tab.commit().await.unwrap();
            tab.settle().await;
            assert_eq!(browser.dump(), format!("{VERSION_1_KEY} {text}\n"));
        });
    }
}

#[test]
fn restoring_a_damaged_journal_neither_panics_nor_saves() {
    on(Service::Workflow, Settings::default(), async |site| {
        let (before, mut random, mut offers) = (site.saved().await, fastrand::Rng::with_seed(1), 0);
        for _ in 0..150 {
            let (browser, text) = (Browser::new(), damage(VERSION_1, &mut random));
            eprintln!("--- {}", text.replace('\n', ""));
            browser.items.borrow_mut().insert(VERSION_1_KEY.into(), text);
            let tab = open(&site, &browser, "page").await;
            offers += u32::from(tab.recovery() == RecoveryState::Offered);
            tab.answer_offer(true);
            tab.settle().await;
            tab.dispose().await.unwrap();
            assert_eq!((tab.total().as_str(), tab.is_dirty()), ("82", false));
            tab.close();
        }
        assert!(offers > 50, "{offers} offers");
        assert_eq!(site.saved().await, before);
    });
}

#[test]
fn an_edit_that_no_longer_fits_the_page_is_named_and_the_others_are_restored() {
    on(Service::Workflow, Settings::default(), async |site| {
        let (browser, text) = (Browser::new(), VERSION_1.replace("DocumentDate", "OldDate"));
        browser.items.borrow_mut().insert(VERSION_1_KEY.into(), text);
        let tab = open(&site, &browser, "page").await;
        restore(&tab).await;
        assert_eq!(tab.total(), "68");
        let names_it = |prompt: &UserPrompt| prompt.text().ends_with(r#"OldDate "2026-04-01""#);
        assert!(tab.prompts().iter().any(names_it), "{:?}", tab.prompts());
    });
}

#[test]
fn a_restored_edit_to_a_field_that_someone_has_changed_since_is_a_conflict() {
    on_passing_drafts(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        first.edit(first.top, "Notes", "Mine").await;
        leave(first, &browser, "first").await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;

        let second = open(&site, &browser, "second").await;
        restore(&second).await;
        assert_eq!(second.conflicts()[0].theirs(), &"Theirs".into());
        assert_eq!(second.commit().await, Err(CommitError::Conflict));
    });
}

/// Where the server makes a batch's keys, a restored row can't be told from a like one of someone else's.
fn is_unknown(outcome: Result<Committed, CommitError>) -> bool {
    match outcome {
        Err(CommitError::OutcomeUnknown(_)) => true,
        outcome => outcome.map(|_| false).unwrap(),
    }
}

#[test]
fn a_line_whose_commit_was_never_confirmed_is_not_saved_twice_by_a_restore() {
    on_drafts(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        first.add_line(404, 10);
        first.net.next(Call::Commit, Fault::SlowReply(3_600_000));
        drop(first.commit());
        wait(5_000).await;
        assert_eq!(site.tally("commits").await, 1);
        leave(first, &browser, "first").await;

        let second = open(&site, &browser, "second").await;
        restore(&second).await;
        assert_eq!(is_unknown(second.save().await), site.settings.server_keys);
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
    });
}

#[test]
fn discarding_and_declining_both_clear_storage() {
    on_passing_drafts(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        first.edit(first.line(0), "Quantity", 3).await;
        assert_eq!(browser.len(), 1);
        first.dispose().await.unwrap();
        assert_eq!(browser.dump(), "");
        first.edit(first.line(0), "Quantity", 4).await;
        leave(first, &browser, "first").await;

        let second = open(&site, &browser, "second").await;
        assert_eq!(second.recovery(), RecoveryState::Offered);
        second.answer_offer(false);
        assert_eq!((second.recovery(), second.is_dirty()), (RecoveryState::Nothing, false));
        assert_eq!(browser.dump(), "");
    });
}

#[test]
fn edits_are_offered_only_for_the_same_service_user_and_record() {
    on(Service::Workflow, Settings::default(), async |site| {
        let browser = Browser::new();
        browser.items.borrow_mut().insert(VERSION_1_KEY.into(), VERSION_1.into());
        for (root, user, order, expected) in [
            ("/api/", "ann", 101, RecoveryState::Offered),
            ("/api/", "an", 101, RecoveryState::Nothing),
            ("/api/", "ann", 102, RecoveryState::Nothing),
            ("/api/?company=2", "ann", 101, RecoveryState::Nothing),
        ] {
            let tab = site.tab(|config| {
                config.protocol = Workflow::new(root).into();
                config.recovery = Some(Recovery::new(browser.page("page"), user.into()));
            });
            let tab = tab.loaded(key(order)).await;
            tab.settle().await;
            assert_eq!(tab.recovery(), expected, "{root} {user} {order}");
        }
    });
}

#[test]
fn two_open_tabs_neither_take_nor_clear_each_others_edits() {
    on_drafts(async |site| {
        let browser = Browser::new();
        let left = open(&site, &browser, "left").await;
        left.edit(left.line(0), "Quantity", 3).await;
        let right = open(&site, &browser, "right").await;
        assert_eq!(right.recovery(), RecoveryState::Nothing);
        right.edit(right.line(1), "Quantity", 6).await;
        assert_eq!(browser.len(), 2);
        right.commit().await.unwrap();
        leave(left, &browser, "left").await;

        let again = open(&site, &browser, "again").await;
        restore(&again).await;
        again.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0]);
    });
}

#[test]
fn of_two_tabs_with_the_same_offer_only_the_first_restores_it() {
    on_drafts(async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        first.add_line(404, 10);
        leave(first, &browser, "first").await;

        let left = open(&site, &browser, "left").await;
        let right = open(&site, &browser, "right").await;
        restore(&left).await;
        restore(&right).await;
        assert_eq!((left.lines().len(), right.lines().len(), browser.len()), (4, 3, 1));
    });
}

#[test]
fn full_storage_turns_recovery_off_until_there_is_room() {
    on_drafts(async |site| {
        let browser = Browser::new();
        let tab = open(&site, &browser, "page").await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        browser.is_full.set(true);
        tab.edit(tab.line(0), "Quantity", 4).await;
        assert_eq!(
            (tab.recovery(), tab.total().as_str()),
            (RecoveryState::Unavailable, site.live_or("107", "82"))
        );
        assert_eq!(browser.dump(), "", "an outdated journal is still stored");

        browser.is_full.set(false);
        tab.edit(tab.line(0), "Quantity", 5).await;
        assert_eq!((tab.recovery(), browser.len()), (RecoveryState::Nothing, 1));
    });
}

#[test]
fn blocked_storage_turns_off_nothing_but_recovery() {
    on_all(async |site| {
        let browser = Browser::new();
        browser.is_blocked.set(true);
        let tab = open(&site, &browser, "page").await;
        assert_eq!(tab.recovery(), RecoveryState::Unavailable);
        tab.put(tab.line(0), "Quantity", 3);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn passwords_and_tokens_are_never_stored() {
    run(async {
        let (browser, graph) = (Browser::new(), Graph::new("Books").properties(["Heading", "Pin"]));
        let configure = |config: &mut Config| {
            config.recovery = Some(Recovery::new(browser.page("page"), "ann".into()));
            config.token = Some(tokens("secret-token", "secret-token").0);
        };
        let book = r#"{"Id":1,"Heading":"Emma","Pin":"secret-old"}"#;
        let tab = library(graph, configure, |_| ok(book)).loaded(1).await;
        tab.net.always(Call::Any, Fault::LoseRequest);
        tab.put(tab.top, "Pin", "secret-set");
        tab.put(tab.top, "Heading", "Persuasion");
        tab.type_in(tab.top, "Pin", "secret-typed");
        wait(100).await;
        let stored = browser.dump();
        assert!(stored.contains("Persuasion") && !stored.contains("secret"), "{stored}");
    });
}

#[test]
fn a_line_that_was_removed_while_its_new_order_was_being_saved_stays_removed() {
    on_passing_drafts(async |site| {
        let browser = Browser::new();
        let first = page(&site, &browser, "first");
        first.create(first.root).await.unwrap();
        first.put(first.top, "Customer", key(3003));
        first.put(first.top, "DocumentDate", "2026-04-01");
        first.add_line(402, 3);
        let line = first.add_line(404, 1);
        first.settle().await;
        first.net.next(Call::Commit, Fault::SlowReply(600_000));
        drop(first.save());
        wait(500).await;
        drop(first.remove(line));
        leave(first, &browser, "first").await;

        let second = page(&site, &browser, "second");
        second.create(second.root).await.unwrap();
        second.settle().await;
        restore(&second).await;
        assert_eq!(is_unknown(second.save().await), site.settings.server_keys);
        assert_eq!(site.order_count().await, 13);
        if !site.settings.server_keys {
            let saved = site.saved_order(&second.key(second.top).unwrap()).await;
            assert_eq!(saved["TotalAmount"], 24.0);
        }
    });
}

#[test]
fn a_long_journal_is_restored_whole_and_a_keystroke_rewrites_only_its_head() {
    on(Service::Workflow, Settings::default(), async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        (1..=40).for_each(|quantity| _ = first.add_line(402, quantity));
        first.settle().await;
        let (before, quantities) = (browser.items.borrow().clone(), first.quantities());
        first.type_in(first.top, "Notes", "R");
        wait(1).await;
        let differs = |(key, text): &(&String, &String)| before.get(*key) != Some(text);
        assert_eq!((before.len(), browser.items.borrow().iter().filter(differs).count()), (4, 1));
        leave(first, &browser, "first").await;

        let second = open(&site, &browser, "second").await;
        restore(&second).await;
        assert_eq!(
            (second.quantities(), second.shown(second.top, "Notes")),
            (quantities, "R".into())
        );
        second.save().await.unwrap();
        second.settle().await;
        assert_eq!(browser.dump(), "");
    });
}

#[test]
fn a_journal_that_lacks_a_part_is_restored_with_a_warning() {
    on(Service::Workflow, Settings::default(), async |site| {
        let browser = Browser::new();
        let first = open(&site, &browser, "first").await;
        (1..=40).for_each(|number| first.put(first.top, "Notes", number.to_string()));
        leave(first, &browser, "first").await;
        browser.items.borrow_mut().retain(|key, _| !key.ends_with("/0"));

        let second = open(&site, &browser, "second").await;
        restore(&second).await;
        assert_eq!(second.shown(second.top, "Notes"), "40");
        assert!(second.prompts().iter().any(|prompt| prompt.text().contains("missing or damaged")));
    });
}
