//! Computed fields that wait for Save, and an app's previews of them.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::rig::{test, *};

fn amount(line: DataSet) -> Option<Decimal> {
    Some(line.get::<Decimal>("Quantity")? * line.get::<Decimal>("UnitPrice")?)
}

fn total(order: DataSet) -> Option<Decimal> {
    order.collection("Lines").rows().into_iter().map(amount).sum()
}

fn with_previews() -> AnyView {
    view! {
        <PropertyGroup paths=["Lines", "TotalAmount"] />
        <Preview path="Lines.LineAmount" estimate=amount />
        <Preview path="TotalAmount" estimate=total />
    }
    .into_any()
}

/// The mark, the value and the remark of a field or cell.
async fn reads(screen: &Screen, wrapper: &str, expected: (Option<&str>, &str, &str)) {
    let part = |class: &str| screen.text(&format!("{wrapper} {class}")).unwrap();
    let read = async || {
        let mark = screen.find(wrapper).get_attribute("data-outdated");
        (mark, part(".lds-value"), part(".lds-notes"))
    };
    let expected = (expected.0.map(String::from), expected.1.to_owned(), expected.2.to_owned());
    until(read, expected, wrapper).await;
}

#[test]
async fn a_computed_field_is_marked_from_an_edit_until_save() {
    let site = Site::new(Service::Batch).await;
    let screen = site.order(101).await;
    let (line, total) = (cell(0, "LineAmount"), field("TotalAmount"));
    reads(&screen, &total, (None, "82.00 EUR", "")).await;
    screen.enter(&cell(0, "Quantity"), "4").await;
    reads(&screen, &line, (Some(""), "25.00 EUR", "Out of date until saved")).await;
    reads(&screen, &total, (Some(""), "82.00 EUR", "Out of date until saved")).await;
    assert!(!screen.find(&cell(0, "Quantity")).has_attribute("data-outdated"));
    screen.save().await;
    reads(&screen, &line, (None, "50.00 EUR", "")).await;
    reads(&screen, &total, (None, "107.00 EUR", "")).await;
}

#[test]
async fn a_preview_shows_rounded_and_with_its_unit_and_is_not_the_value() {
    let site = Site::new(Service::Batch).await;
    let screen = site.form(101, with_previews).await;
    let (line, total) = (cell(0, "LineAmount"), field("TotalAmount"));
    screen.enter(&cell(0, "Quantity"), "4.13").await;
    reads(&screen, &line, (Some("estimate"), "51.63 EUR", "Estimate until saved")).await;
    reads(&screen, &total, (Some("estimate"), "108.63 EUR", "Estimate until saved")).await;
    assert_eq!(screen.record().get_untracked("TotalAmount"), decimal("82"));
    screen.find(&line).focus().unwrap();
    assert_eq!(screen.clipboard("copy", "").await.trim(), "51.63");

    screen.click("Add row").await;
    screen.enter(&cell(3, "Quantity"), "1").await;
    reads(&screen, &total, (Some(""), "82.00 EUR", "Out of date until saved")).await;
    screen.click("Discard").await;
    reads(&screen, &total, (None, "82.00 EUR", "")).await;
}

#[test]
async fn a_protocol_that_computes_at_each_edit_asks_for_no_preview() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let content = || {
        let estimate = |_| Some(CALLS.fetch_add(1, Ordering::Relaxed) as i64);
        view! { <PropertyGroup paths=["Lines", "TotalAmount"] /><Preview path="TotalAmount" estimate /> }
            .into_any()
    };
    let site = Site::new(Service::Workflow).await;
    let screen = site.form(101, content).await;
    screen.enter(&cell(0, "Quantity"), "4").await;
    reads(&screen, &field("TotalAmount"), (None, "107.00 EUR", "")).await;
    assert_eq!(CALLS.load(Ordering::Relaxed), 0);
}

#[test]
async fn a_preview_of_a_wrong_path_says_so() {
    let content = || {
        view! { <Preview path="Lines.Amount" estimate=amount /><Preview path="Notes" estimate=total /> }
            .into_any()
    };
    let site = Site::new(Service::Batch).await;
    let screen = site.form(101, content).await;
    let expected = [
        "`Lines.Amount` can't have a preview: it is not in the graph",
        "`Notes` can't have a preview: users write it, not the server",
    ];
    until(async || screen.texts("[role=alert]"), expected, "the mistakes").await;
}
