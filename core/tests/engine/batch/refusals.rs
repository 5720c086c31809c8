//! A batch with a bad part, or one that meets someone else's change.

use super::*;

#[test]
fn one_bad_part_stores_nothing_and_is_flagged_at_its_field() {
    on_batch(async |site| {
        let (tab, before) = (site.open().await, site.saved().await);
        tab.put(tab.top, "Notes", "Rush");
        drop(tab.remove(tab.line(0)));
        let (good, bad) = (tab.add_line(404, 10), tab.add_line(405, -1));
        let prompts = rejection(tab.save().await);
        assert_eq!((prompts, tab.prompts_of(good).len()), (tab.prompts_at(bad, "Quantity"), 0));
        assert_eq!(tab.prompt_texts(bad, "Quantity"), [NOT_POSITIVE]);
        assert_eq!((site.saved().await, tab.status()), (before, Status::Rejected));

        tab.put(bad, "Quantity", 1);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0, 10.0, 1.0]);
    });
}

#[test]
fn with_no_content_id_the_whole_save_is_blamed_unless_the_error_names_its_request() {
    on(Service::Batch, Settings { no_content_id: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        tab.put(tab.line(1), "Quantity", -1);
        let prompts = rejection(tab.save().await);
        assert_eq!((prompts[0].text(), prompts[0].row()), (NOT_POSITIVE, None));

        let sap = |body: &str| {
            body.replacen(r#""error":{"#, r#""error":{"@SAP__core.ContentID":"2","#, 1)
        };
        tab.net.next(Call::Commit, Fault::rewrite(sap));
        rejection(tab.save().await);
        assert_eq!(tab.prompt_texts(tab.line(1), "Quantity"), [NOT_POSITIVE]);
    });
}

#[test]
fn replies_are_matched_by_id_whatever_their_order() {
    on(Service::Batch, Settings { server_keys: true, ..json_batches() }, async |site| {
        let tab = site.open().await;
        let lines = [tab.add_line(404, 10), tab.add_line(405, 11)];
        let reversed = |body: &str| {
            let mut reply: serde_json::Value = body.parse().unwrap();
            reply["responses"].as_array_mut().unwrap().reverse();
            reply.to_string()
        };
        tab.net.next(Call::Commit, Fault::rewrite(reversed));
        tab.save().await.unwrap();
        assert_eq!(lines.map(|line| tab.shown(line, "Quantity")), ["10", "11"]);
    });
}

#[test]
fn an_outer_200_is_not_success() {
    let one = r#"{"responses":[{"id":"1","status":204}]}"#;
    let cut = "--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 204 No Content\r\n\r\n";
    for body in ["", "{}", r#"{"responses":[]}"#, one, cut, "--b--\r\n"] {
        on(Service::Batch, Settings::default(), async |site| {
            let tab = site.open().await;
            tab.put(tab.line(0), "Quantity", 3);
            tab.put(tab.line(1), "Quantity", 6);
            tab.net.next(Call::Commit, Fault::answer(200, body));
            let outcome = tab.save().await;
            assert!(matches!(outcome, Err(CommitError::Failed(_))), "{body}: {outcome:?}");
            assert!(tab.is_dirty());
        });
    }
}

#[test]
fn a_damaged_reply_never_panics_and_never_saves_twice() {
    on_batch(async |site| {
        for seed in 0..25 {
            let (tab, lines) = (site.open().await, site.saved_quantities().await.len());
            tab.put(tab.top, "Notes", seed.to_string());
            tab.add_line(404, 1 + seed as i32);
            let damage = move |body: &str| {
                crate::bad_replies::damage(body, &mut fastrand::Rng::with_seed(seed))
            };
            tab.net.next(Call::Commit, Fault::rewrite(damage));
            drop(tab.save().await);
            tab.save().await.unwrap();
            assert_eq!(site.saved_quantities().await.len(), lines + 1, "seed {seed}");
        }
    });
}

#[test]
fn a_change_between_the_read_and_the_batch_merges_or_is_a_conflict() {
    let with_etags = [Settings::default(), json_batches()];
    for (settings, field) in
        with_etags.into_iter().flat_map(|it| [(it.clone(), "UnitPrice"), (it, "Quantity")])
    {
        on(Service::Batch, settings, async |site| {
            let tab = site.open().await;
            tab.put(tab.line(0), "Quantity", 3);
            tab.net.next(Call::Commit, Fault::SlowRequest(1_000));
            let save = tab.save();
            wait(500).await;
            site.change("OrderLines", 201, &format!(r#"{{"{field}":10}}"#)).await;
            let (outcome, total) = (save.await.map(drop), site.saved().await["TotalAmount"].take());
            let expected = if field == "Quantity" {
                (Err(CommitError::Conflict), 182.0)
            } else {
                (Ok(()), 87.0)
            };
            assert_eq!((outcome, total.as_f64().unwrap()), expected);
        });
    }
}

#[test]
fn a_line_that_someone_changed_unseen_is_not_removed_until_the_user_asks_again() {
    on_batch(async |site| {
        let tab = site.open().await;
        let line = tab.line(0);
        drop(tab.remove(line));
        site.change("OrderLines", 201, r#"{"Quantity":9}"#).await;
        assert_eq!(rejection(tab.save().await), tab.prompts_of(line));
        assert_eq!(
            (tab.quantities(), tab.net.count(Call::Commit)),
            (vec!["9".to_owned(), "5".into(), "4".into()], 0)
        );
        drop(tab.remove(line));
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0]);
    });
}

#[test]
fn a_line_that_someone_deleted_is_not_revived_where_there_are_no_etags() {
    on(Service::Batch, Settings { no_etags: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        let line = tab.line(0);
        tab.put(line, "Quantity", 3);
        tab.net.next(Call::Commit, Fault::SlowRequest(1_000));
        let save = tab.save();
        wait(500).await;
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;
        assert_eq!(rejection(save.await), tab.prompts_at(line, "Quantity"));
        assert_eq!(
            (site.saved_quantities().await, tab.shown(line, "Quantity")),
            (vec![5.0, 4.0], "3".into())
        );
    });
}

#[test]
fn a_server_that_does_not_roll_back_has_what_it_stored_named_and_the_rest_kept() {
    on_batch_with(Settings { no_rollback: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.put(tab.top, "Notes", "Rush");
        drop(tab.remove(tab.line(0)));
        let (good, bad, later) =
            (tab.add_line(404, 10), tab.add_line(405, -1), tab.add_line(406, 7));
        let prompts = rejection(tab.save().await);
        let notice = prompts.iter().find(|prompt| prompt.kind() == "PartlySaved").unwrap().text();
        for stored in ["(Notes)", "(removed)", "Lines row 3 (added)"] {
            assert!(notice.contains(stored), "{notice}");
        }
        assert!(
            !notice.contains("row 4") && tab.prompts().iter().any(|prompt| prompt.text() == notice)
        );
        assert_eq!(tab.prompt_texts(bad, "Quantity"), [NOT_POSITIVE]);
        assert_eq!([good, bad, later].map(|line| tab.is_new(line)), [false, true, true]);
        assert_eq!(site.saved_quantities().await, [5.0, 4.0, 10.0]);

        tab.put(bad, "Quantity", 1);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0, 10.0, 1.0, 7.0]);
        assert_eq!((tab.quantities().len(), tab.prompts().len()), (5, 0));
    });
}

#[test]
fn a_new_order_that_stayed_after_its_line_failed_is_not_made_again() {
    on_batch_with(Settings { no_rollback: true, ..Settings::default() }, async |site| {
        let tab = new_order(&site, &[3, -1], |_| {}).await;
        rejection(tab.save().await);
        assert_eq!((tab.is_new(tab.top), site.order_count().await), (false, 13));
        tab.put(tab.line(1), "Quantity", 1);
        tab.save().await.unwrap();
        assert_eq!((tab.total().as_str(), site.order_count().await), ("32", 13));
    });
}
