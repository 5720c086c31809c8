//! A batch's requests and replies, whichever form carried them.

use std::{
    collections::HashSet,
    pin::pin,
    task::{Context, Poll, Waker},
};

use axum::{
    body::{Bytes, to_bytes},
    http::{
        HeaderMap, HeaderName, HeaderValue, Method, StatusCode,
        header::{AUTHORIZATION, CONTENT_TYPE, HOST},
    },
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;
use serde_json::json;

use super::{Batch, Failure};
use crate::wire::call::Call;

#[derive(Clone)]
pub struct Request {
    pub method: Method,
    /// Relative to the service root, and percent-decoded.
    pub path: String,
    pub query: String,
    pub headers: HeaderMap,
    pub body: Bytes,
}

#[derive(Clone)]
pub struct Reply {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Bytes,
}

pub struct Part {
    pub id: Option<String>,
    /// The ids of requests and the names of groups.
    pub depends_on: Vec<String>,
    pub request: Request,
}

/// A change set, or one request outside any.
pub struct Unit {
    /// Present for a change set. Only JSON names them, so it may be empty.
    pub group: Option<String>,
    pub parts: Vec<Part>,
}

#[derive(Clone, Default)]
pub struct Outcome {
    /// Those of the parts that succeeded when they ran, from the first on.
    pub replies: Vec<Reply>,
    pub failure: Option<Failure>,
}

impl Request {
    /// A part's request, which is made by the batch's login on the batch's host.
    pub(super) fn within(
        batch: &Batch,
        method: &str,
        url: &str,
        mut headers: HeaderMap,
        body: Bytes,
    ) -> Result<Self, String> {
        let known = [Method::GET, Method::POST, Method::PATCH, Method::PUT, Method::DELETE];
        let found = known.into_iter().find(|known| known.as_str() == method);
        let method = found.ok_or_else(|| format!("'{method}' is not a method"))?;
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        let path = relative(batch.root, path)
            .ok_or_else(|| format!("'{url}' is not beneath {}", batch.root))?;
        if path == "$batch" {
            return Err("a batch can't hold another".into());
        }
        for name in [AUTHORIZATION, HOST, HeaderName::from_static("x-forwarded-host")] {
            headers.extend(batch.headers.get(&name).map(|value| (name, value.clone())));
        }
        Ok(Self { method, path, query: query.into(), headers, body })
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap_or_default())
    }
}

impl From<&Call<'_>> for Request {
    fn from(call: &Call) -> Self {
        Self {
            method: call.method.clone(),
            path: call.path.clone(),
            query: call.query.into(),
            headers: call.headers.clone(),
            body: call.body.clone(),
        }
    }
}

/// The decoded path beneath the root. The host is not compared: behind a proxy it is not ours.
pub fn relative(root: &str, url: &str) -> Option<String> {
    let path = match url.strip_prefix("http://").or_else(|| url.strip_prefix("https://")) {
        Some(rest) => rest.get(rest.find('/')?..)?,
        None => url,
    };
    let decode = |text| percent_decode_str(text).decode_utf8_lossy();
    match path.starts_with('/') {
        true => decode(path).strip_prefix(&*decode(root)).map(str::to_owned),
        false => Some(decode(path).into_owned()),
    }
}

pub fn header(name: &str, value: &[u8]) -> Result<(HeaderName, HeaderValue), String> {
    let pair = HeaderName::try_from(name).ok().zip(HeaderValue::from_bytes(value).ok());
    pair.ok_or_else(|| format!("the header '{name}' is not valid"))
}

/// The rules that hold in both forms.
pub fn check(units: &[Unit]) -> Result<(), String> {
    let mut earlier = HashSet::new();
    for unit in units {
        for Part { id, depends_on, request } in &unit.parts {
            if unit.group.is_some() && request.method == Method::GET {
                return Err("a change set can't hold a GET".into());
            }
            if let Some(name) = depends_on.iter().find(|name| !earlier.contains(name)) {
                return Err(format!("dependsOn names '{name}', which does not come earlier"));
            }
            match id {
                None if unit.group.is_some() => Err("a request in a change set has no Content-ID")?,
                Some(id) if !earlier.insert(id) => Err(format!("the id '{id}' is used twice"))?,
                _ => {}
            }
        }
        if let Some(name) = unit.group.as_ref().filter(|name| !name.is_empty())
            && !earlier.insert(name)
        {
            return Err(format!("the group '{name}' is split, or has a request's id as its name"));
        }
    }
    if units.is_empty() { Err("it holds no request".into()) } else { Ok(()) }
}

impl Reply {
    pub fn error(status: StatusCode, code: &str, message: &str) -> Self {
        let body = json!({ "error": { "code": code, "message": message } }).to_string();
        (status, [(CONTENT_TYPE, "application/json; charset=utf-8")], body).into_response().into()
    }

    pub fn malformed(message: &str) -> Self {
        Self::error(StatusCode::BAD_REQUEST, "BadRequest", message)
    }

    pub(super) fn failed_dependency() -> Self {
        let message = "A request that this one depends on has failed.";
        Self::error(StatusCode::FAILED_DEPENDENCY, "FailedDependency", message)
    }
}

/// For a response whose body is in memory, and so is ready at the first poll.
impl From<Response> for Reply {
    fn from(response: Response) -> Self {
        let (parts, body) = response.into_parts();
        match pin!(to_bytes(body, usize::MAX)).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(Ok(body)) => Self { status: parts.status, headers: parts.headers, body },
            _ => Self::error(StatusCode::INTERNAL_SERVER_ERROR, "Streamed", "No reply was ready."),
        }
    }
}

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        let mut response = Response::new(self.body.into());
        (*response.status_mut(), *response.headers_mut()) = (self.status, self.headers);
        response
    }
}
