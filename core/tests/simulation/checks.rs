//! What has to hold of the page: at any moment, once it is at rest, and after it has gone.

use leptos_dataset_core::Handle;

use crate::{
    intent::{Act, Edit, apply, entered, is_removed},
    order::{BAD_QUANTITY, Column, Orders},
    page::{is_order, number},
    user::User,
    wire,
};

impl User {
    /// Holds at any moment.
    pub fn check_input(&self) {
        let (page, edits) = (&self.page, self.page.edits());
        if let Some(typing) = self.typing {
            let text = page.engine.typed_text(typing.row, typing.column.name());
            assert_eq!(text, Some(typing.text()), "typing is never overwritten");
            assert!(page.rows().contains(&typing.row), "typing is never overwritten: no row");
        }
        let screen = page.screen();
        assert!(screen == *page.announced.borrow(), "convergence: a change was not announced");
        if let Some(twin) = page.twin {
            let (ours, theirs) = (page.lines(), page.lines_of(Handle::Root(twin)));
            let ids = |rows: &[Handle]| {
                rows.iter().map(|row| page.engine.row_id(*row)).collect::<Vec<_>>()
            };
            assert!(ids(&ours) == ids(&theirs), "sharing: two DataSets have other lines");
            let pairs =
                ours.into_iter().zip(theirs).chain([(page.orders()[0], Handle::Root(twin))]);
            for (ours, theirs) in pairs {
                for &column in Column::of(is_order(ours)) {
                    assert!(
                        page.shown(ours, column) == page.shown(theirs, column),
                        "sharing: two DataSets differ in {column:?}"
                    );
                }
            }
        }
        // A create that had timed out may bring back a line that has no draft to die with.
        let belated = &self.world.ledger.borrow().belated;
        for edit in
            edits.iter().filter(|edit| edit.act == Act::Remove && !belated.contains(&edit.row))
        {
            assert!(!screen.has(edit.row), "no edit is lost: removed line {:x} shows", edit.row);
        }
        for edit in edits.iter().filter(|edit| edit.is_add()) {
            let is_there = screen.has(edit.row) || is_removed(&edits, edit.row);
            assert!(is_there, "no edit is lost: added line {:x} is gone", edit.row);
        }
    }

    /// A commit that ran late may have saved the new lines, and left nothing else to undo.
    fn forget_saved_lines(&self) {
        let edits = self.page.edits();
        let is_saved = |edit: &Edit| edit.is_add() && self.world.server().saved().has(edit.row);
        if !edits.is_empty() && edits.iter().all(is_saved) && !self.page.engine.can_undo() {
            self.world.intent.borrow_mut().edits.clear();
        }
    }

    /// Holds once nothing is under way.
    pub fn check_at_rest(&self) {
        self.check_input();
        self.forget_saved_lines();
        let (page, edits, screen) = (&self.page, self.page.edits(), self.page.screen());
        self.world.trace(|| format!("CHECK {:?} {screen:?}", page.engine.status()));
        for ((row, column), value) in entered(&edits) {
            let shown = screen.get(row, column);
            assert!(shown == Some(value), "no edit is lost: {column:?}={value} shows as {shown:?}");
        }
        if self.world.intent.borrow().is_muddled {
            return;
        }
        assert_eq!(page.engine.can_undo(), !edits.is_empty(), "undo: the edits are {edits:x?}");

        let copies = match self.world.setup.is_sap() {
            true if edits.is_empty() => {
                page.check_no_draft_remains();
                Some(page.stored_copies())
            }
            true => Some(page.edited_copies(&screen, &edits)),
            false => self.only_draft(),
        };
        let is_behind = self.world.intent.borrow().is_behind;
        if self.world.setup.is_batch() {
            if !is_behind {
                self.check_batch_at_rest(&screen, &edits);
            }
            return;
        }
        let copies = copies.filter(|copies| !copies.0.is_empty());
        if let Some(copies) = &copies {
            // An order that the draft has not copied follows the saved one, with no word to the page.
            let copied: Vec<_> = copies.orders().collect();
            self.check_shows(&screen.only(&copied), copies, "the draft");
            self.world.count("screens compared with a draft");
        }
        // With no draft, computed values wait for the replay.
        if !is_behind && (copies.is_some() || edits.is_empty()) {
            let meant = apply(&edits, page.its_part(self.world.server().saved()));
            self.check_shows(&screen, &meant, "what the edits mean");
        }
    }

    /// What the page's draft has copied. The page holds no other.
    fn only_draft(&self) -> Option<Orders> {
        let server = self.world.server();
        let current = self.page.engine.workflow_id().map(|id| wire::id_of(&id));
        for id in self.world.network.owed.borrow().iter().filter(|id| Some(**id) != current) {
            assert!(!server.drafts.contains_key(id), "no draft is left open: {id:x}");
        }
        Some(server.drafts.get(&current?)?.copies.clone())
    }

    /// Input that the server refused stays on screen, with a prompt, and nothing is computed from it.
    fn check_shows(&self, screen: &Orders, truth: &Orders, what: &str) {
        let flagged = self.page.flagged();
        let typed_in = self.typing.and_then(|typing| self.page.key(typing.row));
        let (mut screen, mut truth) = (screen.clone(), truth.clone());
        for line in screen.lines().collect::<Vec<_>>() {
            if !truth.has(line) && (flagged.contains(&line) || typed_in == Some(line)) {
                screen.0.remove(&line);
            }
            let is_bad = screen.get(line, Column::Quantity) == Some(BAD_QUANTITY);
            if is_bad && flagged.contains(&line) && screen != truth {
                let row =
                    self.page.lines().into_iter().find(|row| self.page.key(*row) == Some(line));
                let kept = self.page.engine.confirmed_value(row.unwrap(), "Quantity");
                screen.put(line, Column::Quantity, number(&kept));
                if truth.get(line, Column::Quantity) == Some(BAD_QUANTITY) {
                    truth.set(line, Column::Quantity, number(&kept));
                    truth.ship();
                }
            }
        }
        assert!(screen == truth, "convergence: the screen is not {what}\n {screen:?}\n {truth:?}");
    }

    /// Holds a while after the page is closed.
    pub fn check_closed(&self) {
        let awaited = self.world.network.awaited.borrow();
        assert!(awaited.is_empty(), "page life: {awaited:?} outlived the page");
        let tasks = self.world.clock.tasks_of(Some(self.page.number));
        assert_eq!(tasks, 0, "page life: tasks outlived the page");
        if self.world.setup.is_sap() {
            if self.world.intent.borrow().edits.is_empty() {
                self.page.check_no_draft_remains();
            }
            return;
        }
        for id in self.world.network.owed.borrow().iter() {
            assert!(!self.world.server().drafts.contains_key(id), "no draft is left open: {id:x}");
        }
    }
}
