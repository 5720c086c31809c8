//! What happens before Save, and what a Save that succeeds sends.

use serde_json::json;

use super::*;

#[test]
fn nothing_is_sent_before_save_even_offline() {
    on_batch(async |site| {
        let tab = site.open().await;
        tab.net.always(Call::Any, Fault::LoseRequest);
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.remove(tab.line(1)).await.unwrap();
        tab.edit(tab.top, "Notes", "Undone").await;
        (0..2).for_each(|_| tab.undo());
        tab.redo();
        wait(60_000).await;
        assert_eq!((tab.net.count(Call::Any), tab.status()), (0, Status::Dirty));
        assert!(!tab.is_busy());

        assert!(matches!(tab.save().await, Err(CommitError::Failed(_))));
        tab.net.heal();
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0]);
        assert_eq!((tab.total().as_str(), tab.net.count(Call::Commit)), ("54.5", 1));
    });
}

#[test]
fn save_sends_the_net_effect_with_owners_first_and_each_row_under_its_etag() {
    on(Service::Batch, json_batches(), async |site| {
        let (tab, before) = (site.open().await, site.saved().await);
        let [first, second, third] = tab.lines()[..] else { panic!() };
        [9, 3].into_iter().for_each(|quantity| tab.put(first, "Quantity", quantity));
        [9, 5].into_iter().for_each(|quantity| tab.put(second, "Quantity", quantity));
        tab.put(third, "Quantity", 9);
        drop(tab.remove(third));
        drop(tab.remove(tab.add_line(404, 1)));
        tab.put(tab.top, "Notes", "Rush");
        tab.save().await.unwrap();

        let sent: Vec<_> = last_batch(&tab)
            .iter()
            .map(|it| json!([it["method"], it["url"], it["headers"]["if-match"], it["body"]]))
            .collect();
        let etag = |at: usize| &before["Lines"][at]["@odata.etag"];
        let line = |number| format!("OrderLines({})", guid(number));
        let expected = [
            json!(["PATCH", format!("Orders({})", guid(101)), before["@odata.etag"], {"Notes": "Rush"}]),
            json!(["DELETE", line(203), etag(2), null]),
            json!(["PATCH", line(201), etag(0), {"Quantity": 3}]),
        ];
        assert_eq!(sent, expected);
    });
}

#[test]
fn edits_that_cancel_out_need_no_batch() {
    on_batch(async |site| {
        let tab = site.open().await;
        [9, 2].into_iter().for_each(|quantity| tab.put(tab.line(0), "Quantity", quantity));
        tab.save().await.unwrap();
        assert_eq!((tab.net.count(Call::Commit), tab.status()), (0, Status::Saved));
    });
}

#[test]
fn computed_fields_are_outdated_around_an_edit_until_it_is_saved_or_undone() {
    on_batch(async |site| {
        let tab = site.open().await;
        let cells =
            [(tab.top, "TotalAmount"), (tab.line(0), "LineAmount"), (tab.line(1), "LineAmount")];
        let outdated = || cells.map(|(row, path)| tab.is_outdated(row, path));
        tab.put(tab.line(0), "Quantity", 3);
        assert_eq!(outdated(), [true, true, false]);
        assert!(
            !tab.is_outdated(tab.top, "DocumentNo") && !tab.is_outdated(tab.line(0), "Quantity")
        );
        tab.undo();
        assert_eq!(outdated(), [false; 3]);
        tab.put(tab.top, "Customer", key(3003));
        assert_eq!(outdated(), [true; 3]);
        tab.save().await.unwrap();
        assert_eq!(outdated(), [false; 3]);
    });
    on_live(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", 3);
        assert!(!tab.is_outdated(tab.top, "TotalAmount"));
    });
}

#[test]
fn a_record_chosen_by_its_key_gets_its_title_with_one_read() {
    on_batch(async |site| {
        let tab = site.open().await;
        tab.group(&mut || {
            tab.lines().into_iter().for_each(|line| tab.put(line, "Product", key(405)))
        });
        tab.settle().await;
        assert!(
            tab.lines().into_iter().all(|line| tab.shown(line, "Product").contains("Wall plugs"))
        );
        assert_eq!(tab.net.count(Call::Any), 1);
    });
}

#[test]
fn a_value_that_a_rule_replaced_is_pointed_out() {
    on_batch(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Product", key(404));
        tab.put(tab.line(0), "UnitPrice", 1);
        tab.put(tab.line(1), "UnitPrice", 1);
        tab.put(tab.line(1), "Product", key(404));
        let committed = tab.save().await.unwrap();
        assert_eq!([0, 1].map(|at| tab.shown(tab.line(at), "UnitPrice")), ["1", "1.35"]);
        assert_eq!(committed.prompts(), tab.prompts_at(tab.line(1), "UnitPrice"));
        assert!(committed.prompts()[0].text().contains("1.35"), "{committed:?}");
    });
}

#[test]
fn a_new_row_that_lacks_a_required_value_stops_save_before_any_request() {
    on_batch(async |site| {
        let tab = site.open().await;
        let line = tab.add(tab.top, "Lines").unwrap();
        tab.put(line, "Notes", "How many?");
        rejection(tab.save().await);
        assert_eq!(tab.prompt_texts(line, "Quantity"), ["A value is required."]);
        assert_eq!(tab.net.count(Call::Any), 0);
        tab.put(line, "Quantity", 2);
        assert_eq!(tab.prompts_at(line, "Quantity"), []);
    });
}

#[test]
fn an_untouched_row_is_not_posted() {
    on_batch(async |site| {
        let graph = || {
            Graph::new("Orders").property("Notes").collection("Lines", |it| it.property("Notes"))
        };
        let tab = Tab::new(site.protocol(), site.network(), graph(), |_| {}).loaded(key(101)).await;
        let blank = tab.add_root(graph());
        tab.create(blank).await.unwrap();
        assert_eq!(rejection(tab.save().await)[0].kind(), "Empty");

        tab.add(tab.top, "Lines").unwrap();
        tab.put(tab.top, "Notes", "Rush");
        tab.save().await.unwrap();
        assert_eq!((site.saved_quantities().await.len(), tab.lines().len()), (3, 3));
        assert_eq!((site.order_count().await, tab.is_new(Handle::Root(blank))), (12, true));
        assert!(!tab.is_dirty());
    });
}

#[test]
fn a_line_that_is_edited_or_removed_while_it_is_being_made_follows_in_the_next_save() {
    on_batch(async |site| {
        let tab = site.open().await;
        let (kept, removed) = (tab.add_line(404, 10), tab.add_line(405, 11));
        tab.net.next(Call::Commit, Fault::SlowReply(1_000));
        let first = tab.save();
        wait(500).await;
        tab.put(kept, "Quantity", 12);
        drop(tab.remove(removed));
        first.await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0, 11.0]);
        assert_eq!(tab.quantities(), ["2", "5", "4", "12"]);
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 12.0]);
    });
}

#[test]
fn with_manual_saving_edits_save_at_once_until_a_workflow_begins() {
    on_batch(async |site| {
        let tab = site.open_with(|config| config.saving = Saving::Manual).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.begin_workflow().await.unwrap();
        tab.edit(tab.line(1), "Quantity", 6).await;
        assert_eq!((site.saved_quantities().await, tab.workflow_id()), (vec![3.0, 5.0, 4.0], None));
        assert_eq!(tab.begin_workflow().await.unwrap_err().kind(), ErrorKind::InvalidState);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0]);
    });
}
