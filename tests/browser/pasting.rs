//! Untidy blocks, pasted into a grid that has no preview.

use crate::rig::{test, *};

const REMARK: &str = ".lds-grid-foot [role=status]";
const DATE: &str = "RequiredDeliveryDate";

fn columns(product: Column) -> Vec<Column> {
    let others = ["Quantity", "QuantityBase", "UnitPrice", DATE, "Notes"].map(Column::field);
    [product].into_iter().chain(others).collect()
}

async fn open(site: &Site) -> Screen {
    site.lines(|| view! { <LineGrid path="Lines" columns=columns("Product".into()) /> }.into_any())
        .await
}

async fn pasted(at: &str, text: &str) -> Screen {
    let screen = open(&Site::new(Service::Batch).await).await;
    screen.paste(&cell(0, at), text).await;
    screen
}

fn error(row: usize, path: &str) -> String {
    format!("{} [data-prompt=error]", cell(row, path))
}

#[test]
async fn a_price_steps_over_a_read_only_column_and_the_user_is_told() {
    let screen = pasted("Product", "Junction box\t3\t4.50").await;
    screen.has_column("UnitPrice", &["4.50", "8.00", "4.25"]).await;
    screen.shows(REMARK, "Passed over Base quantity, which can't be edited.").await;
    assert_eq!(
        [&screen.column("Product")[0], &screen.column("Quantity")[0]],
        ["Junction box", "3"]
    );
}

#[test]
async fn a_block_with_the_read_only_column_in_it_still_lines_up() {
    let screen = pasted("Product", "Junction box\t3\t600\t4.50\t5/1/2026\tfragile").await;
    screen.has_column("UnitPrice", &["4.50", "8.00", "4.25"]).await;
    assert_eq!(screen.column("Notes")[0], "fragile");

    screen.focus(&cell(2, "Quantity"));
    screen.press("Shift+ArrowRight").await;
    screen.press("Shift+ArrowRight").await;
    let copied = screen.clipboard("copy", "").await;
    screen.paste(&cell(1, "Quantity"), &copied).await;
    screen.has_column("UnitPrice", &["4.50", "4.25", "4.25"]).await;
}

#[test]
async fn a_heading_puts_the_columns_in_their_places() {
    let screen = pasted("Product", "unit PRICE\tColour\tproduct\n1.25\tred\tJunction box\n").await;
    screen.has_column("UnitPrice", &["1.25", "8.00", "4.25"]).await;
    screen.shows(REMARK, "Left out the column “Colour”, which matches none here.").await;
    assert_eq!(screen.column("Product")[0], "Junction box");
}

#[test]
async fn a_heading_that_only_resembles_a_label_flags_its_cells_and_holds_save_back() {
    let site = Site::new(Service::Batch).await;
    let screen = open(&site).await;
    screen.paste(&cell(0, "Product"), "Qty\tProduct\n7\tJunction box\n").await;
    screen
        .shows(
            &error(0, "Quantity"),
            "It is not sure that this belongs in Quantity. Enter it again if it does.",
        )
        .await;
    screen.click("Save").await;
    screen.has_focus_in(&cell(0, "Quantity")).await;
    assert!(site.wire.sent("$batch").is_empty());

    screen.click("Undo").await;
    screen.has_column("Quantity", &["2", "5", "4"]).await;
    screen.has_status("clean").await;
}

#[test]
async fn rows_are_split_where_they_agree_on_a_separator() {
    for text in [
        "Junction box;3\n\"Wood screws, box of 200\";7\n",
        "Junction box,3\r\n\"Wood screws, box of 200\",7\r\n",
        "| Product | Quantity |\n|---|---|\n| Junction box | 3 |\n| WS-200 | 7 |\n",
    ] {
        let screen = pasted("Product", text).await;
        screen.has_column("Quantity", &["3", "7", "4"]).await;
        assert_eq!(screen.column("Product")[..2], ["Junction box", "Wood screws, box of 200"]);
    }
}

#[test]
async fn prose_with_commas_stays_whole() {
    let screen = pasted("Product", "Wood screws, box of 200\nWall plugs, box of 100\n").await;
    screen
        .has_column(
            "Product",
            &["Wood screws, box of 200", "Wall plugs, box of 100", "Wood screws, box of 200"],
        )
        .await;
    screen.paste(&cell(0, "Notes"), "fragile, keep dry\n").await;
    screen.has_column("Notes", &["fragile, keep dry", "", ""]).await;
}

#[test]
async fn a_title_a_blank_row_a_total_and_a_fence_are_skipped_and_named() {
    let screen =
        pasted("Product", "```\nOrder 17\nJunction box\t3\n\t\nEL-15\t9\nTotal\t12\n```\n").await;
    screen.has_column("Quantity", &["3", "9", "4"]).await;
    screen.shows(REMARK, "Left out as blank, a heading or a total: row 1, 2, 4, 6, 7.").await;
}

#[test]
async fn a_column_is_read_in_one_way() {
    let screen = pasted(DATE, "03/04/2026\n25/04/2026\n").await;
    until(async || screen.column(DATE)[..2].to_vec(), ["04/03/2026", "04/25/2026"], "the dates")
        .await;
    screen.paste(&cell(0, "Quantity"), "1,250\n2,5\n").await;
    screen.has_column("Quantity", &["1.25", "2.5", "4"]).await;
    screen.shows(REMARK, "Read 1,250 as 1.25, and the others likewise.").await;
}

#[test]
async fn a_column_that_no_one_way_reads_flags_what_is_ambiguous() {
    let screen = pasted(DATE, "03/04/2026\n25/04/2026\n04/26/2026\n").await;
    screen.shows(&error(0, DATE), "This could be 2026-03-04 or 2026-04-03. Enter it again.").await;
}

#[test]
async fn a_near_match_is_offered_and_not_taken() {
    let screen = pasted("Product", "screws, box of 20\t3").await;
    let offer = "“screws, box of 20” was not found. Did you mean “Wood screws, box of 200”?";
    screen.shows(&error(0, "Product"), offer).await;
    let row = screen.record().collection("Lines").rows()[0];
    assert_eq!(row.get::<Reference>("Product").unwrap().title(), Some("Copper pipe 15 mm"));
}

#[test]
async fn a_code_is_found_and_a_name_that_the_picker_excludes_is_flagged() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = site.lines(|| {
            let active = |binding| view! { <ReferencePicker binding filter=Filter::eq("Active", true) /> };
            view! { <LineGrid path="Lines" columns=columns(Column::field("Product").editor(active)) /> }.into_any()
        });
        let screen = screen.await;
        screen.paste(&cell(0, "Product"), "jb-80\nSolder wire 250 g\n").await;
        screen.has(&error(1, "Product"), 1).await;
        screen.shows(&input(&cell(0, "Product")), "Junction box").await;
        screen.has(&error(0, "Product"), 0).await;
    }
}

#[test]
async fn names_are_looked_up_together_and_a_long_paste_is_one_step() {
    let site = Site::new(Service::Batch).await;
    let screen = open(&site).await;
    let text = ["JB-80\t1\n", "Ball valve\t2\n", "el-15\t3\n"].repeat(100).concat();
    screen.paste(&cell(0, "Product"), &text).await;
    let count = async || screen.record().collection("Lines").rows().len();
    until(count, 300, "the rows").await;
    screen.has("progress", 0).await;
    assert_eq!(
        (site.wire.sent("Products?").len(), screen.all("[data-prompt=error]").len()),
        (2, 0)
    );
    screen.click("Undo").await;
    screen.has_status("clean").await;
}

#[test]
async fn a_look_up_shows_its_progress_and_can_be_cancelled() {
    let site = Site::new(Service::Batch).await;
    let screen = open(&site).await;
    site.wire.hold(Some("Products"));
    screen.paste(&cell(0, "Product"), "Junction box\t3\n").await;
    screen.has("progress", 1).await;
    screen.click("Cancel").await;
    screen.has("progress", 0).await;
    screen.has_status("clean").await;
    assert_eq!(screen.column("Product")[0], "Copper pipe 15 mm");
}

#[test]
async fn a_long_paste_that_is_cancelled_leaves_nothing() {
    let screen = pasted("Quantity", &"9\n".repeat(9_000)).await;
    until(async || screen.record().collection("Lines").rows().len() > 3, true, "more rows").await;
    screen.click("Cancel").await;
    screen.has_column("Quantity", &["2", "5", "4"]).await;
    screen.has_status("clean").await;
}

#[test]
async fn a_paste_past_the_limits_is_refused_whole() {
    let screen = pasted("Quantity", &"9\n".repeat(10_001)).await;
    screen.shows(REMARK, "Nothing was pasted: the limit is 10000 rows.").await;
    screen.paste(&cell(0, "Notes"), &"long\t".repeat(1_100_000)).await;
    screen.shows(REMARK, "Nothing was pasted: the limit is 5 MB.").await;
    screen.has_status("clean").await;
}
