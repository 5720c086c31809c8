//! The steps and checks of a schedule in which each edit saves at once.

use crate::{
    intent::{Act, Edit, apply, entered, is_removed},
    order::{Column, Id},
    page::Page,
    user::User,
};

/// The values that the user entered up to edit `last`, and that the database has never held.
fn unsaved(page: &Page, edits: &[Edit], last: u32) -> Vec<((Id, Column), i64)> {
    let ledger = page.world.ledger.borrow();
    let is_due = |cell, value| {
        let edit = edits.iter().rfind(|edit| Some(cell) == edit.column().map(|it| (edit.row, it)));
        edit.is_some_and(|edit| edit.serial <= last) && ledger.landed.get(&cell) != Some(&value)
    };
    entered(edits).into_iter().filter(|(cell, value)| is_due(*cell, *value)).collect()
}

impl User {
    pub async fn step_at_once(&mut self) {
        let (world, page) = (self.world.clone(), self.page.clone());
        match world.random(0..100) {
            0..50 => self.edit(),
            50..58 => self.type_text(),
            58..62 => self.leave_editor(),
            62..70 => _ = self.add(),
            70..73 => self.paste(),
            73..80 => world.pick(&page.lines()).into_iter().for_each(|line| self.remove(line)),
            80..87 => self.save_at_once(),
            87..91 => drop(page.engine.refresh(world.pick(&page.roots).unwrap())),
            _ => {
                self.rest().await;
                world.is_calm.set(false);
            }
        }
    }

    /// Save would send a line of unknown outcome again, as asked, so the user removes it first.
    pub fn save_at_once(&mut self) {
        let page = self.page.clone();
        if page.is_unsure() {
            self.world.count("creates of unknown outcome");
            let lines = page.lines().into_iter().filter(|line| page.engine.is_new(*line));
            lines.collect::<Vec<_>>().into_iter().for_each(|line| self.remove(line));
        }
        self.record_typing();
        self.world.trace(|| "USER saves".into());
        let (last, saves) = (self.world.intent.borrow().last, self.saves.clone());
        let (outcome, is_invalid) = (page.engine.save(), self.typing.is_some());
        saves.set(saves.get() + 1);
        self.world.clock.spawn(Some(page.number), async move {
            let outcome = outcome.await;
            saves.set(saves.get() - 1);
            page.world.trace(|| format!("OUTCOME {outcome:?}"));
            if outcome.is_ok() {
                assert!(!is_invalid, "save sees everything: it passed invalid text");
                let unsaved = unsaved(&page, &page.edits(), last);
                assert!(unsaved.is_empty(), "no edit is lost: Save succeeded without {unsaved:x?}");
            }
        });
    }

    /// Holds once nothing is under way.
    pub async fn check_saved_at_once(&self) {
        let (world, page) = (&self.world, &self.page);
        let is_behind = world.intent.borrow().is_behind || world.ledger.borrow().is_disturbed;
        // With no draft there is no feed, so only a read tells of a change that the page did not make.
        if is_behind || world.ledger.borrow().was_unsure {
            self.refresh().await;
        }
        self.check_input();
        let (edits, mut screen, all) =
            (page.edits(), page.screen(), world.server().saved().clone());
        world.trace(|| format!("CHECK {:?} {screen:?}", page.engine.status()));

        let mut waiting = page.flagged();
        waiting.extend(
            page.engine.conflicts().iter().filter_map(|it| Some(page.id(page.row(it.row())?))),
        );
        let in_doubt = |line: &_| page.engine.is_new(*line) && world.ledger.borrow().was_unsure;
        waiting.extend(page.lines().into_iter().filter(in_doubt).map(|line| page.id(line)));
        let unsaved = unsaved(page, &edits, u32::MAX);
        for &((row, column), value) in &unsaved {
            let is_kept = waiting.contains(&row) && screen.get(row, column) == Some(value);
            assert!(
                is_kept,
                "no edit is lost: {column:?}={value} of {row:x} is neither saved nor flagged"
            );
        }
        assert!(
            unsaved.is_empty() || page.engine.is_dirty(),
            "status: not dirty with {unsaved:x?}"
        );

        let ledger = world.ledger.borrow();
        let is_excused = |line: &Id| ledger.was_unsure && ledger.unanswered.contains(line);
        for line in all.lines().filter(|line| !is_excused(line) && !ledger.belated.contains(line)) {
            assert!(!is_removed(&edits, line), "no edit is lost: removed line {line:x} is saved");
            let is_asked_for = edits.iter().any(|edit| edit.row == line && edit.is_add());
            assert!(
                is_asked_for || !ledger.created.contains(&line),
                "at most once: nobody added line {line:x}"
            );
        }
        if !is_behind && !ledger.was_unsure && !ledger.has_overruled() && waiting.is_empty() {
            let meant = apply(&edits, world.server().history[0].clone());
            assert!(all == meant, "saved as meant:\n saved {all:?}\n meant {meant:?}");
            world.count("saves at once compared with the edits");
        }

        let mut saved = all;
        let typed_in = self.typing.map(|typing| page.id(typing.row));
        screen
            .0
            .retain(|row, _| saved.has(*row) || !(waiting.contains(row) || typed_in == Some(*row)));
        for edit in &edits {
            if let Act::Set(column, value) = edit.act
                && waiting.contains(&edit.row)
                && screen.get(edit.row, column) == Some(value)
            {
                saved.put(edit.row, column, value);
            }
        }
        // A line that a late request brought back may show or not.
        for line in ledger.belated.iter().filter(|line| is_removed(&edits, **line)) {
            screen.0.remove(line);
            saved.0.remove(line);
        }
        assert!(
            screen == saved,
            "convergence: the screen is not what is saved\n {screen:?}\n {saved:?}"
        );
    }
}
