//! Rows that their record does not own, and rows that have no ETag.

use leptos_dataset_core::Recovery;

use crate::rig::*;

fn on_odata(test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::Plain, Service::Batch], Settings::default(), test);
}

/// A tab on a product, with the first order's first line among those that use it.
async fn product(site: &Site, configure: impl FnOnce(&mut Config)) -> (Tab, Handle) {
    let graph = Graph::new("Products").collection("OrderLines", |line| line.property("Notes"));
    let tab = Tab::new(site.protocol(), site.network(), graph, configure).loaded(key(401)).await;
    let rows = tab.rows(tab.top, "OrderLines").unwrap();
    let line = rows.into_iter().find(|row| tab.key(*row) == Some(key(201))).unwrap();
    (tab, line)
}

#[test]
fn an_unlinked_row_leaves_the_list_and_keeps_its_record_and_its_edits() {
    on_odata(async |site| {
        let (tab, line) = product(&site, |_| {}).await;
        assert!(tab.can_unlink(tab.top, "OrderLines") && !tab.is_owned(tab.top, "OrderLines"));
        tab.put(line, "Notes", "Kept");
        drop(tab.unlink(tab.top, "OrderLines", line));
        assert!(!tab.rows(tab.top, "OrderLines").unwrap().contains(&line));
        tab.save().await.unwrap();
        tab.settle().await;
        let saved = site.saved().await["Lines"][0].take();
        assert_eq!((saved["ProductId"].is_null(), &saved["Notes"]), (true, &"Kept".into()));
        assert!(!tab.rows(tab.top, "OrderLines").unwrap().contains(&line) && !tab.is_dirty());
    });
}

#[test]
fn a_service_with_no_way_to_unlink_is_not_taken_to_have_done_it() {
    on(Service::Plain, Settings::default(), async |site| {
        let (tab, line) = product(&site, |_| {}).await;
        tab.net.next(Call::Delete, Fault::answer(404, ""));
        tab.unlink(tab.top, "OrderLines", line).await.unwrap_err();
        assert!(tab.rows(tab.top, "OrderLines").unwrap().contains(&line));
    });
}

#[test]
fn an_edited_and_unlinked_row_that_someone_deleted_comes_back_to_be_given_up() {
    on_batch(async |site| {
        let (tab, line) = product(&site, |_| {}).await;
        tab.put(line, "Notes", "Kept");
        drop(tab.unlink(tab.top, "OrderLines", line));
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;
        tab.save().await.unwrap_err();
        assert_eq!(tab.prompts_of(line)[0].kind(), "Gone");
        drop(tab.remove(line));
        tab.save().await.unwrap();
    });
}

#[test]
fn remove_still_deletes_a_row_that_is_not_owned() {
    on_odata(async |site| {
        let (tab, line) = product(&site, |_| {}).await;
        drop(tab.remove(line));
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0]);
    });
}

#[test]
fn an_owned_row_cannot_be_unlinked() {
    on_all(async |site| {
        let tab = site.open().await;
        assert!(tab.is_owned(tab.top, "Lines") && !tab.can_unlink(tab.top, "Lines"));
        let error = tab.unlink(tab.top, "Lines", tab.line(0)).await.unwrap_err();
        assert_eq!((error.kind(), tab.lines().len()), (ErrorKind::Unsupported, 3));
    });
}

#[test]
fn an_unlink_can_be_undone_and_is_restored_as_an_unlink() {
    on_batch(async |site| {
        let browser = Browser::new();
        let recovery = |name| Some(Recovery::new(browser.page(name), "clerk".into()));
        let (first, line) = product(&site, |config| config.recovery = recovery("first")).await;
        first.put(line, "Notes", "Kept");
        first.unlink(first.top, "OrderLines", line).await.unwrap();
        first.undo();
        assert!(first.rows(first.top, "OrderLines").unwrap().contains(&line));
        first.redo();
        wait(10).await;
        browser.crash("first");

        let (second, _) = product(&site, |config| config.recovery = recovery("second")).await;
        second.settle().await;
        second.answer_offer(true);
        second.save().await.unwrap();
        let saved = site.saved().await["Lines"][0].take();
        assert_eq!((saved["ProductId"].is_null(), &saved["Notes"]), (true, &"Kept".into()));
    });
}

#[test]
fn a_write_to_a_row_with_no_etag_does_not_revive_it() {
    on(Service::Plain, Settings { no_etags: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;
        let error = tab.set(tab.line(0), "Quantity", 3.into()).await.unwrap_err();
        assert_eq!(tab.net.sent(Call::Update)[0].request.header("If-Match"), Some("*"));
        assert_eq!(
            (error.kind(), site.saved_quantities().await),
            (ErrorKind::NotFound, vec![5.0, 4.0])
        );
    });
}

#[test]
fn a_server_that_refuses_the_star_for_a_living_row_is_not_sent_it_again() {
    on(Service::Plain, Settings { no_etags: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, Fault::answer(412, "ETag condition not met"));
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        let has_star = |sent: Sent| sent.request.header("If-Match").is_some();
        let stars: Vec<_> = tab.net.sent(Call::Update).into_iter().map(has_star).collect();
        assert_eq!(
            (stars, site.saved_quantities().await),
            (vec![true, false, false], vec![3.0, 6.0, 4.0])
        );
    });
}

#[test]
fn a_row_that_was_made_with_no_etag_in_the_reply_is_read_before_it_is_written() {
    on(Service::Plain, Settings { patch_no_content: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Create, Fault::SlowReply(500));
        tab.net.times(2, Call::Read, Fault::LoseRequest);
        let line = tab.add_line(404, 1);
        wait(100).await;
        tab.put(line, "Quantity", 2);
        tab.save().await.unwrap();
        let etag = |sent: Sent| sent.request.header("If-Match").map(|etag| etag.starts_with("W/"));
        assert_eq!(
            tab.net.sent(Call::Update).into_iter().map(etag).collect::<Vec<_>>(),
            [Some(true)]
        );
    });
}
