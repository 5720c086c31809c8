//! Save takes everything that the user did, once, and never guesses at an outcome.

use crate::rig::*;

#[test]
fn save_waits_for_an_edit_that_is_still_on_its_way() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::SlowRequest(2_000));
        tab.put(tab.line(0), "Quantity", 5);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 5.0, 4.0]);
    });
}

#[test]
fn save_takes_text_that_is_still_being_typed() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.type_in(tab.line(0), "Quantity", "7");
        assert!(tab.is_dirty() && tab.is_record_dirty(tab.top));
        tab.settle().await;
        assert_eq!(tab.net.count(Call::Any), 0);

        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [7.0, 5.0, 4.0]);
        assert_eq!((tab.typed_text(tab.line(0), "Quantity"), tab.is_dirty()), (None, false));
    });
}

#[test]
fn a_second_click_on_save_joins_the_first_commit() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.net.next(Call::Commit, Fault::SlowReply(500));
        let (first, second) = (tab.save(), tab.save());
        wait(300).await;
        assert_eq!(tab.status(), Status::Saving);
        for click in [tab.save(), first, second] {
            click.await.unwrap();
        }
        tab.save().await.unwrap();
        assert_eq!((tab.net.count(Call::Commit), site.tally("commits").await), (1, 1));
    });
}

#[test]
fn an_edit_made_during_a_commit_waits_for_the_next_one() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.net.next(Call::Commit, Fault::SlowReply(500));
        let commit = tab.commit();
        wait(300).await;
        tab.put(tab.line(0), "Quantity", 4);
        commit.await.unwrap();
        tab.settle().await;
        assert_eq!(
            (tab.total().as_str(), tab.status()),
            (site.live_or("107", "94.5"), Status::Dirty)
        );
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [4.0, 5.0, 4.0]);
    });
}

#[test]
fn text_that_is_not_a_value_stays_flagged_and_stops_save() {
    on_all(async |site| {
        let tab = site.open().await;
        for (row, path, text) in
            [(tab.line(0), "Quantity", "5e"), (tab.top, "DocumentDate", "2026-0")]
        {
            tab.type_in(row, path, text);
            let Err(CommitError::InvalidInput(prompts)) = tab.save().await else { panic!("saved") };
            let place = prompts[0].row().map(|row| (row, prompts[0].source_name().to_owned()));
            assert_eq!(place, tab.address(row, path));
            assert_eq!(tab.typed_text(row, path).as_deref(), Some(text));
            assert_eq!(tab.prompts_at(row, path), prompts);
            tab.drop_text(row, path);
        }
        tab.settle().await;
        assert_eq!((tab.net.count(Call::Any), tab.prompts().len()), (0, 0));
    });
}

#[test]
fn a_value_outside_the_schemas_limits_is_not_sent() {
    on_all(async |site| {
        let (tab, long) = (site.open().await, "x".repeat(201));
        for (path, value, reason) in [
            ("Quantity", Value::Null, "a value is required"),
            ("Quantity", "1.2345".into(), "at most 3 decimal places"),
            ("Quantity", true.into(), "does not fit"),
            ("Notes", long.into(), "at most 200 characters"),
            ("LineAmount", 1.into(), "read-only"),
            ("Product", "no key".into(), "is not a key"),
        ] {
            let error = tab.set(tab.line(0), path, value).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidValue);
            assert!(
                error.to_string().contains(path) && error.to_string().contains(reason),
                "{error}"
            );
        }
        assert_eq!((tab.net.count(Call::Any), tab.is_dirty()), (0, false));
    });
}

#[test]
fn clearing_an_optional_date_sends_an_explicit_null() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "RequiredDeliveryDate", Value::Null).await;
        let body = tab.net.bodies(Call::Update).concat().replace(r#""ObjectVersion":1,"#, "");
        assert_eq!(body, r#"{"RequiredDeliveryDate":null}"#);
        tab.save().await.unwrap();
        assert!(site.saved().await["Lines"][0]["RequiredDeliveryDate"].is_null());
    });
}

#[test]
fn a_commit_whose_reply_is_lost_is_checked_and_not_sent_again() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.add_line(404, 10);
        tab.net.next(Call::Commit, Fault::LoseReply);
        tab.commit().await.unwrap();
        assert_eq!((tab.status(), tab.net.count(Call::Commit)), (Status::Saved, 1));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0, 10.0]);
        assert_eq!(tab.quantities(), ["3", "5", "4", "10"]);
    });
}

#[test]
fn a_new_order_whose_commit_reply_is_lost_is_saved_once() {
    on_drafts(async |site| {
        let tab = site.tab(|_| {});
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Customer", key(3003));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        tab.net.next(Call::Commit, Fault::LoseReply);
        tab.commit().await.unwrap();
        tab.save().await.unwrap();
        assert_eq!((site.order_count().await, tab.is_new(tab.top)), (13, false));
    });
}

#[test]
fn a_hard_commit_failure_reloads_keeps_the_edits_and_can_be_tried_again() {
    on_drafts(async |site| {
        let tab = site.open().await;
        let faults = [(Fault::answer(503, "<h1>Down</h1>"), 3), (Fault::LoseRequest, 4)];
        // A repeatable batch that got no reply just goes again.
        for (fault, quantity) in
            faults.into_iter().take(if site.settings.repeatable { 1 } else { 2 })
        {
            tab.edit(tab.line(0), "Quantity", quantity).await;
            tab.net.next(Call::Commit, fault);
            let outcome = tab.commit().await;
            assert!(matches!(outcome, Err(CommitError::Failed(_))), "{outcome:?}");
            assert_eq!((tab.status(), tab.prompts().len()), (Status::Rejected, 0));

            let notes = format!("Changed at {quantity}");
            site.change("Orders", 101, &format!(r#"{{"Notes":"{notes}"}}"#)).await;
            if site.service == Service::Batch {
                tab.refresh(tab.root).await.unwrap();
            }
            tab.settle().await;
            assert_eq!(tab.shown(tab.top, "Notes"), notes);
            assert_eq!(tab.quantities()[0], quantity.to_string());
            tab.commit().await.unwrap();
            assert_eq!(site.saved_quantities().await, [quantity.into(), 5.0, 4.0]);
        }
        assert_eq!(site.tally("commits").await, if site.settings.repeatable { 1 } else { 2 });
    });
}

#[test]
fn a_commit_that_cannot_be_checked_is_unknown_until_it_can() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.add_line(404, 10);
        tab.settle().await;
        tab.net.next(Call::Commit, Fault::LoseReply);
        // A batch or a stored draft is checked by the read after it, and those before it pass.
        let (reads, check) = match site.service {
            Service::Batch => (1, Call::Read),
            Service::Sap => (2, Call::Read),
            _ => (0, Call::Close),
        };
        tab.net.times(reads, Call::Read, Fault::SlowReply(0));
        tab.net.always(check, Fault::LoseRequest);
        let outcome = tab.commit().await;
        assert!(matches!(outcome, Err(CommitError::OutcomeUnknown(_))), "{outcome:?}");
        assert_eq!((tab.status(), tab.lines().len()), (Status::Unknown, 4));

        tab.net.heal();
        wait(60_000).await;
        assert_eq!((tab.status(), tab.net.count(Call::Commit)), (Status::Saved, 1));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
    });
}

#[test]
fn a_line_is_made_once_whether_its_request_or_its_reply_is_lost() {
    on_live(async |site| {
        let tab = site.open().await;
        for (fault, quantity) in [(Fault::LoseReply, 10), (Fault::LoseRequest, 11)] {
            tab.net.next(Call::Create, fault);
            let line = tab.add_line(404, quantity);
            tab.settle().await;
            assert_eq!(tab.lines().last(), Some(&line));
        }
        tab.save().await.unwrap();
        // A lost request skips an index, so a strict server needs a new draft and a replay.
        let replays = site.settings.strict_index && site.service == Service::Workflow;
        assert_eq!(tab.net.count(Call::Create), 3 + usize::from(replays));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0, 11.0]);
        assert_eq!(tab.quantities(), ["2", "5", "4", "10", "11"]);
    });
}

#[test]
fn an_order_whose_create_reply_is_lost_is_saved_once() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        tab.net.next(Call::Create, Fault::LoseReply);
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Customer", key(3003));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        tab.save().await.unwrap();
        assert_eq!(site.order_count().await, 13);
        tab.close();
        wait(100).await;
        assert_eq!(site.tally("open_drafts").await, 0);
    });
}

#[test]
fn a_lost_create_with_no_key_and_no_draft_is_unknown_and_not_sent_again() {
    on_transactions(async |site| {
        let tab = site.tab(|config| config.saving = Saving::Immediate);
        tab.net.next(Call::Create, Fault::LoseReply);
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Customer", key(3003));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        wait(60_000).await;
        assert_eq!((tab.status(), tab.net.count(Call::Create)), (Status::Unknown, 1));
        assert_eq!(tab.shown(tab.top, "DocumentDate"), "2026-04-01");
        assert_eq!(site.order_count().await, 13);
    });
}

#[test]
fn a_commit_that_is_under_way_finishes_after_the_page_closes() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        let commit = tab.commit();
        tab.close();
        commit.await.unwrap();
        wait(100).await;
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        assert_eq!((site.tally("open_drafts").await, tab.net.under_way()), (0, 0));
    });
}
