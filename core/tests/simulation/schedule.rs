//! One schedule: a random run of the user's steps, then a last save that has to succeed.

use std::rc::Rc;

use leptos_dataset_core::Status;

use crate::{
    intent::apply,
    order::{BAD_NOTES, BAD_QUANTITY, Column},
    reload::{Address, LONG_JOURNAL, visit},
    setup::Mood,
    user::{Typing, User},
    world::World,
};

/// The page counts as at rest after this long with nothing to do, which outlasts its own timers.
const QUIET_MS: u64 = 2_000;
const LONGEST_BACKOFF_MS: u64 = 30_000;

pub async fn run(world: Rc<World>) {
    world.trace(|| format!("{:?}", world.setup));
    world.clock.spawn(None, world.clone().stir());
    let name = world.intent.borrow_mut().new_name();
    let page = visit(&world, 0, Address::Blank { name }).await;
    let mut user = User { world: world.clone(), page, typing: None, saves: Rc::default() };
    if world.setup.mood == Mood::Thorough {
        user.fill_journal().await;
        user.reload().await;
    }
    for _ in 0..world.random(if world.setup.mood == Mood::Even { 4..30 } else { 3..13 }) {
        let pause = world.pick(&[1, 1, 50, 400, 400, 3_000, 8_000]).unwrap();
        world.clock.sleep(world.random(0..pause)).await;
        user.await_verdict().await;
        user.check_input();
        user.step().await;
    }
    if world.chance(80) {
        user.save_for_good().await;
    }
    let is_troubled = world.setup.fault_percent > 0 && user.page.is_held_up();
    user.close().await;
    if world.setup.is_sap() && !world.intent.borrow().edits.is_empty() {
        user.come_back(is_troubled).await;
    }
}

impl User {
    async fn step(&mut self) {
        let (world, engine) = (self.world.clone(), self.page.engine.clone());
        if let Some(conflict) = world.pick(&engine.conflicts()).filter(|_| world.chance(50)) {
            return self.resolve(&conflict);
        }
        if world.setup.mood == Mood::Hasty && world.chance(40) {
            return self.burst().await;
        }
        if world.setup.has_actions && world.chance(12) {
            return self.invoke();
        }
        if world.setup.is_immediate {
            return self.step_at_once().await;
        }
        if world.setup.bulk.pastes_many && self.page.lines().len() < 20 && world.chance(15) {
            return self.paste();
        }
        match world.random(0..100) {
            0..30 => self.edit(),
            30..33 => self.paste(),
            33..36 => self.query_in_draft(),
            36..42 => self.type_text(),
            42..45 => self.leave_editor(),
            45..53 => _ = self.add(),
            53..58 => world.pick(&self.page.lines()).into_iter().for_each(|line| self.remove(line)),
            58..68 => self.undo(),
            68..73 => self.redo(),
            73..83 => self.save(),
            83..85 => self.discard().await,
            85..87 => drop(engine.refresh(world.pick(&self.page.roots).unwrap())),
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

    async fn fill_journal(&mut self) {
        let length = LONG_JOURNAL + self.world.random(1..30) as usize;
        while self.world.intent.borrow().edits.len() < length {
            match self.world.random(0..20) {
                0 | 1 => self.paste(),
                2 => self.undo(),
                3 => self.redo(),
                4 => self.type_text(),
                5 | 6 => self.world.clock.sleep(self.world.random(0..400)).await,
                _ => self.edit(),
            }
        }
    }

    /// Reads every order again, however many tries that takes.
    pub async fn refresh(&self) {
        for root in &self.page.roots {
            while self.page.engine.refresh(*root).await.is_err() {
                self.world.clock.sleep(1_000).await;
            }
        }
    }

    fn save_as_seen(&mut self) {
        // No rule has run on edits for which no stored draft could be had.
        let is_barred = self.page.engine.prompts().iter().any(|it| it.text().contains("be taken"));
        if self.page.engine.workflow_id().is_some() && !is_barred {
            self.page.approve();
        }
        self.save();
    }

    /// After an unknown outcome, the user waits to see whether the page finds out.
    pub async fn await_verdict(&mut self) {
        if std::mem::take(&mut self.world.intent.borrow_mut().is_muddled) {
            self.world.intent.borrow_mut().muddled_at = None;
            self.discard().await;
            self.world.clock.sleep(0).await;
        }
        if !self.world.intent.borrow().is_unsure {
            return;
        }
        // Nothing can stop a batch that is late.
        while self.world.setup.is_batch() && self.world.network.under_way.get() > 0 {
            self.world.clock.sleep(1_000).await;
        }
        self.refresh().await;
        while self.saves.get() > 0 {
            self.world.clock.sleep(1_000).await;
            self.refresh().await;
        }
        if !self.take_verdict() || self.page.asks_to_check() {
            self.discard().await;
            self.world.clock.sleep(0).await;
        }
    }

    /// Returns whether the page lets the user tell which edits it still holds.
    fn take_verdict(&self) -> bool {
        let (engine, edits) = (&self.page.engine, self.page.edits());
        let mut intent = self.world.intent.borrow_mut();
        let landed = std::mem::take(&mut intent.landed);
        let is_saved = intent.edits.iter().any(|edit| edit.serial <= landed);
        intent.is_unsure = false;
        if is_saved && engine.error().is_none() {
            intent.forget_up_to(landed);
            return true;
        }
        intent.is_behind |= is_saved;
        // A commit whose edits cancel out needs no saving, so the page may call it saved.
        let last = intent.sent.as_ref().map_or(0, |commit| commit.last);
        let (sent, later) = edits.split_at(edits.partition_point(|edit| edit.serial <= last));
        let server = self.world.server();
        let since = &server.history[intent.sent.as_ref().map_or(0, |commit| commit.version)..];
        let cancel_out = since.iter().any(|saved| {
            apply(&self.world.net(sent), saved.clone().with_order(self.page.created())) == *saved
        });
        if sent.is_empty() || !cancel_out || engine.error().is_some() {
            return true;
        }
        if !engine.can_undo() {
            intent.forget_up_to(last);
        }
        later.is_empty()
    }

    /// Stops the trouble, waits until nothing moves, and checks the page.
    pub async fn rest(&mut self) {
        self.settle().await;
        self.world.intent.borrow_mut().has_taken_back = false;
        match self.world.setup.is_immediate {
            true => self.check_saved_at_once().await,
            false => self.check_at_rest(),
        }
    }

    pub async fn settle(&mut self) {
        self.world.is_calm.set(true);
        let (engine, start) = (self.page.engine.clone(), self.world.clock.now());
        let mut quiet_since = start;
        while self.world.clock.now() < quiet_since + QUIET_MS {
            self.world.clock.sleep(500).await;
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
    }

    /// The page goes into the back-forward cache and returns.
    async fn freeze(&self) {
        self.world.count("pages frozen");
        self.page.engine.suspend();
        self.world.clock.sleep(self.world.random(0..5_000)).await;
        self.page.engine.resume();
    }

    /// With the trouble over, a user who corrects what the page points out can always save.
    async fn save_for_good(&mut self) {
        self.leave_editor();
        for _ in 0..8 {
            self.rest().await;
            let is_done = match self.world.setup.is_immediate {
                true => !self.page.engine.is_dirty(),
                false => self.world.intent.borrow().edits.is_empty(),
            };
            if is_done {
                assert!(!self.page.engine.is_dirty(), "status: dirty with everything saved");
                assert!(self.world.storage.borrow().is_empty(), "recovery: saved edits are stored");
                self.refresh().await;
                let (screen, saved) =
                    (self.page.screen(), self.page.its_part(self.world.server().saved()));
                // The user has undone every edit of a new order whose late batch then landed.
                let is_unaware = self.world.setup.is_batch() && self.page.engine.error().is_some();
                assert!(
                    screen == saved || is_unaware,
                    "convergence: after the last save\n {screen:?}\n {saved:?}"
                );
                return;
            }
            self.correct();
            if self.world.setup.is_immediate { self.save_at_once() } else { self.save() }
        }
        panic!("progress: the order can't be saved: {:?}", self.page.engine.prompts());
    }

    pub fn correct(&mut self) {
        let page = self.page.clone();
        page.engine.conflicts().iter().for_each(|conflict| self.resolve(conflict));
        for order in page.orders() {
            let is_empty =
                page.engine.prompts_of(order).iter().any(|prompt| prompt.kind() == "Empty");
            if page.shown(order, Column::Notes) == BAD_NOTES || is_empty {
                self.set(order, Column::Notes, BAD_NOTES + 1);
            }
        }
        for line in page.lines() {
            if page.shown(line, Column::Quantity) == BAD_QUANTITY {
                self.set(
                    line,
                    Column::Quantity,
                    self.pick_value(Column::Price).max(BAD_QUANTITY + 1),
                );
            }
            if page
                .engine
                .prompts_of(line)
                .iter()
                .any(|prompt| prompt.text().contains("no such") || prompt.kind() == "Gone")
            {
                self.world.count("edited lines that the rival removed");
                self.remove(line);
            }
        }
    }

    pub async fn close(&mut self) {
        // Closing enters the editor's text. If that is refused, the values that it replaced go again.
        let is_refused =
            |it: Typing| (it.column, it.meaning) == (Column::Quantity, Some(BAD_QUANTITY));
        if self.world.setup.is_sap()
            || (self.world.setup.is_immediate && self.typing.is_some_and(is_refused))
        {
            self.record_typing();
        }
        self.world.trace(|| "USER leaves".into());
        self.world.is_calm.set(true);
        let is_saving = self.world.setup.is_sap()
            || (self.world.setup.is_immediate && self.page.engine.is_dirty());
        self.page.engine.close();
        self.page.is_closed.set(true);
        self.world.clock.sleep(QUIET_MS + if is_saving { LONGEST_BACKOFF_MS } else { 0 }).await;
        while self.saves.get() > 0 || self.world.network.take_activity() {
            self.world.clock.sleep(QUIET_MS).await;
        }
        self.check_closed();
    }
}
