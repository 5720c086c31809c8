//! The next page finds the drafts that the last one left. The user looks, and saves or discards them.

use std::rc::Rc;

use leptos_dataset_core::RecoveryState;

use crate::{
    intent::{Act, Edit, apply, entered, is_removed},
    order::{Column, Id, ORDERS, Orders, raises},
    page::{Page, is_order},
    reload::{Address, visit},
    setup::Layout,
    user::User,
};

impl User {
    /// Where the user finds a new order again: by its key, once the server has given it a draft.
    /// If that draft is gone too, there is nothing to open.
    pub fn find_new_order(&self, old: &Page, blank: Address) -> Option<Address> {
        let is_keyless = |slot: &String| slot.contains(",null:");
        let (storage, server) = (self.world.storage.borrow(), self.world.server());
        let is_there = |key: &Id| server.saved().has(*key) || server.draft_of(*key).is_some();
        match old.key(old.orders()[0]).filter(is_there) {
            _ if storage.is_empty() || storage.keys().any(is_keyless) => Some(blank),
            key => key.map(|key| Address::Saved { key }),
        }
    }

    /// The drafts that a page at this address will find.
    pub fn drafts_at(&self, address: Address) -> Orders {
        let orders = match (self.world.setup.layout, address) {
            (Layout::NewOrder, Address::Saved { key }) => vec![key],
            (Layout::NewOrder, _) => Vec::new(),
            _ => ORDERS.into(),
        };
        let mut all = Orders::default();
        self.world.server().drafts.values().for_each(|draft| all.overlay(&draft.copies));
        all.only(&orders)
    }

    /// The user left with unsaved edits, and opens the page again. A page that was closed in the
    /// middle of trouble may have given up.
    pub async fn come_back(&mut self, was_troubled: bool) {
        let old = self.page.clone();
        let address = Address::Saved { key: old.id(old.orders()[0]) };
        if !self.drafts_at(address).0.is_empty() {
            self.world.count("drafts kept by a closed page");
            self.typing = None;
            self.resume(&old, address, was_troubled).await;
            self.close().await;
        }
    }

    /// Requests still fail until the journal is restored, but no draft vanishes.
    pub async fn resume(&mut self, old: &Rc<Page>, address: Address, was_busy: bool) {
        let (world, drafts, edits) = (self.world.clone(), self.drafts_at(address), old.edits());
        let orders: Vec<_> = drafts.orders().collect();
        // Otherwise the drafts may hold what the user had taken back, or may not be the page's.
        let is_exact = {
            let intent = world.intent.borrow();
            !((was_busy && intent.has_taken_back) || intent.has_landed_edits() || intent.is_unsure)
                && orders.iter().all(|order| old.stored_copies().has(*order))
        };
        world.count("drafts resumed");
        world.is_resuming.set(true);
        world.server().drafts.values_mut().for_each(|draft| draft.expires_at = u64::MAX);
        world
            .network
            .owed
            .replace(orders.iter().filter_map(|it| world.server().draft_of(*it)).collect());
        self.page = visit(&world, old.number + 1, address).await;
        let (page, engine) = (self.page.clone(), self.page.engine.clone());
        let screen = page.screen().only(&orders);
        assert!(
            screen == drafts,
            "resuming: the screen is not the draft\n {screen:?}\n {drafts:?}"
        );
        assert!(engine.is_dirty() && !engine.can_undo(), "resuming: Undo stops, and Save is due");

        if engine.recovery() == RecoveryState::Offered {
            world.count("journals restored into a draft");
            engine.group(&mut || {
                engine.answer_offer(true);
                for line in page.lines().into_iter().filter(|line| engine.is_new(*line)) {
                    page.added.borrow_mut().push((line, world.intent.borrow_mut().new_name()));
                }
            });
        }
        let is_warned = page.warns_of_actions();
        // The text that was being typed came back as an edit, or as text that can't be saved.
        for row in page.rows() {
            Column::of(true)
                .iter()
                .chain(Column::of(false))
                .for_each(|it| engine.drop_text(row, it.name()));
        }
        world.intent.borrow_mut().start_over();
        self.settle().await;
        if is_exact {
            self.check_restored(&edits, is_warned);
        }
        if world.chance(30) {
            self.discard().await
        } else {
            self.save_resumed().await
        }
        self.settle().await;
        world.intent.borrow_mut().start_over();
        page.added.borrow_mut().retain(|(row, _)| is_order(*row));
        assert!(!engine.is_dirty(), "resuming: the page stays dirty");
        assert!(world.storage.borrow().is_empty(), "recovery: saved or discarded edits are stored");
        world.is_resuming.set(false);
        self.check_at_rest();
    }

    fn check_restored(&self, edits: &[Edit], is_warned: bool) {
        let (screen, saved) = (self.page.screen(), self.world.server().saved().clone());
        let is_added = |row| edits.iter().any(|it| it.row == row && it.is_add()) && !saved.has(row);
        let new_lines: Vec<_> = self
            .page
            .lines()
            .into_iter()
            .filter(|it| self.page.engine.is_new(*it))
            .map(|it| self.page.id(it))
            .collect();
        let adds =
            edits.iter().filter(|it| it.is_add() && is_added(it.row) && !is_removed(edits, it.row));
        assert_eq!(new_lines.len(), adds.count(), "at most once: the new lines after a resume");
        let cells = entered(edits);
        for (&(row, column), value) in &cells {
            // The saved value, typed again in a line that someone else has removed, is no change.
            let last = self.world.server().history.iter().rev().find_map(|it| it.get(row, column));
            if !saved.has(row) && last == Some(*value) {
                continue;
            }
            // A line whose create got no reply has a key that the last page never knew.
            let has_values = |shown: &Id| {
                let mut own = cells.iter().filter(|(cell, _)| cell.0 == row);
                own.all(|(cell, value)| screen.get(*shown, cell.1) == Some(*value))
            };
            let is_shown =
                if is_added(row) { new_lines.iter().any(has_values) } else { has_values(&row) };
            assert!(is_shown, "no edit is lost: {column:?} of {row:x} after a resume\n {screen:?}");
        }
        for edit in edits.iter().filter(|edit| edit.act == Act::Remove) {
            assert!(!screen.has(edit.row), "no edit is lost: removed line {:x} is back", edit.row);
        }
        let meant = apply(edits, self.page.its_part(&saved));
        for order in meant.orders() {
            let [shown, meant] =
                [&screen, &meant].map(|it| raises(it.get(order, Column::Score).unwrap()));
            let holds = shown == meant || (is_warned && shown < meant);
            assert!(
                holds,
                "at most once: an action ran {shown} times and not {meant} after a resume"
            );
        }
        self.world.count("resumed drafts compared with the edits");
    }

    async fn save_resumed(&mut self) {
        if self.world.chance(50) {
            self.edit();
        }
        for _ in 0..8 {
            self.correct();
            self.settle().await;
            let screen = self.page.screen();
            if self.page.engine.commit().await.is_ok() {
                let saved = self.page.its_part(self.world.server().saved());
                assert!(screen == saved, "saved as seen: after a resume\n {saved:?}\n {screen:?}");
                return self.world.count("resumed drafts saved");
            }
        }
        panic!("progress: the resumed draft can't be saved: {:?}", self.page.engine.prompts());
    }
}
