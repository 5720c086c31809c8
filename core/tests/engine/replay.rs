//! When the server loses the draft, the journal rebuilds it.

use std::{fs, path::Path};

use crate::rig::*;

/// Edits of every kind. Returns the added line.
async fn edit_freely(tab: &Tab) -> Handle {
    tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
    tab.edit(tab.line(0), "Quantity", 3).await;
    tab.remove(tab.line(1)).await.unwrap();
    let added = tab.add_line(404, 10);
    tab.settle().await;
    added
}

#[test]
fn an_edit_after_the_draft_has_expired_replays_the_others() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        let added = edit_freely(&tab).await;
        tab.type_in(added, "Notes", "half a wo");
        tab.set_hidden(true);
        wait(26 * 60_000).await;
        if site.service == Service::Sap {
            site.expire_drafts().await;
        }
        assert_eq!(site.tally("open_drafts").await, 0);
        tab.set_hidden(false);

        tab.put(added, "Quantity", 20);
        for _ in 0..300 {
            assert_eq!(tab.quantities(), ["3", "4", "20"]);
            assert!(["68", "81.5"].contains(&&*tab.total()), "the total fell to {}", tab.total());
            wait(10).await;
        }
        assert_eq!((tab.line(2), tab.total().as_str()), (added, "81.5"));
        assert_eq!(tab.typed_text(added, "Notes").as_deref(), Some("half a wo"));
        assert_eq!((tab.status(), tab.prompts().len()), (Status::Dirty, 0));

        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 20.0]);
        assert_eq!(site.saved().await["PaymentDueDate"], "2026-05-01");
    });
}

#[test]
fn save_after_the_draft_has_expired_saves_everything() {
    on_drafts(async |site| {
        let tab = site.open().await;
        edit_freely(&tab).await;
        site.expire_drafts().await;
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.tally("commits").await, 1);
    });
}

#[test]
fn an_order_edited_across_many_expiries_saves_what_was_typed() {
    on_server_drafts_with(Settings { lifetime_ms: 4_000, ..Settings::default() }, async |site| {
        let tab = site.tab(|_| {});
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Customer", key(3003));
        for quantity in 1..=4 {
            tab.add_line(402, quantity);
            wait(9_000).await;
            if site.service == Service::Sap {
                site.expire_drafts().await;
            }
        }
        tab.commit().await.unwrap();
        assert!(site.tally("begun").await >= 4);
        let saved = site.saved_order(&tab.key(tab.top).unwrap()).await;
        assert_eq!((&saved["TotalAmount"], site.order_count().await), (&80.0.into(), 13));
        assert_eq!(tab.quantities(), ["1", "2", "3", "4"]);
    });
}

#[test]
fn an_idle_page_does_not_begin_one_draft_after_another() {
    on_server_drafts_with(Settings { lifetime_ms: 60_000, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        wait(3_600_000).await;
        assert!(site.tally("begun").await <= 2);
        assert_eq!((tab.total().as_str(), tab.status()), ("94.5", Status::Dirty));
    });
}

#[test]
fn a_server_restart_replays_only_what_followed_the_last_commit() {
    let name = format!("restart-{}.sqlite", std::process::id());
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    on_drafts(async |site| {
        fs::write(&file, "").unwrap();
        site.restart_on(file.clone());
        let tab = site.open().await;
        edit_freely(&tab).await;
        tab.commit().await.unwrap();
        tab.add_line(406, 7);
        tab.settle().await;

        site.restart_on(file.clone());
        tab.net.times(2, Call::Any, Fault::LoseRequest);
        tab.edit(tab.line(0), "Quantity", 8).await;
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [8.0, 4.0, 10.0, 7.0]);
    });
    fs::remove_file(file).unwrap();
}

#[test]
fn a_replay_that_is_now_refused_keeps_the_input_and_shows_why() {
    on_drafts(async |site| {
        let tab = site.open().await;
        let line = tab.line(0);
        tab.edit(line, "Quantity", 3).await;
        site.expire_drafts().await;
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;

        tab.put(tab.top, "Notes", "Still here");
        assert!(matches!(tab.commit().await, Err(CommitError::Rejected(_))));
        assert_eq!((tab.line(0), tab.shown(line, "Quantity").as_str()), (line, "3"));
        assert_eq!(tab.prompts_at(line, "Quantity").len(), 1);

        drop(tab.remove(line));
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Still here");
    });
}

#[test]
fn a_page_that_comes_back_from_the_browsers_cache_still_has_its_edits() {
    on_passing_drafts(async |site| {
        let tab = site.open().await;
        edit_freely(&tab).await;
        tab.suspend();
        let releases: Vec<_> =
            tab.net.sent(Call::Close).iter().map(|it| it.request.keepalive()).collect();
        assert_eq!(releases, site.live_or(vec![true], vec![]));
        wait(60_000).await;
        assert_eq!((site.tally("open_drafts").await, tab.net.under_way()), (0, 0));

        tab.resume();
        tab.settle().await;
        assert_eq!((tab.total().as_str(), tab.status()), (site.live_or("68", "82"), Status::Dirty));
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
    });
}

#[test]
fn a_workflow_server_that_cannot_close_still_discards_and_saves() {
    let settings = Settings { no_close: true, ..Settings::default() };
    on_variants_of(&[Service::Workflow], settings, async |site| {
        let tab = site.open().await;
        edit_freely(&tab).await;
        tab.dispose().await.unwrap();
        assert_eq!((tab.total().as_str(), tab.status()), ("82", Status::Clean));
        tab.put(tab.line(1), "Quantity", 6);
        tab.net.next(Call::Commit, Fault::LoseReply);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 6.0, 4.0]);
    });
}

#[test]
fn a_replay_tells_its_own_refused_line_from_one_that_someone_else_has_saved() {
    on(Service::Workflow, Settings { silent_400: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        // While this error stands, a create's reply is a refusal that does not name the new line.
        let first = tab.line(0);
        tab.put(first, "Quantity", 0);
        tab.add_line(404, 10);
        tab.settle().await;
        let line =
            serde_json::json!({ "SalesOrderId": guid(101), "ProductId": guid(401), "Quantity": 7 });
        site.other_user("POST", "/odata/OrderLines", &line.to_string()).await;
        site.expire_drafts().await;
        tab.net.forget();

        tab.edit(tab.top, "Notes", "Later").await;

        assert_eq!(tab.net.count(Call::Begin), 1);
        tab.put(first, "Quantity", 3);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0, 7.0, 10.0]);
    });
}
