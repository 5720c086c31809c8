//! What a page can call.

mod actions;
mod annotated;
mod arguments;
mod edits;
mod paged;
mod records;
mod service;
mod status;
mod workflow;

use super::{
    config::Config,
    context::{Context, Cx},
    driver::drive,
    steps::feed::poll,
};
use crate::link::{Credentials, Link};

/// One page's client. Clones share it. Its tasks run until [`close`](Self::close).
///
/// Each method that returns a future acts at once, whether or not the future is awaited.
#[derive(Clone)]
pub struct Engine(Cx);

impl Engine {
    /// Starts a client. It sends nothing until it is asked for something.
    pub fn new(config: Config) -> Self {
        let Config {
            protocol,
            transport,
            platform,
            token,
            headers,
            cross_origin_cookies,
            sign_in,
            saving,
            timeout,
            recovery,
            schemas,
            watcher,
        } = config;
        let credentials = Credentials::new(token, headers, cross_origin_cookies);
        let link =
            Link::new(protocol.wire().root(), transport, platform, credentials, sign_in, timeout);
        let keeper = recovery.map(|recovery| recovery.start(&link, protocol.wire().tenant()));
        Self::run(Context::new(protocol, link, saving, schemas, keeper, watcher))
    }

    /// A client for the same service that has no page, and so outlives this one's. Close it when done.
    pub fn detached(&self) -> Self {
        Self::run(self.0.detached())
    }

    fn run(cx: Cx) -> Self {
        cx.spawn(drive(cx.clone()));
        if cx.parts().feed.long_polls() {
            cx.spawn(poll(cx.clone()));
        }
        Self(cx)
    }
}
