//! The life of a workflow: edits are staged, computed values follow, and Save or Discard ends it.

use crate::rig::*;

#[test]
fn a_loaded_order_shows_its_fields_references_and_lines() {
    on_all(async |site| {
        let tab = site.open().await;
        assert_eq!(tab.load_state(tab.top), LoadState::Ready);
        assert_eq!(tab.key(tab.top), Some(key(101)));
        assert_eq!(tab.shown(tab.top, "DocumentNo"), "SO-1001");
        assert_eq!(tab.shown(tab.top, "DocumentDate"), "2026-03-02");
        assert_eq!(tab.shown(tab.top, "Customer"), "Harbour Supplies");
        assert_eq!(tab.quantities(), ["2", "5", "4"]);
        assert_eq!(tab.total(), "82");
        assert_eq!(tab.value(tab.top, "TotalAmount").unwrap().unit(), Some("EUR"));
        assert_eq!(tab.value(tab.line(2), "Quantity").unwrap().unit(), Some("box"));
        assert_eq!(tab.status(), Status::Clean);
        assert_eq!(site.tally("begun").await, 0);
    });
}

#[test]
fn an_edit_shows_at_once_and_computed_fields_follow() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        assert_eq!((tab.quantities()[0].as_str(), tab.total().as_str()), ("3", "82"));
        tab.settle().await;
        assert_eq!(tab.shown(tab.line(0), "LineAmount"), "37.5");
        assert_eq!(tab.total(), "94.5");
    });
}

#[test]
fn a_header_edit_reaches_every_line() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
        assert_eq!(tab.shown(tab.top, "PaymentDueDate"), "2026-05-01");
        for line in tab.lines() {
            assert_eq!(tab.shown(line, "RequiredDeliveryDate"), "2026-04-08");
        }
    });
}

#[test]
fn a_chosen_product_brings_its_title_price_and_unit() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Product", key(405)).await;
        assert!(tab.shown(tab.line(0), "Product").contains("Wall plugs"));
        assert_eq!(tab.shown(tab.line(0), "UnitPrice"), "3.9");
        assert_eq!(tab.value(tab.line(0), "Quantity").unwrap().unit(), Some("box"));
        assert_eq!(tab.total(), "64.8");
    });
}

#[test]
fn a_value_that_the_server_computes_late_arrives_unasked() {
    on_server_drafts(async |site| {
        let late = site.workflow().reload_after(std::time::Duration::from_millis(1_500));
        let tab = site
            .open_with(|config| {
                if site.service == Service::Workflow {
                    config.protocol = late.into();
                }
            })
            .await;
        assert_eq!(tab.shown(tab.top, "ShippingCost"), "85.7");
        tab.edit(tab.line(0), "Quantity", 12).await;
        wait(2_000).await;
        assert_eq!(tab.shown(tab.top, "ShippingCost"), "86.7");
    });
}

#[test]
fn nobody_else_sees_an_edit_until_it_is_saved() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.top, "Notes", "Ring twice.").await;
        assert_eq!(tab.status(), Status::Dirty);
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);

        tab.commit().await.unwrap();
        assert_eq!((tab.status(), tab.is_dirty()), (Status::Saved, false));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        let other = site.open().await;
        assert_eq!(other.shown(other.top, "Notes"), "Ring twice.");
        assert_eq!(other.total(), "94.5");
    });
}

#[test]
fn added_and_removed_lines_are_saved() {
    on_all(async |site| {
        let tab = site.open().await;
        let added = tab.add_line(404, 10);
        drop(tab.remove(tab.line(1)));
        assert_eq!(tab.quantities(), ["2", "4", "10"]);
        tab.settle().await;
        assert_eq!(tab.shown(added, "LineAmount"), site.live_or("13.5", ""));
        assert_eq!(tab.total(), site.live_or("55.5", "82"));

        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 4.0, 10.0]);
        assert_eq!((tab.line(2), tab.is_new(added)), (added, false));
    });
}

#[test]
fn discard_shows_the_saved_order_and_releases_the_draft() {
    on_drafts(async |site| {
        let (before, tab) = (site.saved().await, site.open().await);
        tab.put(tab.line(0), "Quantity", 3);
        tab.add_line(404, 10);
        drop(tab.remove(tab.line(1)));
        tab.settle().await;
        assert_eq!(site.tally("open_drafts").await, site.live_or(1, 0));

        tab.dispose().await.unwrap();
        assert_eq!(tab.quantities(), ["2", "5", "4"]);
        assert_eq!((tab.total().as_str(), tab.status()), ("82", Status::Clean));
        assert_eq!((tab.workflow_id(), site.tally("open_drafts").await), (None, 0));
        assert_eq!(site.saved().await, before);
    });
}

#[test]
fn closing_the_page_releases_the_draft_and_leaves_no_request() {
    on_transactions(async |site| {
        let (before, tab) = (site.saved().await, site.open().await);
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.close();
        wait(100).await;
        assert_eq!((site.tally("open_drafts").await, site.tally("parked_polls").await), (0, 0));
        assert_eq!(tab.net.under_way(), 0);
        assert!(tab.net.sent(Call::Close)[0].request.keepalive());
        assert_eq!(site.saved().await, before);

        tab.net.forget();
        wait(600_000).await;
        assert_eq!(tab.net.count(Call::Any), 0);
    });
}

#[test]
fn a_workflow_cannot_begin_inside_another_but_can_follow_it() {
    on_transactions(async |site| {
        let tab = site.open_with(|config| config.saving = Saving::Manual).await;
        assert_eq!(tab.commit().await, Err(CommitError::NoWorkflow));
        tab.begin_workflow().await.unwrap();
        let first = tab.workflow_id().unwrap();
        assert_eq!(tab.begin_workflow().await.unwrap_err().kind(), ErrorKind::InvalidState);
        assert_eq!(site.tally("begun").await, 1);

        tab.dispose().await.unwrap();
        tab.begin_workflow().await.unwrap();
        assert_ne!(tab.workflow_id().unwrap(), first);
        assert_eq!(site.tally("open_drafts").await, 1);
    });
}

#[test]
fn the_workflow_stays_open_after_a_commit() {
    on_drafts(async |site| {
        let tab = site.open_with(|config| config.saving = Saving::Manual).await;
        tab.begin_workflow().await.unwrap();
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.commit().await.unwrap();

        tab.edit(tab.line(1), "Quantity", 6).await;
        assert_eq!(tab.total(), site.live_or("102.5", "94.5"));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0]);
        assert_eq!(site.tally("commits").await, 2);
    });
}

#[test]
fn a_new_order_is_saved_with_its_lines() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        tab.create(tab.root).await.unwrap();
        tab.settle().await;
        assert!(tab.is_new(tab.top) && !tab.is_dirty());
        tab.put(tab.top, "Customer", key(3003));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        tab.add_line(402, 3);
        tab.settle().await;
        assert_eq!(tab.total(), site.live_or("24", ""));

        tab.save().await.unwrap();
        let saved = site.saved_order(&tab.key(tab.top).unwrap()).await;
        assert_eq!(saved["DocumentNo"], tab.shown(tab.top, "DocumentNo"));
        assert_eq!(saved["CustomerId"], guid(3003));
        assert_eq!(saved["TotalAmount"], 24.0);
        assert_eq!((site.order_count().await, tab.is_new(tab.top)), (13, false));
    });
}

#[test]
fn a_deleted_order_is_gone_only_after_the_commit() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.remove(tab.top).await.unwrap();
        assert_eq!((tab.load_state(tab.top), site.order_count().await), (LoadState::Empty, 12));
        tab.commit().await.unwrap();
        assert_eq!((tab.status(), site.order_count().await), (Status::Saved, 11));
    });
}

#[test]
fn a_virtual_entity_commits_with_its_order() {
    on_drafts(async |site| {
        let graph = site.order_graph().navigation("Contact", |contact| contact.property("Name"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        let saved = async || site.read(&format!("/odata/OrderContacts({})", guid(101))).await;
        tab.edit(tab.top, "Contact.Name", "Dana").await;
        assert_eq!(saved().await["Name"], "Goods inward");
        tab.commit().await.unwrap();
        assert_eq!(saved().await["Name"], "Dana");
        assert_eq!(tab.shown(tab.top, "Contact.Name"), "Dana");
    });
}
