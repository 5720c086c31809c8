//! Sends one request: the origin check, the token, the timeout and the size limit.

use std::{cell::RefCell, rc::Rc, time::Duration};

use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response, Transport, is_header_safe},
    limits,
    odata::url::ServiceRoot,
    platform::Platform,
    wait::unless,
};

/// Why a token is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenRequest {
    /// A request is about to go out. A cached token will do.
    Current,
    /// The server refused the last token.
    Refresh,
}

/// Gives the bearer token. An empty token sends no header.
pub type TokenProvider = Rc<dyn Fn(TokenRequest) -> LocalFuture<Result<String>>>;

#[derive(Clone)]
pub(crate) struct Link {
    root: ServiceRoot,
    transport: Rc<dyn Transport>,
    platform: Rc<dyn Platform>,
    provider: Option<TokenProvider>,
    /// For the request that a closing page sends, which can't wait for the provider.
    last_token: RefCell<String>,
    timeout_ms: u64,
}

impl Link {
    pub fn new(
        root: &str,
        transport: Rc<dyn Transport>,
        platform: Rc<dyn Platform>,
        provider: Option<TokenProvider>,
        timeout: Duration,
    ) -> Self {
        let root = ServiceRoot::new(root, &platform.base_url());
        let timeout_ms = u64::try_from(timeout.as_millis()).unwrap_or(u64::MAX);
        Self { root, transport, platform, provider, last_token: RefCell::default(), timeout_ms }
    }

    pub fn platform(&self) -> &Rc<dyn Platform> {
        &self.platform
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

    /// Any status but 401 is a response.
    pub async fn send(&self, mut request: Request, timeout_ms: u64) -> Result<Response> {
        request.url = self.root.resolve(&request.url)?;
        let timed_out = || {
            Error::new(
                ErrorKind::Timeout,
                format!("the server did not answer within {timeout_ms} ms"),
            )
        };
        for reason in [TokenRequest::Current, TokenRequest::Refresh] {
            match &self.provider {
                Some(provider) => drop(self.last_token.replace(checked(provider(reason).await)?)),
                None if reason == TokenRequest::Refresh => break,
                None => {}
            }
            let reply = self.transport.send(self.with_token(request.clone()));
            let reply =
                unless(reply, self.platform.sleep(timeout_ms)).await.ok_or_else(timed_out)??;
            if reply.body.len() > limits::REPLY_BYTES {
                return Err(limits::reply_too_large());
            }
            if reply.status != 401 {
                return Ok(reply);
            }
        }
        Err(Error::new(ErrorKind::Unauthorized, "the server refused the sign-in (401)")
            .with_reply(401, None))
    }

    /// Hands a request to the transport before returning, and does not wait for its reply.
    pub fn fire(&self, mut request: Request) {
        let Ok(url) = self.root.resolve(&request.url) else { return };
        (request.url, request.keepalive) = (url, true);
        let reply = self.transport.send(self.with_token(request));
        self.platform.spawn(Box::pin(async { drop(reply.await) }));
    }

    fn with_token(&self, mut request: Request) -> Request {
        let token = self.last_token.borrow();
        if !token.is_empty() {
            request.set_header("Authorization", format!("Bearer {token}"));
        }
        request
    }

    /// Doubles from a quarter of a second up to 30 seconds, less up to half at random.
    pub fn back_off_ms(&self, failures: u32) -> u64 {
        let ceiling = (250_u64 << failures.saturating_sub(1).min(7)).min(30_000);
        ceiling - (self.platform.random() as u64) % (ceiling / 2)
    }
}

/// Nothing was sent, so a provider's failure must not read as a lost request.
fn checked(token: Result<String>) -> Result<String> {
    match token {
        Ok(token) if is_header_safe(&token) => Ok(token),
        Ok(_) => Err(Error::new(
            ErrorKind::Unauthorized,
            "the token holds characters that a header can't",
        )),
        Err(error) if error.is_transient() => {
            Err(error.with_kind(ErrorKind::Busy).context("no token"))
        }
        Err(error) => Err(error.with_kind(ErrorKind::Unauthorized).context("no token")),
    }
}
