//! The tools that a page can give a grid.

use crate::rig::{test, *};

const REMARK: &str = ".lds-grid-foot .lds-notice [role=status]";
const PIPE: &str = "Copper pipe 15 mm";
const VALVE: &str = "Ball valve";
const SCREWS: &str = "Wood screws, box of 200";
const ALL: [Service; 4] = [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch];

fn grid() -> AnyView {
    let tools = GridTools::new().position("LineNo").fill_down().remove_selection().find();
    view! { <LineGrid path="Lines" tools=tools.totals(["Quantity", "LineAmount"]) /> }.into_any()
}

async fn open() -> Screen {
    Site::new(Service::Workflow).await.lines(grid).await
}

#[test]
async fn inserted_duplicated_and_moved_lines_are_saved_in_their_order() {
    for service in ALL {
        let site = Site::new(service).await;
        let screen = site.lines(grid).await;
        screen.focus(&cell(0, "Quantity"));
        screen.press("Control+Enter").await;
        screen.has_focus_in(&cell(1, "Product")).await;
        screen.clipboard("paste", "Junction box\t7").await;
        screen.has_column("Product", &[PIPE, "Junction box", VALVE, SCREWS]).await;
        screen.focus(&cell(3, "Quantity"));
        screen.press("Control+Shift+D").await;
        screen.has_focus_in(&cell(4, "Quantity")).await;
        screen.type_in(&cell(4, "Quantity"), "9").await;
        for row in [3, 2] {
            screen.press("Alt+Shift+ArrowUp").await;
            screen.has_focus_in(&cell(row, "Quantity")).await;
        }
        screen.has_column("Quantity", &["2", "7", "9", "5", "4"]).await;
        assert_eq!(screen.column("LineNo"), ["10", "15", "20", "30", "40"], "{service:?}");
        screen.save().await;
        let saved = site.saved(101).await;
        let lines = saved["Lines"].as_array().unwrap().iter();
        let mut lines: Vec<_> =
            lines.map(|it| (it["LineNo"].as_i64(), it["ProductId"].clone())).collect();
        lines.sort_by_key(|line| line.0);
        let products: Vec<_> = lines.into_iter().map(|line| line.1).collect();
        assert_eq!(products, [401, 406, 403, 402, 403].map(|it| id(it).to_string()), "{service:?}");
    }
}

#[test]
async fn each_command_is_one_step_to_undo() {
    let screen = open().await;
    for (keys, products) in [
        ("Control+Shift+Enter", &["", PIPE, VALVE, SCREWS][..]),
        ("Control+Shift+D", &[PIPE, VALVE, PIPE, VALVE, SCREWS]),
        ("Alt+Shift+ArrowDown", &[SCREWS, PIPE, VALVE]),
        ("Control+d", &[PIPE, PIPE, SCREWS]),
        ("Alt+Shift+Delete", &[SCREWS]),
    ] {
        screen.focus(&cell(1, "Product"));
        screen.focus(&cell(0, "Product"));
        screen.press("Shift+ArrowDown").await;
        screen.press(keys).await;
        screen.has_column("Product", products).await;
        screen.click("Undo").await;
        screen.has_column("Product", &[PIPE, VALVE, SCREWS]).await;
        screen.has_status("clean").await;
    }
}

#[test]
async fn a_typed_position_moves_its_row_and_focus_stays_in_it() {
    let screen = open().await;
    screen.type_in(&cell(0, "LineNo"), "25").await;
    screen.focus(&cell(0, "Product"));
    screen.has_column("Product", &[VALVE, PIPE, SCREWS]).await;
    screen.has_focus_in(&cell(1, "Product")).await;
    screen.enter(&cell(1, "Quantity"), "many").await;
    screen.shows(".lds-place", "Lines, row 2: Quantity").await;
}

#[test]
async fn a_command_says_why_it_does_nothing() {
    let screen = open().await;
    screen.click("Duplicate").await;
    screen.shows(REMARK, "Go to a row first.").await;
    screen.type_in(&cell(0, "Quantity"), "many").await;
    screen.click("Duplicate").await;
    screen.shows(REMARK, "Correct the flagged cell first.").await;
    screen.has("[data-row]", 3).await;
}

#[test]
async fn fill_down_takes_the_cell_above_and_keeps_the_rows_unit() {
    let screen = open().await;
    screen.focus(&cell(2, "Quantity"));
    screen.click("Fill down").await;
    screen.has_column("Quantity", &["2", "5", "5"]).await;
    screen.shows("[data-total=Quantity]", "7 pcs + 5 box").await;
    screen.shows("[data-total=LineAmount]", "86.25 EUR").await;
}

#[test]
async fn removing_rows_that_are_not_owned_asks_once() {
    let shelf = Shelf::new();
    let screen = shelf.scope(|| {
        let graph = Graph::new("Shelves").collection("Books", |book| book.property("Title"));
        view! { <DataGraph graph key=1><LineGrid path="Books" tools=GridTools::new().remove_selection() /></DataGraph> }.into_any()
    });
    screen.has("[data-row]", 2).await;
    screen.focus(&cell(0, "Title"));
    screen.press("Shift+ArrowDown").await;
    screen.click("Remove").await;
    screen.shows("[role=alertdialog] strong", "Remove 2 rows from Books?").await;
    screen.click("Delete").await;
    shelf.wrote(&["DELETE Books(1)", "DELETE Books(2)"]).await;
}

#[test]
async fn find_reaches_a_row_that_is_not_in_the_page() {
    let site = Site::with(Service::Workflow, r#"{"big_order_lines":300}"#).await;
    let screen = site
        .form(199, || view! { <LineGrid path="Lines" tools=GridTools::new().find() /> }.into_any())
        .await;
    let rows = screen.record().collection("Lines").rows();
    for at in [120, 280] {
        rows[at].set("Notes", "Handle With Care");
    }
    screen.focus(&cell(0, "Quantity"));
    assert!(screen.press("Control+f").await);
    screen.has_focus_in(".lds-find").await;
    screen.type_in(".lds-find", "with care").await;
    screen.shows(".lds-find [role=status]", "1 of 2").await;
    screen.has(&format!("{}[aria-selected]", cell(120, "Notes")), 1).await;
    screen.press("Enter").await;
    screen.press("Escape").await;
    screen.has_focus_in(&cell(280, "Notes")).await;
}

#[test]
async fn arranged_columns_are_remembered_and_can_be_reset() {
    const HEADINGS: &str = "[role=columnheader]";
    let grid = || {
        let columns = ["Product", "Quantity", "Notes"].map(Column::field);
        view! { <LineGrid path="Lines" columns tools=GridTools::new().columns("test") /> }
            .into_any()
    };
    let site = Site::new(Service::Workflow).await;
    let screen = site.lines(grid).await;
    screen.click("Columns").await;
    screen.click("Move Notes up").await;
    screen.click("Move Notes up").await;
    screen.find("[aria-label='Show Quantity']").click();
    screen.type_in("dialog li:first-child .lds-control", "5").await;
    screen.click("Apply").await;
    screen.shows("dialog [role=alert]", "A width is a whole number from 40 to 1000.").await;
    screen.type_in("dialog li:first-child .lds-control", "90").await;
    screen.click("Apply").await;
    screen.has_focus_in("[aria-haspopup=dialog]").await;
    drop(screen);

    let screen = site.lines(grid).await;
    assert_eq!(screen.texts(HEADINGS), ["Notes", "Product", "Actions"]);
    assert_eq!(screen.find(HEADINGS).offset_width(), 90);
    screen.paste(&cell(0, "Notes"), "Quantity\tNotes\n3\tseen\n").await;
    assert_eq!(screen.record().collection("Lines").rows()[0].get("Quantity"), decimal("3"));
    screen.click("Columns").await;
    screen.click("Reset").await;
    until(
        async || screen.texts(HEADINGS),
        ["Product", "Quantity", "Notes", "Actions"],
        "the headings",
    )
    .await;
}

#[test]
async fn a_position_that_is_no_number_is_the_pages_mistake() {
    let site = Site::new(Service::Workflow).await;
    let screen = site
        .form(101, || {
            view! { <LineGrid path="Lines" tools=GridTools::new().position("Notes") /> }.into_any()
        })
        .await;
    screen
        .shows("[role=alert]", "`Notes` is not a number, so it has no total and gives no position")
        .await;
}
