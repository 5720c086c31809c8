//! Tells a service's reply from that of a gateway whose session has ended.
//!
//! `fetch` fails on a redirect to another site's sign-in page just as it does on a lost reply. So
//! a request first goes out with redirects off, and only a read finds out where one leads.

use super::Link;
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
};

/// How far into a body its `<html` may be.
const HEAD_BYTES: usize = 2048;

/// The service's reply, past any ordinary redirect.
pub(super) async fn pass(link: &Link, request: &Request, timeout_ms: u64) -> Result<Response> {
    let mut reply = link.carry(request, timeout_ms).await?;
    if is_redirect(&reply) {
        let is_read = request.method == "GET";
        let mut read = if is_read { request.clone() } else { Request::get(&request.url) };
        // A browser hides the status, and a 303 says that the POST was carried out.
        if request.method == "POST" && matches!(reply.status, 0 | 303) {
            let probe = link.carry(&read, timeout_ms).await;
            if reply.status == 303 || !probe.is_ok_and(|probe| is_redirect(&probe)) {
                let message =
                    "the server answered a write with a redirect; you may have to sign in";
                return Err(Error::new(ErrorKind::Server, message));
            }
        }
        read.follows_redirects = true;
        reply = match link.carry(&read, timeout_ms).await {
            Err(error) if error.kind() == ErrorKind::Network => return Err(signed_out()),
            reply => reply?,
        };
        if !is_read && !is_sign_in(&reply) {
            let write = Request { follows_redirects: true, ..request.clone() };
            reply = link.carry(&write, timeout_ms).await?;
        }
    }
    if is_sign_in(&reply) { Err(signed_out()) } else { Ok(reply) }
}

fn signed_out() -> Error {
    let message = "the server sent a web page in place of data. Sign in and try again; \
                   if that does not help, check the service's URL";
    Error::new(ErrorKind::Unauthorized, message)
}

fn is_redirect(reply: &Response) -> bool {
    matches!(reply.status, 0 | 301..=303 | 307 | 308)
}

/// Only a whole page counts: a server that did the write may print a warning before its JSON.
fn is_sign_in(reply: &Response) -> bool {
    let body = reply.body.trim_start_matches('\u{feff}').trim_ascii_start().as_bytes();
    let head = body.get(..HEAD_BYTES).unwrap_or(body);
    let has = |tag: &[u8]| head.windows(tag.len()).any(|it| it.eq_ignore_ascii_case(tag));
    let is_page = || has(b"<html") || has(b"<!doctype html") || has(b"<form");
    is_redirect(reply) || (matches!(reply.status, 200 | 203) && body.starts_with(b"<") && is_page())
}
