//! The preview of a doubtful paste.

use crate::rig::{test, *};

const DIALOG: &str = "dialog[open]";

async fn pasted(text: &str) -> Screen {
    let grid = || {
        let columns = ["Product", "Quantity", "UnitPrice", "RequiredDeliveryDate", "Notes"]
            .map(Column::field);
        view! { <LineGrid path="Lines" columns tools=GridTools::new().preview() /> }.into_any()
    };
    let screen = Site::new(Service::Batch).await.lines(grid).await;
    screen.paste(&cell(0, "Product"), text).await;
    screen
}

#[test]
async fn a_clean_block_applies_at_once() {
    let screen = pasted("Quantity\tProduct\n7\tJunction box\n").await;
    screen.has_column("Quantity", &["7", "5", "4"]).await;
    screen.has(DIALOG, 0).await;
}

#[test]
async fn the_user_maps_the_columns_and_leaves_out_a_row() {
    let screen = pasted("Qty\tProduct\tRemark\n7\tJunction box\tblue\n8\tEL-15\tred\n").await;
    screen.has(DIALOG, 1).await;
    screen.has_status("clean").await;
    screen.select("Column for “Remark”", "Notes").await;
    screen.find("[aria-label='Take row 3']").click();
    turn().await;
    screen.click("Enter rows (1)").await;
    screen.has_column("Quantity", &["7", "5", "4"]).await;
    assert_eq!(screen.column("Notes"), ["blue", "", ""]);
    screen.has("[data-prompt=error]", 0).await;
    screen.has_focus_in(&cell(0, "Product")).await;
    screen.click("Undo").await;
    screen.has_status("clean").await;
}

#[test]
async fn a_near_match_is_taken_for_every_cell_with_that_name() {
    let screen = pasted("screws, box of 20\t1\nScrews, box of 20\t2\n").await;
    screen.has("dialog small", 2).await;
    screen.click("Use “Wood screws, box of 200”").await;
    screen.has("dialog small", 0).await;
    screen.click("Enter rows (2)").await;
    screen.has_column("Product", &["Wood screws, box of 200"; 3]).await;
}

#[test]
async fn the_user_says_how_dates_are_written() {
    let screen = pasted("Product\tRequiredDeliveryDate\nJB-80\t03.04.2026\n").await;
    screen.shows("dialog tr:last-child td:last-child", "04/03/2026").await;
    screen.select("Dates are written", "month first").await;
    screen.shows("dialog tr:last-child td:last-child", "03/04/2026").await;
    screen.click("Enter rows (1)").await;
    screen.shows(&input(&cell(0, "RequiredDeliveryDate")), "03/04/2026").await;
}

#[test]
async fn cancel_enters_nothing() {
    let screen = pasted("No such thing\t1\n").await;
    screen.has(DIALOG, 1).await;
    screen.click("Cancel").await;
    screen.has(DIALOG, 0).await;
    screen.has_status("clean").await;
}
