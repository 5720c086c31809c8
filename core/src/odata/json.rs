//! Walks JSON in place. No tree is built, and numbers stay text until their field's type is known.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::scan;
use crate::{
    error::{Error, Result},
    limits,
};

/// The text of one JSON value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Json<'a>(&'a str);

type OnMember<'f, 'a> = &'f mut dyn FnMut(&str, Json<'a>) -> Result<()>;

impl<'a> Json<'a> {
    /// Checks the syntax and the nesting of a whole document, so that walking it need not.
    pub fn document(text: &'a str) -> Result<Self> {
        let json = Self(text.trim_start_matches('\u{feff}').trim_ascii());
        if json.is_object() || json.is_array() {
            if scan::nesting(json.0) > limits::NESTING {
                return Err(limits::exceeded("JSON nesting", limits::NESTING, "levels"));
            }
            serde_json::from_str::<&RawValue>(json.0)
                .map_err(|error| Error::bad_reply(format!("malformed JSON: {error}")))?;
        }
        Ok(json)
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
        scan::string(self.0)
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
        if self.0.starts_with('<') {
            let cause = "the server sent markup in place of JSON; check the service's URL and any proxy";
            return Error::bad_reply(cause);
        }
        let start: String = self.0.chars().take(40).collect();
        Error::bad_reply(format!("expected {expected}, but the server sent `{start}`"))
    }

    fn walk(self, each: OnMember<'_, 'a>) -> Result<()> {
        let (mut rest, has_names) = (self.0.get(1..).unwrap_or(""), self.is_object());
        while let Some(first) = scan::next_value(&mut rest).map(Json) {
            match has_names.then(|| scan::next_value(&mut rest)).flatten() {
                Some(value) => each(&first.string().unwrap_or_default(), Json(value))?,
                None => each("", first)?,
            }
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
