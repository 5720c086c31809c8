//! Services differ in the batches that they take.

use super::*;

fn limited(deep_insert: bool) -> impl FnOnce(&mut Config) {
    move |config| {
        config.protocol = Batch::new("/odata/").max_requests(3).deep_insert(deep_insert).into()
    }
}

#[test]
fn a_save_over_the_limit_is_refused_whole_and_names_the_limit() {
    on_batch(async |site| {
        let (old, new) = (
            site.open_with(limited(true)).await,
            new_order(&site, &[1, 2, 3], limited(false)).await,
        );
        (1..=4).for_each(|quantity| _ = old.add_line(404, quantity));
        for tab in [&old, &new] {
            let Err(CommitError::Failed(error)) = tab.save().await else { panic!("not refused") };
            assert_eq!((error.kind(), tab.net.count(Call::Commit)), (ErrorKind::Limit, 0));
            assert!(error.to_string().contains("need 4 requests, and the service takes at most 3"));
            assert!(tab.is_dirty());
        }
    });
}

#[test]
fn deep_insert_fits_a_new_order_into_the_limit() {
    on_batch_with(Settings { batch_limit: 3, ..Settings::default() }, async |site| {
        let tab = new_order(&site, &[1, 2, -1, 2], limited(true)).await;
        let lines = tab.lines();
        assert_eq!(rejection(tab.save().await)[0].text(), NOT_POSITIVE);
        // This server names a nested row by its key.
        let flagged = if site.settings.server_keys { None } else { tab.row_id(lines[2]) };
        assert_eq!((tab.prompts()[0].row(), site.order_count().await), (flagged, 12));

        tab.put(lines[2], "Quantity", 3);
        tab.save().await.unwrap();
        assert_eq!((tab.lines(), tab.total().as_str()), (lines, "64"));
        assert_eq!(tab.quantities(), ["1", "2", "3", "2"]);
    });
}

#[test]
fn a_limit_that_only_the_server_knows_is_named_in_its_words() {
    on(Service::Batch, Settings { batch_limit: 2, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        (1..=3).for_each(|quantity| _ = tab.add_line(404, quantity));
        let error = tab.save().await.unwrap_err().to_string();
        assert!(error.contains('2') && tab.is_dirty(), "{error}");
        assert_eq!(site.saved_quantities().await.len(), 3);
    });
}

#[test]
fn a_form_that_is_refused_is_not_tried_again() {
    on(Service::Batch, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Commit, Fault::answer(415, ""));
        for quantity in [3, 4] {
            tab.put(tab.line(0), "Quantity", quantity);
            tab.save().await.unwrap();
        }
        let is_json = |body: &String| body.starts_with('{');
        assert_eq!(
            tab.net.bodies(Call::Commit).iter().map(is_json).collect::<Vec<_>>(),
            [false, true, true]
        );
    });
}

#[test]
fn a_service_with_no_batch_says_so() {
    on(Service::Batch, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Commit, Fault::answer(404, ""));
        tab.put(tab.line(0), "Quantity", 3);
        let error = tab.save().await.unwrap_err().to_string();
        assert!(error.contains("$batch") && error.contains("404") && tab.is_dirty(), "{error}");
    });
}

#[test]
fn a_service_that_does_not_know_a_reference_to_an_earlier_request_gets_a_deep_insert() {
    on(Service::Batch, json_batches(), async |site| {
        let tab = new_order(&site, &[1, 2], |_| {}).await;
        let reply = r#"{"responses":[{"id":"2","status":404,"body":{"error":{"message":"No such segment."}}}]}"#;
        tab.net.next(Call::Commit, Fault::answer(200, reply));
        tab.save().await.unwrap();
        assert_eq!((last_batch(&tab).len(), tab.total().as_str()), (1, "24"));
    });
}

#[test]
fn an_etag_that_the_batch_itself_makes_stale_does_not_stop_it() {
    for no_content_id in [false, true] {
        on_batch_with(
            Settings { etags_move_in_batch: true, no_content_id, ..Settings::default() },
            async |site| {
                let tab = site.open().await;
                tab.put(tab.line(0), "Quantity", 3);
                tab.put(tab.top, "DocumentDate", "2026-04-01");
                tab.save().await.unwrap();
                let saved = site.saved().await;
                assert_eq!(
                    (&saved["DocumentDate"], &saved["TotalAmount"]),
                    (&"2026-04-01".into(), &94.5.into())
                );
                assert_eq!(tab.net.count(Call::Commit), if site.settings.no_etags { 1 } else { 2 });
            },
        );
    }
}
