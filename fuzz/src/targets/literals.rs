//! Whatever is read as a value is written as a literal that reads back as that value.

use leptos_dataset_core::{
    FieldKind::{self, *},
    Value,
    syntax::{parse_literal, parse_primitive, percent_decode, write_literal},
};

const KINDS: [FieldKind; 11] =
    [Boolean, Integer, Decimal, Double, Guid, Date, Time, DateTime, Enum, Text, Unsupported];

pub fn seeds() -> Vec<String> {
    let seeds = [
        "null",
        "True",
        "-9223372036854775808",
        "79228162514264337593543950335",
        "0.0000000000000000000000000001",
        "-1.7976931348623157E+308",
        "-INF",
        "NaN",
        "00000000-0000-4000-8000-00000000010a",
        "-0001-02-28",
        "23:59:60.123456789012",
        "2026-03-02T14:30:00.5-09:30",
        "9999-12-31T23:59Z",
        "Town.Library.Binding'O''Neil'",
        "'caf%C3%A9'",
    ];
    seeds.map(Into::into).into()
}

pub fn check(text: &str) {
    assert!(percent_decode(text).chars().count() <= text.chars().count());
    for kind in KINDS {
        let values = [parse_primitive(kind, text), parse_literal(kind, text)];
        for value in values.into_iter().flatten() {
            let written = write_literal(&value, "");
            match (&value, parse_literal(kind, &written)) {
                (Value::Unsupported(kept), _) if kind != Unsupported => assert_eq!(kept, text),
                (Value::Double(number), Some(Value::Double(again))) if number.is_nan() => {
                    assert!(again.is_nan());
                }
                (_, again) => assert_eq!(again.as_ref(), Some(&value), "{kind:?} {written}"),
            }
        }
    }
}
