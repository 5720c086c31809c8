//! What only a stored draft does. The shared suite runs on it too.

mod leaving;
mod locks;
mod messages;
mod numbering;
mod resuming;

use std::rc::Rc;

use crate::rig::*;

/// A tab of another user's on the first order.
async fn open_as(site: &Site, user: &'static str) -> Tab {
    let net = site.network_as(user);
    Tab::new(site.protocol(), net, site.order_graph(), |_| {}).loaded(key(101)).await
}

/// A change, a removal and a new line: quantities of 3, 4 and 10, and a total of 68.
async fn edit_freely(tab: &Tab) {
    tab.put(tab.line(0), "Quantity", 3);
    drop(tab.remove(tab.line(1)));
    tab.add_line(404, 10);
    tab.settle().await;
}

fn recovering(site: &Site, browser: &Rc<Browser>, name: &str) -> Tab {
    site.tab(|config| config.recovery = Some(Recovery::new(browser.page(name), "ann".into())))
}

#[test]
fn the_first_edit_makes_the_draft_and_save_prepares_and_activates_it() {
    on_sap(async |site| {
        let tab = site.open().await;
        let (lines, keys) = (tab.lines(), (tab.key(tab.top), tab.key(tab.line(0))));
        assert_eq!(site.tally("open_drafts").await, 0);
        edit_freely(&tab).await;
        assert_eq!((tab.total().as_str(), site.tally("open_drafts").await), ("68", 1));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);
        let added = tab.line(2);
        tab.net.forget();

        tab.save().await.unwrap();

        let posts = tab.net.sent(Call::Any).into_iter().filter(|it| it.request.method() == "POST");
        let names: Vec<_> =
            posts.map(|it| it.request.url().rsplit('/').next().unwrap().to_owned()).collect();
        assert_eq!(names, ["Sales.Prepare", "Sales.Activate"]);
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(site.tally("open_drafts").await, 0);
        assert_eq!(tab.lines(), [lines[0], lines[2], added]);
        assert_eq!((tab.key(tab.top), tab.key(tab.line(0))), keys);
    });
}

#[test]
fn two_orders_on_a_page_are_activated_together_or_not_at_all() {
    on_sap(async |site| {
        let tab = site.open().await;
        let second = tab.also(site.order_graph(), key(102)).await;
        let line = tab.rows(second, "Lines").unwrap()[0];
        tab.put(tab.top, "Notes", "First");
        tab.edit(line, "Quantity", -1).await;

        assert!(matches!(tab.save().await, Err(CommitError::Rejected(_))));
        assert_eq!(tab.prompt_texts(line, "Quantity").len(), 1);
        assert_eq!(site.saved().await["Notes"], "Deliver to the rear gate.");

        tab.edit(line, "Quantity", 7).await;
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "First");
        assert_eq!(site.saved_order(&key(102)).await["Lines"][0]["Quantity"], 7.0);
        assert_eq!(site.tally("open_drafts").await, 0);
    });
}

#[test]
fn a_list_has_each_order_once_and_tells_whose_draft_it_has() {
    on_sap(async |site| {
        let (mine, theirs) = (site.open().await, open_as(&site, "Dana").await);
        theirs.load(theirs.root, key(102)).await.unwrap();
        theirs.edit(theirs.top, "Notes", "Theirs").await;
        mine.edit(mine.top, "Notes", "Mine").await;
        let query = Query::new(Graph::new(site.orders()).property("Notes"));

        let page = mine.query(query.clone().with_drafts()).await.unwrap();

        let of = |number| page.records().iter().find(|it| *it.key() == key(number)).unwrap();
        assert_eq!(page.records().len(), 12);
        assert_eq!(
            (of(101).draft_state(), of(101).get("Notes")),
            (Some(&DraftState::Own), Some("Mine".to_owned()))
        );
        assert_eq!(of(102).draft_state(), Some(&DraftState::Locked("Dana".into())));
        assert_eq!(of(103).draft_state(), None);
        let saved = mine.query(query.filter(Filter::eq("Notes", "Mine"))).await.unwrap();
        assert_eq!(saved.records(), []);
    });
}

#[test]
fn an_edit_is_followed_by_a_read_of_just_its_side_effects() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "First").await;
        tab.net.forget();

        tab.edit(tab.line(0), "Quantity", 3).await;

        assert_eq!(
            (tab.total().as_str(), tab.shown(tab.line(0), "LineAmount").as_str()),
            ("94.5", "37.5")
        );
        let reads: Vec<_> =
            tab.net.sent(Call::Read).iter().map(|it| it.request.url().to_owned()).collect();
        assert!(reads.iter().any(|url| url.contains("TotalAmount")), "{reads:?}");
        assert!(
            reads.iter().all(|url| !url.contains("DocumentDate")
                && !url.contains("$expand=Lines")
                && !url.contains(",Lines(")),
            "{reads:?}"
        );

        tab.net.forget();
        tab.edit(tab.top, "Notes", "Second").await;
        let reads = tab.net.sent(Call::Read);
        let selected = option(&reads[0].request, "$select").unwrap();
        assert!(
            selected.contains("SAP__Messages") && !selected.contains("TotalAmount"),
            "{selected}"
        );
        assert_eq!(reads.len(), 1);
    });
}

#[test]
fn the_side_effects_in_a_line_and_in_its_order_take_one_round_trip() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "First").await;
        tab.net.forget();

        tab.edit(tab.line(0), "Quantity", 3).await;

        let left_at: Vec<_> = tab.net.sent(Call::Read).iter().map(|it| it.at).collect();
        assert_eq!(left_at, [left_at[0]; 2]);
    });
}

#[test]
fn side_effects_arrive_whichever_of_their_reads_is_lost_or_late() {
    let (lost, late, fine) = (Fault::LoseReply, Fault::SlowReply(900), Fault::SlowReply(0));
    for faults in [[&lost, &late], [&late, &lost], [&lost, &lost], [&late, &fine]] {
        let faults = faults.map(Fault::clone);
        on_sap(async |site| {
            let tab = site.open().await;
            tab.edit(tab.top, "Notes", "First").await;
            faults.iter().for_each(|fault| tab.net.next(Call::Read, fault.clone()));

            tab.edit(tab.line(0), "Quantity", 3).await;

            assert_eq!([tab.total(), tab.shown(tab.line(0), "LineAmount")], ["94.5", "37.5"]);
        });
    }
}

#[test]
fn a_draft_that_vanishes_before_its_side_effects_are_read_is_made_again_once() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "First").await;
        tab.net.forget();
        tab.net.times(2, Call::Read, Fault::SlowRequest(500));
        tab.put(tab.line(0), "Quantity", 3);
        wait(100).await;

        site.expire_drafts().await;
        tab.settle().await;

        assert_eq!((tab.total().as_str(), tab.net.count(Call::Begin)), ("94.5", 1));
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn plain_and_batch_refuse_a_new_order_by_name_and_still_write_to_active_ones() {
    on_sap(async |site| {
        let protocols: [Protocol; 2] =
            [Plain::new("/sap/odata/").into(), Batch::new("/sap/odata/").into()];
        for (protocol, notes) in protocols.into_iter().zip(["One", "Two"]) {
            let tab = Tab::new(protocol, site.network(), site.order_graph(), |_| {});
            let error = tab.create(tab.root).await.unwrap_err();
            assert!(
                error.kind() == ErrorKind::Unsupported && error.to_string().contains("SapDraft"),
                "{error}"
            );

            let first = Query::new(Graph::new(site.orders())).filter(Filter::eq("Id", guid(101)));
            let key = tab.query(first).await.unwrap().records()[0].key().clone();
            tab.load(tab.root, key).await.unwrap();
            tab.put(tab.top, "Notes", notes);
            tab.save().await.unwrap();
            assert_eq!(site.saved().await["Notes"], notes);
        }
        assert_eq!((site.tally("begun").await, site.order_count().await), (0, 12));
    });
}

#[test]
fn a_set_without_drafts_is_read_only_and_says_what_to_use() {
    on_sap(async |site| {
        let graph = Graph::new(site.customers()).property("Name");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(3001)).await;

        let error = tab.set(tab.top, "Name", "Other".into()).await.unwrap_err();

        assert!(
            error.to_string().contains("Customers has no drafts: edit it with `Batch`"),
            "{error}"
        );
        assert!(!tab.is_writable(tab.top, "Name"));
    });
}

#[test]
fn an_orders_draft_is_discarded_before_the_order_is_deleted() {
    on_sap(async |site| {
        for (number, at_once) in [(101, true), (102, false)] {
            let tab = site.tab(|_| {}).loaded(key(number)).await;
            tab.edit(tab.top, "Notes", "Mine").await;

            if at_once {
                tab.delete_saved(tab.top).await.unwrap();
            } else {
                drop(tab.remove(tab.top));
                tab.save().await.unwrap();
            }

            assert!(tab.net.sent(Call::Close)[0].at < tab.net.sent(Call::Delete)[0].at);
        }
        assert_eq!((site.order_count().await, site.tally("open_drafts").await), (10, 0));
    });
}

#[test]
fn a_draft_whose_rows_were_never_read_takes_their_edits_after_a_save_that_had_to_wait() {
    on_sap(async |site| {
        let tab = site.open().await;
        tab.net.always(Call::Read, Fault::LoseRequest);
        let line = tab.add_line(401, 1);
        wait(100).await;
        drop(tab.remove(line));
        tab.net.heal();
        tab.settle().await;

        tab.net.next(Call::Formality, Fault::answer(503, ""));
        let saving = tab.commit();
        wait(100).await;
        tab.put(tab.line(0), "Quantity", 3);

        saving.await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}
