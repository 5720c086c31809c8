//! Keeps the store and the server in step.
//!
//! A call from the page changes the [`State`](state::State) at once and returns. One task, the
//! [driver], looks at the state, does the most urgent thing, and looks again; so requests go one at
//! a time, and nothing but the state has to survive a failure. A second task holds the long poll.

mod accept;
mod bell;
mod calls;
mod cells;
mod commit;
mod conflict;
mod connection;
mod create;
mod direct;
mod doubt;
mod draft;
mod driver;
mod edit;
mod errand;
mod feed;
mod journal;
mod life;
mod lock;
mod outbox;
mod read;
mod recovery;
mod refusal;
mod roots;
mod saves;
mod schemas;
mod state;
mod status;
mod undo;
mod write;

use std::{
    cell::{Ref, RefCell},
    rc::Rc,
    time::Duration,
};

pub use cells::Handle;
pub use connection::{TokenProvider, TokenRequest};
pub use recovery::Recovery;
pub use state::{Choice, Committed, Conflict, LoadState, RecoveryState, Saving, Status};

use self::{bell::Bell, connection::Connection, schemas::Schemas, state::State};
use crate::{
    http::Transport,
    platform::Platform,
    protocol::{Protocol, Wire},
    schema::SchemaCache,
    store::Topic,
};

/// Learns what the page reads and what then changes, as a reactive system needs to.
pub trait Watcher {
    /// The caller is reading this. It must not call the engine.
    fn read(&self, topic: Topic);
    /// These changed, in one batch.
    fn changed(&self, topics: &[Topic]);
}

/// What an [`Engine`] is made from.
pub struct Config {
    /// The service.
    pub protocol: Protocol,
    /// The way to it.
    pub transport: Rc<dyn Transport>,
    /// Time and tasks.
    pub platform: Rc<dyn Platform>,
    /// Where the bearer token comes from.
    pub token: Option<TokenProvider>,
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
            saving,
            timeout,
            recovery: None,
            schemas: None,
            watcher: None,
        }
    }
}

/// One page's client. Clones share it. Its tasks run until [`close`](Self::close).
///
/// Each method that returns a future acts at once, whether or not the future is awaited.
#[derive(Clone)]
pub struct Engine(Rc<Shared>);

struct Shared {
    protocol: Protocol,
    platform: Rc<dyn Platform>,
    connection: Connection,
    schemas: Schemas,
    cache: Option<SchemaCache>,
    shelf: Option<recovery::Shelf>,
    watcher: RefCell<Option<Rc<dyn Watcher>>>,
    state: RefCell<State>,
    bell: Bell,
}

impl Engine {
    /// Starts a client. It sends nothing until it is asked for something.
    pub fn new(config: Config) -> Self {
        let (wire, platform) = (&config.protocol.0, config.platform.clone());
        let connection = Connection::new(&config);
        let service = connection.service();
        let engine = Self(Rc::new(Shared {
            schemas: Schemas::new(&config),
            cache: config.schemas,
            shelf: config.recovery.map(|recovery| recovery::Shelf::new(recovery, service)),
            state: RefCell::new(State::new(config.saving, wire.drafts())),
            watcher: RefCell::new(config.watcher),
            bell: Bell::default(),
            protocol: config.protocol,
            platform,
            connection,
        }));
        engine.spawn(engine.clone().drive());
        if engine.state().feed.long_polls {
            engine.spawn(engine.clone().poll());
        }
        engine
    }

    fn wire(&self) -> &dyn Wire {
        &*self.0.protocol.0
    }

    fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        self.0.platform.spawn(Box::pin(task));
    }

    fn state(&self) -> Ref<'_, State> {
        self.0.state.borrow()
    }

    fn track(&self, topic: Topic) {
        if let Some(watcher) = &*self.0.watcher.borrow() {
            watcher.read(topic);
        }
    }

    /// The one way to change the state. It announces what changed and wakes the tasks.
    fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.0.state.borrow_mut());
        self.publish();
        result
    }

    fn publish(&self) {
        self.0.bell.ring();
        if self.state().grouping > 0 {
            return;
        }
        self.shelve();
        let topics = self.0.state.borrow_mut().settle();
        let watcher = self.0.watcher.borrow().clone();
        if let Some(watcher) = watcher.filter(|_| !topics.is_empty()) {
            watcher.changed(&topics);
        }
    }

    /// Ends once the state meets the condition.
    async fn until(&self, condition: &dyn Fn(&State) -> bool) {
        self.0.bell.until(&|| condition(&self.state())).await;
    }

    /// Waits `ms` milliseconds, or less if the condition comes true.
    async fn rest(&self, ms: u64, condition: &dyn Fn(&State) -> bool) {
        bell::unless(self.0.platform.sleep(ms), self.until(condition)).await;
    }
}
