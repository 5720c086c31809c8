//! Rare orders of events that the simulation can reach, each cut down to its cause.

use crate::rig::*;

#[test]
fn a_line_that_was_added_and_undone_stays_away_after_discard() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        let line = tab.add(tab.top, "Lines").unwrap();
        tab.settle().await;
        tab.edit(line, "Notes", "Undone").await;
        tab.undo();
        tab.undo();
        tab.settle().await;
        tab.dispose().await.unwrap();
        tab.settle().await;
        assert_eq!(tab.quantities(), ["2", "5", "4"]);
    });
}

#[test]
fn a_value_that_was_read_behind_the_users_input_does_not_count_as_seen() {
    on_drafts(async |site| {
        let tab = site.open().await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;
        tab.net.next(Call::Read, Fault::SlowReply(100));
        drop(tab.refresh(tab.root));
        wait(50).await;
        tab.edit(tab.top, "Notes", "First").await;
        tab.undo();
        let was_shown = tab.shown(tab.top, "Notes") == "Theirs";
        tab.put(tab.top, "Notes", "Second");
        let outcome = tab.save().await;
        assert!(was_shown || outcome == Err(CommitError::Conflict), "{outcome:?}");
    });
}

#[test]
fn a_value_that_the_server_dropped_from_a_create_with_no_reply_stays_beside_a_prompt() {
    let settings = Settings { keep_last_valid: true, ..Settings::default() };
    on(Service::Workflow, settings, async |site| {
        let keyed = site.workflow().client_keys(true);
        let tab = site.open_with(|config| config.protocol = keyed.into()).await;
        tab.net.next(Call::Create, Fault::LoseReply);
        let line = tab.add_line(404, -1);
        wait(5_000).await;
        assert_eq!(tab.shown(line, "Quantity"), "-1");
        assert!(!tab.prompts_at(line, "Quantity").is_empty());
    });
}

#[test]
fn the_screen_follows_a_draft_whose_first_write_removed_a_line_that_was_gone() {
    on_transactions(async |site| {
        // With no calculated field, nothing else makes the page read the draft.
        let graph = Graph::new(site.orders())
            .property("Notes")
            .collection("Lines", |line| line.property("Notes").order_by("LineNo"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;
        tab.remove(tab.line(0)).await.unwrap();
        wait(5_000).await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;
        tab.put(tab.line(0), "Notes", "Mine");
        wait(5_000).await;
        assert_eq!(tab.shown(tab.top, "Notes"), "Theirs");
    });
}

#[test]
fn an_edit_that_is_undone_while_its_write_waits_for_a_check_is_not_saved() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::LoseReply);
        tab.put(tab.line(0), "Quantity", 3);
        tab.put(tab.line(0), "Notes", "Mine");
        while tab.net.count(Call::Update) == 0 {
            wait(1).await;
        }
        tab.net.next(Call::Read, Fault::SlowReply(5_000));
        tab.put(tab.line(0), "UnitPrice", 11);
        wait(2_000).await;
        tab.undo();
        wait(10_000).await;
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Lines"][0]["UnitPrice"], 12.5);
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn two_edits_of_a_cell_set_off_its_rule_in_a_replay_over_the_later_value() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Product", key(402)).await;
        tab.edit(tab.line(0), "Product", key(404)).await;
        site.expire_drafts().await;
        site.change("OrderLines", 201, &format!(r#"{{"ProductId":"{}"}}"#, guid(404))).await;
        site.change("OrderLines", 201, r#"{"UnitPrice":99}"#).await;
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Lines"][0]["UnitPrice"], 1.35);
    });
}

#[test]
fn a_value_that_a_later_fields_rule_changed_is_not_taken_for_refused() {
    let settings = Settings { silent_400: true, ..Settings::default() };
    on(Service::Workflow, settings, async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(1), "Quantity", 0).await;
        tab.put(tab.line(0), "UnitPrice", 99);
        tab.put(tab.line(0), "Product", key(404));
        tab.settle().await;
        tab.put(tab.line(1), "Quantity", 1);
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Lines"][0]["UnitPrice"], 1.35);
    });
}

#[test]
fn a_write_that_saved_at_once_with_no_reply_is_not_sent_again_over_its_own_rule() {
    on_all(async |site| {
        let tab = site.open_with(|config| config.saving = Saving::Immediate).await;
        tab.net.next(Call::Update, Fault::LoseReply);
        tab.put(tab.line(0), "UnitPrice", 99);
        tab.put(tab.line(0), "Product", key(404));
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Lines"][0]["UnitPrice"], 1.35);
    });
}

#[test]
fn an_edit_to_a_line_that_was_being_saved_does_not_overwrite_someone_elses() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Create, Fault::SlowReply(1_000));
        let line = tab.add_line(404, 1);
        wait(500).await;
        tab.put(line, "Notes", "Mine");
        let id = site.saved().await["Lines"][3]["Id"].as_str().unwrap().to_owned();
        site.other_user("PATCH", &format!("/odata/OrderLines({id})"), r#"{"Notes":"Theirs"}"#)
            .await;
        assert_eq!(tab.save().await, Err(CommitError::Conflict));
        assert_eq!(site.saved().await["Lines"][3]["Notes"], "Theirs");
    });
}

#[test]
fn a_blank_order_that_is_replaced_during_a_commit_is_not_saved_with_the_next() {
    on_drafts(async |site| {
        let tab = site.tab(|_| {});
        let fill = || {
            tab.put(tab.top, "Customer", key(3003));
            tab.put(tab.top, "DocumentDate", "2026-04-01");
            tab.add_line(402, 3);
        };
        tab.create(tab.root).await.unwrap();
        fill();
        tab.settle().await;
        tab.net.next(Call::Commit, Fault::SlowReply(1_000));
        drop(tab.save());
        wait(500).await;
        drop(tab.dispose());
        tab.create(tab.root).await.unwrap();
        fill();
        tab.save().await.unwrap();
        assert_eq!(site.order_count().await, 14);
    });
}
