//! Typed text is a value or a complaint, in each locale and for each kind of number and date. What
//! an editor then shows for the value reads back as that value.

use leptos_dataset_core::{
    Amount, Field,
    FieldKind::{self, *},
    Quantity, Value,
};

use crate::{
    locale::{CONVENTIONS, Locale},
    words::Words,
};

const KINDS: [FieldKind; 9] =
    [Integer, Decimal, Double, Percent, Amount, Quantity, Date, Time, DateTime];

pub fn seeds() -> Vec<String> {
    let cases = include_str!("../../../tests/browser/typed-input.tsv").lines().skip(1);
    let long = ["-79228162514264337593543950335", "0.0000000000000000000000000001"];
    let more = ["2:30:15 PM", "31.12.2026 14:30", "2026-12-31T14:30+02:00", "١٢٫٥٪", "1.5e-7"];
    let texts = cases.filter_map(|case| case.split('\t').nth(2)).chain(long).chain(more);
    let in_each_locale = |text| (0..CONVENTIONS.len()).map(move |at| format!("{at}{text}"));
    texts.flat_map(in_each_locale).collect()
}

/// The first letter picks the locale.
pub fn check(input: &str) {
    let mut letters = input.chars();
    let pick = letters.next().map_or(0, |letter| letter as usize);
    let locale = Locale(CONVENTIONS[pick % CONVENTIONS.len()].tag);
    let (text, words) = (letters.as_str(), Words::default());
    for kind in KINDS {
        let current = match kind {
            Amount => Amount::new(0.into(), "EUR").into(),
            Quantity => Quantity::new(0.into(), "kg").into(),
            _ => Value::Null,
        };
        let field = Field::new("X", kind);
        let Ok(value) = locale.read(&field, text, &current, &current, &words) else { continue };
        let copied = locale.show_for_copying(&field, &value, &words);
        for shown in [locale.show_for_editing(&field, &value, &words), copied] {
            let again = locale.meaning(&field, &shown, &current, &words);
            assert!(
                again.as_ref().is_ok_and(|again| is_same(&value, again)),
                "{locale:?}, {kind:?}: {value:?} shows as {shown:?}, which is {again:?}"
            );
        }
    }
}

/// An editor shows no unit, and no fraction of a second.
fn is_same(value: &Value, again: &Value) -> bool {
    match (value, again) {
        (Value::DateTime(a), Value::DateTime(b)) => a.unix_timestamp() == b.unix_timestamp(),
        _ if value.number().is_some() => value.number() == again.number(),
        _ => value == again,
    }
}
