//! One visit to the orders' page: an engine, the browser around it, and what is on its screen.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::{Rc, Weak},
};

use leptos_dataset_core::{
    Config, Engine, ErrorKind, Graph, Handle, LocalFuture, Platform, PromptLevel, Recovery,
    Reference, Request, RootId, RowId, Saving, Storage, StorageUnavailable, TokenRequest, Topic,
    Value, Watcher,
};

use crate::{
    batch, bulk,
    intent::{Commit, Edit},
    network::Reply,
    order::{Column, Id, Orders, RIVAL_VALUES, Row},
    sap,
    server::{Call, Message},
    setup::Layout,
    wire,
    world::World,
};

pub struct Page {
    pub world: Rc<World>,
    pub number: u32,
    pub engine: Engine,
    pub roots: Vec<RootId>,
    /// A second DataSet on the first order.
    pub twin: Option<RootId>,
    /// The rows that the user added, each with its name in the [`Intent`](crate::intent::Intent).
    pub added: RefCell<Vec<(Handle, Id)>>,
    /// The screen as of the engine's last announcement.
    pub announced: RefCell<Orders>,
    /// The screen when Save was pressed, if the page was at rest and has not been edited since.
    pub approved: RefCell<Option<Orders>>,
    pub is_hidden: Cell<bool>,
    pub is_closed: Cell<bool>,
    /// The next request is one that got a 401, sent again as it was.
    is_repeating: Cell<bool>,
    /// The user's last edit when a write last went out.
    written: Cell<u32>,
    /// The id of the last batch.
    batch: RefCell<Option<String>>,
    pub departure: RefCell<sap::Departure>,
}

struct Browser {
    world: Rc<World>,
    number: u32,
    page: Weak<Page>,
}

impl Page {
    pub fn open(world: &Rc<World>, number: u32) -> Rc<Self> {
        Rc::new_cyclic(|page: &Weak<Self>| {
            let browser = Rc::new(Browser { world: world.clone(), number, page: page.clone() });
            let (sender, holder) = (page.clone(), page.clone());
            let transport = Rc::new(move |request| sender.upgrade().unwrap().send(&request));
            let engine = Engine::new(Config {
                token: Some(Rc::new(move |reason| {
                    holder.upgrade().unwrap().is_repeating.set(reason == TokenRequest::Refresh);
                    Box::pin(async { Ok("secret".into()) })
                })),
                recovery: Some(Recovery::new(browser.clone(), "clerk".into())),
                saving: if world.setup.is_immediate { Saving::Immediate } else { Saving::Auto },
                watcher: Some(browser.clone()),
                ..Config::new(wire::protocol(&world.setup), transport, browser)
            });
            let names = |is_order| Column::of(is_order).iter().map(|column| column.name());
            let graph = Graph::new("Orders")
                .properties(names(true))
                .collection("Lines", |line| line.properties(names(false)));
            let (added, announced, approved, is_hidden, is_closed, is_repeating, written, batch) =
                Default::default();
            let (world, layout) = (world.clone(), world.setup.layout);
            let count = if layout == Layout::TwoOrders { 2 } else { 1 };
            let roots = (0..count).map(|_| engine.add_root(graph.clone())).collect();
            let twin = (layout == Layout::OneOrderTwice).then(|| engine.add_root(graph));
            Self {
                world,
                number,
                engine,
                roots,
                twin,
                added,
                announced,
                approved,
                is_hidden,
                is_closed,
                is_repeating,
                written,
                batch,
                departure: RefCell::default(),
            }
        })
    }

    fn send(&self, request: &Request) -> LocalFuture<Reply> {
        let message = if self.world.setup.is_batch() {
            batch::wire::read(request)
        } else {
            let read = if self.world.setup.is_sap() { sap::wire::read } else { wire::read };
            let header = &|name: &str| request.header(name).map(String::from);
            let (method, url, body) =
                (request.method(), request.url(), request.body().unwrap_or(""));
            let sent = wire::Sent { method, url, body, header };
            bulk::read(sent, read).unwrap_or_else(|| read(sent))
        };
        if message.call == (Call::Changes { waits: true }) {
            assert!(!self.is_hidden.get(), "page life: a hidden page began a long poll");
        }
        let is_same_batch = message.repeat_id.is_some()
            && self.batch.replace(message.repeat_id.clone()) == message.repeat_id;
        let commit = match message.call {
            _ if self.is_repeating.get() || is_same_batch || self.world.is_resuming.get() => None,
            _ if self.world.setup.is_sap() => self.follow_save(&message),
            Call::Commit => Some(self.commit()),
            _ => None,
        };
        if commit.is_some() {
            self.world.intent.borrow_mut().sent = commit;
        }
        let lacks_product = |it: &Message| matches!(&it.call, Call::Create { values, .. } if values.contains(&(Column::Product, 0)));
        if message.parts.iter().chain([&message]).any(lacks_product) {
            self.world.has_resent_whole.set(true);
        }
        if self.world.setup.is_immediate {
            self.world.judge_departure(&message.call);
        }
        match message.call {
            Call::Create { .. }
            | Call::Update { .. }
            | Call::Delete(_)
            | Call::Bulk { writes: true } => self.written.set(self.world.intent.borrow().last),
            Call::Begin | Call::Edit(_)
                if self.edits().iter().any(|edit| edit.serial <= self.written.get()) =>
            {
                self.world.count("drafts begun for a replay")
            }
            _ => {}
        }
        self.world.send(request, message)
    }

    /// What a commit that leaves now holds.
    pub fn commit(&self) -> Commit {
        let (edits, keys, last) = (self.edits(), self.keys(), self.world.intent.borrow().last);
        let key = |name| *keys.get(&name).unwrap_or(&name);
        let screen = self.approved.borrow().as_ref().map(|screen| screen.renamed(key));
        let version = self.world.server().version();
        Commit { edits, keys, last, version, created: self.created(), screen }
    }

    pub fn orders(&self) -> Vec<Handle> {
        self.roots.iter().copied().map(Handle::Root).collect()
    }

    /// The order that was made on the page, saved or not.
    pub fn created(&self) -> Option<Id> {
        (self.world.setup.layout == Layout::NewOrder).then(|| self.id(Handle::Root(self.roots[0])))
    }

    /// The page's orders among these, with a blank one for a new order.
    pub fn its_part(&self, all: &Orders) -> Orders {
        let ids: Vec<_> = self.orders().into_iter().map(|order| self.id(order)).collect();
        all.only(&ids).with_order(self.created())
    }

    pub fn lines_of(&self, order: Handle) -> Vec<Handle> {
        self.engine.rows(order, "Lines").unwrap()
    }

    pub fn lines(&self) -> Vec<Handle> {
        self.roots.iter().flat_map(|root| self.lines_of(Handle::Root(*root))).collect()
    }

    pub fn rows(&self) -> Vec<Handle> {
        [self.lines(), self.orders()].concat()
    }

    /// The row, at times by way of the second DataSet.
    pub fn either(&self, row: Handle) -> Handle {
        let Some(twin) = self.twin.filter(|_| self.world.chance(50)).map(Handle::Root) else {
            return row;
        };
        self.world.count("edits through a second DataSet");
        let mut rows = self.lines_of(twin).into_iter().chain([twin]);
        let same = rows.find(|other| self.engine.row_id(*other) == self.engine.row_id(row));
        same.expect("sharing: the second DataSet lacks a row")
    }

    pub fn row(&self, id: RowId) -> Option<Handle> {
        self.rows().into_iter().find(|row| self.engine.row_id(*row) == Some(id))
    }

    pub fn key(&self, row: Handle) -> Option<Id> {
        self.engine.key(row).map(|key| wire::id_of(key.as_literal()))
    }

    /// What the user's edits call a row.
    pub fn name(&self, row: Handle) -> Id {
        let added = self.added.borrow().iter().find(|added| added.0 == row).map(|added| added.1);
        added.or_else(|| self.key(row)).expect("convergence: a row that nobody added has no key")
    }

    /// What the screen calls a row.
    pub fn id(&self, row: Handle) -> Id {
        self.key(row).unwrap_or_else(|| self.name(row))
    }

    pub fn keys(&self) -> BTreeMap<Id, Id> {
        let added = self.added.borrow();
        added.iter().filter_map(|(row, name)| Some((*name, self.key(*row)?))).collect()
    }

    /// The user's edits, with keys for rows wherever there are any.
    pub fn edits(&self) -> Vec<Edit> {
        let (keys, intent) = (self.keys(), self.world.intent.borrow());
        // A page has yet to learn the keys that a batch's rows got.
        let saved_as = |name| intent.saved_as.get(&name).filter(|_| !self.world.setup.is_batch());
        let key = |name| *keys.get(&name).or(saved_as(name)).unwrap_or(&name);
        intent.edits.iter().map(|edit| edit.renamed(key)).collect()
    }

    pub fn shown(&self, row: Handle, column: Column) -> i64 {
        number(&self.engine.value(row, column.name()).unwrap())
    }

    pub fn screen(&self) -> Orders {
        let mut screen = Orders::default();
        let orders = self.roots.iter().copied().map(Handle::Root);
        for top in orders.filter(|top| self.engine.row_id(*top).is_some()) {
            let order = self.id(top);
            for row in self.lines_of(top).into_iter().chain([top]) {
                let (id, mut cells) = (if row == top { order } else { self.id(row) }, [0; 10]);
                for column in Column::of(row == top) {
                    cells[*column as usize] = self.shown(row, *column);
                }
                let is_first = screen.0.insert(id, Row { order, cells }).is_none();
                assert!(is_first, "at most once: line {id:x} shows twice");
            }
        }
        screen
    }

    /// The rows that have an error beside them.
    pub fn flagged(&self) -> Vec<Id> {
        let prompts = self.engine.prompts();
        let errors = prompts.iter().filter(|prompt| prompt.level() == PromptLevel::Error);
        errors.filter_map(|prompt| self.row(prompt.row()?)).map(|row| self.id(row)).collect()
    }

    /// Whether it has work to do, or waits for a sign-in before it can do any.
    pub fn is_held_up(&self) -> bool {
        self.engine.is_busy()
            || self.engine.error().is_some_and(|error| error.kind() == ErrorKind::Unauthorized)
    }

    pub fn is_unsure(&self) -> bool {
        self.engine.error().is_some_and(|error| error.kind() == ErrorKind::OutcomeUnknown)
    }

    /// Notes the screen as the one to be saved. A replay may yet give its new lines other keys.
    pub fn approve(&self) {
        let keys = self.keys();
        let name = |key| keys.iter().find(|known| *known.1 == key).map_or(key, |known| *known.0);
        self.approved.replace(Some(self.screen().renamed(name)));
    }

    /// Draws the screen, as a view does when it is told of a change.
    pub fn draw(&self) {
        let screen = self.screen();
        for (id, column, value) in
            screen.cells().filter(|cell| cell.2 >= RIVAL_VALUES && cell.1.is_writable())
        {
            if self.world.intent.borrow().seen.contains(&(column, value)) {
                continue;
            }
            let row = self.rows().into_iter().find(|row| self.key(*row) == Some(id));
            if row.is_some_and(|row| self.engine.typed_text(row, column.name()).is_none()) {
                self.world.intent.borrow_mut().seen.insert((column, value));
            }
        }
        self.announced.replace(screen);
    }
}

pub fn number(value: &Value) -> i64 {
    match value {
        Value::Null => 0,
        Value::Integer(number) => *number,
        Value::Text(text) => text.parse().unwrap(),
        Value::Reference(product) => wire::id_of(product.key().as_literal()) as i64,
        _ => panic!("no field of the order holds {value:?}"),
    }
}

pub fn value(column: Column, number: i64) -> Value {
    match (column, number) {
        (Column::Notes, _) => Value::Text(number.to_string()),
        (Column::Product, 0) => Value::Null,
        (Column::Product, _) => {
            Reference::new(wire::guid(number as Id)).with_title(&number.to_string()).into()
        }
        _ => Value::Integer(number),
    }
}

pub fn is_order(row: Handle) -> bool {
    matches!(row, Handle::Root(_))
}

impl Watcher for Browser {
    fn read(&self, _topic: Topic) {}

    fn changed(&self, topics: &[Topic]) {
        let Some(page) = self.page.upgrade() else { return };
        assert!(!page.is_closed.get(), "page life: a closed page was told of {topics:?}");
        if topics.iter().any(|topic| !matches!(topic, Topic::Status | Topic::Prompts)) {
            page.draw();
        }
        if self.world.setup.is_immediate {
            page.note_status();
        }
        if self.world.setup.is_batch() {
            page.note_batch();
        }
    }
}

impl Platform for Browser {
    fn now(&self) -> u64 {
        self.world.clock.now()
    }

    fn sleep(&self, ms: u64) -> LocalFuture<()> {
        self.world.clock.sleep(ms)
    }

    fn spawn(&self, task: LocalFuture<()>) {
        self.world.clock.spawn(Some(self.number), task);
    }

    fn random(&self) -> u128 {
        self.world.random(0..u64::MAX).into()
    }

    fn base_url(&self) -> String {
        wire::ROOT.into()
    }
}

impl Storage for Browser {
    fn keys(&self) -> Result<Vec<String>, StorageUnavailable> {
        Ok(self.world.storage.borrow().keys().cloned().collect())
    }

    fn read(&self, key: &str) -> Option<String> {
        self.world.storage.borrow().get(key).cloned()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable> {
        assert!(!text.contains("secret"), "recovery: the token was stored");
        self.world.storage.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.world.storage.borrow_mut().remove(key);
    }

    fn writer(&self) -> String {
        self.number.to_string()
    }

    fn live_writers(&self) -> LocalFuture<Vec<String>> {
        Box::pin(std::future::ready(vec![self.writer()]))
    }
}
