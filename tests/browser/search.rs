//! Pickers and lists on a service that ignores `$search`, or matches on more than the title.

use crate::rig::{test, *};

const OPTIONS: &str = "[role=option]:not([aria-disabled])";
const DEAF: &str = r#"{"ignore_search":true}"#;

/// A service whose one reference leads to parts, and that answers each search as `replies` say.
fn parts(replies: &[(&'static str, &[&str])]) -> Canned {
    let model = r#""Attributes":[],"References":[{"Name":"Part","ReferencedEntitySet":"Parts"}]"#;
    let part = r#"{"Attributes":[{"Name":"DisplayText","Type":"Edm.String","BaseInfo":{"SupportedFilters":"Like"}}]}"#;
    let service = Canned::erpnet_model(model, r#""Part":null"#);
    replies.iter().fold(
        service.replying("currentmodel/Parts", 200, part),
        |service, (url, titles)| {
            let row = |title| serde_json::json!({ "Id": id(2).to_string(), "DisplayText": title });
            let rows: Vec<_> = titles.iter().map(row).collect();
            service.replying(url, 200, &serde_json::json!({ "value": rows }).to_string())
        },
    )
}

#[test]
async fn enter_takes_the_typed_record_though_it_is_on_no_first_page() {
    let site = Site::with(Service::Plain, DEAF).await;
    let customer = site.read(&format!("Customers({})", id(3500))).await;
    let screen = site.order(101).await;
    screen.type_in(&field("Customer"), customer["Name"].as_str().unwrap()).await;
    screen.press("Enter").await;
    until(async || site.saved(101).await["CustomerId"].clone(), id(3500).to_string(), "the key")
        .await;
}

#[test]
async fn an_ignored_search_is_not_sent_again() {
    let site = Site::with(Service::Plain, DEAF).await;
    let screen = site.order(101).await;
    screen.type_in(&field("Customer"), "Chef's A").await;
    until(async || screen.texts(OPTIONS), ["Chef's A&B + #1"], "the options").await;
    let searches = site.wire.sent("$search").len();

    screen.type_in(&field("Customer"), "no such customer").await;
    screen.press("Enter").await;
    screen.shows("[role=option]", "Nothing found.").await;
    screen.press("Enter").await;
    assert_eq!((site.wire.sent("$search").len(), site.wire.sent("PATCH").len()), (searches, 0));
}

#[test]
async fn a_pasted_name_is_found_or_flagged() {
    let site = Site::with(Service::Plain, DEAF).await;
    let screen = site.order(101).await;
    let before = site.saved(101).await["Lines"][1]["ProductId"].clone();
    screen.focus(&cell(0, "Product"));
    screen.clipboard("paste", "Ball valve\nLatch").await;
    let prompt = format!("{} [data-prompt=error]", cell(1, "Product"));
    screen.shows(&prompt, "“Latch” was not chosen from the list.").await;
    let product = async |at: usize| site.saved(101).await["Lines"][at]["ProductId"].clone();
    until(async || product(0).await, id(402).to_string(), "the first product").await;
    assert_eq!(product(1).await, before);
}

#[test]
async fn a_list_shows_and_counts_only_what_matches() {
    let site = Site::with(Service::Plain, DEAF).await;
    let first = site.read("Customers?$top=1").await["value"][0]["Name"].clone();
    let graph = Graph::new("Customers").property("Name");
    let screen = site.scope(move || view! { <EntityList graph page_size=1 /> }.into_any());
    screen.shows(".lds-pager [role=status]", "1–1 of 600").await;
    // The first page matches by chance, so only the total is wrong.
    screen.type_in(".lds-list-tools", first.as_str().unwrap()).await;
    screen.shows(".lds-pager [role=status]", "1–1 of 1").await;
    screen.type_in(".lds-list-tools", "A&B + #").await;
    screen.shows("[data-row]", "Chef's A&B + #1").await;
}

#[test]
async fn the_only_record_of_a_set_is_not_taken_for_other_text() {
    let service = parts(&[("$search", &["Hinge"]), ("contains(", &[])]);
    let screen = service.fields("en-US").await;
    screen.type_in(&field("Part"), "Latch").await;
    screen.press("Enter").await;
    screen.shows("[role=option]", "Nothing found.").await;
    assert!(service.writes().is_empty());
}

#[test]
async fn a_service_that_ignores_the_filter_too_offers_nothing() {
    let service = parts(&[("$search", &["Hinge"]), ("contains(", &["Hinge"])]);
    let screen = service.fields("en-US").await;
    screen.type_in(&field("Part"), "Latch").await;
    screen.press("Enter").await;
    screen.shows("[role=option]", "Could not load: the service ignores a search of Parts").await;
    assert!(service.writes().is_empty());
}

#[test]
async fn a_record_that_the_service_finds_by_something_unread_is_offered_and_then_taken() {
    let service = parts(&[("H-100", &["Hinge"]), ("$search", &[])]);
    let screen = service.fields("en-US").await;
    screen.type_in(&field("Part"), "H-100").await;
    screen.press("Enter").await;
    screen.shows("[role=option][aria-selected=true]", "Hinge").await;
    assert!(service.writes().is_empty());
    screen.press("Enter").await;
    until(async || service.writes().len(), 1, "the writes").await;
    assert!(format!("{:?}", service.writes()).contains(&id(2).to_string()));
}

#[test]
async fn a_list_asks_for_no_search_and_no_count_that_the_model_rules_out() {
    let shelf = Shelf::new().restricting("Search", "Searchable").restricting("Count", "Countable");
    let list = || view! { <EntityList graph=Graph::new("Books").property("Title") /> }.into_any();
    let screen = shelf.scope(list);
    screen.shows(".lds-pager [role=status]", "1–2").await;
    screen.type_in(".lds-list-tools", "s").await;
    until(async || shelf.reads().iter().any(|url| url.contains("contains(")), true, "a filter")
        .await;
    assert!(shelf.reads().iter().all(|url| !url.contains("$search") && !url.contains("$count")));
    drop(screen);

    let screen = shelf.restricting("Filter", "Filterable").scope(list);
    screen.has("[data-row]", 2).await;
    screen.has("[type=search]", 0).await;
}
