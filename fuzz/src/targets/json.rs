//! The JSON reader agrees with `serde_json` on what is valid, and on every value.

use std::fmt;

use leptos_dataset_core::{
    ErrorKind,
    syntax::{JsonPiece, read_json},
};
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

/// The documented limit.
const NESTING: usize = 64;

pub fn seeds() -> Vec<String> {
    vec![
        include_str!("../../../core/tests/engine/fixtures/changes.json").into(),
        r#"[0, -0.5e+10, 1E400, true, false, null, {"a": {}, "a": []}]"#.into(),
        r#"{"\u00e9\ud83d": "\"\\\/\b\f\n\r\t \ud83d\uDE00 б", "half": "\udE00"}"#.into(),
        "\u{feff} 1 ".into(),
        "[".repeat(NESTING) + &"]".repeat(NESTING),
    ]
}

pub fn check(text: &str) {
    // We take a byte order mark, as the standard allows.
    let bare = text.strip_prefix('\u{feff}').unwrap_or(text);
    match (read_json(text), serde_json::from_str::<IgnoredAny>(bare)) {
        (Err(_), Err(_)) => {}
        (Ok(_), Err(error)) => panic!("only serde_json refuses this: {error}"),
        (ours, Ok(_)) => {
            let mut expected = Vec::new();
            if flatten(serde_json::from_str(bare).unwrap(), 0, &mut expected).is_some() {
                assert_eq!(ours.unwrap(), expected);
            } else {
                assert_eq!(ours.unwrap_err().kind(), ErrorKind::Limit);
            }
        }
    }
}

/// Raw values keep a number's text and repeated names. `None` if the nesting is over the limit.
fn flatten(value: &RawValue, depth: usize, pieces: &mut Vec<JsonPiece>) -> Option<()> {
    let string = |raw: &RawValue| serde_json::from_str::<String>(raw.get()).ok();
    let text = value.get();
    match text.as_bytes()[0] {
        b'[' | b'{' if depth == NESTING => return None,
        b'[' => {
            pieces.push(JsonPiece::Array);
            for item in serde_json::from_str::<Vec<&RawValue>>(text).unwrap() {
                flatten(item, depth + 1, pieces)?;
            }
            pieces.push(JsonPiece::End);
        }
        b'{' => {
            pieces.push(JsonPiece::Object);
            let members = serde_json::Deserializer::from_str(text).deserialize_map(Members);
            for (name, value) in members.unwrap() {
                // A name with half of a surrogate pair is read as one that matches nothing.
                pieces.push(JsonPiece::Name(string(name).unwrap_or_default()));
                flatten(value, depth + 1, pieces)?;
            }
            pieces.push(JsonPiece::End);
        }
        b'"' => pieces.push(JsonPiece::String(string(value))),
        _ => pieces.push(JsonPiece::Other(text.into())),
    }
    Some(())
}

struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(&'a RawValue, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
