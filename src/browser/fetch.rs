//! The default transport.

use std::task::{Context, Poll, Waker};

use js_sys::{Array, Reflect, Uint8Array};
use leptos_dataset_core::{Error, ErrorKind, LocalFuture, Request, Response, Transport, limits};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, ReadableStreamDefaultReader, RequestCache, RequestInit, Window};

const SHORT_BYTES: usize = 256 << 10;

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

/// A `fetch` that an extension or the app has wrapped may be rejected with any value.
pub(super) fn lost(cause: JsValue) -> Error {
    let message = cause.dyn_ref::<js_sys::Error>().map(|error| JsValue::from(error.message()));
    let reason = message.unwrap_or(cause).as_string().unwrap_or_default();
    Error::new(ErrorKind::Network, format!("the server could not be reached ({reason})"))
}

fn prepare(request: &Request) -> Result<(web_sys::Request, Option<Abort>), JsValue> {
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
    let choices = [
        (request.cross_origin_cookies(), "credentials", "include"),
        (!request.follows_redirects(), "redirect", "manual"),
        (request.follows_redirects() && request.stays_on_origin(), "mode", "same-origin"),
    ];
    for (_, option, value) in choices.into_iter().filter(|(is_chosen, ..)| *is_chosen) {
        Reflect::set(&init, &option.into(), &value.into())?;
    }
    Ok((web_sys::Request::new_with_str_and_init(request.url(), &init)?, abort))
}

/// Reads in pieces, so that a reply with no end stops at the limit. A short one is read at once,
/// because Chromium's tools often list a request whose stream was read as failed.
async fn read_pieces(reply: &web_sys::Response) -> Result<Vec<Uint8Array>, Error> {
    let Some(stream) = reply.body() else { return Ok(Vec::new()) };
    let announced =
        reply.headers().get("Content-Length").map_err(lost)?.and_then(|text| text.parse().ok());
    if announced.is_some_and(|length: usize| length <= SHORT_BYTES) {
        let whole = JsFuture::from(reply.array_buffer().map_err(lost)?);
        return Ok(vec![Uint8Array::new(&whole.await.map_err(lost)?)]);
    }
    let reader = stream.get_reader().unchecked_into::<ReadableStreamDefaultReader>();
    let (mut pieces, mut length) = (Vec::new(), 0);
    while length <= limits::REPLY_BYTES {
        let next = JsFuture::from(reader.read()).await.map_err(lost)?;
        let piece = Reflect::get(&next, &"value".into()).map_err(lost)?;
        let Ok(piece) = piece.dyn_into::<Uint8Array>() else { break };
        length += piece.length() as usize;
        pieces.push(piece);
    }
    Ok(pieces)
}

async fn read_body(reply: &web_sys::Response) -> Result<String, Error> {
    let pieces = read_pieces(reply).await?;
    let length = pieces.iter().map(|piece| piece.length() as usize).sum();
    if length > limits::REPLY_BYTES {
        return Err(limits::reply_too_large());
    }
    // One allocation of the right size, since wasm memory never shrinks.
    let mut bytes = vec![0; length];
    let mut rest = &mut bytes[..];
    for piece in pieces {
        let (filled, after) = rest.split_at_mut(piece.length() as usize);
        piece.copy_to(filled);
        rest = after;
    }
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

/// Reads a reply to its end.
pub(super) async fn read_reply(reply: web_sys::Response) -> Result<Response, Error> {
    let mut response = Response::new(reply.status(), read_body(&reply).await?);
    for header in reply.headers().entries() {
        let header: Array = header.map_err(lost)?.unchecked_into();
        let text = |at| header.get(at).as_string().unwrap_or_default();
        response = response.with_header(text(0), text(1));
    }
    Ok(response)
}

async fn exchange(request: Request) -> Result<Response, Error> {
    let (request, _abort) = prepare(&request).map_err(lost)?;
    // A worker's scope has the same method as a window.
    let reply = js_sys::global().unchecked_into::<Window>().fetch_with_request(&request);
    read_reply(JsFuture::from(reply).await.map_err(lost)?.unchecked_into()).await
}

impl Transport for Fetch {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let mut reply = Box::pin(exchange(request));
        // A closing page runs no more tasks, so the request has to leave within this call.
        match reply.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => reply,
            Poll::Ready(outcome) => Box::pin(std::future::ready(outcome)),
        }
    }
}
