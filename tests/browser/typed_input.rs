//! Numbers and dates as people type them. The cases in `typed-input.tsv` are model-labelled.

use crate::rig::{test, *};

fn service(kind: &str) -> Canned {
    let measured = |term, unit| {
        format!(
            r#"Type="Edm.Decimal"><Annotation Term="Org.OData.Measures.V1.{term}" String="{unit}"/>"#
        )
    };
    let rest = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["decimal"] => r#"Type="Edm.Decimal">"#.into(),
        ["decimal", "scale", places] => format!(r#"Type="Edm.Decimal" Scale="{places}">"#),
        ["int32"] => r#"Type="Edm.Int32">"#.into(),
        ["date"] => r#"Type="Edm.Date">"#.into(),
        ["amount", currency] => measured("ISOCurrency", currency),
        ["quantity", unit] => measured("Unit", unit),
        _ => panic!("unknown type {kind}"),
    };
    let stored = if kind == "date" { r#""X":"1999-01-01""# } else { r#""X":99"# };
    Canned::plain(&format!(r#"<Property Name="X" {rest}</Property>"#), stored)
}

#[test]
async fn each_case_gives_its_value_or_a_message() {
    let cases: Vec<Vec<_>> = include_str!("typed-input.tsv")
        .lines()
        .skip(1)
        .map(|row| row.split('\t').collect())
        .collect();
    assert!(cases.len() > 30);
    for case in cases {
        let [locale, kind, typed, expected] = case[..] else { panic!("{case:?}") };
        let service = service(kind);
        let screen = service.fields(locale).await;
        screen.enter(&field("X"), typed).await;
        let flushed = screen.record().client().flush().await;
        let found = match (
            screen.text("[data-prompt=error]"),
            screen.record().get::<Value>("X").unwrap(),
        ) {
            (Some(message), _) => {
                assert!(
                    message.ends_with('.') && service.writes().is_empty(),
                    "{case:?}: {message}"
                );
                "error".into()
            }
            (None, value) => {
                assert!(flushed.is_ok() && service.writes().len() == 1, "{case:?} was not sent");
                let text = if value.is_null() { "null".into() } else { value.to_string() };
                value.number().map_or(text, |number| number.normalize().to_string())
            }
        };
        assert_eq!(found, expected, "{case:?}");
    }
}
