//! One schedule: a random run of the user's steps, then a last save that has to succeed.

use std::rc::Rc;

use leptos_dataset_core::{RecoveryState, Status};

use crate::{
    intent::{Act, Edit, is_removed},
    order::{BAD_NOTES, BAD_QUANTITY, Column},
    page::{Page, order_key},
    server::Call,
    user::{Typing, User},
    world::World,
};

/// The page counts as at rest after this long with nothing to do, which outlasts its own timers.
const QUIET_MS: u64 = 2_000;

pub async fn run(world: Rc<World>) {
    world.trace(|| format!("{:?}", world.setup));
    world.clock.spawn(None, world.clone().stir());
    let page = visit(&world, 0).await;
    let mut user = User { world: world.clone(), page, typing: None, saves: Rc::default() };
    for _ in 0..world.random(5..45) {
        let pause = world.pick(&[1, 1, 50, 400, 400, 3_000, 8_000]).unwrap();
        world.clock.sleep(world.random(0..pause)).await;
        user.await_verdict().await;
        user.check_input();
        user.step().await;
    }
    if world.chance(80) {
        user.save_for_good().await;
    }
    user.close().await;
}

async fn visit(world: &Rc<World>, number: u32) -> Rc<Page> {
    let page = Page::open(world, number);
    while page.engine.load(page.root, order_key()).await.is_err() {
        world.clock.sleep(1_000).await;
    }
    world.clock.sleep(1).await;
    page
}

impl User {
    async fn step(&mut self) {
        let (world, engine) = (self.world.clone(), self.page.engine.clone());
        if let Some(conflict) = world.pick(&engine.conflicts()).filter(|_| world.chance(50)) {
            return self.resolve(&conflict);
        }
        match world.random(0..100) {
            0..36 => self.edit(),
            36..42 => self.type_text(),
            42..45 => self.leave_editor(),
            45..53 => self.add(),
            53..58 => world.pick(&self.page.lines()).into_iter().for_each(|line| self.remove(line)),
            58..68 => self.undo(),
            68..73 => self.redo(),
            73..83 => self.save(),
            83..85 => self.discard(),
            85..87 => drop(engine.refresh(self.page.root)),
            87..89 => {
                world.count("tabs hidden or shown");
                self.page.is_hidden.set(!self.page.is_hidden.get());
                engine.set_hidden(self.page.is_hidden.get());
            }
            89 => self.freeze().await,
            90..92 => self.reload().await,
            _ => {
                self.rest().await;
                if world.chance(50) {
                    self.save_as_seen();
                }
                world.is_calm.set(false);
            }
        }
    }

    fn save_as_seen(&mut self) {
        if self.page.engine.workflow_id().is_some() {
            self.page.approve();
        }
        self.save();
    }

    /// After an unknown outcome, the user waits to see whether the page finds out.
    async fn await_verdict(&self) {
        if !self.world.intent.borrow().is_unsure {
            return;
        }
        while self.page.engine.refresh(self.page.root).await.is_err() || self.saves.get() > 0 {
            self.world.clock.sleep(1_000).await;
        }
        let mut intent = self.world.intent.borrow_mut();
        let landed = std::mem::take(&mut intent.landed);
        let is_saved = intent.edits.iter().any(|edit| edit.serial <= landed);
        if is_saved && self.page.engine.error().is_none() {
            intent.forget_up_to(landed);
        } else {
            intent.is_behind |= is_saved;
        }
        intent.is_unsure = false;
    }

    /// Stops the trouble, waits until nothing moves, and checks the page.
    async fn rest(&self) {
        self.world.is_calm.set(true);
        let (engine, start) = (&self.page.engine, self.world.clock.now());
        let mut quiet_since = start;
        while self.world.clock.now() < quiet_since + QUIET_MS {
            self.world.clock.sleep(250).await;
            self.await_verdict().await;
            // A refused token stops the page until the user asks again.
            let is_stopped = !engine.is_busy() && engine.error().is_some();
            if is_stopped {
                engine.retry();
            }
            let is_moving = self.world.network.take_activity() || self.saves.get() > 0;
            if is_moving || engine.is_busy() || engine.status() == Status::Offline {
                quiet_since = self.world.clock.now();
            }
            assert!(quiet_since < start + 900_000, "progress: the page never comes to rest");
        }
        self.check_at_rest();
    }

    /// The page goes into the back-forward cache and returns.
    async fn freeze(&self) {
        self.world.count("pages frozen");
        self.page.engine.suspend();
        self.world.clock.sleep(self.world.random(0..5_000)).await;
        self.page.engine.resume();
    }

    /// The page is unloaded or crashes, and the user restores the edits on a new one.
    async fn reload(&mut self) {
        let world = self.world.clone();
        world.clock.sleep(0).await;
        // Between a commit's reply and its outcome, the user can't know which edits are still stored.
        let is_sent = world.network.awaited.borrow().iter().any(|call| call.0 == Call::Commit);
        if self.saves.get() > 0 && !is_sent && world.intent.borrow().sent.is_some() {
            return;
        }
        let (crashes, old) = (world.chance(30), self.page.clone());
        world.count(if crashes { "pages crashed" } else { "pages reloaded" });
        let typing = self.typing.take().map(|typing| (old.name(typing.row), typing));
        let was_dirty = old.engine.is_dirty();
        if !crashes {
            old.engine.suspend();
        }
        world.clock.kill(|owner| owner == Some(old.number));
        self.saves.set(0);
        while world.network.under_way.get() > 0 {
            world.clock.sleep(500).await;
        }
        // Nothing can release the draft of a page that dies with no warning or in mid-request.
        if crashes || old.engine.is_busy() {
            world.network.owed.borrow_mut().clear();
        }
        self.page = visit(&world, old.number + 1).await;
        let is_offered = self.page.engine.recovery() == RecoveryState::Offered;
        assert!(is_offered || !was_dirty, "no edit is lost: nothing is offered after a reload");
        self.restore(typing.filter(|_| is_offered));
        if is_offered {
            world.count("journals restored");
        }
    }

    fn restore(&mut self, typing: Option<(u128, Typing)>) {
        let page = self.page.clone();
        let mut intent = self.world.intent.borrow_mut();
        let saved_as = intent.saved_as.clone();
        let key = |name| *saved_as.get(&name).unwrap_or(&name);
        let mut edits = std::mem::take(&mut intent.edits);
        edits.retain(|edit| !(edit.act == Act::Add && saved_as.contains_key(&edit.row)));
        // Storage has no edits to a removed line, and no trace of one that was never saved.
        let is_added = |row| edits.iter().any(|edit| edit.row == row && edit.act == Act::Add);
        let kept = edits.iter().filter(|edit| {
            !is_removed(&edits, edit.row) || (edit.act == Act::Remove && !is_added(edit.row))
        });
        intent.edits = kept.map(|edit| Edit { row: key(edit.row), ..*edit }).collect();
        (intent.undone, intent.sent, intent.landed) = (Vec::new(), None, 0);
        let adds = intent.edits.iter().filter(|edit| edit.act == Act::Add);
        let names: Vec<_> = adds.map(|edit| edit.row).collect();
        drop(intent);

        page.engine.group(&mut || {
            page.engine.answer_offer(true);
            let lines: Vec<_> =
                page.lines().into_iter().filter(|line| page.engine.is_new(*line)).collect();
            assert_eq!(lines.len(), names.len(), "no edit is lost: the new lines that came back");
            page.added.replace(lines.into_iter().zip(names.clone()).collect());
        });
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

    /// With the trouble over, a user who corrects what the page points out can always save.
    async fn save_for_good(&mut self) {
        self.leave_editor();
        for _ in 0..8 {
            self.rest().await;
            if self.world.intent.borrow().edits.is_empty() {
                assert!(!self.page.engine.is_dirty(), "status: dirty with everything saved");
                assert!(self.world.storage.borrow().is_empty(), "recovery: saved edits are stored");
                self.page.engine.refresh(self.page.root).await.unwrap();
                let (screen, saved) = (self.page.screen(), self.world.server().saved().clone());
                assert!(
                    screen == saved,
                    "convergence: after the last save\n {screen:?}\n {saved:?}"
                );
                return;
            }
            self.correct();
            self.save();
        }
        panic!("progress: the order can't be saved: {:?}", self.page.engine.prompts());
    }

    fn correct(&mut self) {
        let page = self.page.clone();
        page.engine.conflicts().iter().for_each(|conflict| self.resolve(conflict));
        if page.shown(page.order(), Column::Notes) == BAD_NOTES {
            self.set(page.order(), Column::Notes, BAD_NOTES + 1);
        }
        for line in page.lines() {
            if page.shown(line, Column::Quantity) == BAD_QUANTITY {
                self.set(line, Column::Quantity, BAD_QUANTITY + 1);
            }
            if page.engine.prompts_of(line).iter().any(|prompt| prompt.text().contains("no such")) {
                self.world.count("edited lines that the rival removed");
                self.remove(line);
            }
        }
    }

    async fn close(&self) {
        self.world.trace(|| "USER leaves".into());
        self.world.is_calm.set(true);
        self.page.engine.close();
        self.page.is_closed.set(true);
        self.world.clock.sleep(QUIET_MS).await;
        while self.saves.get() > 0 || self.world.network.take_activity() {
            self.world.clock.sleep(QUIET_MS).await;
        }
        self.check_closed();
    }
}
