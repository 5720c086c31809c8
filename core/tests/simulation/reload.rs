//! Opening the page, and opening it again with the stored edits restored.

use std::rc::Rc;

use leptos_dataset_core::RecoveryState;

use crate::{
    intent::{Act, is_removed},
    order::{Id, ORDERS},
    page::Page,
    server::Call,
    setup::Layout,
    user::{Typing, User},
    wire,
    world::World,
};

/// A journal with more edits than this counts as long.
pub const LONG_JOURNAL: usize = 40;

/// What a page for a new order opens on.
#[derive(Clone, Copy)]
pub enum Address {
    Blank { name: Id },
    Saved { key: Id },
}

pub async fn visit(world: &Rc<World>, number: u32, address: Address) -> Rc<Page> {
    let page = Page::open(world, number);
    let roots = page.roots.iter().copied().zip(ORDERS).chain(page.twin.zip(Some(ORDERS[0])));
    for (root, key) in roots {
        let open = || match (world.setup.layout, address) {
            (Layout::NewOrder, Address::Blank { name }) => {
                page.added.replace(vec![(page.orders()[0], name)]);
                page.engine.create(root)
            }
            (Layout::NewOrder, Address::Saved { key }) => {
                page.engine.load(root, wire::guid(key).into())
            }
            _ => page.engine.load(root, wire::guid(key).into()),
        };
        while open().await.is_err() {
            world.clock.sleep(1_000).await;
        }
    }
    world.clock.sleep(1).await;
    page
}

impl User {
    /// The page is unloaded or crashes, and the user restores the edits on a new one.
    pub async fn reload(&mut self) {
        let world = self.world.clone();
        world.clock.sleep(0).await;
        // Between a commit's reply and its outcome, the user can't know which edits are still stored.
        let is_sent = world.network.awaited.borrow().iter().any(|call| call.0 == Call::Commit);
        if self.saves.get() > 0
            && !is_sent
            && (world.setup.is_batch() || world.intent.borrow().sent.is_some())
        {
            return;
        }
        // Whether a row with no key was saved is then a question for the user.
        let is_open = self.saves.get() > 0
            || self.page.engine.error().is_some()
            || world.network.under_way.get() > 0;
        if world.setup.is_batch() && !world.setup.client_keys && is_open {
            return;
        }
        let (crashes, old) = (world.chance(30), self.page.clone());
        world.count(if crashes { "pages crashed" } else { "pages reloaded" });
        // Text that changes nothing is stored only beside other changes to its order.
        let holds = |order, row| order == row || old.lines_of(order).contains(&row);
        let is_stored = |typing: &Typing| {
            old.orders()
                .into_iter()
                .any(|it| holds(it, typing.row) && old.engine.is_record_dirty(it))
        };
        let typing =
            self.typing.take().filter(is_stored).map(|typing| (old.name(typing.row), typing));
        let was_dirty = old.engine.is_dirty();
        let order = old.orders()[0];
        let mut address = match old.engine.is_new(order) {
            true if was_dirty => Address::Blank { name: old.name(order) },
            true => Address::Blank { name: world.intent.borrow_mut().new_name() },
            false => Address::Saved { key: old.id(order) },
        };
        let was_busy = old.is_held_up();
        if !crashes {
            old.engine.suspend();
        }
        world.clock.kill(|owner| owner == Some(old.number));
        self.saves.set(0);
        while world.network.under_way.get() > 0 {
            world.clock.sleep(500).await;
        }
        let mut is_lost = false;
        if world.setup.is_sap() {
            if old.engine.is_new(order) {
                let found = self.find_new_order(&old, address);
                is_lost = found.is_none();
                let name = world.intent.borrow_mut().new_name();
                address = found.unwrap_or(Address::Blank { name });
            }
            if !self.drafts_at(address).0.is_empty() {
                if let Some((name, Typing { column, meaning: Some(number), .. })) = typing {
                    world.intent.borrow_mut().push(name, Act::Set(column, number));
                }
                self.resume(&old, address, was_busy).await;
                return world.is_calm.set(false);
            }
        }
        if is_lost {
            world.storage.borrow_mut().clear();
            world.intent.borrow_mut().start_over();
        }
        // Nothing can release the draft of a page that dies with no warning or in mid-request.
        if crashes || old.engine.is_busy() {
            world.network.owed.borrow_mut().clear();
        }
        self.page = visit(&world, old.number + 1, address).await;
        let is_offered = self.page.engine.recovery() == RecoveryState::Offered;
        assert!(
            is_offered || !was_dirty || is_lost,
            "no edit is lost: nothing is offered after a reload"
        );
        self.restore(typing.filter(|_| is_offered));
        if is_offered {
            world.count("journals restored");
            if world.intent.borrow().edits.len() > LONG_JOURNAL {
                world.count("long journals restored");
            }
            if self.page.engine.is_new(self.page.orders()[0]) {
                world.count("new orders restored");
            }
        }
    }

    /// The page restores no action that was in a commit of unknown outcome, and says so.
    fn drop_doubted_actions(&self, doubted: usize, landed: u32) {
        assert_eq!(self.page.warns_of_actions(), doubted > 0, "no edit is lost: without a word");
        let mut intent = self.world.intent.borrow_mut();
        for _ in 0..doubted {
            let first = intent.edits.iter().position(|edit| edit.act == Act::Raise);
            intent.edits.remove(first.expect("actions: the page doubts one that nobody invoked"));
            self.world.count("actions left out of a restored journal");
        }
        let is_repeat = intent.edits.iter().any(|it| it.act == Act::Raise && it.serial <= landed);
        assert!(!is_repeat, "at most once: a saved action was restored");
    }

    fn restore(&mut self, typing: Option<(u128, Typing)>) {
        let page = self.page.clone();
        let mut intent = self.world.intent.borrow_mut();
        intent.is_behind |= self.world.setup.is_batch() && intent.has_landed_edits();
        let saved_as = intent.saved_as.clone();
        let key = |name| *saved_as.get(&name).unwrap_or(&name);
        let mut edits = std::mem::take(&mut intent.edits);
        edits.retain(|edit| !(edit.is_add() && saved_as.contains_key(&edit.row)));
        // Storage has no edits to a removed line, and no trace of one that was never saved.
        let is_added = |row| edits.iter().any(|edit| edit.row == row && edit.is_add());
        let kept = edits.iter().filter(|edit| {
            !is_removed(&edits, edit.row) || (edit.act == Act::Remove && !is_added(edit.row))
        });
        intent.edits = kept.map(|edit| edit.renamed(key)).collect();
        intent.was_in_doubt |= intent.sent.is_some() && page.engine.is_new(page.orders()[0]);
        let landed = intent.landed;
        (intent.undone, intent.sent, intent.landed) = (Vec::new(), None, 0);
        // Each order has a journal of its own, and nothing says how their steps interleave.
        if page.roots.len() > 1 {
            intent.floor =
                intent.last + u32::from(typing.is_some_and(|(_, it)| it.meaning.is_some()));
        }
        let edits = intent.edits.clone();
        drop(intent);
        let doubted =
            self.world.storage.borrow().values().map(|it| it.matches("doubted").count()).sum();

        page.engine.group(&mut || {
            page.engine.answer_offer(true);
            // A new order that was saved after all has to be known by that key.
            page.added.borrow_mut().retain(|(_, name)| !saved_as.contains_key(name));
            for order in page.orders() {
                let is_saved =
                    |line| page.key(line).is_some_and(|key| saved_as.values().any(|it| *it == key));
                let mut lines = page.lines_of(order);
                lines.retain(|line| page.engine.is_new(*line) && !is_saved(*line));
                let adds = edits.iter().filter(|edit| edit.act == Act::Add(page.name(order)));
                let names: Vec<_> = adds.map(|edit| edit.row).collect();
                assert_eq!(
                    lines.len(),
                    names.len(),
                    "no edit is lost: the new lines that came back"
                );
                page.added.borrow_mut().extend(lines.into_iter().zip(names));
            }
        });
        self.drop_doubted_actions(doubted, landed);
        let Some((name, typing)) = typing else { return };
        let row = page.rows().into_iter().find(|row| page.name(*row) == key(name));
        let row = row.expect("no edit is lost: the row that was typed in is gone");
        match typing.meaning {
            Some(number) => {
                self.world.intent.borrow_mut().push(key(name), Act::Set(typing.column, number))
            }
            None => self.typing = Some(Typing { row, ..typing }),
        }
    }
}
