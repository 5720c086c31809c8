//! Walks JSON in place. No tree is built, and numbers stay text until their field's type is known.

use std::{borrow::Cow, fmt};

use serde::de::{Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::{
    error::{Error, Result},
    limits,
};

/// The text of one JSON value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Json<'a>(&'a str);

type OnMember<'f, 'a> = &'f mut dyn FnMut(&str, Json<'a>) -> Result<()>;

impl<'a> Json<'a> {
    /// Checks the nesting of a whole document. Its syntax is checked as it is walked.
    pub fn document(text: &'a str) -> Result<Self> {
        let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
        for byte in text.bytes() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = in_string,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'{' | b'[' if depth == limits::NESTING => {
                    return Err(limits::exceeded("JSON nesting", limits::NESTING, "levels"));
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Ok(Self(text.trim_start_matches('\u{feff}').trim_ascii()))
    }

    pub fn raw(self) -> &'a str {
        self.0
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn string(self) -> Option<Cow<'a, str>> {
        let inner = self.0.strip_prefix('"')?.strip_suffix('"')?;
        if inner.contains('\\') {
            serde_json::from_str(self.0).ok().map(Cow::Owned)
        } else {
            Some(inner.into())
        }
    }

    /// A string's content, or the text of a number or boolean.
    pub fn scalar(self) -> Option<Cow<'a, str>> {
        match self.0.bytes().next()? {
            b'"' => self.string(),
            b'{' | b'[' | b'n' => None,
            _ => Some(self.0.into()),
        }
    }

    /// Calls `each` with the members of an object, in order.
    pub fn members(self, each: OnMember<'_, 'a>) -> Result<()> {
        if self.is_object() { self.walk(each) } else { Err(self.unexpected("a JSON object")) }
    }

    pub fn items(self, each: &mut dyn FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        if self.is_array() {
            self.walk(&mut |_, item| each(item))
        } else {
            Err(self.unexpected("a JSON array"))
        }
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
        let start: String = self.0.chars().take(40).collect();
        Error::bad_reply(format!("expected {expected}, but the server sent `{start}`"))
    }

    fn walk(self, each: OnMember<'_, 'a>) -> Result<()> {
        let mut reader = serde_json::Deserializer::from_str(self.0);
        let mut outcome = Ok(());
        let walk = Walk { each, outcome: &mut outcome };
        let syntax = if self.is_object() {
            reader.deserialize_map(walk)
        } else {
            reader.deserialize_seq(walk)
        };
        outcome?;
        syntax
            .and_then(|()| reader.end())
            .map_err(|error| Error::bad_reply(format!("malformed JSON: {error}")))
    }
}

struct Walk<'f, 'a> {
    each: OnMember<'f, 'a>,
    outcome: &'f mut Result<()>,
}

impl<'a> Visitor<'a> for Walk<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        while self.outcome.is_ok()
            && let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()?
        {
            *self.outcome =
                (self.each)(&Json(name.get()).string().unwrap_or_default(), Json(value.get()));
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while self.outcome.is_ok()
            && let Some(item) = items.next_element::<&RawValue>()?
        {
            *self.outcome = (self.each)("", Json(item.get()));
        }
        Ok(())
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

/// Splits `Lines@odata.nextLink` into `Lines` and `nextLink`. OData 4.01 may leave `odata.` out.
pub(crate) fn control(name: &str) -> Option<(&str, &str)> {
    name.split_once('@')
        .map(|(subject, term)| (subject, term.strip_prefix("odata.").unwrap_or(term)))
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
