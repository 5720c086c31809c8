//! The requests that the client sends, and the seam where they leave it.

use std::{fmt, future::Future, pin::Pin};

use crate::error::Error;

/// A boxed future that stays on its thread.
pub type LocalFuture<T> = Pin<Box<dyn Future<Output = T>>>;

/// Carries requests to the server. The default uses `fetch`; supply another to test a page.
///
/// Any HTTP status is an `Ok` response. A lost request or reply is an error of kind
/// [`Network`](crate::ErrorKind::Network). Dropping the future should abort the request, unless it
/// is [`keepalive`](Request::keepalive). A closure from a request to a future is a transport.
pub trait Transport: 'static {
    /// Sends one request.
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>>;
}

impl<F, Reply> Transport for F
where
    F: Fn(Request) -> Reply + 'static,
    Reply: Future<Output = Result<Response, Error>> + 'static,
{
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        Box::pin(self(request))
    }
}

/// An HTTP request.
#[derive(Clone, PartialEq, Eq)]
pub struct Request {
    pub(crate) method: &'static str,
    /// Relative to the service root until the connection resolves it.
    pub(crate) url: String,
    pub(crate) headers: Vec<(&'static str, String)>,
    pub(crate) own_headers: Vec<(String, String)>,
    pub(crate) body: Option<String>,
    pub(crate) keepalive: bool,
    pub(crate) cross_origin_cookies: bool,
    pub(crate) follows_redirects: bool,
    pub(crate) stays_on_origin: bool,
}

impl Request {
    pub(crate) fn new(method: &'static str, url: impl Into<String>) -> Self {
        Self {
            method,
            url: url.into(),
            headers: vec![("Accept", "application/json".into())],
            own_headers: Vec::new(),
            body: None,
            keepalive: false,
            cross_origin_cookies: false,
            follows_redirects: false,
            stays_on_origin: false,
        }
    }

    pub(crate) fn get(url: impl Into<String>) -> Self {
        Self::new("GET", url)
    }

    pub(crate) fn set_header(&mut self, name: &'static str, value: String) {
        self.headers.retain(|(known, _)| *known != name);
        self.headers.push((name, value));
    }

    pub(crate) fn with_json(mut self, body: String) -> Self {
        self.set_header("Content-Type", "application/json".into());
        self.body = Some(body);
        self
    }

    /// The method, in capitals.
    pub fn method(&self) -> &str {
        self.method
    }

    /// The absolute, percent-encoded URL.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Every header, as name and value.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        let own = self.own_headers.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        self.headers.iter().map(|(name, value)| (*name, value.as_str())).chain(own)
    }

    /// One header, by its name in any letter case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// The body, if there is one.
    pub fn body(&self) -> Option<&str> {
        self.body.as_deref()
    }

    /// Whether the request must go out at once and outlive the page.
    pub fn keepalive(&self) -> bool {
        self.keepalive
    }

    /// Whether cookies go with it to another origin too, as with `credentials: "include"`.
    pub fn cross_origin_cookies(&self) -> bool {
        self.cross_origin_cookies
    }

    /// Whether to follow a redirect. If not, the redirect is the response, with the status 0 where
    /// a browser hides it. A transport that always follows works too, but can't tell another site's
    /// sign-in page from a lost connection.
    pub fn follows_redirects(&self) -> bool {
        self.follows_redirects
    }

    /// Whether it has headers of the app's own, which a redirect must not take to another origin.
    pub fn stays_on_origin(&self) -> bool {
        self.stays_on_origin
    }
}

/// Leaves out the headers, which hold the token.
impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method, self.url)
    }
}

/// An HTTP response, read to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Response {
    pub(crate) status: u16,
    headers: Vec<(String, String)>,
    pub(crate) body: String,
}

impl Response {
    /// A response with no headers.
    pub fn new(status: u16, body: impl Into<String>) -> Self {
        Self { status, headers: Vec::new(), body: body.into() }
    }

    /// Adds a header.
    #[must_use]
    pub fn with_header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// The status code.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// One header, by its name in any letter case.
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }

    /// The body.
    pub fn body(&self) -> &str {
        &self.body
    }

    pub(crate) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }
}

/// Whether text from a server or an app can go into a header as it is.
pub(crate) fn is_header_safe(text: &str) -> bool {
    text.bytes().all(|byte| (0x20..0x7f).contains(&byte))
}
