//! Reads and checks JSON in one pass, with no tree.
//!
//! `serde_json` can keep a number's text only as a raw value, which scans every level of nesting
//! again; and it would link its code for doubles. The tests hold this to the same grammar.

use std::borrow::Cow;

use crate::{
    error::{Error, Result},
    limits,
};

/// A place in a document, before a value.
pub(crate) struct Cursor<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

/// The text of one value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub text: &'a str,
    /// It is a string with a backslash in it.
    is_escaped: bool,
}

/// Gets each name, and may read the value. One that it leaves is passed over.
type OnMember<'f, 'a> = &'f mut dyn FnMut(&str, &mut Cursor<'a>) -> Result<()>;

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.strip_prefix('\u{feff}').unwrap_or(text), at: 0, depth: 0 }
    }

    /// Checks that nothing follows the value that was read.
    pub fn finish(mut self) -> Result<()> {
        self.peek();
        if self.at < self.text.len() { Err(self.malformed()) } else { Ok(()) }
    }

    /// The first byte of what comes next, or 0 at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        while matches!(self.byte(), b' ' | b'\n' | b'\r' | b'\t') {
            self.at += 1;
        }
        self.byte()
    }

    pub fn is_null(&mut self) -> bool {
        self.peek() == b'n'
    }

    /// Passes over one value.
    pub fn take(&mut self) -> Result<Span<'a>> {
        let (first, start) = (self.peek(), self.at);
        let mut is_escaped = false;
        let is_valid = match first {
            b'"' => self.string(&mut is_escaped),
            b'{' | b'[' => self.walk(first, &mut |_, _| Ok(())).map(|()| true)?,
            b'n' => self.word(b"null"),
            b't' => self.word(b"true"),
            b'f' => self.word(b"false"),
            _ => self.number(),
        };
        match self.text.get(start..self.at) {
            Some(text) if is_valid => Ok(Span { text, is_escaped }),
            _ => Err(self.malformed()),
        }
    }

    pub fn members(&mut self, each: OnMember<'_, 'a>) -> Result<()> {
        if self.peek() == b'{' {
            self.walk(b'{', each)
        } else {
            Err(self.unexpected("a JSON object"))
        }
    }

    pub fn items(&mut self, each: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        match self.peek() {
            b'[' => self.walk(b'[', &mut |_, cursor| each(cursor)),
            _ => Err(self.unexpected("a JSON array")),
        }
    }

    /// The error for a value of the wrong type.
    pub fn unexpected(&mut self, expected: &str) -> Error {
        if self.peek() == b'<' {
            let cause =
                "the server sent markup in place of JSON; check the service's URL and any proxy";
            return Error::bad_reply(cause);
        }
        let rest = self.text.get(self.at..).unwrap_or("");
        let start: String = self.take().map_or(rest, |span| span.text).chars().take(40).collect();
        Error::bad_reply(format!("expected {expected}, but the server sent `{start}`"))
    }

    fn walk(&mut self, opening: u8, each: OnMember<'_, 'a>) -> Result<()> {
        let closing = if opening == b'{' { b'}' } else { b']' };
        (self.at, self.depth) = (self.at + 1, self.depth + 1);
        if self.depth > limits::NESTING {
            return Err(limits::exceeded("JSON nesting", limits::NESTING, "levels"));
        }
        let mut has_more = self.peek() != closing;
        while has_more {
            let name = if opening == b'{' { self.name()? } else { Cow::Borrowed("") };
            self.peek();
            let start = self.at;
            each(&name, self)?;
            if self.at == start {
                self.take()?;
            }
            self.peek();
            has_more = self.eat(b',');
        }
        self.depth -= 1;
        if self.eat(closing) { Ok(()) } else { Err(self.malformed()) }
    }

    #[inline(always)]
    fn name(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() == b'"' {
            let name = self.take()?.string().unwrap_or_default();
            self.peek();
            if self.eat(b':') {
                return Ok(name);
            }
        }
        Err(self.malformed())
    }

    #[inline(always)]
    fn byte(&self) -> u8 {
        let bytes = self.text.as_bytes();
        if self.at < bytes.len() { bytes[self.at] } else { 0 }
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.byte() == byte;
        self.at += usize::from(is_next);
        is_next
    }

    fn word(&mut self, word: &[u8]) -> bool {
        word.iter().all(|byte| self.eat(*byte))
    }

    #[inline(always)]
    fn digits(&mut self) -> bool {
        let start = self.at;
        while self.byte().wrapping_sub(b'0') < 10 {
            self.at += 1;
        }
        self.at > start
    }

    fn number(&mut self) -> bool {
        self.eat(b'-');
        if !(self.eat(b'0') || self.digits()) || (self.eat(b'.') && !self.digits()) {
            return false;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            return self.digits();
        }
        true
    }

    #[inline(always)]
    fn string(&mut self, is_escaped: &mut bool) -> bool {
        let bytes = self.text.as_bytes();
        loop {
            let mut at = self.at + 1;
            while at < bytes.len() && !matches!(bytes[at], b'"' | b'\\' | 0..b' ') {
                at += 1;
            }
            self.at = at;
            if !self.eat(b'\\') {
                return self.eat(b'"');
            }
            *is_escaped = true;
            let is_hex = |digits: &[u8]| digits.iter().all(u8::is_ascii_hexdigit);
            match self.byte() {
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => {}
                b'u' if bytes.get(at + 2..at + 6).is_some_and(is_hex) => {}
                _ => return false,
            }
        }
    }

    #[cold]
    fn malformed(&self) -> Error {
        let cause = if self.at < self.text.len() { "a wrong character" } else { "it ends early," };
        Error::bad_reply(format!("malformed JSON: {cause} at byte {}", self.at))
    }
}

impl<'a> Span<'a> {
    /// Text that has not been checked.
    pub fn unchecked(text: &'a str) -> Self {
        Self { text, is_escaped: true }
    }

    /// The content of a string. `None` for another value, and for half of a surrogate pair.
    #[inline(always)]
    pub fn string(self) -> Option<Cow<'a, str>> {
        let [b'"', .., b'"'] = self.text.as_bytes() else { return None };
        let inner = self.text.get(1..self.text.len() - 1)?;
        if self.is_escaped { unescape(inner).map(Cow::Owned) } else { Some(Cow::Borrowed(inner)) }
    }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(|byte| byte == b'\\') {
        let (before, escape) = rest.split_at(at);
        let unit =
            |at: usize| u16::from_str_radix(escape.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
        let (letter, length) = match *escape.as_bytes().get(1)? {
            b'u' => {
                let letter = char::decode_utf16([unit(0)?, unit(6).unwrap_or(0)]).next()?.ok()?;
                (letter, 6 * letter.len_utf16())
            }
            b'b' => ('\u{8}', 2),
            b't' => ('\t', 2),
            b'n' => ('\n', 2),
            b'f' => ('\u{c}', 2),
            b'r' => ('\r', 2),
            other => (other.into(), 2),
        };
        text.push_str(before);
        text.push(letter);
        rest = escape.get(length..)?;
    }
    Some(text + rest)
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

    fn rebuild(cursor: &mut Cursor<'_>) -> Result<Value> {
        let (mut items, mut members) = (Vec::new(), serde_json::Map::new());
        Ok(match cursor.peek() {
            b'[' => {
                cursor.items(&mut |item| rebuild(item).map(|item| items.push(item)))?;
                items.into()
            }
            b'{' => {
                cursor.members(&mut |name, value| {
                    rebuild(value).map(|value| drop(members.insert(name.into(), value)))
                })?;
                members.into()
            }
            b'"' => cursor.take()?.string().into(),
            _ => serde_json::from_str(cursor.take()?.text).unwrap(),
        })
    }

    #[test]
    fn it_finds_what_serde_json_wrote() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let value = any_value(&mut random, 4);
            let escaped = format!("{value:#}").replace('😀', r"\ud83d\uDE00").replace('/', r"\/");
            for text in [value.to_string(), escaped] {
                assert_eq!(rebuild(&mut Cursor::new(&text)).unwrap(), value, "{text}");
            }
        }
        assert_eq!(Span::unchecked(r#""\ud83d""#).string(), None);
    }

    #[test]
    fn it_refuses_what_serde_json_refuses() {
        let (mut random, mut refused) = (fastrand::Rng::with_seed(2), 0);
        let letters: Vec<_> = "{}[]\",:\\u01.eE+-nx \n\0б".chars().collect();
        for _ in 0..20_000 {
            let mut text: Vec<_> = any_value(&mut random, 3).to_string().chars().collect();
            for _ in 0..random.u8(1..3) {
                let at = random.usize(..=text.len());
                let end = (at + random.usize(..2)).min(text.len());
                let letter = random.choice(&letters).copied().filter(|_| random.u8(..4) > 0);
                text.splice(at..end, letter);
            }
            let text = String::from_iter(text);
            let mut cursor = Cursor::new(&text);
            let is_valid = cursor.take().is_ok() && cursor.finish().is_ok();
            let expected = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
            assert_eq!(is_valid, expected, "{text}");
            refused += usize::from(!is_valid);
        }
        assert!((2000..18_000).contains(&refused), "{refused}");
    }
}
