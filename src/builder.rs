//! The options of a client.

use std::{fmt, rc::Rc, sync::Arc, time::Duration};

use leptos::prelude::*;
use leptos_dataset_core::{
    Config, Engine, Error, LocalFuture, Protocol, Recovery, Saving, SchemaCache, TokenProvider,
    TokenRequest, Topic, Transport,
};

use crate::{
    browser::{
        fetch::Fetch,
        is_browser,
        life::{Life, address},
        platform::Browser,
        storage::LocalStorage,
    },
    client::{Inner, ODataClient},
    session::{Headers, OnSignedOut},
    signals::Signals,
};

/// Where the bearer token comes from. A string or a string signal converts into one.
///
/// The token goes only to the service's own origin, and is never stored.
#[derive(Clone)]
pub struct Token(Arc<dyn Fn(TokenRequest) -> LocalFuture<Result<String, Error>> + Send + Sync>);

impl Token {
    /// Calls `provider` before each request, and once more with [`TokenRequest::Refresh`] after a 401.
    pub fn new<Reply>(provider: impl Fn(TokenRequest) -> Reply + Send + Sync + 'static) -> Self
    where
        Reply: Future<Output = Result<String, Error>> + 'static,
    {
        Self(Arc::new(move |request| Box::pin(provider(request))))
    }

    pub(crate) fn provider(self) -> TokenProvider {
        Rc::new(move |request| (self.0)(request))
    }
}

impl From<String> for Token {
    fn from(token: String) -> Self {
        Self::new(move |_| std::future::ready(Ok(token.clone())))
    }
}

impl From<&str> for Token {
    fn from(token: &str) -> Self {
        token.to_owned().into()
    }
}

impl From<Signal<String>> for Token {
    fn from(token: Signal<String>) -> Self {
        // A save can outlast the page that owns the signal.
        let last = std::sync::Mutex::new(String::new());
        Self::new(move |_| {
            let mut last = last.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            if let Some(token) = token.try_get_untracked() {
                *last = token;
            }
            std::future::ready(Ok(last.clone()))
        })
    }
}

impl From<RwSignal<String>> for Token {
    fn from(token: RwSignal<String>) -> Self {
        Signal::from(token).into()
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token")
    }
}

/// Any [`Transport`] converts into this, the type of [`PageScope`](crate::PageScope)'s prop.
#[derive(Clone)]
pub struct AnyTransport(Rc<dyn Transport>);

impl<T: Transport> From<T> for AnyTransport {
    fn from(transport: T) -> Self {
        Self(Rc::new(transport))
    }
}

/// The name under which a user's unsaved edits are kept in the browser. A string converts into one.
#[derive(Clone, Debug)]
pub struct RecoveryUser {
    name: String,
    /// Named only here, so that an app with no recovery does not download it.
    start: fn(String) -> (Rc<LocalStorage>, Recovery),
}

impl From<String> for RecoveryUser {
    fn from(name: String) -> Self {
        let start = |name| {
            let storage = Rc::new(LocalStorage::new());
            (storage.clone(), Recovery::new(storage, name))
        };
        Self { name, start }
    }
}

impl From<&str> for RecoveryUser {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

/// Makes an [`ODataClient`] without a [`PageScope`](crate::PageScope), whose props have the same meanings.
#[must_use = "call `build`"]
pub struct ClientBuilder {
    protocol: Protocol,
    pub(crate) saving: Saving,
    pub(crate) token: Option<Token>,
    pub(crate) headers: Option<Headers>,
    pub(crate) cross_origin_cookies: bool,
    pub(crate) on_signed_out: Option<OnSignedOut>,
    pub(crate) transport: Option<AnyTransport>,
    pub(crate) recovery: Option<RecoveryUser>,
    pub(crate) timeout: Option<Duration>,
    schemas: Option<SchemaCache>,
    pub(crate) warn_on_leave: bool,
    pub(crate) leave_warning: Option<String>,
}

impl ODataClient {
    /// Starts to make a client by hand. Most pages use [`PageScope`](crate::PageScope) and [`use_client`](crate::use_client).
    pub fn builder(protocol: impl Into<Protocol>) -> ClientBuilder {
        ClientBuilder::new(protocol.into())
    }
}

impl ClientBuilder {
    fn new(protocol: Protocol) -> Self {
        let (saving, token, transport, recovery, timeout, leave_warning) = Default::default();
        Self {
            protocol,
            saving,
            token,
            headers: None,
            cross_origin_cookies: false,
            on_signed_out: None,
            transport,
            recovery,
            timeout,
            schemas: None,
            warn_on_leave: true,
            leave_warning,
        }
    }

    /// When edits are saved.
    pub fn saving(self, saving: Saving) -> Self {
        Self { saving, ..self }
    }

    /// The bearer token.
    pub fn token(self, token: impl Into<Token>) -> Self {
        Self { token: Some(token.into()), ..self }
    }

    /// Headers of the app's own, for every request.
    pub fn headers(self, headers: impl Into<Headers>) -> Self {
        Self { headers: Some(headers.into()), ..self }
    }

    /// Whether cookies go to a service on another origin. Its CORS must allow credentials.
    pub fn cross_origin_cookies(self, cross_origin_cookies: bool) -> Self {
        Self { cross_origin_cookies, ..self }
    }

    /// Called when the user has to sign in. The edits go on when its future ends.
    pub fn on_signed_out(self, hook: impl Into<OnSignedOut>) -> Self {
        Self { on_signed_out: Some(hook.into()), ..self }
    }

    /// Replaces `fetch`.
    pub fn transport(self, transport: impl Into<AnyTransport>) -> Self {
        Self { transport: Some(transport.into()), ..self }
    }

    /// Keeps unsaved edits in the browser's storage, under this user's name.
    pub fn recovery(self, user: impl Into<RecoveryUser>) -> Self {
        Self { recovery: Some(user.into()), ..self }
    }

    /// How long a request may take.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Where schemas are kept between pages. The default is the [`SchemaCache`] in context, if any.
    pub fn schema_cache(self, cache: SchemaCache) -> Self {
        Self { schemas: Some(cache), ..self }
    }

    /// Whether leaving with unsaved changes asks first.
    pub fn warn_on_leave(self, warn_on_leave: bool) -> Self {
        Self { warn_on_leave, ..self }
    }

    /// The question that it asks.
    pub fn leave_warning(self, question: impl Into<String>) -> Self {
        Self { leave_warning: Some(question.into()), ..self }
    }

    /// Makes the client. It belongs to the current reactive owner, and ends with it.
    pub fn build(self) -> ODataClient {
        let stages = self.saving == Saving::Auto && self.protocol.has_drafts();
        ODataClient::new(is_browser().then(|| self.start()), stages)
    }

    fn start(self) -> Inner {
        let signals = Rc::new(Signals::default());
        let (storage, recovery) = self.recovery.map(|user| (user.start)(user.name)).unzip();
        let transport = self
            .transport
            .map_or_else(|| Rc::new(Fetch) as Rc<dyn Transport>, |transport| transport.0);
        let mut config = Config::new(self.protocol, transport, Rc::new(Browser));
        config.saving = self.saving;
        config.timeout = self.timeout.unwrap_or(config.timeout);
        config.token = self.token.map(Token::provider);
        config.headers = self.headers.map(Headers::start);
        config.cross_origin_cookies = self.cross_origin_cookies;
        config.sign_in = self.on_signed_out.map(OnSignedOut::start);
        config.recovery = recovery;
        config.schemas = self.schemas.or_else(use_context);
        config.watcher = Some(signals.clone());

        let question = || {
            self.leave_warning
                .unwrap_or_else(|| "You have unsaved changes. Leave this page?".into())
        };
        let (engine, warning) = (Engine::new(config), self.warn_on_leave.then(question));
        let life = Rc::new(Life {
            engine,
            storage,
            warning,
            address: address().into(),
            agreed_at: 0.0.into(),
        });
        let weak = Rc::downgrade(&life);
        signals.listen(Rc::new(move |topics| {
            if let Some(life) = weak.upgrade().filter(|_| topics.contains(&Topic::Status)) {
                life.address.replace(address());
            }
        }));
        Inner { _listeners: life.listen(), life, signals }
    }
}
