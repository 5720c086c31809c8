//! A grid whose rows are read in windows.

use leptos_dataset_ui::print_page;
use web_sys::Event;

use crate::rig::{test, *};

const ALL: [Service; 4] = [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch];
const REMARK: &str = ".lds-grid-foot .lds-notice [role=status]";

async fn site(service: Service) -> Site {
    Site::with(service, r#"{"big_order_lines":400}"#).await
}

async fn open(site: &Site, tools: fn() -> GridTools) -> Screen {
    let graph =
        Graph::new(order_graph(site.service).set()).property("Notes").collection("Lines", |line| {
            line.properties(["LineNo", "Product", "Quantity", "Notes"]).order_by("LineNo").paged()
        });
    let screen = site.scope(move || {
        view! {
            <DataGraph graph key=id(199)>
                <Spy /><PropertyComponent path="Notes" /><LineGrid path="Lines" tools=tools() />
            </DataGraph>
            <WorkflowBar />
        }
        .into_any()
    });
    let screen = screen.loaded(1).await;
    screen.shows(&input(&cell(0, "LineNo")), "10").await;
    screen
}

async fn awaiting_the_last_row(site: &Site) -> Screen {
    let screen = open(site, GridTools::new).await;
    screen.focus(&cell(0, "Quantity"));
    screen.paint().await;
    site.wire.hold(Some("$skip"));
    screen.press("Control+ArrowDown").await;
    screen.has("[role=grid][aria-busy=true]", 1).await;
    screen
}

fn loaded(screen: &Screen) -> usize {
    screen.record().collection("Lines").rows().len()
}

async fn quantities(site: &Site) -> Vec<f64> {
    let lines = site.read(&format!("Orders({})/Lines?$orderby=LineNo", id(199))).await;
    lines["value"].as_array().unwrap().iter().map(|it| it["Quantity"].as_f64().unwrap()).collect()
}

#[test]
async fn rows_load_as_the_grid_scrolls_and_typing_survives_it() {
    for service in ALL {
        let site = site(service).await;
        let screen = open(&site, GridTools::new).await;
        screen.has("[role=grid][aria-rowcount='401'][aria-busy=false]", 1).await;
        screen.type_in(&cell(2, "Quantity"), "77").await;
        screen.scroll_grid(300 * 40).await;
        screen.shows(&input(&cell(300, "LineNo")), "3,010").await;
        screen.has_focus_in(&cell(2, "Quantity")).await;
        assert!(loaded(&screen) < 100, "{service:?}");
        screen.enter(&cell(301, "Quantity"), "78").await;
        screen.save().await;
        let saved = quantities(&site).await;
        assert_eq!((saved.len(), saved[2], saved[301]), (400, 77., 78.), "{service:?}");
    }
}

#[test]
async fn keys_reach_a_row_that_is_not_loaded_and_no_other_meanwhile() {
    let site = site(Service::Workflow).await;
    let screen = awaiting_the_last_row(&site).await;
    assert!(document().active_element().unwrap().matches("[role=grid]").unwrap());
    site.wire.hold(None);
    screen.has_focus_in(&cell(399, "Quantity")).await;
    screen.press("Control+ArrowUp").await;
    screen.has_focus_in(&cell(0, "Quantity")).await;
    screen.click("Add row").await;
    screen.has_focus_in(&cell(400, "LineNo")).await;
    screen.shows(&input(&cell(400, "LineNo")), "4,010").await;
    screen.shows(&input(&cell(399, "LineNo")), "4,000").await;
    screen.has_focus_in(&cell(400, "LineNo")).await;
}

#[test]
async fn a_paste_goes_into_rows_that_are_not_loaded_and_one_undo_takes_it_back() {
    for service in [Service::ErpNet, Service::Batch] {
        let site = site(service).await;
        let screen = open(&site, GridTools::new).await;
        let before = quantities(&site).await;
        for text in ["8\n", "9\n"] {
            screen
                .paste(&cell(5, "Quantity"), &text.repeat(if text == "8\n" { 230 } else { 410 }))
                .await;
            screen.shows(&input(&cell(6, "Quantity")), text.trim()).await;
            screen.has("dialog", 0).await;
        }
        screen.has("[role=grid][aria-rowcount='416']", 1).await;
        screen.click("Undo").await;
        screen.save().await;
        let expected: Vec<_> =
            (0..400).map(|at| if (5..235).contains(&at) { 8. } else { before[at] }).collect();
        assert_eq!(quantities(&site).await, expected, "{service:?}");
    }
}

#[test]
async fn a_selection_is_copied_and_filled_only_once_its_rows_are_loaded() {
    let site = site(Service::Batch).await;
    let screen = open(&site, || GridTools::new().fill_down()).await;
    screen.focus(&cell(0, "Quantity"));
    site.wire.hold(Some("/Lines"));
    screen.press("Control+Shift+ArrowDown").await;
    assert_eq!(screen.clipboard("copy", "").await, "");
    screen
        .shows(REMARK, "Nothing was done: the rows are still loading. Try again in a moment.")
        .await;
    site.wire.hold(None);
    until(async || loaded(&screen), 400, "the selected rows").await;
    assert_eq!(screen.clipboard("copy", "").await.lines().count(), 400);
    screen.press("Control+D").await;
    screen.save().await;
    assert_eq!(quantities(&site).await, [1.; 400]);
}

#[test]
async fn a_command_waits_for_the_selected_rows() {
    let site = site(Service::Batch).await;
    let screen = open(&site, || GridTools::new().remove_selection()).await;
    screen.focus(&cell(3, "Quantity"));
    site.wire.hold(Some("/Lines"));
    screen.press("Control+Shift+ArrowDown").await;
    screen.press("Alt+Shift+Delete").await;
    screen.has("dialog[open]", 1).await;
    site.wire.hold(None);
    screen.has("[role=grid][aria-rowcount='4']", 1).await;
    screen.save().await;
    assert_eq!(quantities(&site).await, [1., 2., 3.]);
}

#[test]
async fn totals_and_find_cover_every_row() {
    for service in ALL {
        let site = site(service).await;
        let screen = open(&site, || GridTools::new().totals(["Quantity"]).find()).await;
        let total = "[data-total=Quantity]";
        screen.shows(total, "872 pcs + 222 box + 106 pack").await;
        screen.enter(&cell(0, "Quantity"), "2").await;
        screen.shows(total, "≈ 872 pcs + 222 box + 106 pack").await;
        screen.shows(total, "873 pcs + 222 box + 106 pack").await;
        assert!(loaded(&screen) < 60, "{service:?}");
        screen.type_in(".lds-find", "3,870").await;
        screen.shows(".lds-find [role=status]", "1 of 1").await;
        screen.has(&format!("{}[aria-selected=true]", cell(386, "LineNo")), 1).await;
    }
}

#[test]
async fn a_prompt_leads_to_a_row_that_is_not_loaded() {
    let site = site(Service::Workflow).await;
    let line =
        format!(r#"{{"SalesOrderId":"{}","ProductId":"{}","Quantity":9000}}"#, id(199), id(401));
    site.create("OrderLines", &line).await;
    let screen = open(&site, GridTools::new).await;
    screen.enter(&field("Notes"), "Any edit").await;
    screen.shows(".lds-summary .lds-place", "Go to its row").await;
    screen.find(".lds-summary button").click();
    screen.has_focus_in(&cell(400, "Quantity")).await;
    screen.shows(&format!("{} [data-prompt]", cell(400, "Quantity")), "Only 100 in stock.").await;
}

#[test]
async fn printing_loads_every_row_or_says_that_some_are_missing() {
    let site = site(Service::Workflow).await;
    let screen = open(&site, GridTools::new).await;
    let fire = |name| window().dispatch_event(&Event::new(name).unwrap()).unwrap();
    fire("beforeprint");
    let caption = screen.text(".lds-print caption").unwrap();
    assert!(
        caption
            .starts_with(&format!("Only {} of 400 rows", screen.all(".lds-print tbody tr").len()))
    );
    fire("afterprint");
    js_sys::eval(
        "window.realPrint = print; window.print = () => dispatchEvent(new Event('beforeprint'))",
    )
    .unwrap();
    for by_key in [true, false] {
        if by_key {
            screen.focus(&cell(0, "Quantity"));
            screen.press("Control+P").await;
        } else {
            print_page();
        }
        screen.has(".lds-print tbody tr", 400).await;
        assert_eq!(screen.text(".lds-print caption"), None);
        fire("afterprint");
    }
    js_sys::eval("window.print = window.realPrint").unwrap();
}

#[test]
async fn an_app_can_keep_a_window_of_its_own() {
    let site = site(Service::Plain).await;
    let screen = open(&site, GridTools::new).await;
    let lines = screen.record().collection("Lines");
    let window = lines.window(200..203);
    window.loaded().await.unwrap();
    let number =
        |at| lines.numbered_rows().into_iter().find(|it| it.0 == at)?.1.get::<i64>("LineNo");
    assert_eq!((lines.count(), number(202), number(399)), (400, Some(2030), None));
    window.move_to(390..400);
    window.loaded().await.unwrap();
    assert_eq!(number(399), Some(4000));
    drop(window);
    screen.record().refresh().await.unwrap();
    assert_eq!(number(399), None);
}

#[test]
async fn a_paste_beneath_the_rows_adds_to_them_where_the_server_does_not_count() {
    let site = Site::with(Service::Batch, r#"{"big_order_lines":120,"refuse_count":true}"#).await;
    let (screen, before) = (open(&site, GridTools::new).await, quantities(&site).await);
    screen.find(".lds-grid-foot").focus().unwrap();
    screen.clipboard("paste", "Product\tQuantity\nJunction box\t8\nBall valve\t9").await;
    screen.has_status("dirty").await;
    screen.save().await;
    assert_eq!(quantities(&site).await, [before, vec![8., 9.]].concat());
}

#[test]
async fn a_paste_stops_if_its_row_has_moved_once_the_others_are_loaded() {
    let site = site(Service::Batch).await;
    let screen = open(&site, GridTools::new).await;
    site.create("OrderLines", &format!(r#"{{"SalesOrderId":"{}","LineNo":15}}"#, id(199))).await;
    screen.paste(&cell(5, "Quantity"), &"8\n".repeat(90)).await;
    screen
        .shows(
            REMARK,
            "Nothing was done: the rows have changed places. Look at them, and try again.",
        )
        .await;
    screen.has_status("clean").await;
}

#[test]
async fn a_row_that_arrives_late_does_not_take_focus_from_another_field() {
    let site = site(Service::Workflow).await;
    let screen = awaiting_the_last_row(&site).await;
    screen.focus(&field("Notes"));
    site.wire.hold(None);
    screen.has(&cell(399, "Quantity"), 1).await;
    screen.has_focus_in(&field("Notes")).await;
}
