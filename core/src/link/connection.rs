//! Sends one request: the origin check, a second try with new tokens, the timeout and the size limit.

use std::{rc::Rc, time::Duration};

use super::{
    credentials::{CSRF_TOKEN, Credentials, TokenRequest},
    gateway,
    sign_in::SignIn,
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response, Transport, is_header_safe},
    limits,
    odata::url::ServiceRoot,
    platform::Platform,
    wait::unless,
};

#[derive(Clone)]
pub(crate) struct Link {
    root: ServiceRoot,
    transport: Rc<dyn Transport>,
    platform: Rc<dyn Platform>,
    credentials: Rc<Credentials>,
    sign_in: Option<SignIn>,
    timeout_ms: u64,
}

impl Link {
    pub fn new(
        root: &str,
        transport: Rc<dyn Transport>,
        platform: Rc<dyn Platform>,
        credentials: Credentials,
        sign_in: Option<SignIn>,
        timeout: Duration,
    ) -> Self {
        let root = ServiceRoot::new(root, &platform.base_url());
        let timeout_ms = u64::try_from(timeout.as_millis()).unwrap_or(u64::MAX);
        Self { root, transport, platform, credentials: Rc::new(credentials), sign_in, timeout_ms }
    }

    pub fn platform(&self) -> &Rc<dyn Platform> {
        &self.platform
    }

    pub fn sign_in(&self) -> Option<&SignIn> {
        self.sign_in.as_ref()
    }

    pub fn timeout_ms(&self) -> u64 {
        self.timeout_ms
    }

    pub fn service(&self) -> String {
        self.root.name()
    }

    pub fn address(&self) -> String {
        self.root.address()
    }

    /// A request that is turned away before the service, and so did nothing, is `Unauthorized`.
    /// Any other status is a response.
    pub async fn send(&self, mut request: Request, timeout_ms: u64) -> Result<Response> {
        request.url = self.root.resolve(&request.url)?;
        let (mut reason, mut has_fetched) = (TokenRequest::Current, false);
        // The request for a CSRF token, while the write waits for it.
        let mut fetch = None;
        let mut is_refreshed = !self.credentials.can_refresh();
        loop {
            self.credentials.ask(std::mem::replace(&mut reason, TokenRequest::Current)).await?;
            let reply = gateway::pass(self, fetch.as_ref().unwrap_or(&request), timeout_ms).await;
            // The write was refused, so a lost fetch must not read as a lost write.
            let reply = reply.map_err(|error| match fetch {
                Some(_) if error.leaves_doubt() => error.with_kind(ErrorKind::Busy),
                _ => error,
            })?;
            let token = reply.header(CSRF_TOKEN).filter(|it| !it.is_empty() && is_header_safe(it));
            let is_demand = token.is_some_and(|token| token.eq_ignore_ascii_case("required"));
            if reply.status == 401 {
                if is_refreshed {
                    return Err(turned_away("the server refused the sign-in (401)", &reply));
                }
                (reason, is_refreshed) = (TokenRequest::Refresh, true);
            } else if fetch.take().is_some() {
                let token = token.filter(|_| !is_demand).ok_or_else(|| no_csrf_token(&reply))?;
                self.credentials.keep_csrf_token(token);
            } else if reply.status != 403 || !is_demand {
                if reply.is_success() && request.method != "GET" {
                    self.sign_in.iter().for_each(SignIn::note_accepted_write);
                }
                return Ok(reply);
            } else if has_fetched {
                let message =
                    "the server refused its own CSRF token (403): check that cookies reach it";
                return Err(turned_away(message, &reply));
            } else {
                has_fetched = true;
                fetch.insert(Request::get(self.service())).set_header(CSRF_TOKEN, "Fetch".into());
            }
        }
    }

    /// One exchange with the transport.
    pub(super) async fn carry(&self, request: &Request, timeout_ms: u64) -> Result<Response> {
        let timed_out = || {
            let message = format!("the server did not answer within {timeout_ms} ms");
            Error::new(ErrorKind::Timeout, message)
        };
        let reply = self.transport.send(self.credentials.sign(request.clone()));
        let reply =
            unless(reply, self.platform.sleep(timeout_ms)).await.ok_or_else(timed_out)??;
        if reply.body.len() > limits::REPLY_BYTES {
            return Err(limits::reply_too_large());
        }
        Ok(reply)
    }

    /// Hands a request to the transport before returning, and does not wait for its reply.
    pub fn fire(&self, mut request: Request) {
        let Ok(url) = self.root.resolve(&request.url) else { return };
        (request.url, request.keepalive, request.follows_redirects) = (url, true, true);
        let reply = self.transport.send(self.credentials.sign(request));
        self.platform.spawn(Box::pin(async { drop(reply.await) }));
    }

    /// Doubles from a quarter of a second up to 30 seconds, less up to half at random.
    pub fn back_off_ms(&self, failures: u32) -> u64 {
        let ceiling = (250_u64 << failures.saturating_sub(1).min(7)).min(30_000);
        ceiling - (self.platform.random() as u64) % (ceiling / 2)
    }
}

fn turned_away(message: &str, reply: &Response) -> Error {
    Error::new(ErrorKind::Unauthorized, message).with_reply(reply.status, None)
}

fn no_csrf_token(reply: &Response) -> Error {
    let message = "the server demands a CSRF token, but gave none";
    match reply.status {
        429 | 500.. => Error::new(ErrorKind::Busy, message),
        _ => turned_away(message, reply),
    }
}
