//! The primitive-value cases of the OASIS ABNF test file. `docs/conformance.md` has the deviations.

use leptos_dataset_core::{
    FieldKind, Value,
    syntax::{parse_literal, parse_primitive, percent_decode, write_literal},
};

use crate::cases;

/// Valid, but more than the Rust type can hold exactly. They show as the server's text.
const KEPT_AS_TEXT: [(&str, &str); 7] = [
    ("date", "-10000-04-01"),
    ("dateTimeOffsetValue", "1972-06-30T23:59:60Z"),
    ("dateTimeOffsetValue", "-10000-04-01T00:00Z"),
    ("decimalValue", "1e-101"),
    ("decimalValue", "-INF"),
    ("decimalValue", "INF"),
    ("decimalValue", "NaN"),
];

/// Invalid, but read all the same.
const TOLERATED: [(&str, &str); 2] = [("enumValue", "Solid%2CYellow"), ("enumValue", "%2B42")];

struct Case {
    rule: String,
    input: String,
    is_valid: bool,
}

/// Reads the cases line by line, since a tab in one input keeps YAML parsers from loading the file.
fn read_cases(file: &str) -> Vec<Case> {
    let case = |block: &str| {
        let member = |name| Some(block.split_once(&format!("\n    {name}:"))?.1.trim_start());
        let line = |text: &str| text.lines().next().unwrap_or("").trim_end().to_owned();
        let input = member("Input").unwrap();
        let input = match input.chars().next() {
            Some('"') => double_quoted(&input[1..]),
            _ => line(input),
        };
        let rule = line(member("Rule").unwrap()).replace('"', "");
        Case { rule, input, is_valid: member("FailAt").is_none() }
    };
    file.split("\n  - Name:").skip(1).map(case).collect()
}

/// Up to the closing quote. Of YAML's escapes, these cases use only the one that joins lines.
fn double_quoted(text: &str) -> String {
    let parts = text.split('"').next().unwrap().split('\n');
    parts.map(|part| part.trim().trim_end_matches('\\')).collect()
}

/// The kind that a rule describes, and whether it is the form for URLs.
fn meaning(rule: &str) -> Option<(FieldKind, bool)> {
    let stem = rule.trim_end_matches("InUrl").trim_end_matches("Literal").trim_end_matches("Value");
    let kind = match stem {
        "null" | "boolean" => FieldKind::Boolean,
        "byte" | "sbyte" | "int16" | "int32" | "int64" => FieldKind::Integer,
        "decimal" => FieldKind::Decimal,
        "double" | "single" => FieldKind::Double,
        "date" => FieldKind::Date,
        "dateTimeOffset" => FieldKind::DateTime,
        "timeOfDay" => FieldKind::Time,
        "guid" => FieldKind::Guid,
        "enum" => FieldKind::Enum,
        "string" if rule == "stringLiteral" => FieldKind::Text,
        _ => return None,
    };
    Some((kind, !rule.ends_with("Value")))
}

#[test]
fn valid_values_are_read_and_written_back_and_invalid_ones_refused() {
    let Some(file) = cases::read("odata-abnf-testcases.yaml") else { return };
    let (mut valid, mut invalid) = (0, 0);
    for Case { rule, input, is_valid } in read_cases(&file) {
        let Some((kind, in_url)) = meaning(&rule) else { continue };
        let read = match in_url {
            true => parse_literal(kind, &percent_decode(&input)),
            false => parse_primitive(kind, &input),
        };
        let case = (rule.as_str(), input.as_str());
        assert_eq!(read.is_some(), is_valid || TOLERATED.contains(&case), "{case:?}");
        *(if is_valid { &mut valid } else { &mut invalid }) += 1;

        let Some(value) = read else { continue };
        if KEPT_AS_TEXT.contains(&case) {
            assert_eq!(value, Value::Unsupported(input));
            continue;
        }
        assert!(!matches!(value, Value::Unsupported(_)), "{case:?}");
        let again = parse_literal(kind, &write_literal(&value, "")).unwrap();
        assert!(again == value || input == "NaN" && again.to_string() == input, "{case:?}");
    }
    assert_eq!((valid, invalid), (63, 23));
}

#[test]
fn binary_and_duration_literals_go_back_as_they_came() {
    let Some(file) = cases::read("odata-abnf-testcases.yaml") else { return };
    let mut checked = 0;
    for case in read_cases(&file).iter().filter(|case| case.is_valid) {
        let Some(name @ ("binary" | "duration")) = case.rule.strip_suffix("Literal") else {
            continue;
        };
        let value = parse_literal(FieldKind::Unsupported, &case.input).unwrap();
        let quoted = case.input.trim_start_matches(name);
        assert_eq!(write_literal(&value, name), format!("{name}{quoted}"));
        checked += 1;
    }
    assert_eq!(checked, 11);
}
