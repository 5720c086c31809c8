//! Where each edit saves at once: which edits have left and landed, and the checks on every write.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    intent::{Act, Edit},
    order::{BAD_QUANTITY, Column, Id, RIVAL_VALUES},
    page::Page,
    server::{Call, Message},
    setup::Dialect,
    world::World,
};

/// An edit is known by its value. Those of one cell grow.
#[derive(Default)]
pub struct Ledger {
    values: i64,
    sent: BTreeSet<i64>,
    merged: BTreeSet<i64>,
    /// The latest of the user's values that each cell has held.
    pub landed: BTreeMap<(Id, Column), i64>,
    /// The cells of which an edit has waited for the user's choice.
    held: BTreeSet<(Id, Column)>,
    /// The lines that the user's requests made.
    pub created: BTreeSet<Id>,
    /// Those of them that had no client key, and whose replies were lost.
    pub unanswered: BTreeSet<Id>,
    /// Those of them that a request with a client key made after it had timed out.
    pub belated: BTreeSet<Id>,
    /// The page has said that it does not know whether a line was saved.
    pub was_unsure: bool,
    /// A write that had timed out changed the data, with no version to stop it.
    pub is_disturbed: bool,
}

impl Ledger {
    /// A value that a rule writes has waited for the user's choice, and so landed after later edits.
    pub fn has_overruled(&self) -> bool {
        self.held.iter().any(|(_, column)| matches!(column, Column::Due | Column::Price))
    }

    /// Odd, so that no rule makes it.
    pub fn new_value(&mut self) -> i64 {
        self.values += 1;
        3 + 2 * self.values
    }
}

impl Page {
    pub fn note_status(&self) {
        let mut ledger = self.world.ledger.borrow_mut();
        ledger.was_unsure |= self.is_unsure();
        for conflict in self.engine.conflicts() {
            let name = self.row(conflict.row()).map(|row| self.name(row));
            ledger.held.extend(name.zip(Column::named(conflict.field().name())));
        }
    }
}

impl World {
    /// This request is leaving. A create takes along the values that its line has by then.
    pub fn judge_departure(&self, call: &Call) {
        let Call::Update { row: key, values, .. } = call else { return };
        let (mut ledger, intent) = (self.ledger.borrow_mut(), self.intent.borrow());
        for &(column, value) in values.iter().filter(|(_, value)| *value != BAD_QUANTITY) {
            let Some(at) = intent.edits.iter().position(|edit| edit.value() == Some(value)) else {
                // A closing page enters the text in hand, which replaces its cell's edits too.
                let replaced =
                    intent.edits.iter().filter(|it| it.row == *key && it.column() == Some(column));
                ledger.merged.extend(replaced.filter_map(Edit::value));
                continue;
            };
            let (row, later) = (intent.edits[at].row, &intent.edits[at + 1..]);
            // Edits to a line wait for the line, which may be refused or in doubt.
            let is_added = intent.edits.iter().any(|edit| edit.row == row && edit.is_add());
            let is_refused =
                |edit: &Edit| edit.row == row && edit.act == Act::Set(column, BAD_QUANTITY);
            let has_waited = later.iter().any(is_refused)
                || ledger.held.contains(&(row, column))
                || ledger.merged.contains(&value);
            if ledger.sent.insert(value) && !is_added && !has_waited {
                let early = later
                    .iter()
                    .find(|edit| edit.value().is_some_and(|it| ledger.sent.contains(&it)));
                assert!(early.is_none(), "order: {column:?}={value} left after {early:?}");
            }
            // The edits that this one replaces have had their turn, and may get another if it is refused.
            let replaced = intent.edits[..at]
                .iter()
                .filter(|edit| edit.row == row && edit.column() == Some(column));
            ledger.merged.extend(replaced.filter_map(Edit::value));
        }
    }

    /// The server has just saved this write to `row`, or deleted a line.
    pub fn judge_write(
        &self,
        message: &Message,
        row: Option<Id>,
        is_late: bool,
        is_unanswered: bool,
    ) {
        let (server, intent, mut ledger) =
            (self.server(), self.intent.borrow(), self.ledger.borrow_mut());
        let mut old = server.history[intent.version_before].clone();
        self.count("writes saved at once");
        self.trace(|| format!("SAVED {:?}", server.saved()));
        let has_versions = self.setup.dialect == Dialect::ErpNet && self.setup.checks_version;
        let is_unguarded =
            is_late && !(has_versions && matches!(message.call, Call::Update { .. }));
        ledger.is_disturbed |= is_unguarded && old != *server.saved();
        let Some(row) = row else { return };
        if let Call::Create { key, .. } = message.call {
            ledger.created.insert(row);
            ledger.unanswered.extend((key.is_none() && is_unanswered).then_some(row));
            ledger.belated.extend((key.is_some() && is_late).then_some(row));
        }
        for &(column, value) in message.call.values() {
            if let Some(theirs) =
                old.get(row, column).filter(|it| *it >= RIVAL_VALUES && has_versions)
            {
                assert!(
                    intent.seen.contains(&(column, theirs)),
                    "no silent overwrite: the user never saw {column:?}={theirs} of {row:x}"
                );
                self.count("values of the rival's knowingly overwritten at once");
            }
            old.set(row, column, value);
            let latest = ledger.landed.entry((row, column)).or_default();
            assert!(
                *latest <= value || is_unguarded,
                "order: {column:?}={value} replaced the later {latest}"
            );
            *latest = value.max(*latest);
        }
    }
}
