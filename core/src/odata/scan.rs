//! Finds the values in JSON whose syntax has been checked. On other text it gives nonsense, never a panic.
//!
//! Walking with `serde_json` would check each level of nesting again, and link its code for doubles.

use std::borrow::Cow;

/// Just past the string whose content starts at `at`.
fn string_end(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() {
        match bytes[at] {
            b'"' => return at + 1,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    bytes.len()
}

/// Just past the object or array that starts at `at`, and how deep it nests.
fn container_end(bytes: &[u8], mut at: usize) -> (usize, usize) {
    let (mut depth, mut deepest) = (0, 0);
    while at < bytes.len() {
        at += 1;
        match bytes[at - 1] {
            b'"' => at = string_end(bytes, at),
            b'{' | b'[' => {
                depth += 1;
                deepest = deepest.max(depth);
            }
            b'}' | b']' if depth <= 1 => break,
            b'}' | b']' => depth -= 1,
            _ => {}
        }
    }
    (at, deepest)
}

pub(super) fn nesting(container: &str) -> usize {
    container_end(container.as_bytes(), 0).1
}

/// Takes the next name or value off the inside of an object or array.
pub(super) fn next_value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (bytes, mut start) = (rest.as_bytes(), 0);
    while start < bytes.len() && matches!(bytes[start], 0..=b' ' | b',' | b':') {
        start += 1;
    }
    let end = match bytes.get(start)? {
        b'}' | b']' => return None,
        b'"' => string_end(bytes, start + 1),
        b'{' | b'[' => container_end(bytes, start).0,
        _ => {
            let mut end = start + 1;
            while end < bytes.len() && !matches!(bytes[end], 0..=b' ' | b',' | b'}' | b']') {
                end += 1;
            }
            end
        }
    };
    let value = rest.get(start..end)?;
    *rest = rest.get(end..)?;
    Some(value)
}

/// The content of a string. `None` for another value, and for half of a surrogate pair.
pub(super) fn string(value: &str) -> Option<Cow<'_, str>> {
    let [b'"', inner @ .., b'"'] = value.as_bytes() else { return None };
    let text = value.get(1..value.len() - 1)?;
    if inner.contains(&b'\\') { unescape(text).map(Cow::Owned) } else { Some(text.into()) }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut units = Vec::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let (unit, length) = match escape.bytes().next()? {
            b'u' => (u16::from_str_radix(escape.get(1..5)?, 16).ok()?, 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            other => (other.into(), 1),
        };
        units.push(unit);
        rest = escape.get(length..)?;
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).ok()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn any_value(random: &mut fastrand::Rng, depth: u32) -> Value {
        let letters =
            ['"', '\\', '/', '{', ']', ',', ':', ' ', '\n', '\t', '\u{8}', '\u{1}', 'u', 'б', '😀'];
        let text = |random: &mut fastrand::Rng| {
            (0..random.u8(..6)).filter_map(|_| random.choice(letters)).collect::<String>()
        };
        match random.u8(..if depth == 0 { 3 } else { 5 }) {
            0 => text(random).into(),
            1 => json!(f64::from(random.i16(..)) / 4.0),
            2 => random.choice([None, Some(true), Some(false)]).flatten().into(),
            3 => (0..random.u8(..4)).map(|_| any_value(random, depth - 1)).collect(),
            _ => {
                (0..random.u8(..4)).map(|_| (text(random), any_value(random, depth - 1))).collect()
            }
        }
    }

    fn rebuild(text: &str) -> Value {
        let mut inside = &text[1..];
        let parts: Vec<_> = std::iter::from_fn(|| next_value(&mut inside)).collect();
        match text.as_bytes()[0] {
            b'[' => parts.into_iter().map(rebuild).collect(),
            b'{' => {
                parts.chunks(2).map(|pair| (string(pair[0]).unwrap(), rebuild(pair[1]))).collect()
            }
            b'"' => string(text).into(),
            _ => serde_json::from_str(text).unwrap(),
        }
    }

    #[test]
    fn it_finds_what_serde_json_wrote() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let value = any_value(&mut random, 4);
            let escaped = format!("{value:#}").replace('😀', r"\ud83d\uDE00").replace('/', r"\/");
            for text in [value.to_string(), escaped] {
                assert_eq!(rebuild(&text), value, "{text}");
            }
        }
        assert_eq!(string(r#""\ud83d""#), None);
    }
}
