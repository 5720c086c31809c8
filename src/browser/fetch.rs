//! The default transport.

use js_sys::{Reflect, Uint8Array};
use leptos::prelude::window;
use leptos_dataset_core::{Error, ErrorKind, LocalFuture, Request, Response, Transport, limits};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, ReadableStreamDefaultReader, RequestCache, RequestInit};

/// The headers that a protocol may read. Across origins, the server has to expose them.
const HEADERS: [&str; 4] = ["ETag", "Location", "OData-EntityId", "Retry-After"];

/// Sends requests with the browser's `fetch`. Wrap it in a [`Transport`] of your own to watch or delay them.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Fetch;

impl Fetch {
    /// The transport that a client uses unless it is given another.
    pub fn new() -> Self {
        Self
    }
}

/// Dropping a `fetch` future does not stop its request; this does.
struct Abort(AbortController);

impl Drop for Abort {
    fn drop(&mut self) {
        self.0.abort();
    }
}

fn lost(cause: JsValue) -> Error {
    let reason = cause
        .dyn_ref::<js_sys::Error>()
        .map(|error| String::from(error.message()))
        .unwrap_or_default();
    Error::new(ErrorKind::Network, format!("the server could not be reached ({reason})"))
}

/// gloo-net's builder has no `keepalive`, and would encode the URL's query a second time.
fn start(request: &Request) -> Result<(JsFuture, Option<Abort>), JsValue> {
    let (init, headers) = (RequestInit::new(), web_sys::Headers::new()?);
    request.headers().try_for_each(|(name, value)| headers.set(name, value))?;
    init.set_method(request.method());
    init.set_headers(&headers);
    // Two reads of one URL differ by their draft header, and the cache would make one wait for the other.
    init.set_cache(RequestCache::NoStore);
    if let Some(body) = request.body() {
        init.set_body(&body.into());
    }
    let abort = (!request.keepalive()).then(AbortController::new).transpose()?.map(Abort);
    init.set_signal(abort.as_ref().map(|abort| abort.0.signal()).as_ref());
    Reflect::set(&init, &"keepalive".into(), &request.keepalive().into())?;
    Ok((window().fetch_with_str_and_init(request.url(), &init).into(), abort))
}

/// Reads in pieces, so that a reply with no end stops at the limit.
async fn read_body(reply: &gloo_net::http::Response) -> Result<String, Error> {
    let Some(stream) = reply.body() else { return Ok(String::new()) };
    let (reader, mut bytes) =
        (stream.get_reader().unchecked_into::<ReadableStreamDefaultReader>(), Vec::new());
    let mut chunks = Vec::new();
    let mut length = 0;
    loop {
        let piece = JsFuture::from(reader.read()).await.map_err(lost)?;
        let Ok(chunk) =
            Reflect::get(&piece, &"value".into()).map_err(lost)?.dyn_into::<Uint8Array>()
        else {
            break;
        };
        length += chunk.length() as usize;
        if length > limits::REPLY_BYTES {
            return Err(limits::reply_too_large());
        }
        chunks.push(chunk);
    }
    // One allocation of the right size, since wasm memory never shrinks.
    bytes.resize(length, 0);
    let mut rest = &mut bytes[..];
    for chunk in chunks {
        let (filled, after) = rest.split_at_mut(chunk.length() as usize);
        chunk.copy_to(filled);
        rest = after;
    }
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

impl Transport for Fetch {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let started = start(&request);
        Box::pin(async move {
            let (reply, _abort) = started.map_err(lost)?;
            let reply = gloo_net::http::Response::from(
                reply.await.map_err(lost)?.unchecked_into::<web_sys::Response>(),
            );
            let (mut response, headers) =
                (Response::new(reply.status(), read_body(&reply).await?), reply.headers());
            for name in HEADERS {
                if let Some(value) = headers.get(name) {
                    response = response.with_header(name, value);
                }
            }
            Ok(response)
        })
    }
}
