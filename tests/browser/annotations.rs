//! Field control, texts and value lists, as a form shows them.

use crate::rig::{test, *};

const DEPOT: &str = include_str!("../../core/tests/engine/fixtures/depot.xml");
const DOCKS: &str = include_str!("../../core/tests/engine/fixtures/docks.xml");

/// It ignores every search and filter.
async fn trip(level: u8, paths: &'static [&'static str]) -> (Canned, Screen) {
    let record = format!(
        r#""Done":false,"Level":{level},"__FieldControl":{{"Note":{level}}},"Port":"HAM",
        "PortName":"Hamburg","Legs":[{{"Id":7,"Miles":3}}]"#
    );
    let ports = r#"{"value":[{"Code":"HAM","Name":"Hamburg"},{"Code":"KEL","Name":"Kiel","Zone":"Baltic"}]}"#;
    let docks = r#"{"value":[{"No":"1","Words":"Dry dock"},{"No":"2","Words":"Wet dock"}]}"#;
    let service = Canned::plain("", &record)
        .replying("/Docks", 200, docks)
        .replying("/help/", 200, DOCKS)
        .replying("$metadata", 200, DEPOT)
        .replying("/Ports", 200, ports);
    let graph = Graph::new("Trips").properties(paths).collection("Legs", |it| it.property("Miles"));
    let form =
        move || view! { <PropertyGroup paths=paths.to_vec() /><LineGrid path="Legs" /> }.into_any();
    let screen = service.form_of(graph, form).await;
    (service, screen)
}

#[test]
async fn field_control_and_flags_decide_what_is_drawn() {
    let (_, screen) = trip(7, &["Note", "Eta", "Done", "Level"]).await;
    screen.has("[data-path=Note] input[aria-required]", 1).await;
    screen.has("[data-path=Miles] input[aria-required]", 1).await;
    screen.record().set("Level", 1).await.unwrap();
    screen.shows("[data-path=Miles] .lds-value", "3").await;
    screen.record().set("Level", 0).await.unwrap();
    screen.shows("[data-path=Miles] .lds-value", "").await;

    screen.type_in(&field("Eta"), "soon").await;
    screen.record().set("Done", true).await.unwrap();
    screen.shows("[data-path=Eta] input", "soon").await;
    screen.press("Escape").await;
    screen.has("[data-path=Eta]", 0).await;
}

#[test]
async fn a_pick_brings_its_text_and_its_outputs() {
    let (service, screen) = trip(3, &["Port"]).await;
    screen.shows(".lds-text", "Hamburg").await;
    screen.type_in(&field("Port"), "kie").await;
    screen.shows(".lds-text", "").await;
    screen.shows("[role=option]", "KEL (Kiel)").await;
    screen.press("ArrowDown").await;
    screen.press("Enter").await;
    service.wrote(r#"{"Port":"KEL","Zone":"Baltic"}"#).await;
    screen.shows(".lds-text", "Kiel").await;
}

#[test]
async fn enter_takes_only_a_fixed_value_that_matches() {
    let (service, screen) = trip(3, &["Dock"]).await;
    screen.type_in(&field("Dock"), "none").await;
    screen.press("Enter").await;
    screen.shows("[role=option]", "Nothing found.").await;
    screen.type_in(&field("Dock"), "wet dock").await;
    screen.press("Enter").await;
    service.wrote(r#"{"Dock":"2"}"#).await;
    assert_eq!(service.writes().len(), 1);
}
