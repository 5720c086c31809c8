//! Random input, from a fixed seed: the readers refuse or read it, and never panic.

use leptos_dataset_core::{
    ErrorKind, FieldKind, Value,
    syntax::{parse_literal, parse_primitive, read_csdl, write_literal},
};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};
use rust_decimal::Decimal;

use crate::csdl::LIBRARY;

const KINDS: [FieldKind; 10] = [
    FieldKind::Boolean,
    FieldKind::Integer,
    FieldKind::Decimal,
    FieldKind::Double,
    FieldKind::Guid,
    FieldKind::Date,
    FieldKind::Time,
    FieldKind::DateTime,
    FieldKind::Enum,
    FieldKind::Text,
];

/// Text that is close to a number, a date, a time or a quoted literal.
fn near_values() -> impl Strategy<Value = String> {
    prop_oneof![
        "[-+]?[0-9]{0,42}(\\.[0-9]{0,42})?([eE][-+]?[0-9]{0,11})?",
        "-?[0-9]{3,5}-[01][0-9]-[0-3][0-9](T[0-2][0-9]:[0-6][0-9](Z|[-+][0-2][0-9]:[0-6]0))?",
        "[0-2][0-9]:[0-6][0-9](:[0-6][0-9](\\.[0-9]{0,14})?)?",
        "[-+0-9:.eTZ'é🙂]{0,12}",
    ]
}

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(4);
    ProptestConfig { cases: 400, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn assert_read_or_refused(document: &str) {
    use ErrorKind::*;
    let kind = read_csdl(document).err().map(|error| error.kind());
    assert!(matches!(kind, None | Some(BadReply | Limit | Unsupported)), "{kind:?}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn whatever_is_read_as_a_value_is_written_back_as_that_value(text in near_values()) {
        for kind in KINDS {
            for value in [parse_primitive(kind, &text), parse_literal(kind, &text)] {
                match value {
                    None => {}
                    Some(Value::Unsupported(kept)) => prop_assert_eq!(&kept, &text),
                    Some(value) => {
                        let written = write_literal(&value, "");
                        prop_assert_eq!(parse_literal(kind, &written), Some(value));
                    }
                }
            }
        }
    }

    #[test]
    fn a_decimal_keeps_every_digit(digits in -(1_i128 << 96) + 1..1 << 96, scale in 0..=28_u32) {
        let text = Decimal::from_i128_with_scale(digits, scale).to_string();
        prop_assert_eq!(Value::parse(FieldKind::Decimal, &text).unwrap().to_string(), text);
    }

    #[test]
    fn an_integer_keeps_every_digit(number: i64) {
        prop_assert_eq!(Value::parse(FieldKind::Integer, &number.to_string()), Some(number.into()));
    }

    #[test]
    fn csdl_that_is_cut_short_is_an_error(length in 0..LIBRARY.trim_end().len()) {
        prop_assert_eq!(read_csdl(&LIBRARY[..length]).unwrap_err().kind(), ErrorKind::BadReply);
    }

    #[test]
    fn spliced_csdl_is_read_or_refused(
        head in 0..LIBRARY.len(),
        noise in "[<>/&;#\"'=!\\[\\]a-z0-9é ]{0,6}",
        tail in 0..LIBRARY.len(),
    ) {
        assert_read_or_refused(&format!("{}{noise}{}", &LIBRARY[..head], &LIBRARY[tail..]));
    }

    #[test]
    fn csdl_with_wrong_attribute_values_is_read_or_refused(
        swaps in prop::collection::vec((any::<Index>(), any::<Index>()), 1..30),
        odd in "(self\\.|Collection\\(|[-./()é9]){0,4}",
    ) {
        // Between the quotes, every second part is a value.
        let mut parts: Vec<_> = LIBRARY.split('"').collect();
        let values: Vec<_> = parts.iter().copied().skip(1).step_by(2).chain([&*odd; 20]).collect();
        for (place, value) in swaps {
            let at = place.index(parts.len() / 2) * 2 + 1;
            parts[at] = *value.get(&values);
        }
        assert_read_or_refused(&parts.join("\""));
    }
}
