//! Everything that one seed decides, and what happens around the user: a rival, restarts, outages.

use std::{
    cell::{Cell, RefCell, RefMut},
    collections::BTreeMap,
    ops::Range,
    rc::Rc,
};

use fastrand::Rng;

use crate::{
    clock::Clock,
    intent::Intent,
    network::Network,
    order::{Column, Id, ORDER, RIVAL_VALUES},
    server::Server,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    ErpNet,
    Workflow,
}

/// The kind of server and network that a schedule meets.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub dialect: Dialect,
    pub lines: Id,
    pub lifetime_ms: u64,
    pub latency_ms: u64,
    pub fault_percent: u64,
    pub has_rival: bool,
    pub checks_version: bool,
    pub client_keys: bool,
    /// Change sets leave out parents and links, and a 400 leaves out the entity.
    pub is_terse: bool,
    pub long_poll: bool,
    pub poll_takes_slot: bool,
    /// The server is not told of an aborted poll, which stays parked and swallows changes.
    pub is_behind_proxy: bool,
    pub rejection_kills: bool,
    pub strict_index: bool,
    pub keeps_last_valid: bool,
    pub expired_status: u16,
}

impl Setup {
    fn new(dialect: Dialect, rng: &mut Rng) -> Self {
        let poll = rng.u8(..5);
        Self {
            dialect,
            lines: rng.u128(0..4),
            lifetime_ms: rng.choice([40_000, 1_500_000, 1_500_000]).unwrap(),
            latency_ms: rng.choice([10, 100, 600]).unwrap(),
            fault_percent: rng.choice([0, 3, 10, 20]).unwrap(),
            has_rival: rng.bool(),
            checks_version: rng.bool(),
            client_keys: rng.u8(..4) == 0,
            is_terse: rng.u8(..3) == 0,
            long_poll: poll != 0,
            poll_takes_slot: poll == 1,
            is_behind_proxy: poll == 2,
            rejection_kills: rng.bool(),
            strict_index: rng.bool(),
            keeps_last_valid: rng.bool(),
            expired_status: rng.choice([400, 404, 410, 500]).unwrap(),
        }
    }
}

/// How often each thing of interest happened.
pub type Tally = BTreeMap<&'static str, u64>;

pub struct World {
    pub setup: Setup,
    pub clock: Clock,
    pub network: Network,
    pub intent: RefCell<Intent>,
    pub storage: RefCell<BTreeMap<String, String>>,
    pub tally: RefCell<Tally>,
    /// Nothing goes wrong and nobody else saves.
    pub is_calm: Cell<bool>,
    server: RefCell<Server>,
    rng: RefCell<Rng>,
    is_traced: bool,
}

impl World {
    pub fn new(dialect: Dialect, seed: u64, is_traced: bool) -> Rc<Self> {
        let mut rng = Rng::with_seed(seed);
        let setup = Setup::new(dialect, &mut rng);
        Rc::new(Self {
            setup,
            clock: Clock::default(),
            network: Network::default(),
            intent: RefCell::default(),
            storage: RefCell::default(),
            tally: RefCell::default(),
            is_calm: Cell::new(false),
            server: RefCell::new(Server::new(setup)),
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
        let mut own_lines: Vec<_> = self.server().saved().lines().collect();
        for value in RIVAL_VALUES.. {
            self.clock.sleep(self.random(0..12_000)).await;
            match self.random(0..10) {
                _ if self.is_calm.get() => {}
                0 => {
                    self.count("server restarts");
                    self.server().drafts.clear();
                    self.answer_polls();
                }
                1 if self.setup.fault_percent > 0 => {
                    self.count("outages");
                    self.network.offline_until.set(self.clock.now() + self.random(0..20_000));
                }
                2..7 if self.setup.has_rival => self.save_as_rival(value, &mut own_lines),
                _ => {}
            }
        }
    }

    /// The rival never takes a save back exactly, which no client could tell from one that never
    /// happened: its values are new, it restores no version, and it removes no line of the user's.
    fn save_as_rival(&self, value: i64, own_lines: &mut Vec<Id>) {
        let mut order = self.server().saved().clone();
        match (self.random(0..8), self.pick(own_lines)) {
            (0, Some(line)) => order.remove(line),
            (1, _) => {
                let line = self.server().new_id();
                order.add(line);
                own_lines.push(line);
            }
            _ => {
                let rows: Vec<_> = order.lines().chain([ORDER]).collect();
                let row = self.pick(&rows).unwrap();
                order.set(row, self.pick(Column::writable(row)).unwrap(), value);
            }
        }
        order.ship();
        if self.server().history.contains(&order) {
            return;
        }
        self.count("saves by the rival");
        self.trace(|| format!("RIVAL saves {order:?}"));
        self.server().save(order);
        self.intent.borrow_mut().is_behind = true;
    }
}
