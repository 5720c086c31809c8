//! Takes over the reads that the page's HTML started before the wasm had arrived.

use std::cell::Cell;

use js_sys::{Array, JSON, Object, Promise, Reflect};
use leptos::{logging::warn, prelude::window};
use leptos_dataset_core::{Error, LocalFuture, Request, Response, Transport};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use super::fetch::{Fetch, read_reply};

/// The global in which a script leaves its reads, each as `{url, headers, reply}`.
const READS: &str = "earlyReads";

/// A reply that has waited longer than this, as in a tab that opened in the background, is read anew.
const FRESH_MS: f64 = 30_000.0;

/// How many of the page's first reads the console offers to start early.
const ADVICE: u8 = 4;

thread_local! {
    static ADVISED: Cell<u8> = const { Cell::new(0) };
}

/// A [`Fetch`] that first looks for the request among those that a script in the page's HTML has started.
///
/// With checked paths, a record's read is the page's first request, so it can leave while the wasm is
/// still on its way. A reply is taken once, and only for the very same URL and headers. While a
/// started read is left over, the console shows the line that would start the real one.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EarlyReads;

impl EarlyReads {
    /// The transport, for `<PageScope transport=…>`.
    pub fn new() -> Self {
        Self
    }
}

fn member(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

fn is_same(read: &JsValue, request: &Request) -> bool {
    let headers = member(read, "headers");
    let count = headers.dyn_ref::<Object>().map_or(0, |headers| Object::keys(headers).length());
    member(read, "url") == request.url()
        && request.headers().count() == count as usize
        && request.headers().all(|(name, value)| member(&headers, name) == value)
}

/// A header of the app's own may be a secret, so only its name shows.
fn advise(request: &Request) {
    let quote = |text: &str| JSON::stringify(&text.into()).map(String::from).unwrap_or_default();
    let header = |(name, value): (&str, &str)| {
        let is_ours = matches!(name, "Accept" | "Prefer") || name.starts_with("OData-");
        format!("{}: {}", quote(name), if is_ours { quote(value) } else { "…".into() })
    };
    let headers: Vec<_> = request.headers().map(header).collect();
    let origin = window().location().origin().unwrap_or_default();
    let url = request.url().strip_prefix(&origin).unwrap_or(request.url());
    warn!(
        "This read was not started early: readEarly({}, {{ {} }});",
        quote(url),
        headers.join(", ")
    );
}

/// The reply to the same request, if that was started early.
fn take(request: &Request) -> Option<Promise> {
    let reads: Array = member(&window(), READS).dyn_into().ok()?;
    let is_late = window().performance().is_none_or(|clock| clock.now() > FRESH_MS);
    // After a write, any of them may be out of date.
    if is_late || request.method() != "GET" {
        let _ = Reflect::set(&window(), &READS.into(), &JsValue::UNDEFINED);
        return None;
    }
    let Some(at) = reads.iter().position(|read| is_same(&read, request)) else {
        if ADVISED.get() < ADVICE {
            ADVISED.set(ADVISED.get() + 1);
            advise(request);
        }
        return None;
    };
    let read = reads.get(at as u32);
    let others: Array = reads.iter().filter(|other| *other != read).collect();
    let others = if others.length() > 0 { others.into() } else { JsValue::UNDEFINED };
    Reflect::set(&window(), &READS.into(), &others).ok()?;
    member(&read, "reply").dyn_into().ok()
}

impl Transport for EarlyReads {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let Some(reply) = take(&request) else { return Fetch.send(request) };
        Box::pin(async move {
            // Whatever went wrong goes wrong again in the usual way, which knows what to make of it.
            let reply = JsFuture::from(reply).await.ok().and_then(|it| it.dyn_into().ok());
            match reply.filter(|it: &web_sys::Response| it.ok() && !it.redirected()) {
                Some(reply) => read_reply(reply).await,
                None => Fetch.send(request).await,
            }
        })
    }
}
