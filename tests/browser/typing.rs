//! What clerks type beyond plain numbers and dates, and what servers send for nothing.

use leptos_dataset_ui::{Month, OffsetDateTime};

use crate::rig::{test, *};

const DATE: &str = r#"<Property Name="X" Type="Edm.Date"/>"#;

fn today() -> Date {
    let now = js_sys::Date::new_0();
    let month = Month::try_from(now.get_month() as u8 + 1).unwrap();
    Date::from_calendar_date(now.get_full_year() as i32, month, now.get_date() as u8).unwrap()
}

#[test]
async fn the_keypads_decimal_key_writes_the_locales_mark() {
    let service = Canned::plain(r#"<Property Name="X" Type="Edm.Decimal" Scale="3"/>"#, r#""X":1"#);
    let screen = service.fields("de-DE").await;
    screen.type_in(&field("X"), "7").await;
    assert!(screen.press("NumpadDecimal+.").await);
    assert!(!screen.press("Period+.").await);
    let typed = screen.text(&input(&field("X"))).unwrap();
    screen.enter(&field("X"), &(typed + "125")).await;
    service.wrote(r#"{"X":7.125}"#).await;
}

#[test]
async fn a_date_may_leave_out_its_year_be_a_word_or_count_days() {
    let after = |days| Date::from_julian_day(today().to_julian_day() + days).unwrap();
    let on = |month, day| Date::from_calendar_date(today().year(), month, day).unwrap();
    let of_2026 = |month, day| Date::from_calendar_date(2026, month, day).unwrap();
    for (locale, typed, day) in [
        ("en-US", "4/3", on(Month::April, 3)),
        ("en-GB", "4/3", on(Month::March, 4)),
        ("de-DE", "4.3.", on(Month::March, 4)),
        ("en-US", "today", today()),
        ("de-DE", "morgen", after(1)),
        ("en-US", "+7", after(7)),
        ("en-US", "-1", after(-1)),
        ("de-DE", "3. März 2026", of_2026(Month::March, 3)),
        ("fr-FR", "3 févr. 2026", of_2026(Month::February, 3)),
        ("pl-PL", "3 kwietnia 2026", of_2026(Month::April, 3)),
        ("ja-JP", "2026年4月3日", of_2026(Month::April, 3)),
        ("en-US", "Friday, April 3, 2026", of_2026(Month::April, 3)),
    ] {
        let screen = Canned::plain(DATE, r#""X":"1999-01-01""#).fields(locale).await;
        screen.enter(&field("X"), typed).await;
        assert_eq!(screen.record().get::<Date>("X"), Some(day), "{locale} {typed}");
    }
}

#[test]
async fn spaces_alone_do_not_fill_a_required_field() {
    let site = Site::new(Service::Plain).await;
    let screen = site.scope(|| {
        let graph = Graph::new("Customers").property("Name");
        view! { <DataGraph graph key=id(3001)><Spy /><PropertyComponent path="Name" /></DataGraph> }
            .into_any()
    });
    let screen = screen.loaded(1).await;
    for blank in ["   ", "\u{a0}\u{200b}"] {
        screen.enter(&field("Name"), blank).await;
        screen.shows("[data-prompt=error]", "A value is required.").await;
    }
    assert!(site.wire.sent("PATCH").is_empty());
}

#[test]
async fn the_first_day_of_year_one_shows_empty_and_is_not_written_back() {
    let both = format!(r#"{DATE}<Property Name="Y" Type="Edm.DateTimeOffset"/>"#);
    let service = Canned::plain(&both, r#""X":"0001-01-01","Y":"0001-01-01T00:00:00Z""#);
    let screen = service.fields("en-US").await;
    for path in ["X", "Y"] {
        assert_eq!(screen.text(&input(&field(path))).unwrap(), "");
        screen.type_in(&field(path), "1").await;
        screen.enter(&field(path), "").await;
    }
    screen.record().client().flush().await.unwrap();
    assert!(service.writes().is_empty() && screen.record().get::<OffsetDateTime>("Y").is_some());
}

#[test]
async fn values_and_the_status_follow_edits_on_a_translated_page() {
    /// Does as a browser's translator: each text node is swapped for an element.
    fn translate(node: &web_sys::Node) {
        let children = node.child_nodes();
        for child in (0..children.length()).filter_map(|at| children.get(at)) {
            match child.node_value().filter(|_| child.node_type() == web_sys::Node::TEXT_NODE) {
                Some(text) => {
                    let font = document().create_element("font").unwrap();
                    font.set_text_content(Some(&text));
                    node.replace_child(&font, &child).unwrap();
                }
                None => translate(&child),
            }
        }
    }
    let screen = Site::new(Service::Workflow).await.order(101).await;
    for (quantity, amount, total) in
        [("3", "37.50 EUR", "94.50 EUR"), ("4", "50.00 EUR", "107.00 EUR")]
    {
        screen.all(".lds-fields,.lds-bar,.lds-details").iter().for_each(|part| translate(part));
        screen.enter(&cell(0, "Quantity"), quantity).await;
        screen.shows(&cell(0, "LineAmount"), amount).await;
        screen.shows(&format!("{} output", field("TotalAmount")), total).await;
        screen.shows(".lds-status", "Unsaved changes").await;
    }
}
