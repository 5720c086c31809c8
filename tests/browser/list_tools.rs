//! A list's filters and order as the server gets them, and the tools that a page can give it.

use crate::rig::{test, *};

const RANGE: &str = ".lds-pager [role=status]";
const NAMES: &str = "[data-row] [data-path=Name]";

fn list(site: &Site, graph: Graph, tools: ListTools) -> Screen {
    site.scope(move || view! { <EntityList graph tools page_size=10 /> }.into_any())
}

fn customers() -> Graph {
    Graph::new("Customers").properties(["Name", "PaymentDays"])
}

fn query() -> String {
    window().location().search().unwrap()
}

fn go_to(query: &str) {
    let address = window().location().pathname().unwrap() + query;
    window().history().unwrap().replace_state_with_url(&0.into(), "", Some(&address)).unwrap();
}

async fn filtering(screen: Screen) -> Screen {
    until(async || screen.all("[data-row]").is_empty(), false, "rows").await;
    screen.click("Filters").await;
    screen
}

#[test]
async fn the_address_brings_the_same_list_back_with_no_router() {
    let site = Site::new(Service::Plain).await;
    go_to("?other=kept");
    let screen = filtering(list(&site, customers(), ListTools::new().address())).await;
    screen.enter("thead td:nth-child(2)", ">=45").await;
    screen.click("Name").await;
    screen.shows(RANGE, "1–10 of 300").await;
    screen.click("Next").await;
    screen.shows(RANGE, "11–20 of 300").await;
    let names = screen.texts(NAMES);
    assert_eq!(query(), "?other=kept&f.PaymentDays=%3E%3D45&sort=Name&page=2");
    drop(screen);

    let before = site.wire.sent("Customers?").len();
    let screen = list(&site, customers(), ListTools::new().address());
    until(async || screen.texts(NAMES), names, "the names").await;
    assert_eq!(screen.texts("thead input"), ["", ">=45"]);
    assert_eq!(site.wire.sent("Customers?").len(), before + 1);
    go_to("");
}

#[test]
async fn a_bad_address_is_explained_and_can_be_left() {
    let site = Site::new(Service::Plain).await;
    for (query, message) in [
        ("?f.PaymentDays=soon", "Payment days: This is not in the expected format."),
        (
            "?f.Gone=1&page=-3",
            "The address filters by “Gone”, which this list does not have. Turn Filters off.",
        ),
    ] {
        go_to(query);
        let screen = list(&site, customers(), ListTools::new().address());
        screen.shows("[role=alert]", message).await;
        screen.click("Filters").await;
        screen.shows(RANGE, "1–10 of 600").await;
    }
    go_to("");
}

#[test]
async fn a_text_filter_takes_any_letter_case_and_falls_back_where_that_is_refused() {
    let site = Site::new(Service::Plain).await;
    let screen = filtering(list(&site, customers(), ListTools::new())).await;
    screen.enter("thead td:nth-child(1)", "aCME").await;
    until(async || screen.texts(NAMES), ["Acme Trading"], "the names").await;
    site.wire.has_sent("contains(tolower(Name),'acme')").await;

    site.wire.refuse(Some("tolower"));
    for (text, name) in [("Chef", "Chef's A&B + #1"), ("Acme", "Acme Trading")] {
        screen.enter("thead td:nth-child(1)", text).await;
        until(async || screen.texts(NAMES), [name], "the names").await;
    }
    assert_eq!(site.wire.sent("tolower").len(), 2);
}

#[test]
async fn the_key_ends_the_order() {
    for (service, set, order) in [
        (Service::Plain, "Customers", "PaymentDays,Id"),
        (Service::Workflow, "Customer", "PaymentDays,Guid"),
    ] {
        let site = Site::new(service).await;
        let screen = list(&site, Graph::new(set).property("PaymentDays"), ListTools::new());
        screen.has("[data-row]", 10).await;
        screen.click("Payment days").await;
        site.wire.has_sent(&format!("$orderby={order}")).await;
    }
}

#[test]
async fn a_reference_and_a_range_of_dates_are_filtered_with_their_editors() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let graph = || {
            Graph::new(order_graph(service).set()).properties([
                "DocumentNo",
                "Customer",
                "DocumentDate",
            ])
        };
        let tools = || ListTools::new().filter_editors().address_with_prefix("orders.");
        let screen = filtering(list(&site, graph(), tools())).await;
        screen.has("thead [role=combobox]", 1).await;
        screen.enter("thead :has(>[aria-label$=' to'])", "3/12/2026").await;
        screen.shows(RANGE, "1–7 of 7").await;
        screen.enter("thead :has(>[aria-label$=' from'])", "3/3/2026").await;
        screen.shows(RANGE, "1–6 of 6").await;
        screen.type_in("thead td:nth-child(2)", "Harbour Supplies").await;
        screen.has("[role=option][aria-selected=true]", 1).await;
        screen.press("Enter").await;
        screen.shows(RANGE, "1–1 of 1").await;
        let held = screen.texts("thead input");
        drop(screen);

        let screen = list(&site, graph(), tools());
        screen.shows("[data-row] [data-path=DocumentNo]", "SO-1007").await;
        until(async || screen.texts("thead input"), held, "the filters").await;
        go_to("");
    }
}

#[test]
async fn a_choice_and_a_yes_or_no_are_filtered_by_lists() {
    let site = Site::new(Service::Plain).await;
    let graph = Graph::new("Products").properties(["Code", "Category", "Active"]);
    let screen = filtering(list(&site, graph, ListTools::new().filter_editors())).await;
    screen.has("thead select", 2).await;
    screen.select("Filter by Category", "Supplies").await;
    screen.shows(RANGE, "1–2 of 2").await;
    screen.select("Filter by Active", "No").await;
    until(async || screen.texts("[data-path=Code]"), ["SW-250"], "the codes").await;
}

#[test]
async fn an_export_shows_its_progress_and_can_be_cancelled() {
    let site = Site::new(Service::Plain).await;
    let screen = list(&site, customers(), ListTools::new().export());
    screen.has("[data-row]", 10).await;
    site.wire.hold(Some("$skip=500"));
    screen.click("Export").await;
    screen.shows(".lds-export", "Exporting: 500 records so far").await;
    screen.click("Cancel").await;
    screen.shows(".lds-export", "Cancelled").await;
    site.wire.refuse(Some("$skip=500"));
    screen.click("Export").await;
    screen.shows(".lds-export", "Nothing was exported: the test refused it").await;
}
