//! What an app adds to its requests, and how it hears that the user has to sign in.

use std::{fmt, sync::Arc};

use leptos_dataset_core::{LocalFuture, OwnHeaders, SignIn};

use crate::builder::Token;

/// Headers of the app's own, for every request to the service and to nobody else.
///
/// A value is given as a [`Token`] is: a string, a string signal or a provider. An empty value sends
/// no header. An array of pairs converts into this.
///
/// A header that the protocol or the browser sets fails each request with
/// [`InvalidValue`](crate::ErrorKind::InvalidValue). Only `Prefer` is added to the protocol's own.
///
/// ```
/// # use leptos_dataset::Headers;
/// let headers = Headers::new().with("X-Tenant", "north").with("Accept-Language", "de");
/// ```
#[derive(Clone, Debug)]
pub struct Headers {
    list: Vec<(String, Token)>,
    /// Named only here, so that an app with no headers does not download it.
    start: fn(Vec<(String, Token)>) -> OwnHeaders,
}

impl Headers {
    /// No headers yet.
    pub fn new() -> Self {
        let start = |list: Vec<(String, Token)>| {
            OwnHeaders::new(list.into_iter().map(|(name, it)| (name, it.provider())).collect())
        };
        Self { list: Vec::new(), start }
    }

    /// Adds a header, in place of an earlier one of that name.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, value: impl Into<Token>) -> Self {
        self.list.push((name.into(), value.into()));
        self
    }

    pub(crate) fn start(self) -> OwnHeaders {
        (self.start)(self.list)
    }
}

impl Default for Headers {
    fn default() -> Self {
        Self::new()
    }
}

impl<Name: Into<String>, Value: Into<Token>, const N: usize> From<[(Name, Value); N]> for Headers {
    fn from(pairs: [(Name, Value); N]) -> Self {
        pairs.into_iter().fold(Self::new(), |all, (name, value)| all.with(name, value))
    }
}

/// What to do when the session has ended. A closure that returns a future converts into one.
///
/// It is called once when requests are turned away as
/// [`Unauthorized`](crate::ErrorKind::Unauthorized), and the edits go on when its future ends.
#[derive(Clone)]
pub struct OnSignedOut(Arc<dyn Fn() -> LocalFuture<()> + Send + Sync>);

impl OnSignedOut {
    pub(crate) fn start(self) -> SignIn {
        SignIn::new(move || (self.0)())
    }
}

impl<Hook, Done> From<Hook> for OnSignedOut
where
    Hook: Fn() -> Done + Send + Sync + 'static,
    Done: Future<Output = ()> + 'static,
{
    fn from(hook: Hook) -> Self {
        Self(Arc::new(move || Box::pin(hook())))
    }
}

impl fmt::Debug for OnSignedOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OnSignedOut")
    }
}
