//! One page with one record on it, as a test drives and reads it.

use std::{cell::RefCell, ops::Deref, rc::Rc};

use leptos_dataset_core::*;

use super::{Network, Site, clock::Clock, key, wait};

#[derive(Default)]
struct Notices(RefCell<Vec<Vec<Topic>>>);

impl Watcher for Notices {
    fn read(&self, _topic: Topic) {}

    fn changed(&self, topics: &[Topic]) {
        self.0.borrow_mut().push(topics.to_vec());
    }
}

pub struct Tab {
    engine: Engine,
    pub net: Network,
    pub root: RootId,
    /// The record on the page.
    pub top: Handle,
    notices: Rc<Notices>,
}

impl Deref for Tab {
    type Target = Engine;

    fn deref(&self) -> &Engine {
        &self.engine
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.net.print();
        }
    }
}

impl Site {
    /// A tab that has loaded nothing.
    pub fn tab(&self, configure: impl FnOnce(&mut Config)) -> Tab {
        Tab::new(self.protocol(), self.network(), self.order_graph(), configure)
    }

    /// A tab on the first order, whose lines hold 2 × 12.50, 5 × 8.00 and 4 × 4.25.
    pub async fn open(&self) -> Tab {
        self.open_with(|_| {}).await
    }

    pub async fn open_with(&self, configure: impl FnOnce(&mut Config)) -> Tab {
        self.tab(configure).loaded(key(101)).await
    }
}

impl Tab {
    pub fn new(
        protocol: Protocol,
        net: Network,
        graph: Graph,
        configure: impl FnOnce(&mut Config),
    ) -> Self {
        let notices = Rc::new(Notices::default());
        let mut config = Config::new(protocol, Rc::new(net.clone()), Rc::new(Clock));
        config.watcher = Some(notices.clone());
        configure(&mut config);
        let engine = Engine::new(config);
        let root = engine.add_root(graph);
        Self { engine, net, root, top: Handle::Root(root), notices }
    }

    /// Loads a record, and forgets the requests and notices that this took.
    pub async fn loaded(self, key: impl Into<Key>) -> Self {
        self.load(self.root, key.into()).await.unwrap();
        self.net.forget();
        self.take_notices();
        self
    }

    /// Puts another record on the page.
    pub async fn also(&self, graph: Graph, key: Key) -> Handle {
        let root = self.add_root(graph);
        self.load(root, key).await.unwrap();
        Handle::Root(root)
    }

    pub fn lines(&self) -> Vec<Handle> {
        self.rows(self.top, "Lines").unwrap()
    }

    pub fn line(&self, at: usize) -> Handle {
        self.lines()[at]
    }

    /// What a cell shows: a number without its unit or trailing zeros, a reference by its title.
    pub fn shown(&self, row: Handle, path: &str) -> String {
        let value = self.value(row, path).unwrap();
        value.number().map_or_else(|| value.to_string(), |number| number.normalize().to_string())
    }

    pub fn total(&self) -> String {
        self.shown(self.top, "TotalAmount")
    }

    pub fn quantities(&self) -> Vec<String> {
        self.lines().into_iter().map(|line| self.shown(line, "Quantity")).collect()
    }

    /// Makes an edit and does not wait for the server.
    pub fn put(&self, row: Handle, path: &str, value: impl Into<Value>) {
        drop(self.set(row, path, value.into()));
    }

    /// Makes an edit that the server has to take, and waits for its effects.
    pub async fn edit(&self, row: Handle, path: &str, value: impl Into<Value>) {
        self.set(row, path, value.into()).await.unwrap();
        self.settle().await;
    }

    /// Types text as an editor would report it, and stays in the field.
    pub fn type_in(&self, row: Handle, path: &str, text: &str) {
        let kind = self.field(row, path).unwrap().unwrap().kind();
        let meaning = Value::parse(kind, text).ok_or_else(|| format!("`{text}` is not valid."));
        self.type_text(row, path, text.into(), meaning);
    }

    /// Adds a line and fills it in, without waiting.
    pub fn add_line(&self, product: u32, quantity: i32) -> Handle {
        let line = self.add(self.top, "Lines").unwrap();
        self.put(line, "Product", key(product));
        self.put(line, "Quantity", quantity);
        line
    }

    /// Waits until the engine has had nothing to do for a tenth of a second.
    pub async fn settle(&self) {
        let mut quiet = 0;
        while quiet < 10 {
            wait(10).await;
            quiet = if self.is_busy() { 0 } else { quiet + 1 };
        }
    }

    /// Has the server's rules judge the edits, of which they have to refuse one.
    pub async fn be_refused(&self) {
        self.settle().await;
        if self.workflow_id().is_none() && self.stages_edits() {
            self.save().await.unwrap_err();
        }
    }

    pub fn prompt_texts(&self, row: Handle, path: &str) -> Vec<String> {
        self.prompts_at(row, path).iter().map(|prompt| prompt.text().into()).collect()
    }

    /// Every notice of a changed cell since the last call, as `<position in rows>.<path>`, sorted.
    pub fn changed_cells(&self, rows: &[Handle]) -> Vec<String> {
        let name = |topic: Topic| {
            let named =
                |(at, row): (usize, &Handle)| Some(format!("{at}.{}", self.path_of(*row, topic)?));
            rows.iter().enumerate().find_map(named)
        };
        let mut cells: Vec<_> = self.take_notices().concat().into_iter().filter_map(name).collect();
        cells.sort();
        cells
    }

    /// The batches that the watcher has heard since the last call.
    pub fn take_notices(&self) -> Vec<Vec<Topic>> {
        self.notices.0.take()
    }
}
