//! JSON that keeps the order of members and every digit of a number, as `serde_json::Value` can't.

use std::fmt;

use axum::{
    http::header::CONTENT_TYPE,
    response::{IntoResponse, Response},
};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// Finished JSON text.
pub struct Json(String);

impl Json {
    pub fn number(number: rust_decimal::Decimal) -> Self {
        Self(number.to_string())
    }

    /// Text that is known to be JSON.
    pub fn verbatim(text: &str) -> Self {
        Self(text.into())
    }

    pub fn into_text(self) -> String {
        self.0
    }

    pub fn array(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<_> = items.into_iter().map(|item| item.0).collect();
        Self(format!("[{}]", items.join(",")))
    }

    pub fn of(value: impl serde::Serialize) -> Self {
        Self(serde_json::to_string(&value).unwrap_or_else(|_| "null".into()))
    }
}

/// The members written so far.
#[derive(Clone, Default)]
pub struct Object(String);

impl Object {
    pub fn put(&mut self, name: &str, value: impl Into<Json>) {
        let comma = if self.0.is_empty() { "" } else { "," };
        self.0.extend([comma, &Json::of(name).0, ":", &value.into().0]);
    }

    pub fn with(mut self, name: &str, value: impl Into<Json>) -> Self {
        self.put(name, value);
        self
    }
}

impl From<Object> for Json {
    fn from(object: Object) -> Self {
        Self(format!("{{{}}}", object.0))
    }
}

impl IntoResponse for Json {
    fn into_response(self) -> Response {
        ([(CONTENT_TYPE, "application/json; charset=utf-8")], self.0).into_response()
    }
}

impl IntoResponse for Object {
    fn into_response(self) -> Response {
        Json::from(self).into_response()
    }
}

/// An incoming object's members in the order sent, their values still unread.
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
