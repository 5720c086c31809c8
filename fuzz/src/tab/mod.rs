//! A page with a saved order and a new one, small enough to open for each input.

mod clock;
mod service;
mod storage;

use std::rc::Rc;

use leptos_dataset_core::{Config, Engine, ErpNet, Graph, Handle, Key, Recovery};

use clock::Clock;
use service::Service;
pub use service::{ORDERS, guid};
use storage::Memory;

const LINE: [&str; 5] = ["Product", "Quantity", "UnitPrice", "RequiredDeliveryDate", "Notes"];

pub struct Tab {
    pub engine: Engine,
    pub order: Handle,
    new_order: Handle,
    clock: Rc<Clock>,
    service: Rc<Service>,
    storage: Rc<Memory>,
}

impl Tab {
    /// `stored` has a key, a space and a text on each line.
    pub fn open(name: &'static str, stored: &str) -> Self {
        let (clock, service) = (Rc::new(Clock::default()), Rc::new(Service::default()));
        let storage = Rc::new(Memory::new(name, stored));
        let protocol = ErpNet::new("/api/domain/odata/").long_poll(false);
        let mut config = Config::new(protocol.into(), service.clone(), clock.clone());
        config.recovery = Some(Recovery::new(storage.clone(), "ann".into()));
        let engine = Engine::new(config);
        let graph = Graph::new("Crm_Sales_SalesOrders")
            .properties(["Customer", "DocumentDate", "Notes"])
            .collection("Lines", |line| line.properties(LINE));
        let (saved, new) = (engine.add_root(graph.clone()), engine.add_root(graph));
        clock.finish(engine.load(saved, Key::from_literal(&guid(101)))).unwrap();
        // A new record makes the page dirty, so it is there only for a journal that may be its own.
        if stored.contains(",null:") {
            clock.finish(engine.create(new)).unwrap();
        }
        let (order, new_order) = (Handle::Root(saved), Handle::Root(new));
        let mut tab = Self { engine, order, new_order, clock, service, storage };
        tab.settle();
        tab
    }

    pub fn settle(&mut self) {
        self.clock.pass(3_000);
    }

    /// Reads what a screen would.
    pub fn show(&self) {
        let engine = &self.engine;
        drop((engine.status(), engine.prompts(), engine.conflicts()));
        for order in [self.order, self.new_order] {
            for line in engine.rows(order, "Lines").unwrap_or_default() {
                for path in LINE {
                    drop((engine.value(line, path), engine.prompts_at(line, path)));
                }
            }
        }
    }

    pub fn stored(&self) -> String {
        self.storage.dump()
    }

    pub fn commits(&self) -> u32 {
        self.service.commits()
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        self.engine.close();
        self.clock.stop();
    }
}
