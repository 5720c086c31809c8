//! Walks JSON in place. No tree is built, and numbers stay text until their field's type is known.

use std::borrow::Cow;

use super::cursor::{Cursor, Span};
use crate::error::{Error, Result};

/// One JSON value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Json<'a>(Span<'a>);

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn value(&mut self) -> Result<Json<'a>> {
        self.take().map(Json)
    }
}

impl<'a> Json<'a> {
    /// Checks an object or array. Any other text is taken as it is.
    pub fn document(text: &'a str) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        if !matches!(cursor.peek(), b'{' | b'[') {
            return Ok(Self(Span::unchecked(text.trim_start_matches('\u{feff}').trim_ascii())));
        }
        let json = cursor.value()?;
        cursor.finish().map(|()| json)
    }

    pub fn raw(self) -> &'a str {
        self.0.text
    }

    #[inline(always)]
    pub fn is_null(self) -> bool {
        matches!(self.raw().as_bytes(), b"null")
    }

    #[inline(always)]
    pub fn is_object(self) -> bool {
        matches!(self.raw().as_bytes(), [b'{', ..])
    }

    pub fn is_array(self) -> bool {
        matches!(self.raw().as_bytes(), [b'[', ..])
    }

    pub fn string(self) -> Option<Cow<'a, str>> {
        self.0.string()
    }

    /// A string's content, or the text of a number or boolean.
    pub fn scalar(self) -> Option<Cow<'a, str>> {
        match self.raw().as_bytes().first()? {
            b'"' => self.string(),
            b'{' | b'[' | b'n' => None,
            _ => Some(self.raw().into()),
        }
    }

    /// Calls `each` with the members of an object, in order.
    pub fn members(self, each: &mut dyn FnMut(&str, Json<'a>) -> Result<()>) -> Result<()> {
        Cursor::new(self.raw()).members(&mut |name, cursor| each(name, cursor.value()?))
    }

    pub fn items(self, each: &mut dyn FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        Cursor::new(self.raw()).items(&mut |cursor| each(cursor.value()?))
    }

    /// The members of a small object, for looking up by name.
    pub fn object(self) -> Result<Object<'a>> {
        let mut members = Vec::new();
        self.members(&mut |name, value| {
            members.push((name.to_owned(), value));
            Ok(())
        })?;
        Ok(Object(members))
    }

    pub fn unexpected(self, expected: &str) -> Error {
        Cursor::new(self.raw()).unexpected(expected)
    }
}

/// An object whose names match in any letter case, and whose nulls count as absent.
#[derive(Default)]
pub(crate) struct Object<'a>(Vec<(String, Json<'a>)>);

impl<'a> Object<'a> {
    pub fn of(text: &'a str) -> Result<Self> {
        Json::document(text)?.object()
    }

    pub fn get(&self, name: &str) -> Option<Json<'a>> {
        let found = self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, value)| *value).filter(|value| !value.is_null())
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name)?.scalar().map(Cow::into_owned)
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.text(name)?.parse().ok()
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.text(name)?.parse().ok()
    }

    /// The objects in the array under `name`; none if it is absent.
    pub fn objects(&self, name: &str) -> Result<Vec<Object<'a>>> {
        let mut objects = Vec::new();
        if let Some(list) = self.get(name) {
            list.items(&mut |item| item.object().map(|object| objects.push(object)))?;
        }
        Ok(objects)
    }
}

/// What the reader finds at one place in a document.
#[derive(Debug, PartialEq)]
pub enum Piece {
    /// The start of an object.
    Object,
    /// The start of an array.
    Array,
    /// The end of either.
    End,
    /// A member's name.
    Name(String),
    /// `None` if it has half of a surrogate pair.
    String(Option<String>),
    /// The text of a number, a boolean or null.
    Other(String),
}

/// All that the reader finds in a document, in order, to compare it with another reader.
pub fn pieces(text: &str) -> Result<Vec<Piece>> {
    fn add(cursor: &mut Cursor<'_>, pieces: &mut Vec<Piece>) -> Result<()> {
        let last = match cursor.peek() {
            b'{' => {
                pieces.push(Piece::Object);
                cursor.members(&mut |name, value| {
                    pieces.push(Piece::Name(name.into()));
                    add(value, pieces)
                })?;
                Piece::End
            }
            b'[' => {
                pieces.push(Piece::Array);
                cursor.items(&mut |item| add(item, pieces))?;
                Piece::End
            }
            b'"' => Piece::String(cursor.value()?.string().map(Cow::into_owned)),
            _ => Piece::Other(cursor.value()?.raw().into()),
        };
        pieces.push(last);
        Ok(())
    }
    let (mut cursor, mut pieces) = (Cursor::new(text), Vec::new());
    add(&mut cursor, &mut pieces)?;
    cursor.finish().map(|()| pieces)
}

/// Splits `Lines@odata.nextLink` into `Lines` and `nextLink`. OData 4.01 may leave `odata.` out.
pub(crate) fn control(name: &str) -> Option<(&str, &str)> {
    let (subject, term) = name.split_at(name.bytes().position(|byte| byte == b'@')?);
    Some((subject, term.strip_prefix("@odata.").unwrap_or(&term[1..])))
}

pub(crate) fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// An object under construction. It keeps its members' order, since rules fire in that order.
#[derive(Default)]
pub(crate) struct Body(Vec<(String, String)>);

impl Body {
    pub fn with(mut self, name: &str, json: String) -> Self {
        self.push(name, json);
        self
    }

    pub fn push(&mut self, name: &str, json: String) {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.into(), json));
    }

    /// The JSON. Dotted names, the fields of a complex type, are gathered into nested objects.
    pub fn finish(self) -> String {
        let mut members = Vec::new();
        let mut rest = self.0;
        while !rest.is_empty() {
            let (name, json) = rest.remove(0);
            let Some((outer, inner)) =
                name.split_once('.').filter(|(outer, _)| !outer.contains('@'))
            else {
                members.push(format!("{}:{json}", string(&name)));
                continue;
            };
            let mut nested = Self::default().with(inner, json);
            rest.retain(|(name, json)| {
                let inner = name.strip_prefix(outer).and_then(|name| name.strip_prefix('.'));
                inner.map(|inner| nested.push(inner, json.clone())).is_none()
            });
            members.push(format!("{}:{}", string(outer), nested.finish()));
        }
        format!("{{{}}}", members.join(","))
    }
}
