//! Copy and paste between the grid and a spreadsheet.

use crate::rig::{test, *};

#[test]
async fn a_pasted_table_fills_cells_adds_rows_and_is_one_step_to_undo() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.focus(&cell(2, "Product"));
        let table = "Ball valve\t3\t1.50\tignored\t\"say \"\"when\"\"\tplease\"\r\ncopper pipe 15 mm\t1\t\t\t\r\n";
        screen.clipboard("paste", table).await;
        screen.shows(&format!("{} output", field("TotalAmount")), "82.00 EUR").await;
        screen.shows(&cell(2, "LineAmount"), "4.50 EUR").await;
        screen.shows(&cell(3, "LineAmount"), "12.50 EUR").await;
        assert_eq!(screen.column("Product")[2..], ["Ball valve", "Copper pipe 15 mm"]);
        assert_eq!(screen.column("Notes")[2], "say \"when\"\tplease");

        screen.click("Undo").await;
        screen.has("[data-row]", 3).await;
        screen.shows(&cell(2, "LineAmount"), "17.00 EUR").await;
    }
}

#[test]
async fn a_bad_cell_is_flagged_and_the_others_apply() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.focus(&cell(0, "Product"));
    screen.clipboard("paste", "No such thing\t3\nBall valve\tmany\n").await;
    screen.shows(&cell(0, "LineAmount"), "37.50 EUR").await;
    assert_eq!(screen.column("Quantity"), ["3", "many", "4"]);
    screen.has("[data-row] [data-prompt=error]", 2).await;
    screen.has(&format!("{} [data-prompt=error]", cell(0, "Product")), 1).await;
    screen.has(&format!("{} [data-prompt=error]", cell(1, "Quantity")), 1).await;
}

#[test]
async fn cells_beyond_the_last_column_are_counted() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.focus(&cell(0, "Notes"));
    screen.clipboard("paste", "a\tb\tc").await;
    screen
        .shows(".lds-grid-foot [role=status]", "2 pasted cells did not fit, and were left out.")
        .await;
    assert_eq!(screen.column("Notes")[0], "a");
}

#[test]
async fn a_copied_range_is_no_formula_and_pastes_back_unchanged() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.enter(&cell(0, "Notes"), "=1+1").await;
    screen.enter(&cell(1, "Notes"), "6\" pipe").await;
    screen.focus(&cell(0, "UnitPrice"));
    for key in ["Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowDown"] {
        screen.press(key).await;
    }
    screen.has("[role=gridcell][aria-selected=true]", 6).await;
    let copied = screen.clipboard("copy", "").await;
    assert_eq!(copied, "12.5\t25\t'=1+1\r\n8\t40\t\"6\"\" pipe\"\r\n");

    screen.focus(&cell(1, "UnitPrice"));
    screen.clipboard("paste", &copied).await;
    assert_eq!(screen.column("Notes"), ["=1+1", "=1+1", "6\" pipe"]);
    assert_eq!(screen.column("UnitPrice"), ["12.50", "12.50", "8.00"]);
}

#[test]
async fn one_text_fills_a_range_and_delete_clears_it() {
    let site = Site::new(Service::Plain).await;
    let screen = site.order(101).await;
    screen.focus(&cell(0, "Notes"));
    screen.press("Shift+ArrowDown").await;
    screen.clipboard("paste", "fragile").await;
    assert_eq!(screen.column("Notes")[..2], ["fragile", "fragile"]);
    screen.press("Delete").await;
    assert_eq!(screen.column("Notes")[..2], ["", ""]);
}
