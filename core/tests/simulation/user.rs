//! The user: edits, undoes, saves and settles conflicts, and notes each step in the intent.

use std::{cell::Cell, rc::Rc};

use leptos_dataset_core::{Choice, CommitError, Committed, Conflict, ErrorKind, Handle};

use crate::{
    intent::{Act, apply},
    order::{Column, Id, Order},
    page::{self, Page},
    world::World,
};

/// Names for added lines start here, clear of every key.
const NAMES: Id = 0xadd000;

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
    fn record(&self, name: Id, act: Act) {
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

    /// Few values, so that a cell often gets one that it had before.
    fn pick_edit(&self) -> (Handle, Column, i64) {
        let row = self.world.pick(&self.page.rows()).unwrap();
        let column = self.world.pick(Column::writable(self.page.name(row))).unwrap();
        (row, column, self.world.random(0..7) as i64)
    }

    pub fn edit(&mut self) {
        let (row, column, number) = self.pick_edit();
        self.set(row, column, number);
    }

    pub fn set(&mut self, row: Handle, column: Column, number: i64) {
        self.typing.take_if(|typing| (typing.row, typing.column) == (row, column));
        self.record_value(row, column, number);
        drop(self.page.engine.set(row, column.name(), page::value(column, number)));
        assert_eq!(self.page.shown(row, column), number, "an edit shows at once");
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

    pub fn add(&mut self) {
        let name = NAMES + Id::from(self.world.intent.borrow().last);
        self.record(name, Act::Add);
        self.page.engine.group(&mut || {
            let line = self.page.engine.add(self.page.order(), "Lines").unwrap();
            self.page.added.borrow_mut().push((line, name));
        });
    }

    pub fn remove(&mut self, line: Handle) {
        self.typing.take_if(|typing| typing.row == line);
        self.record(self.page.name(line), Act::Remove);
        drop(self.page.engine.remove(line));
    }

    pub fn undo(&mut self) {
        self.leave_editor();
        if self.page.engine.can_undo() {
            self.world.count("undos");
            let mut intent = self.world.intent.borrow_mut();
            let edit = intent.edits.pop().expect("undo: it is offered with nothing to undo");
            intent.undone.push(edit);
        }
        self.page.engine.undo();
    }

    pub fn redo(&mut self) {
        self.leave_editor();
        if self.page.engine.can_redo() {
            self.world.count("redos");
            let mut intent = self.world.intent.borrow_mut();
            let edit = intent.undone.pop().expect("undo: redo is offered with nothing to redo");
            intent.push(edit.row, edit.act);
        }
        self.page.engine.redo();
    }

    pub fn resolve(&mut self, conflict: &Conflict) {
        let row = self.page.row(conflict.row()).expect("conflicts: the row is not on screen");
        let name = self.page.name(row);
        let column = Column::named(name, conflict.field().name()).unwrap();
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
        }
        drop(intent);
        self.page.engine.resolve(conflict, choice);
    }

    pub fn discard(&mut self) {
        self.world.count("discards");
        self.typing = None;
        let mut intent = self.world.intent.borrow_mut();
        intent.is_behind |= intent.has_landed_edits();
        intent.forget_up_to(u32::MAX);
        drop(intent);
        self.page.approved.take();
        drop(self.page.engine.dispose());
    }

    /// Presses Save, with no blur first, and does not wait.
    pub fn save(&mut self) {
        if let Some(Typing { row, column, meaning: Some(number) }) =
            self.typing.take_if(|typing| typing.meaning.is_some())
        {
            self.record_value(row, column, number);
        }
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
                let sent = intent.sent.take().map_or(0, |commit| commit.last);
                let has_more = other_saves > 0 || page.is_closed.get() || page.engine.can_undo();
                let last = if has_more { sent.max(self.last) } else { intent.last };
                let all = edits.clone();
                edits.retain(|edit| edit.serial <= last);
                // Edits made while Save waited may have left it nothing to do.
                let needs_nothing = |order: &Order| {
                    (edits.len()..=all.len()).any(|end| apply(&all[..end], order.clone()) == *order)
                };
                assert!(
                    edits.iter().all(|edit| edit.serial <= intent.landed)
                        || world.server().history[self.version..].iter().any(needs_nothing),
                    "no edit is lost: Save succeeded, but the server never took {edits:x?}"
                );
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
