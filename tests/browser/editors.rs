//! Each built-in editor: what it shows, what it sends, and what it refuses.

use crate::rig::{test, *};

const COMMON: &str = "com.sap.vocabularies.Common.v1";
const CONTACT: &str = "com.sap.vocabularies.Communication.v1";
const VALIDATION: &str = "Org.OData.Validation.V1";

fn property(edm_type: &str, facets: &str, annotation: &str) -> String {
    let annotation =
        if annotation.is_empty() { String::new() } else { format!("<Annotation {annotation}/>") };
    format!(r#"<Property Name="X" Type="{edm_type}" {facets}>{annotation}</Property>"#)
}

fn tagged(term: &str) -> String {
    property("Edm.String", "", &format!(r#"Term="{term}""#))
}

fn holding(property: &str, json: &str) -> Canned {
    Canned::plain(property, &format!(r#""X":{json}"#))
}

#[test]
async fn typed_kinds_show_in_the_locale_and_go_out_in_odatas_form() {
    let plain = |edm_type| property(edm_type, "", "");
    let guid = "0a1b2c3d-0000-4000-8000-00000000000f";
    let cases = [
        (plain("Edm.String"), r#""old""#, "old", " new ", r#"" new ""#),
        (
            tagged("com.sap.vocabularies.UI.v1.MultiLineText"),
            r#""a\nb""#,
            "a\nb",
            "c\nd",
            r#""c\nd""#,
        ),
        (
            tagged(&format!("{CONTACT}.IsEmailAddress")),
            "null",
            "",
            " a@example.com ",
            r#""a@example.com""#,
        ),
        (
            tagged(&format!("{CONTACT}.IsPhoneNumber")),
            "null",
            "",
            "+49 30 1234",
            r#""+49 30 1234""#,
        ),
        (
            tagged("Org.OData.Core.V1.IsURL"),
            "null",
            "",
            "https://example.com/",
            r#""https://example.com/""#,
        ),
        (tagged(&format!("{COMMON}.Masked")), "null", "", "secret", r#""secret""#),
        (plain("Edm.Int32"), "1200", "1.200", "-3", "-3"),
        (
            plain("Edm.Int64"),
            "9007199254740993",
            "9.007.199.254.740.993",
            "9007199254740995",
            "9007199254740995",
        ),
        (
            plain("Edm.Decimal"),
            "12345678901234567.89",
            "12.345.678.901.234.567,89",
            "12345678901234567,88",
            "12345678901234567.88",
        ),
        (plain("Edm.Double"), "1.5E+300", "1,5e300", "-2,5e-7", "-2.5e-7"),
        (plain("Edm.Double"), "0.25", "0,25", "1,5e3", "1500"),
        (
            plain("Edm.Guid"),
            "null",
            "",
            &format!("{{{}}}", guid.to_uppercase()),
            &format!(r#""{guid}""#),
        ),
        (plain("Edm.Date"), r#""2020-08-02""#, "02.08.2020", "3.4.2026", r#""2026-04-03""#),
        (plain("Edm.Date"), r#""2020-08-02""#, "02.08.2020", "", "null"),
        (plain("Edm.TimeOfDay"), r#""14:30:00""#, "14:30", "9:05", r#""09:05:00""#),
        (
            plain("Edm.DateTimeOffset"),
            "null",
            "",
            "2026-04-03T10:00:00Z",
            r#""2026-04-03T10:00:00Z""#,
        ),
        (
            property("Edm.Decimal", "", r#"Term="Org.OData.Measures.V1.ISOCurrency" String="EUR""#),
            "5",
            "5,00",
            "7,5 €",
            "7.5",
        ),
        (
            property("Edm.Decimal", "", r#"Term="Org.OData.Measures.V1.Unit" String="kg""#),
            "5",
            "5",
            "2,5 kg",
            "2.5",
        ),
        (plain("Test.Size"), r#""Small""#, "Small", "Large", r#""Large""#),
    ];
    for (property, stored, shown, typed, sent) in cases {
        let service = holding(&property, stored);
        let screen = service.fields("de-DE").await;
        screen.shows(&input(&field("X")), shown).await;
        screen.enter(&field("X"), typed).await;
        service.wrote(&format!(r#"{{"X":{sent}}}"#)).await;
    }
}

#[test]
async fn a_date_and_time_is_read_back_as_it_shows() {
    let property = property("Edm.DateTimeOffset", "", "");
    let shown = holding(&property, r#""2026-04-03T10:15:00Z""#)
        .fields("en-US")
        .await
        .text("input")
        .unwrap();
    let service = holding(&property, "null");
    let screen = service.fields("en-US").await;
    screen.enter(&field("X"), &shown).await;
    let instant = leptos_dataset_ui::OffsetDateTime::from_unix_timestamp(1_775_211_300).ok();
    assert_eq!(screen.record().get("X"), instant, "{shown}");
}

#[test]
async fn a_checkbox_shows_null_as_neither() {
    let service = holding(&property("Edm.Boolean", "", ""), "null");
    let screen = service.fields("en-US").await;
    screen.has("input:indeterminate", 1).await;
    screen.find("input").click();
    service.wrote(r#"{"X":true}"#).await;
}

#[test]
async fn a_percentage_and_a_custom_property_are_edited_as_text() {
    let service = Canned::erpnet(
        r#"{"Name":"Discount","Type":"Edm.Decimal","BaseInfo":{"Subtype":"Decimal_Percent"}},
           {"Name":"Colour","Type":"Erp.CustomPropertyValue"}"#,
        r#""Discount":0.125,"Colour":{"Value":"R","Description":{"EN":"Red"}}"#,
    );
    let screen = service.fields("en-US").await;
    screen.shows(&input(&field("Discount")), "12.5").await;
    screen.shows(&input(&field("Colour")), "R").await;
    screen.enter(&field("Discount"), "7 %").await;
    service.wrote(r#"{"Discount":0.07}"#).await;
    screen.enter(&field("Colour"), "G").await;
    service.wrote(r#"{"Colour":{"Value":"G"}}"#).await;
}

#[test]
async fn the_other_languages_survive_an_edit() {
    let service = Canned::erpnet(
        r#"{"Name":"Name","Type":"Erp.MultilanguageString"}"#,
        r#""Name":{"EN":"Valve","BG":"Кран"}"#,
    );
    let screen = service.fields("bg-BG").await;
    screen.shows("input", "Кран").await;
    screen.enter(&field("Name"), "Клапан").await;
    until(async || service.writes().len(), 1, "writes").await;
    let sent: serde_json::Value = serde_json::from_str(&service.writes()[0]).unwrap();
    assert_eq!(sent, serde_json::json!({"Name": {"EN": "Valve", "BG": "Клапан"}}));
}

#[test]
async fn text_that_breaks_a_limit_stays_flagged_and_is_not_sent() {
    let bound = |term, value| {
        property("Edm.Int32", "", &format!(r#"Term="{VALIDATION}.{term}" Int="{value}""#))
    };
    let pattern =
        property("Edm.String", "", &format!(r#"Term="{VALIDATION}.Pattern" String="^[a-z]+$""#));
    let cases = [
        (property("Edm.Int32", r#"Nullable="false""#, ""), "1", "", "A value is required."),
        (
            property("Edm.String", r#"MaxLength="3""#, ""),
            "null",
            "abcd",
            "Use at most 3 characters.",
        ),
        (
            property("Edm.Decimal", r#"Precision="5" Scale="2""#, ""),
            "null",
            "1.234",
            "Use at most 2 decimal places.",
        ),
        (
            property("Edm.Decimal", r#"Precision="5" Scale="2""#, ""),
            "null",
            "1234",
            "Use at most 3 whole digits.",
        ),
        (bound("Minimum", 1), "null", "0", "The minimum is 1."),
        (bound("Maximum", 9), "null", "10", "The maximum is 9."),
        (pattern, "null", "A1", "This is not in the expected format."),
        (property("Edm.Decimal", "", ""), "null", "5e", "Enter a number, such as 1,234.5."),
        (property("Edm.Date", "", ""), "null", "3/4/", "Enter a date, such as 12/31/2026."),
        (
            tagged(&format!("{CONTACT}.IsEmailAddress")),
            "null",
            "nobody",
            "Enter an e-mail address, such as name@example.com.",
        ),
    ];
    for (property, stored, typed, message) in cases {
        let service = holding(&property, stored);
        let screen = service.fields("en-US").await;
        screen.enter(&field("X"), typed).await;
        screen.shows(&format!("{} [data-prompt=error]", field("X")), message).await;
        screen.click("Save").await;
        screen.has_focus_in(&field("X")).await;
        assert_eq!(screen.text("input[aria-invalid]").unwrap(), typed);
        assert_eq!(service.writes(), [""; 0]);
        screen.press("Escape").await;
        screen.has("[data-prompt]", 0).await;
    }
}

#[test]
async fn passing_through_a_field_sends_nothing_and_keeps_every_digit() {
    let service = holding(&property("Edm.TimeOfDay", "", ""), r#""14:30:59.125""#);
    let screen = service.fields("en-US").await;
    let shown = screen.text("input").unwrap();
    screen.enter(&field("X"), &shown).await;
    screen.record().client().flush().await.unwrap();
    assert_eq!(service.writes(), [""; 0]);
}

#[test]
async fn an_unsupported_type_shows_read_only_beside_working_fields() {
    let service = Canned::plain(
        r#"<Property Name="Place" Type="Edm.GeographyPoint"/><Property Name="Name" Type="Edm.String"/>"#,
        r#""Place":{"type":"Point","coordinates":[1,2]},"Name":"a""#,
    );
    let screen = service.fields("en-US").await;
    assert!(screen.text(&format!("{} output", field("Place"))).unwrap().contains("Point"));
    screen.has(&input(&field("Place")), 0).await;
    screen.enter(&field("Name"), "b").await;
    service.wrote(r#"{"Name":"b"}"#).await;
}

#[test]
async fn in_view_mode_text_stays_text_and_only_safe_links_are_links() {
    let (url, email) =
        (tagged("Org.OData.Core.V1.IsURL"), tagged(&format!("{CONTACT}.IsEmailAddress")));
    let cases = [
        (&url, "https://example.com/a", Some("https://example.com/a")),
        (&url, "javascript:alert(1)", None),
        (&url, "<img src=x onerror=alert(1)>", None),
        (&email, "a@example.com", Some("mailto:a@example.com")),
        (&email, "a@example.com?bcc=b@example.com", None),
    ];
    for (property, text, link) in cases {
        let service = holding(property, &format!("{text:?}"));
        let screen = service
            .form(|| view! { <PropertyComponent path="X" mode=Mode::View /> }.into_any())
            .await;
        screen.shows("output", text).await;
        assert_eq!(
            screen.all("a,img").first().map(|link| link.get_attribute("href").unwrap()).as_deref(),
            link
        );
    }
    let service = holding(&tagged(&format!("{COMMON}.Masked")), r#""secret""#);
    service.fields("en-US").await.has("input[type=password]", 1).await;
    service
        .form(|| view! { <PropertyComponent path="X" mode=Mode::View /> }.into_any())
        .await
        .shows("output", "••••••")
        .await;
}

#[test]
async fn enter_that_ends_a_composition_submits_nothing() {
    let service = holding(&property("Edm.String", "", ""), "null");
    let screen = service.fields("ja-JP").await;
    screen.type_in(&field("X"), "にほん").await;
    screen.press("Composing+Enter").await;
    assert!(!screen.record().client().is_busy());
    assert_eq!(service.writes(), [""; 0]);
    screen.type_in(&field("X"), "日本").await;
    screen.press("Enter").await;
    service.wrote(r#"{"X":"日本"}"#).await;
    assert_eq!(service.writes().len(), 1);
}
