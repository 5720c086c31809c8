//! What release 0.1.0 left in storage opens whole. Its engine wrote the fixtures, which are never
//! edited. Each has a key, a space and that key's text.

use std::rc::Rc;

use leptos_dataset_core::Recovery;
use serde_json::{Value as Json, json};

use crate::rig::*;

/// One for each protocol, in the order of [`Service`].
type Journals = [&'static str; 2];

const EDITS: Journals = [
    include_str!("fixtures/released/erpnet-edits.txt"),
    include_str!("fixtures/released/workflow-edits.txt"),
];
const MAYBE_SAVED: Journals = [
    include_str!("fixtures/released/erpnet-maybe-saved.txt"),
    include_str!("fixtures/released/workflow-maybe-saved.txt"),
];
const NEW_ORDER: Journals = [
    include_str!("fixtures/released/erpnet-new-order.txt"),
    include_str!("fixtures/released/workflow-new-order.txt"),
];

fn stored(site: &Site, journals: Journals) -> (&'static str, &'static str) {
    journals[site.service as usize].trim_end().split_once(' ').unwrap()
}

fn page(site: &Site, journals: Journals) -> (Tab, Rc<Browser>) {
    let (browser, (key, text)) = (Browser::new(), stored(site, journals));
    browser.items.borrow_mut().insert(key.into(), text.into());
    let recovery = Recovery::new(browser.page("page"), "ann".into());
    (site.tab(|config| config.recovery = Some(recovery)), browser)
}

async fn restore(tab: &Tab) {
    tab.settle().await;
    assert_eq!(tab.recovery(), RecoveryState::Offered);
    tab.answer_offer(true);
    tab.settle().await;
}

async fn restored(site: &Site, journals: Journals) -> (Tab, Rc<Browser>) {
    let (tab, browser) = page(site, journals);
    let tab = tab.loaded(key(101)).await;
    restore(&tab).await;
    (tab, browser)
}

#[test]
fn every_kind_of_edit_is_restored_and_saved() {
    on_transactions(async |site| {
        let before = site.saved().await;
        let (tab, browser) = restored(&site, EDITS).await;
        assert_eq!(tab.quantities(), ["3", "4", "10"]);
        assert_eq!(tab.typed_text(tab.line(0), "UnitPrice").as_deref(), Some("5e"));
        let prompts: Vec<_> = tab.prompts().iter().map(|prompt| prompt.text().to_owned()).collect();
        assert_eq!(prompts, ["`5e` is not valid."]);
        assert_eq!(site.saved().await, before);

        tab.drop_text(tab.line(0), "UnitPrice");
        tab.commit().await.unwrap();
        tab.settle().await;
        let saved = site.saved().await;
        for (place, value) in [
            ("/CustomerId", json!(guid(3003))),
            ("/DocumentDate", json!("2026-04-01")),
            ("/Notes", json!("Half a sent")),
            ("/Lines/1/Notes", json!("Say \"hi\"\\\nЗдравей 😀")),
            ("/Lines/1/RequiredDeliveryDate", Json::Null),
            ("/Lines/1/UnitPrice", json!(4.125)),
            ("/Lines/2/ProductId", json!(guid(404))),
        ] {
            assert_eq!(saved.pointer(place), Some(&value), "{place}");
        }
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(browser.dump(), "");
    });
}

#[test]
fn restored_edits_keep_their_undo_steps() {
    on_transactions(async |site| {
        let (tab, _) = restored(&site, EDITS).await;
        tab.drop_text(tab.line(0), "UnitPrice");
        // The typed note, the price, and then the new line with its two values.
        for quantities in [&["3", "4", "10"][..], &["3", "4", "10"], &["3", "4"], &["3", "5", "4"]]
        {
            tab.undo();
            tab.settle().await;
            assert_eq!(tab.quantities(), quantities);
        }
    });
}

#[test]
fn restored_edits_still_reveal_a_conflict() {
    on_transactions(async |site| {
        site.change("OrderLines", 201, r#"{"Quantity":9}"#).await;
        let (tab, _) = restored(&site, EDITS).await;
        let fields: Vec<_> =
            tab.conflicts().iter().map(|it| it.field().name().to_owned()).collect();
        assert_eq!(fields, ["Quantity"]);
    });
}

#[test]
fn a_line_that_may_have_been_saved_is_saved_once() {
    for was_saved in [false, true] {
        on_transactions(async |site| {
            let journal: Json = serde_json::from_str(stored(&site, MAYBE_SAVED).1).unwrap();
            if was_saved {
                let line = json!({
                    "Id": journal["rows"][1]["key"],
                    "SalesOrderId": guid(101),
                    "ProductId": guid(404),
                    "Quantity": 10,
                });
                site.other_user("POST", "/odata/OrderLines", &line.to_string()).await;
            }
            let (tab, _) = restored(&site, MAYBE_SAVED).await;
            tab.save().await.unwrap();
            assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
        });
    }
}

#[test]
fn a_new_order_is_restored_with_its_line() {
    on_transactions(async |site| {
        let (tab, _) = page(&site, NEW_ORDER);
        tab.create(tab.root).await.unwrap();
        restore(&tab).await;
        tab.commit().await.unwrap();
        let saved = site.saved_order(&tab.key(tab.top).unwrap()).await;
        assert_eq!(
            (&saved["CustomerId"], &saved["TotalAmount"]),
            (&json!(guid(3003)), &json!(24.0))
        );
    });
}
