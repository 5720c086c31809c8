//! Fields whose values come from a list on the server.

use crate::rig::{test, *};

const OPTIONS: &str = "[role=option]:not([aria-disabled])";
const COLOURS: &str = r#"{"value":[{"Value":"R","Text":"Red"},{"Value":"G","Text":"Green"}]}"#;

fn colour(is_limited: bool) -> String {
    format!(
        r#"{{"Name":"Colour","Type":"Edm.String","SupportsAllowedValues":true,"LimitToAllowedValues":{is_limited}}}"#
    )
}

fn service(is_limited: bool) -> Canned {
    Canned::erpnet(&colour(is_limited), r#""Colour":null"#).replying("AllowedValues", 200, COLOURS)
}

#[test]
async fn a_value_is_picked_by_its_text() {
    for is_limited in [true, false] {
        let service = service(is_limited);
        let screen = service.fields("en-US").await;
        screen.focus(&field("Colour"));
        screen.press("ArrowDown").await;
        until(async || screen.texts(OPTIONS), ["R (Red)", "G (Green)"], "the options").await;
        screen.click("G (Green)").await;
        service.wrote(r#"{"Colour":"G"}"#).await;
    }
}

#[test]
async fn a_limited_field_takes_typed_text_only_if_it_is_listed() {
    let service = service(true);
    let screen = service.fields("en-US").await;
    screen.enter(&field("Colour"), "Gre").await;
    screen.shows("[data-path] [data-prompt=error]", "“Gre” was not chosen from the list.").await;
    screen.enter(&field("Colour"), "green").await;
    service.wrote(r#"{"Colour":"G"}"#).await;
    screen.type_in(&field("Colour"), "r").await;
    screen.shows("[role=option][aria-selected=true]", "R (Red)").await;
    screen.save().await;
    assert_eq!(service.writes(), [r#"{"Colour":"G"}"#, r#"{"Colour":"R"}"#]);
}

#[test]
async fn a_failed_lookup_is_told_and_keeps_the_text() {
    let failure = r#"{"message":"The list is closed."}"#;
    let service =
        Canned::erpnet(&colour(true), r#""Colour":null"#).replying("AllowedValues", 500, failure);
    let screen = service.fields("en-US").await;
    screen.enter(&field("Colour"), "Red").await;
    let is_told =
        async || screen.text("[data-prompt=error]").is_some_and(|it| it.contains("closed"));
    until(is_told, true, "the cause").await;
    assert_eq!((screen.text("input").unwrap(), service.writes().len()), ("Red".into(), 0));
}

#[test]
async fn any_other_field_takes_free_text_on_enter() {
    let service = service(false);
    let screen = service.fields("en-US").await;
    screen.type_in(&field("Colour"), "Reddish").await;
    screen.has(OPTIONS, 2).await;
    screen.press("Enter").await;
    service.wrote(r#"{"Colour":"Reddish"}"#).await;
}

#[test]
async fn a_pasted_value_must_be_listed_too() {
    let parts = format!(r#"{{"Attributes":[{}]}}"#, colour(true));
    let row = |number| format!(r#"{{"Id":"{}","Colour":null}}"#, id(number));
    let model = r#""Attributes":[],"ChildCollections":[{"Name":"Parts","ChildEntitySet":"Parts"}]"#;
    let service = Canned::erpnet_model(model, &format!(r#""Parts":[{},{}]"#, row(2), row(3)))
        .replying("currentmodel/Parts", 200, &parts)
        .replying("AllowedValues", 200, COLOURS);
    let graph = Graph::new("Things").collection("Parts", |part| part.property("Colour"));
    let screen = service.form_of(graph, || view! { <LineGrid path="Parts" /> }.into_any()).await;
    screen.has("[data-row] input", 2).await;
    screen.focus(&cell(0, "Colour"));
    screen.clipboard("paste", "Blue\nGreen\n").await;
    service.wrote(r#"{"Colour":"G"}"#).await;
    let prompt = format!("{} [data-prompt=error]", cell(0, "Colour"));
    screen.shows(&prompt, "“Blue” was not chosen from the list.").await;
    assert_eq!(service.writes().len(), 1);
}
