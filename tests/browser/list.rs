//! The entity list.

use crate::rig::{test, *};

const NAMES: &str = "[data-row] [data-path=Name]";

fn customers(site: &Site) -> Screen {
    let set = match site.service {
        Service::ErpNet => "Crm_Customers",
        Service::Workflow => "Customer",
        Service::Plain | Service::Batch => "Customers",
    };
    let graph = Graph::new(set).properties(["Name", "PaymentDays"]);
    site.scope(move || {
        view! { <EntityList graph href="/customers/{key}" page_size=10 /> }.into_any()
    })
}

#[test]
async fn the_server_pages_sorts_and_searches() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = customers(&site);
        screen.shows(".lds-pager [role=status]", "1–10 of 600").await;
        screen.click("Next").await;
        screen.shows(".lds-pager [role=status]", "11–20 of 600").await;

        let last = site.read("Customers?$orderby=Name%20desc&$top=1").await;
        screen.click("Name").await;
        screen.click("Name").await;
        screen.shows(NAMES, last["value"][0]["Name"].as_str().unwrap()).await;
        screen.shows("[aria-sort=descending]", "Name").await;

        screen.type_in(".lds-list-tools", "A&B + #").await;
        until(async || screen.texts(NAMES), ["Chef's A&B + #1"], "the names").await;
        assert_eq!(
            screen.find("a").get_attribute("href").unwrap(),
            format!("/customers/{}", id(3002))
        );
        screen.type_in(".lds-list-tools", "no such customer").await;
        screen.shows(".lds-notice", "Nothing found.").await;
    }
}

#[test]
async fn filters_are_escaped_and_checked() {
    let site = Site::new(Service::Plain).await;
    let screen = customers(&site);
    screen.has("[data-row]", 10).await;
    screen.click("Filters").await;
    screen.enter("thead td:nth-child(1)", "Chef's A&B").await;
    until(async || screen.texts(NAMES), ["Chef's A&B + #1"], "the names").await;
    site.wire.has_sent("contains(tolower(Name),'chef''s a&b')").await;
    screen.enter("thead td:nth-child(2)", "1000..2000").await;
    screen.shows(".lds-notice", "Nothing found.").await;
    screen.enter("thead td:nth-child(2)", "soon").await;
    screen.shows("[role=alert]", "Payment days: Enter a whole number.").await;
}

#[test]
async fn a_filter_that_the_protocol_lacks_is_refused_before_it_is_sent() {
    let site = Site::new(Service::ErpNet).await;
    let screen = customers(&site);
    screen.has("[data-row]", 10).await;
    screen.click("Filters").await;
    screen.enter("thead td:nth-child(2)", "<>30").await;
    let reason = "Payment days: The service can't filter this way. Use =  >=  <=  1..5";
    screen.shows("[role=alert]", reason).await;
    assert_eq!(site.wire.sent("$filter").len(), 0);
    screen.click("Filters").await;
    screen.has("[data-row]", 10).await;
}

#[test]
async fn a_failed_list_can_be_tried_again() {
    let site = Site::new(Service::Plain).await;
    site.wire.refuse(Some("Customers"));
    let screen = customers(&site);
    screen.has("[role=alert]", 1).await;
    site.wire.refuse(None);
    screen.click("Try again").await;
    screen.has("[data-row]", 10).await;
}
