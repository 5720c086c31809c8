//! Prompts beside their fields and in the summary, and what Save does about them.

use crate::rig::{test, *};

#[test]
async fn a_prompt_is_tied_to_its_input_and_goes_when_it_is_fixed() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.enter(&cell(0, "Quantity"), "0").await;
        let notes =
            screen.find(&input(&cell(0, "Quantity"))).get_attribute("aria-describedby").unwrap();
        screen
            .shows(
                &format!("#{notes}[aria-live] [data-prompt=error]"),
                "Quantity must be greater than zero.",
            )
            .await;
        screen.shows("input[aria-invalid=true]", "0").await;
        screen.enter(&cell(0, "Quantity"), "3").await;
        screen.has("[data-prompt],[aria-invalid]", 0).await;
        screen.save().await;
    }
}

#[test]
async fn warnings_and_notes_do_not_hold_save_back() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.enter(&cell(0, "Quantity"), "101").await;
    screen
        .shows(&format!("{} [data-prompt=warning]", cell(0, "Quantity")), "Only 100 in stock.")
        .await;
    screen.has(&format!("{} [data-prompt=info]", field("TotalAmount")), 1).await;
    screen.save().await;
}

#[test]
async fn a_summary_entry_scrolls_the_grid_to_its_field() {
    let site = Site::with(Service::Workflow, r#"{"big_order_lines":300}"#).await;
    let screen = site.order(199).await;
    screen.record().collection("Lines").rows()[250].set("Quantity", -1);
    screen
        .shows(".lds-summary li:has([data-prompt=error]) .lds-place", "Lines, row 251: Quantity")
        .await;
    screen.find(".lds-summary button:has([data-prompt=error])").click();
    screen.has_focus_in(&cell(250, "Quantity")).await;
    assert!(screen.find("[role=grid]").scroll_top() > 240 * 40);
}

#[test]
async fn a_prompt_for_a_field_that_is_not_on_screen_shows_in_the_summary() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen =
            site.form(101, || view! { <PropertyComponent path="Notes" /> }.into_any()).await;
        let line = screen.record().collection("Lines").rows()[0];
        line.set("Quantity", -1);
        screen
            .shows(".lds-summary [data-prompt=error]", "Quantity must be greater than zero.")
            .await;
        screen.click("Save").await;
        screen.has_focus_in(".lds-details").await;
        line.set("Quantity", 1);
        screen.save().await;
    }
}

#[test]
async fn a_servers_markup_shows_as_text() {
    let markup = "<img src=x onerror=alert(1)>";
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.type_in(&field("Customer"), markup).await;
    screen.shows("[role=option]", "Nothing found.").await;
    screen.change().await;
    assert!(screen.text(".lds-summary [data-prompt]").unwrap().contains(markup));
    screen.has("img", 0).await;
}

#[test]
async fn a_reply_never_overwrites_typing() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        site.wire.hold(Some("PATCH"));
        screen.enter(&cell(0, "Quantity"), "4").await;
        screen.type_in(&field("Notes"), "abc").await;
        let notes: web_sys::HtmlTextAreaElement =
            wasm_bindgen::JsCast::unchecked_into(screen.find("textarea"));
        notes.set_selection_range(1, 1).unwrap();
        site.wire.hold(None);
        screen.shows(&format!("{} output", field("TotalAmount")), "107.00 EUR").await;
        screen.has_focus_in(&field("Notes")).await;
        assert_eq!((notes.value().as_str(), notes.selection_start().unwrap()), ("abc", Some(1)));
    }
}
