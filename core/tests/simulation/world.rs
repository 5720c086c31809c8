//! One schedule's server, network and dice, and the trouble that no request causes.

use std::{
    cell::{Cell, RefCell, RefMut},
    collections::BTreeMap,
    ops::Range,
    rc::Rc,
};

use fastrand::Rng;

use crate::{
    actions::Posts,
    clock::Clock,
    intent::Intent,
    ledger::Ledger,
    network::Network,
    rival::Rival,
    server::Server,
    setup::{Dialect, Setup},
};

/// How often each thing of interest happened.
pub type Tally = BTreeMap<&'static str, u64>;

pub struct World {
    pub setup: Setup,
    pub clock: Clock,
    pub network: Network,
    pub intent: RefCell<Intent>,
    pub ledger: RefCell<Ledger>,
    pub posts: RefCell<Posts>,
    pub rival: RefCell<Rival>,
    pub storage: RefCell<BTreeMap<String, String>>,
    pub tally: RefCell<Tally>,
    /// Nothing goes wrong and nobody else saves.
    pub is_calm: Cell<bool>,
    /// The user is resuming a stored draft, and only requests fail.
    pub is_resuming: Cell<bool>,
    /// A create has left with a product that the user had cleared.
    pub has_resent_whole: Cell<bool>,
    server: RefCell<Server>,
    rng: RefCell<Rng>,
    is_traced: bool,
}

impl World {
    pub fn new(dialect: Dialect, seed: u64, is_traced: bool) -> Rc<Self> {
        let mut rng = Rng::with_seed(seed);
        let setup = Setup::new(dialect, &mut rng);
        let server = Server::new(setup);
        Rc::new(Self {
            setup,
            clock: Clock::default(),
            network: Network::default(),
            intent: RefCell::default(),
            ledger: RefCell::default(),
            rival: RefCell::new(Rival::new(server.saved())),
            posts: RefCell::default(),
            is_resuming: Cell::new(false),
            has_resent_whole: Cell::new(false),
            storage: RefCell::default(),
            tally: RefCell::default(),
            is_calm: Cell::new(false),
            server: RefCell::new(server),
            rng: RefCell::new(rng),
            is_traced,
        })
    }

    /// The server as it is now.
    pub fn server(&self) -> RefMut<'_, Server> {
        let mut server = self.server.borrow_mut();
        (0..server.catch_up(self.clock.now())).for_each(|_| self.count("drafts expired"));
        server
    }

    pub fn random(&self, range: Range<u64>) -> u64 {
        self.rng.borrow_mut().u64(range)
    }

    pub fn chance(&self, percent: u64) -> bool {
        self.random(0..100) < percent
    }

    pub fn pick<T: Clone>(&self, items: &[T]) -> Option<T> {
        self.rng.borrow_mut().choice(items).cloned()
    }

    pub fn trace(&self, line: impl FnOnce() -> String) {
        if self.is_traced {
            println!("{:>8} {}", self.clock.now(), line());
        }
    }

    pub fn count(&self, event: &'static str) {
        self.trace(|| format!("({event})"));
        *self.tally.borrow_mut().entry(event).or_default() += 1;
    }

    /// The task that makes trouble which no request causes.
    pub async fn stir(self: Rc<Self>) {
        loop {
            self.clock.sleep(self.random(0..12_000)).await;
            match self.random(0..10) {
                _ if self.is_calm.get() || self.is_resuming.get() => {}
                0 => {
                    self.count("server restarts");
                    self.server().drafts.clear();
                    self.answer_polls();
                }
                1 if self.setup.fault_percent > 0 => self.cut_off(),
                2..7 => self.save_as_rival(None),
                _ => {}
            }
        }
    }

    pub fn cut_off(&self) {
        self.count("outages");
        self.network.offline_until.set(self.clock.now() + self.random(0..20_000));
    }
}
