//! The user: edits, undoes, saves and settles conflicts, and notes each step in the intent.

use std::{cell::Cell, rc::Rc};

use leptos_dataset_core::{Choice, CommitError, Committed, Conflict, ErrorKind, Handle};

use crate::{
    intent::{Act, apply},
    order::{BAD_QUANTITY, Column, Id, Orders},
    page::{self, Page, is_order},
    server::Call,
    setup::Layout,
    world::World,
};

/// The editor that holds text, with the number that the text means.
#[derive(Clone, Copy)]
pub struct Typing {
    pub row: Handle,
    pub column: Column,
    pub meaning: Option<i64>,
}

impl Typing {
    pub fn text(&self) -> String {
        self.meaning.map_or("5e".into(), |number| number.to_string())
    }
}

pub struct User {
    pub world: Rc<World>,
    pub page: Rc<Page>,
    pub typing: Option<Typing>,
    /// The presses of Save that have no outcome yet.
    pub saves: Rc<Cell<u32>>,
}

impl User {
    pub fn record(&self, name: Id, act: Act) {
        self.world.trace(|| format!("USER {act:?} on {name:x}"));
        let mut intent = self.world.intent.borrow_mut();
        intent.undone.clear();
        intent.push(name, act);
        self.page.approved.take();
    }

    /// Entering the value that a cell already shows is no edit.
    fn record_value(&self, row: Handle, column: Column, number: i64) {
        let is_blank = self.page.engine.value(row, column.name()).unwrap().is_null();
        if self.page.shown(row, column) != number || (is_blank && column != Column::Product) {
            self.record(self.page.name(row), Act::Set(column, number));
        }
    }

    /// Few values, so that a cell often gets one that it had before. Where each edit saves at once,
    /// it has a value of its own, which tells the edit that a write came from.
    pub fn pick_value(&self, column: Column) -> i64 {
        match self.world.setup.is_immediate {
            false => self.world.random(0..7) as i64,
            true if column == Column::Quantity && self.world.chance(15) => BAD_QUANTITY,
            true => self.world.ledger.borrow_mut().new_value(),
        }
    }

    pub fn pick_cell(&self) -> (Handle, Column) {
        let row = self.world.pick(&self.page.rows()).unwrap();
        (row, self.world.pick(Column::writable(is_order(row))).unwrap())
    }

    fn pick_edit(&self) -> (Handle, Column, i64) {
        let (row, column) = self.pick_cell();
        (row, column, self.pick_value(column))
    }

    pub fn edit(&mut self) {
        let (row, column, number) = self.pick_edit();
        self.set(row, column, number);
    }

    pub fn set(&mut self, row: Handle, column: Column, number: i64) {
        let typed = self.typing.take_if(|typing| (typing.row, typing.column) == (row, column));
        let (page, key) = (&self.page, self.page.key(row));
        let is_same = page.shown(row, column) == number;
        self.record_value(row, column, number);
        drop(page.engine.set(page.either(row), column.name(), page::value(column, number)));
        // A line that someone else removed stayed only for its text, and this was no edit.
        let is_removed = || key.is_some_and(|key| !self.world.server().saved().has(key));
        if !(typed.is_some() && is_same && !page.rows().contains(&row) && is_removed()) {
            assert_eq!(page.shown(row, column), number, "an edit shows at once");
        }
    }

    pub fn type_text(&mut self) {
        self.leave_editor();
        let (row, column, number) = self.pick_edit();
        let typing = Typing { row, column, meaning: self.world.chance(80).then_some(number) };
        self.world.trace(|| format!("USER types {} in {column:?}", typing.text()));
        let meaning = typing.meaning.map(|number| page::value(column, number));
        let meaning = meaning.ok_or("not a number".into());
        self.page.engine.type_text(row, column.name(), typing.text(), meaning);
        self.typing = Some(typing);
    }

    /// Enters valid text, and gives up on the other kind.
    pub fn leave_editor(&mut self) {
        let Some(Typing { row, column, meaning }) = self.typing.take() else { return };
        meaning.inspect(|number| self.record_value(row, column, *number));
        assert_eq!(self.page.engine.enter_text(row, column.name()), meaning.is_some());
        self.page.engine.drop_text(row, column.name());
    }

    pub fn add(&mut self) -> Handle {
        let (world, page) = (self.world.clone(), self.page.clone());
        let order = world.pick(&page.orders()).unwrap();
        if !world.setup.is_batch() {
            return self.add_to(order);
        }
        // A batch leaves a blank line out, so the user gives it a value in the same step.
        let step = world.intent.borrow().last + 1;
        world.intent.borrow_mut().open_step = Some(step);
        page.engine.group(&mut || {
            let (line, column) =
                (self.add_to(order), world.pick(&[Column::Quantity, Column::Price]).unwrap());
            self.set(line, column, self.pick_value(column));
        });
        world.intent.borrow_mut().open_step = None;
        page.added.borrow().last().unwrap().0
    }

    fn add_to(&mut self, order: Handle) -> Handle {
        let (page, name) = (&self.page, self.world.intent.borrow_mut().new_name());
        self.record(name, Act::Add(page.name(order)));
        page.engine.group(&mut || {
            let line = page.engine.add(order, "Lines").unwrap();
            page.added.borrow_mut().push((line, name));
        });
        page.added.borrow().last().unwrap().0
    }

    /// Fills cells of one order's lines, adding lines where they run out, as one step for Undo.
    pub fn paste(&mut self) {
        self.leave_editor();
        self.world.count("pastes");
        let (world, page) = (self.world.clone(), self.page.clone());
        let order = world.pick(&page.orders()).unwrap();
        let lines = page.lines_of(order);
        let first = world.random(0..lines.len() as u64 + 1) as usize;
        let is_long = world.setup.bulk.pastes_many;
        let height = world.random(if is_long { 5..12 } else { 1..4 }) as usize;
        let left = world.random(0..3) as usize;
        let step = world.intent.borrow().last + 1;
        world.intent.borrow_mut().open_step = Some(step);
        page.engine.group(&mut || {
            for at in first..first + height {
                let line = lines.get(at).copied().unwrap_or_else(|| self.add_to(order));
                for &column in &Column::writable(false)[left..] {
                    // A long block would hardly ever pass whole.
                    let least = i64::from(is_long && world.chance(70));
                    self.set(line, column, self.pick_value(column).max(least));
                }
            }
        });
        world.intent.borrow_mut().open_step = None;
    }

    pub fn remove(&mut self, line: Handle) {
        self.typing.take_if(|typing| typing.row == line);
        self.world.intent.borrow_mut().has_taken_back |= self.page.engine.is_new(line);
        self.record(self.page.name(line), Act::Remove);
        drop(self.page.engine.remove(self.page.either(line)));
    }

    pub fn undo(&mut self) {
        self.leave_editor();
        let mut intent = self.world.intent.borrow_mut();
        // The page has yet to find out which of the restored edits were saved after all.
        let is_behind = intent.was_in_doubt
            && self.page.engine.is_busy()
            && self.page.engine.workflow_id().is_none();
        if is_behind || intent.edits.last().is_some_and(|edit| edit.serial <= intent.floor) {
            return;
        }
        if self.page.engine.can_undo() {
            self.world.count("undos");
            let step = intent.edits.last().expect("undo: it is offered with nothing to undo").step;
            let first = intent.edits.iter().position(|edit| edit.step == step).unwrap();
            let edits = intent.edits.split_off(first);
            if edits.len() > 1 {
                self.world.count("undos of several edits");
            }
            if edits[0].act == Act::Raise {
                self.world.count("actions undone");
            }
            intent.has_taken_back = true;
            intent.undone.push(edits);
            intent.revision += 1;
        }
        drop(intent);
        self.page.engine.undo();
    }

    pub fn redo(&mut self) {
        self.leave_editor();
        if self.page.engine.can_redo() {
            self.world.count("redos");
            let mut intent = self.world.intent.borrow_mut();
            let edits = intent.undone.pop().expect("undo: redo is offered with nothing to redo");
            intent.open_step = Some(intent.last + 1);
            edits.iter().for_each(|edit| intent.push(edit.row, edit.act));
            intent.open_step = None;
        }
        self.page.engine.redo();
    }

    pub fn resolve(&mut self, conflict: &Conflict) {
        let row = self.page.row(conflict.row()).expect("conflicts: the row is not on screen");
        let name = self.page.name(row);
        let column = Column::named(conflict.field().name()).unwrap();
        let choice = if self.world.chance(50) { Choice::Mine } else { Choice::Theirs };
        self.world.count("conflicts settled");
        self.world.trace(|| format!("USER takes {choice:?} for {column:?} of {name:x}"));
        self.page.approved.take();
        let mut intent = self.world.intent.borrow_mut();
        intent.seen.insert((column, page::number(conflict.theirs())));
        if choice == Choice::Theirs {
            self.typing.take_if(|typing| (typing.row, typing.column) == (row, column));
            let is_here = |act| matches!(act, Act::Set(edited, _) if edited == column);
            intent.edits.retain(|edit| !(edit.row == name && is_here(edit.act)));
            intent.undone.clear();
            intent.has_taken_back = true;
            intent.revision += 1;
        }
        drop(intent);
        self.page.engine.resolve(conflict, choice);
    }

    /// A new order starts over, and at times the user asks for another.
    pub async fn discard(&mut self) {
        let (page, order) = (self.page.clone(), self.page.orders()[0]);
        let was_new = page.engine.is_new(order);
        self.world.count("discards");
        self.typing = None;
        {
            let mut intent = self.world.intent.borrow_mut();
            intent.is_behind |= intent.has_landed_edits();
            intent.has_taken_back = true;
            intent.forget_up_to(u32::MAX);
        }
        self.page.approved.take();
        if was_new {
            let name = self.world.intent.borrow_mut().new_name();
            page.added.borrow_mut().push((order, name));
        }
        drop(self.page.engine.dispose());
        let creates = self.world.setup.layout == Layout::NewOrder && self.world.chance(40);
        let created = creates.then(|| page.engine.create(page.roots[0]));
        if was_new || creates {
            self.world.count("new orders started over");
            page.added.replace(vec![(order, self.world.intent.borrow_mut().new_name())]);
            page.draw();
        }
        if let Some(created) = created {
            created.await.unwrap();
        }
    }

    /// Save takes the editor's text, with no blur first.
    pub fn record_typing(&mut self) {
        if let Some(Typing { row, column, meaning: Some(number) }) =
            self.typing.take_if(|typing| typing.meaning.is_some())
        {
            self.record_value(row, column, number);
        }
    }

    /// Presses Save, and does not wait.
    pub fn save(&mut self) {
        self.record_typing();
        self.world.trace(|| "USER saves".into());
        let press = Press {
            last: self.world.intent.borrow().last,
            version: self.world.server().version(),
            is_invalid: self.typing.is_some(),
        };
        let (page, saves, outcome) =
            (self.page.clone(), self.saves.clone(), self.page.engine.commit());
        saves.set(saves.get() + 1);
        self.world.clock.spawn(Some(page.number), async move {
            let outcome = outcome.await;
            saves.set(saves.get() - 1);
            press.judge(&page, outcome, saves.get());
        });
    }
}

/// How things stood when Save was pressed.
struct Press {
    last: u32,
    version: usize,
    is_invalid: bool,
}

impl Press {
    /// Checks that the outcome is the truth.
    fn judge(&self, page: &Page, outcome: Result<Committed, CommitError>, other_saves: u32) {
        let (world, mut edits) = (&page.world, page.edits());
        world.trace(|| format!("OUTCOME {outcome:?}"));
        let was_stopped = matches!(outcome, Err(CommitError::InvalidInput(_)));
        assert!(was_stopped || !self.is_invalid, "save sees everything: it passed invalid text");
        page.approved.take();
        let mut intent = world.intent.borrow_mut();
        match outcome {
            Ok(_) => {
                // The next batch may leave before this outcome is heard.
                let is_next = world.network.awaited.borrow().iter().any(|it| it.0 == Call::Commit);
                let sent = intent.sent.take_if(|_| !is_next).map_or(0, |commit| commit.last);
                let has_more = other_saves > 0 || page.is_closed.get() || page.engine.can_undo();
                let last = if has_more { sent.max(self.last) } else { intent.last };
                let all = edits.clone();
                edits.retain(|edit| edit.serial <= last);
                // Edits made while Save waited may have left it nothing to do.
                let needs_nothing = |order: &Orders| {
                    (edits.len()..=all.len()).any(|end| {
                        apply(&world.net(&all[..end]), order.clone().with_order(page.created()))
                            == *order
                    })
                };
                assert!(
                    edits.iter().all(|edit| edit.serial <= intent.landed)
                        || world.server().history
                            [intent.muddled_at.unwrap_or(self.version).min(self.version)..]
                            .iter()
                            .any(needs_nothing),
                    "no edit is lost: Save succeeded, but the server never took {edits:x?}"
                );
                // With no batch taken, nothing tells which later edits were found to cancel out.
                let is_taken = sent != 0 && sent <= intent.landed;
                if world.setup.is_batch() && !is_taken && edits.len() < all.len() {
                    intent.is_muddled = true;
                    intent.muddled_at.get_or_insert(self.version);
                }
                if !edits.is_empty() || !page.engine.can_redo() {
                    intent.forget_up_to(last);
                }
            }
            Err(CommitError::OutcomeUnknown(_)) => {
                world.count("outcomes unknown");
                intent.is_unsure = true;
            }
            Err(CommitError::Failed(error)) if error.kind() == ErrorKind::Cancelled => {}
            Err(CommitError::InvalidInput(_)) => world.count("saves stopped by invalid text"),
            Err(error) => {
                let is_true = intent.is_unsure || !intent.has_landed_edits();
                assert!(is_true, "at most once: the commit was saved, but Save said `{error}`");
                world.count(match error {
                    CommitError::Rejected(_) => "saves rejected",
                    CommitError::Conflict => "saves stopped by a conflict",
                    _ => "saves failed",
                });
            }
        }
    }
}
