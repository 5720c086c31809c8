//! The line grid: its window of rows, its keys, and its columns.

use crate::rig::{test, *};

const BIG: &str = r#"{"big_order_lines":1000}"#;

#[test]
async fn only_the_rows_in_view_are_in_the_page_and_typed_text_survives_scrolling() {
    let site = Site::with(Service::Workflow, BIG).await;
    let screen = site.order(199).await;
    assert_eq!(screen.find("[role=grid]").get_attribute("aria-rowcount").unwrap(), "1001");
    screen.enter(&cell(1, "Quantity"), "5e").await;
    screen.type_in(&cell(5, "Notes"), "half a thou").await;
    screen.scroll_grid(40 * 990).await;
    screen.has(&cell(999, "Quantity"), 1).await;
    screen.has(&cell(1, "Quantity"), 0).await;
    assert!(screen.all("[data-row]").len() < 25);
    screen.has_focus_in(&cell(5, "Notes")).await;

    screen.scroll_grid(0).await;
    screen.shows(&input(&cell(1, "Quantity")), "5e").await;
    screen.shows(&input(&cell(5, "Notes")), "half a thou").await;
}

#[test]
async fn every_row_in_view_is_drawn_after_leaps_in_a_row() {
    let site = Site::with(Service::Plain, BIG).await;
    let screen = site.order(199).await;
    for first in [300, 700, 500] {
        screen.scroll_grid(40 * first).await;
    }
    screen.has(&cell(500, "Quantity"), 1).await;
    screen.has("[data-row]", 17).await;
    let index = |row: web_sys::Element| row.get_attribute("aria-rowindex").unwrap();
    let drawn: Vec<_> = screen.all("[data-row]").into_iter().map(index).collect();
    assert_eq!(drawn, (499..516).map(|index| index.to_string()).collect::<Vec<_>>());
}

#[test]
async fn keys_move_as_in_a_spreadsheet() {
    let site = Site::with(Service::Plain, BIG).await;
    let screen = site.order(199).await;
    screen.focus(&cell(0, "Quantity"));
    let moves = [
        ("ArrowDown", 1, "Quantity"),
        ("ArrowRight", 1, "UnitPrice"),
        ("ArrowRight", 1, "LineAmount"),
        ("Enter", 2, "LineAmount"),
        ("ArrowLeft", 2, "UnitPrice"),
        ("Shift+Enter", 1, "UnitPrice"),
        ("PageDown", 11, "UnitPrice"),
        ("ArrowUp", 10, "UnitPrice"),
        ("Control+End", 999, "Notes"),
        ("ArrowDown", 999, "Notes"),
        ("Control+Home", 0, "Product"),
    ];
    for (key, row, path) in moves {
        screen.press(key).await;
        screen.has_focus_in(&cell(row, path)).await;
    }
    screen.press("F2").await;
    assert!(!screen.press("ArrowLeft").await, "in the text, an arrow is the caret's");
    screen.press("Escape").await;
    screen.has_focus_in(".lds-grid-foot").await;
}

#[test]
async fn right_to_left_turns_the_arrows_round() {
    let site = Site::new(Service::Plain).await;
    let screen = site
        .form(101, || view! { <div dir="rtl"><LineGrid path="Lines" /></div> }.into_any())
        .await;
    let left = |path| screen.find(&cell(0, path)).get_bounding_client_rect().left();
    assert!(left("UnitPrice") < left("Quantity"));
    screen.focus(&cell(0, "Quantity"));
    screen.press("ArrowLeft").await;
    screen.has_focus_in(&cell(0, "UnitPrice")).await;
}

#[test]
async fn enter_takes_good_text_and_stays_on_bad_text_which_escape_drops() {
    let site = Site::new(Service::ErpNet).await;
    let screen = site.order(101).await;
    screen.type_in(&cell(0, "Quantity"), "4").await;
    screen.press("Enter").await;
    screen.has_focus_in(&cell(1, "Quantity")).await;
    screen.shows(&cell(0, "LineAmount"), "50.00 EUR").await;
    screen.has(&format!("{}[data-lds-changed]", cell(0, "LineAmount")), 1).await;
    screen.has(&format!("{}[data-lds-changed]", cell(0, "Quantity")), 0).await;
    screen.has("[data-lds-changed]", 0).await;

    screen.type_in(&cell(1, "Quantity"), "x").await;
    screen.press("Enter").await;
    screen.has_focus_in(&cell(1, "Quantity")).await;
    screen.press("Escape").await;
    screen.shows(&input(&cell(1, "Quantity")), "5").await;
}

#[test]
async fn a_new_row_takes_typing_before_the_server_has_made_it() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.enter(&field("Notes"), "begun").await;
        screen.record().client().flush().await.unwrap();
        site.wire.hold(Some("POST"));
        screen.click("Add row").await;
        screen.has_focus_in(&cell(3, "Product")).await;
        screen.enter(&cell(3, "Quantity"), "6").await;
        screen.type_in(&cell(3, "Notes"), "rush").await;
        let typed_in = screen.find(&input(&cell(3, "Notes")));
        site.wire.hold(None);
        until(async || screen.record().client().is_busy(), false, "busy").await;
        assert_eq!(document().active_element().unwrap(), *typed_in);
        screen.save().await;
        let line = &site.saved(101).await["Lines"][3];
        assert_eq!((line["Quantity"].as_f64(), line["Notes"].as_str()), (Some(6.0), Some("rush")));
    }
}

#[test]
async fn an_error_stays_with_its_row_when_another_is_removed() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.enter(&cell(1, "Quantity"), "-1").await;
        screen.has(&format!("{} [data-prompt=error]", cell(1, "Quantity")), 1).await;
        screen.click("Remove row 1").await;
        screen.has("[data-row]", 2).await;
        screen.shows(&input(&cell(0, "Product")), "Ball valve").await;
        screen.has(&format!("{} [data-prompt=error]", cell(0, "Quantity")), 1).await;

        screen.focus(&cell(0, "Quantity"));
        screen.click("Remove row 1").await;
        screen.has_focus_in(&cell(0, "Quantity")).await;
        screen.click("Remove row 1").await;
        screen.shows(".lds-grid-foot [role=status]", "No rows yet.").await;
        screen.has_focus_in(".lds-grid-foot").await;
        screen.has("[data-prompt=error]", 0).await;
        screen.click("Discard").await;
        screen.has("[data-row]", 3).await;
    }
}

#[test]
async fn columns_and_row_actions_can_be_the_apps_own() {
    let site = Site::new(Service::Workflow).await;
    let content = || {
        let state = |row: DataSet| view! { <b>{move || if row.is_dirty() { "changed" } else { "same" }}</b> };
        let columns = [
            Column::field("Quantity").label("Qty"),
            Column::custom("State", state),
            "LineAmount".into(),
        ];
        let double = |row: DataSet| {
            let double = move |_| {
                drop(row.set("Quantity", row.get::<Decimal>("Quantity").map(|now| now + now)))
            };
            view! { <button on:click=double>"Double"</button> }
        };
        view! { <LineGrid path="Lines" columns row_actions=double /> }.into_any()
    };
    let screen = site.form(101, content).await;
    assert_eq!(screen.texts("[role=columnheader]")[..4], ["Qty", "State", "Amount", "Actions"]);
    screen.click("Double").await;
    screen.shows(&cell(0, "LineAmount"), "50.00 EUR").await;
    assert_eq!(screen.texts("b"), ["changed", "same", "same"]);
}
