//! Many queued writes go together, and end as they would have one by one.

use leptos_dataset_server::ErpNetBatch;

use crate::rig::*;

const SERVICES: &[Service] = &[Service::ErpNet, Service::Sap];

/// Adds so many lines as one step. Each has the quantity that `quantity` gives for its position.
fn paste(tab: &Tab, lines: usize, quantity: impl Fn(usize) -> i32) {
    tab.group(&mut || (0..lines).for_each(|at| _ = tab.add_line(404, quantity(at))));
}

fn rising(at: usize) -> i32 {
    at as i32 % 9 + 1
}

/// What the first order's lines hold after such a paste.
fn pasted(lines: usize) -> Vec<f64> {
    [2, 5, 4].into_iter().chain((0..lines).map(rising)).map(f64::from).collect()
}

async fn save(site: &Site, tab: &Tab, lines: usize) {
    tab.save().await.unwrap();
    assert_eq!(site.saved_quantities().await, pasted(lines));
    assert_eq!(tab.quantities(), pasted(lines).iter().map(f64::to_string).collect::<Vec<_>>());
}

#[test]
fn a_long_paste_takes_a_few_requests_and_keeps_its_order() {
    on_variants_of(SERVICES, Settings::default(), async |site| {
        let tab = site.open().await;
        paste(&tab, 250, rising);
        tab.settle().await;
        assert_eq!(tab.shown(tab.line(252), "LineAmount"), "9.45");
        assert_eq!(site.saved_quantities().await, [2., 5., 4.]);
        save(&site, &tab, 250).await;
        assert_eq!(tab.net.count(Call::Create), 0);
        assert!(tab.net.count(Call::Any) <= 20, "{} requests", tab.net.count(Call::Any));
    });
}

#[test]
fn a_few_writes_go_one_by_one_and_so_do_all_when_bulk_is_off() {
    let cases: [(_, Protocol, _); 3] = [
        (Service::ErpNet, ErpNet::new("/api/domain/odata/").into(), 4),
        (Service::ErpNet, ErpNet::new("/api/domain/odata/").bulk(false).into(), 12),
        (Service::Sap, SapDraft::new("/sap/odata/").bulk(false).into(), 12),
    ];
    for (service, protocol, lines) in cases {
        on(service, Settings::default(), async |site| {
            let tab = Tab::new(protocol.clone(), site.network(), site.order_graph(), |_| {});
            let tab = tab.loaded(key(101)).await;
            paste(&tab, lines, rising);
            save(&site, &tab, lines).await;
            assert_eq!((tab.net.count(Call::Bulk), tab.net.count(Call::Create)), (0, lines));
        });
    }
}

#[test]
fn a_replay_of_edits_to_many_lines_takes_a_few_requests() {
    let settings = Settings { big_order_lines: 200, ..Settings::default() };
    on_variants_of(SERVICES, settings, async |site| {
        let tab = site.tab(|_| {}).loaded(key(199)).await;
        tab.lines().into_iter().for_each(|line| tab.put(line, "Quantity", 7));
        tab.lines().into_iter().take(20).for_each(|line| drop(tab.remove(line)));
        tab.settle().await;
        site.expire_drafts().await;
        wait(3_000).await;
        tab.net.forget();
        tab.edit(tab.top, "Notes", "After a break").await;
        assert!(tab.net.count(Call::Any) <= 15, "{} requests", tab.net.count(Call::Any));
        tab.save().await.unwrap();
        let saved = site.saved_order(&key(199)).await;
        let lines = saved["Lines"].as_array().unwrap();
        assert!(lines.len() == 180 && lines.iter().all(|line| line["Quantity"] == 7.0));
    });
}

#[test]
fn a_prompt_stands_at_its_own_cell_and_the_lines_after_it_go_on() {
    on_variants_of(SERVICES, Settings::default(), async |site| {
        let tab = site.open().await;
        paste(&tab, 60, |at| if at == 17 || at == 40 { 0 } else { rising(at) });
        tab.save().await.unwrap_err();
        let is_flagged = |at: &usize| !tab.prompt_texts(tab.line(*at), "Quantity").is_empty();
        assert_eq!((0..63).filter(is_flagged).collect::<Vec<_>>(), [20, 43]);
        assert!(tab.net.count(Call::Create) <= 6);
        [17, 40].into_iter().for_each(|at| tab.put(tab.line(at + 3), "Quantity", rising(at)));
        save(&site, &tab, 60).await;
    });
}

#[test]
fn later_edits_of_a_cell_and_its_rules_keep_their_order() {
    on_variants_of(SERVICES, Settings::default(), async |site| {
        let tab = site.open().await;
        let (first, second) = (tab.line(0), tab.line(1));
        for price in 1..=4 {
            tab.put(first, "UnitPrice", price);
            tab.put(second, "UnitPrice", price);
        }
        tab.put(first, "Product", key(404));
        tab.put(second, "Product", key(404));
        tab.put(first, "UnitPrice", 9);
        tab.settle().await;
        assert!(tab.net.count(Call::Bulk) > 0);
        assert_eq!([first, second].map(|line| tab.shown(line, "UnitPrice")), ["9", "1.35"]);
    });
}

#[test]
fn no_line_is_made_twice_when_a_reply_is_lost_or_garbled() {
    let half = Fault::rewrite(|body| body[..body.len() / 2].into());
    for fault in [Fault::LoseReply, Fault::LoseRequest, half, Fault::SlowRequest(40_000)] {
        on_variants_of(SERVICES, Settings::default(), async |site| {
            // A write that timed out can land in the next draft where that has the same address.
            let has_one_address = site.service == Service::Sap && !site.settings.draft_uuid;
            if has_one_address && matches!(fault, Fault::SlowRequest(_)) {
                return;
            }
            let tab = site.open().await;
            paste(&tab, 10, rising);
            tab.settle().await;
            tab.net.next(Call::Bulk, fault.clone());
            paste(&tab, 30, |at| rising(at + 10));
            tab.settle().await;
            save(&site, &tab, 40).await;
        });
    }
}

#[test]
fn undo_takes_a_paste_back_while_it_is_under_way_and_after() {
    on_variants_of(SERVICES, Settings::default(), async |site| {
        let tab = site.open().await;
        paste(&tab, 10, rising);
        tab.settle().await;
        for is_under_way in [true, false] {
            tab.net.next(Call::Bulk, Fault::SlowReply(500));
            paste(&tab, 80, rising);
            wait(if is_under_way { 200 } else { 5_000 }).await;
            tab.undo();
            tab.settle().await;
            assert_eq!((tab.lines().len(), tab.net.count(Call::Delete)), (13, 0));
        }
        save(&site, &tab, 10).await;
    });
}

#[test]
fn no_write_is_batched_unless_erpnet_keeps_it_in_the_transaction() {
    for erpnet_batch in [ErpNetBatch::Refused, ErpNetBatch::Saved] {
        on(Service::ErpNet, Settings { erpnet_batch, ..Settings::default() }, async |site| {
            let tab = site.open().await;
            paste(&tab, 20, rising);
            tab.settle().await;
            assert_eq!(site.saved_quantities().await, [2., 5., 4.]);
            let [probe] = &tab.net.bodies(Call::Bulk)[..] else { panic!("it was tried again") };
            assert!(probe.contains("GET ") && !probe.contains("POST "));
            save(&site, &tab, 20).await;
        });
    }
}

#[test]
fn batches_shrink_to_what_the_server_takes() {
    on_variants_of(SERVICES, Settings { batch_limit: 30, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        paste(&tab, 100, rising);
        save(&site, &tab, 100).await;
        assert_eq!(tab.net.count(Call::Create), 0);
    });
}

#[test]
fn each_part_repeats_the_options_of_the_root() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let protocol = ErpNet::new("/api/domain/odata/?culture=de").into();
        let tab = Tab::new(protocol, site.network(), site.order_graph(), |_| {});
        let tab = tab.loaded(key(101)).await;
        paste(&tab, 6, rising);
        save(&site, &tab, 6).await;
        assert_eq!(tab.net.bodies(Call::Bulk)[1].matches("&culture=de HTTP/1.1").count(), 6);
    });
}

async fn recovering(site: &Site, browser: &std::rc::Rc<Browser>, page: &'static str) -> Tab {
    let graph = Graph::new("Orders").collection("Lines", |line| {
        line.properties(["Product", "Quantity", "Notes"]).order_by("Quantity")
    });
    let recover = |config: &mut Config| {
        config.recovery = Some(Recovery::new(browser.page(page), "ann".into()))
    };
    Tab::new(site.protocol(), site.network(), graph, recover).loaded(key(101)).await
}

#[test]
fn lines_that_an_unanswered_batch_left_in_a_stored_draft_are_not_restored_twice() {
    on_sap(async |site| {
        let browser = Browser::new();
        // The quantities fall, so the draft lists its new lines in another order than they were made in.
        let first = recovering(&site, &browser, "first").await;
        first.net.next(Call::Bulk, Fault::LoseReply);
        first.net.always(Call::Close, Fault::LoseRequest);
        first.put(first.add_line(404, 19), "Notes", "The first");
        paste(&first, 6, |at| 18 - at as i32);
        wait(1_000).await;
        first.suspend();
        browser.crash("first");
        let second = recovering(&site, &browser, "second").await;
        second.settle().await;
        second.answer_offer(true);
        second.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2., 5., 4., 19., 18., 17., 16., 15., 14., 13.]);
        assert_eq!(site.saved().await.to_string().matches("The first").count(), 1);
    });
}

#[test]
fn a_line_that_was_sent_and_never_made_is_not_restored_onto_the_next() {
    on_sap(async |site| {
        let browser = Browser::new();
        let first = recovering(&site, &browser, "first").await;
        first.net.always(Call::Create, Fault::answer(400, r#"{"error":{"message":"Not yet."}}"#));
        first.add_line(404, 11);
        first.settle().await;
        first.net.heal();
        first.net.forget();
        // The second line passes, so the first goes again, and is on its way when the page dies.
        first.net.next(Call::Create, Fault::SlowRequest(0));
        first.net.next(Call::Create, Fault::SlowRequest(600_000));
        first.add_line(404, 12);
        wait(1_000).await;
        assert_eq!(first.net.count(Call::Create), 2);
        first.suspend();
        browser.crash("first");
        let second = recovering(&site, &browser, "second").await;
        second.settle().await;
        second.answer_offer(true);
        second.settle().await;
        let mut shown: Vec<i32> =
            second.quantities().iter().map(|it| it.parse().unwrap()).collect();
        shown.sort();
        assert_eq!(shown, [2, 4, 5, 11, 12]);
    });
}
