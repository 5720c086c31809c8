//! What an app can replace: editors, words, the locale, the theme and when text is sent.

use std::time::Duration;

use crate::rig::{test, *};

fn service() -> Canned {
    Canned::plain(
        r#"<Property Name="Level" Type="Edm.Byte"/><Property Name="Count" Type="Edm.Int32"/><Property Name="Name" Type="Edm.String"/>"#,
        r#""Level":255,"Count":1200,"Name":"a""#,
    )
}

fn stepper(field: Binding) -> impl IntoView {
    let step = move |_| drop(field.set(field.get::<i64>().unwrap_or(0) + 1));
    view! { <button class="stepper" {..field.attributes()} on:click=step>{move || field.text()}</button> }
}

#[test]
async fn one_fields_editor_is_replaced_and_keeps_its_label_and_prompts() {
    let screen = service().form(|| view! { <PropertyComponent path="Level" editor=stepper /><PropertyComponent path="Count" /> }.into_any()).await;
    screen.has(".stepper", 1).await;
    assert_eq!(screen.find("label").get_attribute("for").unwrap(), screen.find(".stepper").id());
    screen.click("255").await;
    let notes = screen.find(".stepper").get_attribute("aria-describedby").unwrap();
    screen.shows(&format!("#{notes} [data-prompt=error]"), "The maximum is 255.").await;
}

#[test]
async fn bad_text_from_an_apps_editor_gets_the_same_words_as_from_ours() {
    let editor =
        |field: Binding| view! { <button on:click=move |_| drop(field.set("abc"))>"Set"</button> };
    let service = service();
    let screen =
        service.form(move || view! { <PropertyComponent path="Count" editor /> }.into_any()).await;
    screen.click("Set").await;
    screen.shows("[data-prompt=error]", "Enter a whole number.").await;
    assert_eq!(service.writes(), [""; 0]);
}

#[test]
async fn empty_text_from_an_apps_editor_clears_the_field_and_reports_success() {
    let (service, binding) = (service(), StoredValue::new(None));
    let editor = move |field: Binding| binding.set_value(Some(field));
    let _screen =
        service.form(move || view! { <PropertyComponent path="Count" editor /> }.into_any()).await;
    until(async || binding.get_value().is_some(), true, "the editor").await;
    binding.get_value().unwrap().set("").await.unwrap();
    service.wrote(r#"{"Count":null}"#).await;
}

#[test]
async fn a_kinds_editor_is_replaced_everywhere_beneath_the_settings() {
    let service = service();
    let content = || {
        view! {
            <FormSettings editors=Editors::new().with(FieldKind::Integer, stepper)>
                <PropertyGroup title="All" paths=["Level", "Count", "Name"] />
            </FormSettings>
        }
    };
    let screen = service.form(move || content().into_any()).await;
    assert_eq!(screen.texts(".stepper"), ["255", "1,200"]);
    screen.shows("legend", "All").await;
    screen.click("1,200").await;
    service.wrote(r#"{"Count":1201}"#).await;
}

#[test]
async fn text_is_sent_on_leaving_or_else_after_a_pause() {
    let service = service();
    let content = || {
        view! {
            <PropertyComponent path="Count" />
            <FormSettings sending=Sending::AfterPause(Duration::from_millis(50))><PropertyComponent path="Name" /></FormSettings>
        }
    };
    let screen = service.form(move || content().into_any()).await;
    screen.type_in(&field("Name"), "ab").await;
    service.wrote(r#"{"Name":"ab"}"#).await;
    screen.has_focus_in(&field("Name")).await;

    screen.type_in(&field("Count"), "7").await;
    screen.has_status("dirty").await;
    assert_eq!(service.writes().len(), 1);
    screen.change().await;
    service.wrote(r#"{"Count":7}"#).await;
}

#[test]
async fn words_and_the_locale_follow_their_signals() {
    let (locale, words) = (RwSignal::new(Locale::new("en-US")), RwSignal::new(Words::new()));
    let content = move || view! { <FormSettings locale words><PropertyComponent path="Count" /><WorkflowBar /></FormSettings> };
    let service = service();
    let screen = service.form(move || content().into_any()).await;
    screen.shows("input", "1,200").await;
    locale.set(Locale::new("de-DE"));
    words.set(
        Words::new()
            .with(Word::Save, "Speichern")
            .with(Word::NotAnInteger, "Bitte eine ganze Zahl."),
    );
    screen.shows("input", "1.200").await;
    screen.shows(".lds-primary", "Speichern").await;
    screen.enter(&field("Count"), "x").await;
    screen.shows("[data-prompt]", "Bitte eine ganze Zahl.").await;
    assert_eq!(service.writes(), [""; 0]);
}

#[test]
async fn the_theme_comes_by_itself_and_can_be_left_out() {
    let themes = || document().query_selector_all("#lds-theme").unwrap().length();
    let page = |stylesheet| {
        Screen::new(move || {
            view! { <FormSettings stylesheet><PageScope protocol=Plain::new("/none/")><WorkflowBar /><PromptSummary /></PageScope></FormSettings> }.into_any()
        })
    };
    document().get_element_by_id("lds-theme").inspect(|theme| theme.remove());
    page(false).has_status("clean").await;
    assert_eq!(themes(), 0);
    page(true).has_status("clean").await;
    assert_eq!(themes(), 1);
}
