//! What an engine is made from.

use std::{rc::Rc, time::Duration};

use super::{context::Watcher, page::Saving, protocol::Protocol, recovery::Recovery};
use crate::{
    http::Transport,
    link::{OwnHeaders, SignIn, TokenProvider},
    model::schema::SchemaCache,
    platform::Platform,
};

/// What an [`Engine`](crate::Engine) is made from.
pub struct Config {
    /// The service.
    pub protocol: Protocol,
    /// The way to it.
    pub transport: Rc<dyn Transport>,
    /// Time and tasks.
    pub platform: Rc<dyn Platform>,
    /// Where the bearer token comes from.
    pub token: Option<TokenProvider>,
    /// Headers of the app's own.
    pub headers: Option<OwnHeaders>,
    /// Whether cookies go to a service on another origin.
    pub cross_origin_cookies: bool,
    /// Who hears that the session has ended.
    pub sign_in: Option<SignIn>,
    /// When edits are saved.
    pub saving: Saving,
    /// How long a request may take, the long poll aside.
    pub timeout: Duration,
    /// Where to keep the journal, and the user that it belongs to.
    pub recovery: Option<Recovery>,
    /// Where schemas are kept between pages.
    pub schemas: Option<SchemaCache>,
    /// Who hears of changes.
    pub watcher: Option<Rc<dyn Watcher>>,
}

impl Config {
    /// The defaults: a draft at the first edit, a 30-second timeout, no token and no recovery.
    pub fn new(
        protocol: Protocol,
        transport: Rc<dyn Transport>,
        platform: Rc<dyn Platform>,
    ) -> Self {
        let (saving, timeout) = (Saving::default(), Duration::from_secs(30));
        Self {
            protocol,
            transport,
            platform,
            token: None,
            headers: None,
            cross_origin_cookies: false,
            sign_in: None,
            saving,
            timeout,
            recovery: None,
            schemas: None,
            watcher: None,
        }
    }
}
