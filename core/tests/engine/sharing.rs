//! What the DataSets of one page share, what two pages do not, and who hears of a change.

use crate::rig::*;

#[test]
fn two_datasets_on_one_record_agree() {
    on_all(async |site| {
        let tab = site.open().await;
        let header = Graph::new(site.orders()).properties(["Notes", "TotalAmount"]);
        let header = tab.also(header, key(101)).await;
        assert_eq!(tab.row_id(header), tab.row_id(tab.top));
        tab.put(header, "Notes", "Shared");
        assert_eq!(tab.shown(tab.top, "Notes"), "Shared");
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!(tab.shown(header, "TotalAmount"), site.live_or("94.5", "82"));
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Shared");
    });
}

#[test]
fn a_dataset_loaded_during_a_workflow_sees_the_draft() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
        let late = tab.also(Graph::new(site.orders()).property("RequiredDeliveryDate"), key(101));
        assert_eq!(tab.shown(late.await, "RequiredDeliveryDate"), "2026-04-08");
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["DocumentDate"], "2026-04-01");
    });
}

#[test]
fn edits_to_two_records_commit_together_or_not_at_all() {
    on_drafts(async |site| {
        let tab = site.open().await;
        let second = tab.also(site.order_graph(), key(102)).await;
        let line = tab.rows(second, "Lines").unwrap()[0];
        tab.edit(tab.top, "Notes", "First").await;
        assert!(tab.is_record_dirty(tab.top) && !tab.is_record_dirty(second));
        tab.edit(line, "UnitPrice", 9_000).await;
        assert!(matches!(tab.commit().await, Err(CommitError::Rejected(_))));
        assert_eq!(site.saved().await["Notes"], "Deliver to the rear gate.");

        tab.edit(line, "UnitPrice", 10).await;
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "First");
        assert_eq!(site.saved_order(&key(102)).await["TotalAmount"], 43.5);
    });
}

#[test]
fn two_engines_are_isolated() {
    on_passing_drafts(async |site| {
        let (left, right) = (site.open().await, site.open().await);
        left.edit(left.line(0), "Quantity", 3).await;
        right.edit(right.line(1), "Quantity", 6).await;
        wait(5_000).await;
        assert_eq!(left.workflow_id() != right.workflow_id(), site.live_or(true, false));
        assert_eq!(
            (left.total().as_str(), right.total().as_str()),
            site.live_or(("94.5", "90"), ("82", "82"))
        );

        left.dispose().await.unwrap();
        right.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 6.0, 4.0]);
    });
}

#[test]
fn a_path_outside_the_graph_names_the_nearest_valid_path() {
    on_all(async |site| {
        let tab = site.open().await;
        let errors = [
            (tab.value(tab.top, "TotalAmont").unwrap_err(), "`TotalAmount`"),
            (tab.set(tab.line(0), "quantity", 1.into()).await.unwrap_err(), "`Quantity`"),
            (tab.value(tab.line(0), "Availability").unwrap_err(), "add it to the graph"),
            (tab.rows(tab.top, "Line").unwrap_err(), "`Lines`"),
            (tab.rows(tab.top, "Notes").unwrap_err(), "not a collection"),
        ];
        for (error, hint) in errors {
            assert_eq!(error.kind(), ErrorKind::Path);
            assert!(error.to_string().ends_with(hint), "{error}");
        }
    });
}

#[test]
fn a_load_that_fails_says_what_was_wrong() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        let orders = || Graph::new(site.orders());
        for (graph, key, kind, hint) in [
            (orders().property("Note"), key(101), ErrorKind::Path, "the nearest is `Notes`"),
            (orders(), key(999), ErrorKind::NotFound, &*guid(999)),
            (orders(), Key::from(7), ErrorKind::InvalidValue, "7 is not a key"),
            (Graph::new("Ordres"), key(101), ErrorKind::NotFound, "Ordres"),
        ] {
            let root = tab.add_root(graph);
            let error = tab.load(root, key).await.unwrap_err();
            assert!(error.kind() == kind && error.to_string().contains(hint), "{error:?}");
            assert_eq!(tab.load_state(Handle::Root(root)), LoadState::Failed(error));
        }
    });
}

#[test]
fn only_the_cells_that_changed_are_notified() {
    on_live(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        let rows = [vec![tab.top], tab.lines()].concat();
        let mut changed = tab.changed_cells(&rows);
        // With no draft, the server works this out at once.
        changed.retain(|cell| cell != "0.ShippingCost");
        assert_eq!(changed, ["0.TotalAmount", "2.LineAmount", "2.Quantity"]);

        wait(5_000).await;
        tab.refresh(tab.root).await.unwrap();
        tab.take_notices();
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(tab.changed_cells(&rows), [""; 0]);
    });
}

#[test]
fn a_schema_is_read_once_for_all_datasets() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.also(site.order_graph(), key(102)).await;
        tab.also(Graph::new(site.orders()).property("Notes"), key(103)).await;
        assert_eq!((tab.net.count(Call::Schema), tab.net.count(Call::Any)), (0, 2));
    });
}

#[test]
fn fields_behind_a_reference_follow_the_chosen_record() {
    on_all(async |site| {
        let graph = Graph::new(site.orders()).navigation("Customer", |c| c.property("PaymentDays"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        assert_eq!(tab.shown(tab.top, "Customer.PaymentDays"), "30");
        tab.put(tab.top, "Customer", key(3002));
        assert_eq!(tab.shown(tab.top, "Customer.PaymentDays"), "");
        tab.settle().await;
        assert_eq!(tab.shown(tab.top, "Customer.PaymentDays"), "14");
        assert_eq!(tab.shown(tab.top, "Customer"), "Chef's A&B + #1");
    });
}
