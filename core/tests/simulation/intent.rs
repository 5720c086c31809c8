//! What the user meant, kept apart from the engine, and the checks on every commit that is saved.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    order::{Column, Id, Orders, RIVAL_VALUES},
    world::World,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Act {
    Set(Column, i64),
    /// A line of this order.
    Add(Id),
    Remove,
    /// The action that runs in the draft.
    Raise,
}

#[derive(Clone, Copy, Debug)]
pub struct Edit {
    pub serial: u32,
    /// Edits that one Undo takes back share this.
    pub step: u32,
    /// A key, or for a row that the user added, a name that outlasts its keys.
    pub row: Id,
    pub act: Act,
}

impl Edit {
    pub fn renamed(&self, rename: impl Fn(Id) -> Id) -> Self {
        let act = if let Act::Add(order) = self.act { Act::Add(rename(order)) } else { self.act };
        Self { row: rename(self.row), act, ..*self }
    }

    pub fn is_add(&self) -> bool {
        matches!(self.act, Act::Add(_))
    }

    pub fn value(&self) -> Option<i64> {
        if let Act::Set(_, value) = self.act { Some(value) } else { None }
    }

    pub fn column(&self) -> Option<Column> {
        if let Act::Set(column, _) = self.act { Some(column) } else { None }
    }
}

/// The page at the moment that it sent a commit.
#[derive(Clone)]
pub struct Commit {
    /// Their rows are keys.
    pub edits: Vec<Edit>,
    pub last: u32,
    /// The saved version when it was sent.
    pub version: usize,
    /// The key of each added row, by its name.
    pub keys: BTreeMap<Id, Id>,
    /// The order that was made on the page.
    pub created: Option<Id>,
    /// The screen, if Save was pressed with the page at rest and nobody else has saved since.
    pub screen: Option<Orders>,
}

#[derive(Default)]
pub struct Intent {
    /// The edits that the page has not reported as saved.
    pub edits: Vec<Edit>,
    pub undone: Vec<Vec<Edit>>,
    /// The step that edits join, while the user makes several as one.
    pub open_step: Option<u32>,
    /// The user undoes no edit up to this one, since the manual does not say which would go.
    pub floor: u32,
    /// Counts all that the user does to the edits.
    pub revision: u32,
    names: Id,
    pub last: u32,
    pub sent: Option<Commit>,
    /// The edits up to this one are in the database.
    pub landed: u32,
    /// The page said that it does not know how a commit ended.
    pub is_unsure: bool,
    /// The user can't tell which edits the page still holds, and will discard them.
    pub is_muddled: bool,
    /// The saved data's version at the first Save that left the user so.
    pub muddled_at: Option<usize>,
    /// The page's new order was restored after a commit of it had left.
    pub was_in_doubt: bool,
    /// The key that each added line was saved under.
    pub saved_as: BTreeMap<Id, Id>,
    /// The rival's values that have been on screen, or that the user chose to overwrite.
    pub seen: BTreeSet<(Column, i64)>,
    /// The saved order has changed in a way that the page need not know of yet.
    pub is_behind: bool,
    /// Since the page was last at rest, the user has taken back something that a draft may hold.
    pub has_taken_back: bool,
    /// The saved version before the latest request ran.
    pub version_before: usize,
}

impl Intent {
    pub fn push(&mut self, row: Id, act: Act) {
        self.last += 1;
        self.revision += 1;
        self.edits.push(Edit {
            serial: self.last,
            step: self.open_step.unwrap_or(self.last),
            row,
            act,
        });
    }

    /// A name for a new row, clear of every key.
    pub fn new_name(&mut self) -> Id {
        self.names += 1;
        0xadd000 + self.names
    }

    pub fn has_landed_edits(&self) -> bool {
        self.edits.iter().any(|edit| edit.serial <= self.landed)
    }

    /// Nothing that the user has done so far is still open.
    pub fn start_over(&mut self) {
        self.forget_up_to(u32::MAX);
        (self.sent, self.landed, self.is_unsure) = (None, 0, false);
    }

    pub fn forget_up_to(&mut self, last: u32) {
        self.edits.retain(|edit| edit.serial > last);
        self.undone.clear();
        self.revision += 1;
    }
}

/// The orders that result if a server takes the edits one by one.
pub fn apply(edits: &[Edit], mut order: Orders) -> Orders {
    for edit in edits {
        match edit.act {
            Act::Set(column, value) => order.set(edit.row, column, value),
            Act::Add(owner) => order.add(edit.row, owner),
            Act::Raise => order.raise(edit.row),
            Act::Remove => order.remove(edit.row),
        }
    }
    order.ship();
    order
}

/// A refused line goes again with each field's last value, so a product that was cleared sets no price.
fn as_resent(edits: &[Edit]) -> Vec<Edit> {
    let is_product = |edit: &Edit, row| edit.row == row && edit.column() == Some(Column::Product);
    let is_cleared = |row| {
        edits.iter().any(|edit| edit.row == row && edit.is_add())
            && edits.iter().rfind(|edit| is_product(edit, row)).and_then(Edit::value) == Some(0)
    };
    edits
        .iter()
        .filter(|edit| !(is_product(edit, edit.row) && is_cleared(edit.row)))
        .copied()
        .collect()
}

pub fn is_removed(edits: &[Edit], row: Id) -> bool {
    edits.iter().any(|edit| edit.row == row && edit.act == Act::Remove)
}

/// The cells whose values the user entered, and that no later edit's rule may have changed.
pub fn entered(edits: &[Edit]) -> BTreeMap<(Id, Column), i64> {
    let mut cells = BTreeMap::new();
    for edit in edits.iter().filter(|edit| !is_removed(edits, edit.row)) {
        if let Act::Set(column, value) = edit.act {
            cells.insert((edit.row, column), value);
            column.drives().and_then(|driven| cells.remove(&(edit.row, driven)));
        }
    }
    cells
}

impl World {
    /// The server has just accepted this commit.
    pub fn judge_commit(&self, commit: &Commit) {
        let (server, mut intent) = (self.server(), self.intent.borrow_mut());
        let (old, new) = (&server.history[intent.version_before], server.saved());
        self.count("commits saved");
        self.trace(|| format!("SAVED {new:?}"));

        for (name, key) in commit.keys.iter().filter(|(_, key)| new.has(**key)) {
            let first = *intent.saved_as.entry(*name).or_insert(*key);
            assert!(first == *key, "at most once: row {first:x} was saved again as {key:x}");
        }
        let is_repeat = commit.edits.iter().any(|edit| edit.serial <= intent.landed);
        assert!(!is_repeat || intent.is_unsure, "at most once: saved edits were committed again");

        for ((row, column), value) in entered(&commit.edits) {
            let (before, saved) = (old.get(row, column), new.get(row, column));
            assert!(saved == Some(value), "no edit is lost: {column:?}={value} of {row:x}");
            // What a rule overwrites is no conflict, and the user then edits the rule's value.
            let on_row = commit.edits.iter().filter(|edit| edit.row == row);
            let first = on_row
                .filter_map(|edit| edit.column())
                .find(|edited| *edited == column || edited.drives() == Some(column));
            let is_ruled = first != Some(column);
            if let Some(theirs) = before.filter(|theirs| *theirs >= RIVAL_VALUES && !is_ruled) {
                assert!(
                    intent.seen.contains(&(column, theirs)),
                    "no silent overwrite: the user never saw {column:?}={theirs} of {row:x}"
                );
                self.count("values of the rival's knowingly overwritten");
            }
        }
        // A new order that nobody has edited is no change, and need not be saved.
        let created = commit.created.filter(|order| new.has(*order) || !commit.edits.is_empty());
        let result = |edits: &[Edit]| apply(&self.net(edits), old.clone().with_order(created));
        let meant = result(&commit.edits);
        let is_resent = self.has_resent_whole.get() && *new == result(&as_resent(&commit.edits));
        assert!(*new == meant || is_resent, "saved as meant:\n saved {new:?}\n meant {meant:?}");
        if let Some(screen) = commit.screen.as_ref().filter(|_| !intent.is_behind) {
            let screen = &screen.only(&new.orders().collect::<Vec<_>>());
            let new = &new.only(&screen.orders().collect::<Vec<_>>());
            assert!(new == screen, "saved as seen:\n saved {new:?}\n  seen {screen:?}");
            self.count("commits compared with the whole screen");
        }

        if commit.edits.iter().any(|edit| edit.act == Act::Raise) {
            self.count("actions saved with a draft");
        }
        match new.orders().filter(|order| old.only(&[*order]) != new.only(&[*order])).count() {
            2.. => self.count("commits of two orders"),
            1 if created.is_some_and(|order| !old.has(order)) => self.count("new orders saved"),
            _ => {}
        }
        if old != new {
            intent.landed = intent.landed.max(commit.last);
            // A commit that outlives a Discard or its page is as good as someone else's.
            intent.is_behind |= !intent.has_landed_edits();
        }
    }
}
