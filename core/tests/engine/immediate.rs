//! Without a workflow, each edit saves at once.

use crate::rig::*;

async fn open(site: &Site) -> Tab {
    site.open_with(|config| config.saving = Saving::Immediate).await
}

#[test]
fn an_edit_outside_a_workflow_saves_at_once() {
    on_all(async |site| {
        for (saving, quantity, total) in
            [(Saving::Immediate, 3, "94.5"), (Saving::Manual, 4, "107")]
        {
            let tab = site.open_with(|config| config.saving = saving).await;
            tab.edit(tab.line(0), "Quantity", quantity).await;
            assert_eq!(site.saved_quantities().await, [quantity.into(), 5.0, 4.0]);
            assert_eq!((tab.total().as_str(), tab.status()), (total, Status::Saved));
        }
        assert_eq!(site.tally("begun").await, 0);
    });
}

#[test]
fn a_refused_edit_stays_beside_its_prompt_until_it_is_corrected() {
    on_all(async |site| {
        let tab = open(&site).await;
        let refusal = tab.set(tab.line(0), "Quantity", (-1).into()).await.unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Refused);
        assert_eq!(
            tab.prompt_texts(tab.line(0), "Quantity"),
            ["Quantity must be greater than zero."]
        );
        assert_eq!((tab.quantities()[0].as_str(), tab.status()), ("-1", Status::Rejected));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);

        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!((tab.prompts().len(), tab.status()), (0, Status::Saved));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}

#[test]
fn lines_are_created_and_deleted_at_once() {
    on_all(async |site| {
        let tab = open(&site).await;
        tab.add_line(404, 10);
        tab.settle().await;
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
        tab.remove(tab.line(0)).await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0, 10.0]);
        tab.settle().await;
        assert_eq!(tab.total(), "70.5");
    });
}

#[test]
fn an_order_is_deleted_at_once() {
    on_all(async |site| {
        let tab = open(&site).await;
        tab.remove(tab.top).await.unwrap();
        assert_eq!((tab.load_state(tab.top), site.order_count().await), (LoadState::Empty, 11));
    });
}

#[test]
fn an_edit_that_is_under_way_is_saved_even_if_the_page_closes() {
    on_all(async |site| {
        let tab = open(&site).await;
        tab.net.next(Call::Update, Fault::SlowRequest(2_000));
        tab.put(tab.line(0), "Quantity", 3);
        tab.type_in(tab.line(1), "Quantity", "6");
        tab.close();
        wait(5_000).await;
        assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0]);
        assert_eq!(tab.net.under_way(), 0);
    });
}
