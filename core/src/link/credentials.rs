//! Who a request is from: the bearer token, the app's headers, cookies and the CSRF token.

use std::{cell::RefCell, rc::Rc};

use super::headers::{OwnHeaders, Pairs};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, is_header_safe},
};

pub(super) const CSRF_TOKEN: &str = "X-CSRF-Token";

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

/// Keeps the last values for the request that a closing page sends, which can't wait for a provider.
pub(crate) struct Credentials {
    provider: Option<TokenProvider>,
    headers: Option<OwnHeaders>,
    cross_origin_cookies: bool,
    token: RefCell<String>,
    own: RefCell<Pairs>,
    /// Empty until a server demands one.
    csrf: RefCell<String>,
}

impl Credentials {
    pub fn new(
        provider: Option<TokenProvider>,
        headers: Option<OwnHeaders>,
        cross_origin_cookies: bool,
    ) -> Self {
        let (token, own, csrf) = Default::default();
        Self { provider, headers, cross_origin_cookies, token, own, csrf }
    }

    /// Whether asking again could give anything else.
    pub(super) fn can_refresh(&self) -> bool {
        self.provider.is_some() || self.headers.is_some()
    }

    pub(super) async fn ask(&self, reason: TokenRequest) -> Result<()> {
        if let Some(provider) = &self.provider {
            let token = provider(reason).await.map_err(|error| unsent(error, "no token"))?;
            if !is_header_safe(&token) {
                let message = "the token holds characters that a header can't";
                return Err(Error::new(ErrorKind::Unauthorized, message));
            }
            self.token.replace(token);
        }
        if let Some(headers) = &self.headers {
            self.own.replace(headers.values(reason, self.provider.is_some()).await?);
        }
        Ok(())
    }

    pub(super) fn keep_csrf_token(&self, token: &str) {
        self.csrf.replace(token.into());
    }

    pub(super) fn sign(&self, mut request: Request) -> Request {
        let (token, csrf) = (self.token.borrow(), self.csrf.borrow());
        if !token.is_empty() {
            request.set_header("Authorization", format!("Bearer {token}"));
        }
        if !csrf.is_empty() && request.method != "GET" {
            request.set_header(CSRF_TOKEN, csrf.clone());
        }
        if let Some(headers) = &self.headers {
            headers.add(&self.own.borrow(), &mut request);
        }
        request.cross_origin_cookies = self.cross_origin_cookies;
        request
    }
}

/// Nothing was sent, so a provider's failure must not read as a lost request.
pub(super) fn unsent(error: Error, what: &str) -> Error {
    let kind = if error.is_transient() { ErrorKind::Busy } else { ErrorKind::Unauthorized };
    error.with_kind(kind).context(what)
}
