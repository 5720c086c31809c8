//! The second user, who saves to the same orders.

use crate::{
    intent::{Act, Edit, is_removed},
    order::{BAD_NOTES, BAD_QUANTITY, Column, Id, Orders, RIVAL_VALUES},
    world::World,
};

pub struct Rival {
    last_value: i64,
    /// The lines that the user did not add.
    lines: Vec<Id>,
}

impl Rival {
    pub fn new(saved: &Orders) -> Self {
        Self { last_value: RIVAL_VALUES, lines: saved.lines().collect() }
    }
}

impl World {
    /// Whether a batch that is bound to be refused may seem to have removed the line.
    fn looks_like_no_rollback(&self, line: Id) -> bool {
        let edits = &self.intent.borrow().edits;
        let is_bad = |edit: &Edit| {
            matches!(
                edit.act,
                Act::Set(Column::Quantity, BAD_QUANTITY) | Act::Set(Column::Notes, BAD_NOTES)
            )
        };
        self.setup.is_batch() && is_removed(edits, line) && edits.iter().any(is_bad)
    }

    /// Whether only its place tells the line from another, once a batch that made both has lost its reply.
    fn has_double(&self, saved: &Orders, line: Id) -> bool {
        let is_double = |other: Id| {
            let mut columns = Column::writable(false).iter();
            other != line && columns.all(|it| saved.get(other, *it) == saved.get(line, *it))
        };
        let is_keyless = self.setup.is_batch() && !self.setup.client_keys;
        is_keyless && !saved.is_order(line) && saved.lines().any(is_double)
    }

    /// Saves a change, to the `target` cell or its line if there is one.
    ///
    /// The rival never takes a save back exactly, which no client could tell from one that never
    /// happened: its values are new, it restores no version, and it removes no line of the user's.
    pub fn save_as_rival(&self, target: Option<(Id, Column)>) {
        let saved = self.server().saved().clone();
        let target = target.filter(|(row, _)| saved.has(*row));
        let rows: Vec<_> = saved.0.keys().copied().collect();
        let row = target.map(|(row, _)| row).or_else(|| self.pick(&rows));
        let Some(row) = row.filter(|_| self.setup.has_rival && !self.is_calm.get()) else { return };
        if self.has_double(&saved, row) {
            return;
        }
        let (top, mut rival) = (saved.0[&row].order, self.rival.borrow_mut());
        let mut order = saved.only(&[top]);
        match self.random(0..8) {
            0 | 1 if rival.lines.contains(&row) && !self.looks_like_no_rollback(row) => {
                order.remove(row)
            }
            2 if target.is_none() => {
                let line = self.server().new_id();
                order.add(line, top);
                rival.lines.push(line);
                // With no key to go by, a line with the user's values would be the user's.
                for &column in Column::writable(false).iter().filter(|_| self.setup.is_batch()) {
                    rival.last_value += 1;
                    order.set(line, column, rival.last_value);
                }
            }
            _ => {
                let any = self.pick(Column::writable(row == top)).unwrap();
                rival.last_value += 1;
                order.set(row, target.map_or(any, |(_, column)| column), rival.last_value);
            }
        }
        order.ship();
        if !order.has(row) && self.server().history.iter().any(|old| old.only(&[top]) == order) {
            return;
        }
        self.count(if target.is_some() {
            "saves by the rival to the cell in hand"
        } else {
            "saves by the rival"
        });
        self.trace(|| format!("RIVAL saves {order:?}"));
        if self.setup.is_sap() {
            let locked = self.server().draft_of(top);
            locked
                .and_then(|id| self.server().drafts.remove(&id))
                .inspect(|_| self.count("drafts taken over"));
        }
        self.server().save(order);
        self.intent.borrow_mut().is_behind = true;
    }
}
