//! The model server: one saved order and its drafts, in terms that both protocols share.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    order::{BAD_NOTES, BAD_QUANTITY, Column, Id, ORDER, Order},
    world::{Dialect, Setup},
};

/// How long after a write a draft computes the shipping cost.
pub const LATE_MS: u64 = 700;

#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    Model(String),
    Begin,
    Commit,
    Close,
    Changes { waits: bool },
    Probe,
    Read { row: Id, with_lines: bool },
    Create { key: Option<Id>, values: Vec<(Column, i64)> },
    Update { row: Id, values: Vec<(Column, i64)> },
    Delete(Id),
}

pub struct Message {
    pub call: Call,
    pub draft: Option<Id>,
    pub index: Option<u64>,
}

/// An error prompt, at a cell or for the whole draft.
pub type Objection = (Option<(Id, Column)>, &'static str);

/// What a draft has yet to report.
#[derive(Default)]
pub struct Changes {
    pub inserted: BTreeSet<Id>,
    pub updated: BTreeSet<(Id, Column)>,
    pub deleted: BTreeSet<Id>,
}

impl Changes {
    fn note(&mut self, old: &Order, new: &Order) {
        self.inserted.extend(new.lines().filter(|line| !old.has(*line)));
        self.deleted.extend(old.lines().filter(|line| !new.has(*line)));
        let changed = new
            .cells()
            .filter(|(row, column, value)| old.get(*row, *column).is_some_and(|old| old != *value));
        self.updated.extend(changed.map(|(row, column, _)| (row, column)));
    }

    fn is_empty(&self) -> bool {
        self.inserted.is_empty() && self.updated.is_empty() && self.deleted.is_empty()
    }
}

pub enum Answer {
    Model(String),
    Begun(Id),
    Done,
    Changes(Changes, Order),
    Row {
        order: Order,
        version: usize,
        row: Id,
        with_lines: bool,
    },
    /// The row, unless it was deleted, and every objection that stands.
    Written {
        order: Order,
        row: Option<Id>,
        objections: Vec<Objection>,
    },
    Refused(Vec<Objection>),
    NoSuchRow,
    NoSuchDraft,
    WrongIndex,
}

#[derive(Default)]
pub struct Draft {
    /// The order and the version that it was copied from, once it is written to.
    pub copy: Option<(Order, usize)>,
    expires_at: u64,
    ships_at: Option<u64>,
    index: u64,
    changes: Changes,
}

pub struct Server {
    setup: Setup,
    /// Every saved version, the current one last.
    pub history: Vec<Order>,
    pub drafts: BTreeMap<Id, Draft>,
    /// The version that the client last read outside a draft.
    checked: usize,
    last_id: Id,
}

impl Server {
    pub fn new(setup: Setup) -> Self {
        let history = vec![Order::with_lines(2..2 + setup.lines)];
        Self { setup, history, drafts: BTreeMap::new(), checked: 0, last_id: 0xf }
    }

    pub fn saved(&self) -> &Order {
        &self.history[self.version()]
    }

    pub fn version(&self) -> usize {
        self.history.len() - 1
    }

    pub fn new_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    pub fn save(&mut self, mut order: Order) {
        order.ship();
        if order != *self.saved() {
            self.history.push(order);
        }
    }

    /// Expires drafts and runs the late rule. Returns how many expired.
    pub fn catch_up(&mut self, now: u64) -> usize {
        let open = self.drafts.len();
        self.drafts.retain(|_, draft| draft.expires_at > now);
        for draft in self.drafts.values_mut() {
            if let (Some(_), Some((order, _))) =
                (draft.ships_at.take_if(|at| *at <= now), &mut draft.copy)
            {
                let old = order.clone();
                order.ship();
                draft.changes.note(&old, order);
            }
        }
        open - self.drafts.len()
    }

    /// Whether a parked poll of this draft has something to be told.
    pub fn has_news(&self, draft: Id) -> bool {
        self.drafts.get(&draft).is_none_or(|draft| !draft.changes.is_empty())
    }

    fn view(&self, draft: Option<Id>) -> (Order, usize) {
        let copy = draft.and_then(|id| self.drafts[&id].copy.clone());
        copy.unwrap_or_else(|| (self.saved().clone(), self.version()))
    }

    pub fn answer(&mut self, message: &Message, now: u64) -> Answer {
        if let Some(id) = message.draft {
            let Some(draft) = self.drafts.get_mut(&id) else { return Answer::NoSuchDraft };
            let is_counted = self.setup.strict_index && message.call != Call::Close;
            if is_counted && message.index.is_some_and(|index| index != draft.index) {
                return Answer::WrongIndex;
            }
            draft.index += 1;
        }
        let (order, version) = self.view(message.draft);
        match (&message.call, message.draft) {
            (Call::Model(set), _) => Answer::Model(set.clone()),
            (Call::Probe, _) => Answer::Done,
            (Call::Read { row, .. }, _) if !order.has(*row) => Answer::NoSuchRow,
            (&Call::Read { row, with_lines }, draft) => {
                if draft.is_none() {
                    self.checked = version;
                }
                Answer::Row { order, version, row, with_lines }
            }
            (Call::Begin, None) => {
                let (id, expires_at) = (self.new_id(), now + self.setup.lifetime_ms);
                self.drafts.insert(id, Draft { expires_at, ..Draft::default() });
                Answer::Begun(id)
            }
            (call, None) => panic!("order: {call:?} was sent outside a draft"),
            (Call::Close, Some(id)) => {
                self.drafts.remove(&id);
                Answer::Done
            }
            (Call::Changes { .. }, Some(id)) => {
                Answer::Changes(std::mem::take(&mut self.draft(id).changes), order)
            }
            (Call::Commit, Some(id)) => self.commit(id),
            (call, Some(id)) => self.write(id, call, now),
        }
    }

    fn draft(&mut self, id: Id) -> &mut Draft {
        self.drafts.get_mut(&id).unwrap()
    }

    fn write(&mut self, id: Id, call: &Call, now: u64) -> Answer {
        let (old, version) = self.view(Some(id));
        let mut order = old.clone();
        let (row, values) = match call {
            Call::Create { key: Some(key), .. } if order.has(*key) => {
                return Answer::Refused(vec![(None, "The key is taken.")]);
            }
            Call::Create { key, values } => {
                let row = key.unwrap_or_else(|| self.new_id());
                order.add(row);
                (row, &values[..])
            }
            Call::Update { row, values } if order.has(*row) => (*row, &values[..]),
            Call::Delete(row) if order.has(*row) => {
                order.remove(*row);
                (*row, &[][..])
            }
            _ => return Answer::NoSuchRow,
        };
        let mut objections = Vec::new();
        for &(column, value) in values {
            match (column, value, self.setup.dialect) {
                (Column::Quantity, BAD_QUANTITY, Dialect::ErpNet) => {
                    return Answer::Refused(vec![bad_quantity(row)]);
                }
                (Column::Quantity, BAD_QUANTITY, _) if self.setup.keeps_last_valid => {
                    objections.push(bad_quantity(row))
                }
                _ => order.set(row, column, value),
            }
        }
        objections.extend(order.bad_lines().map(bad_quantity));
        let draft = self.draft(id);
        draft.changes.note(&old, &order);
        draft.changes.updated.extend(values.iter().map(|(column, _)| (row, *column)));
        (draft.copy, draft.ships_at) = (Some((order.clone(), version)), Some(now + LATE_MS));
        Answer::Written { row: order.has(row).then_some(row), order, objections }
    }

    fn commit(&mut self, id: Id) -> Answer {
        let (order, version) = self.view(Some(id));
        let mut objections: Vec<_> = order.bad_lines().map(bad_quantity).collect();
        if order.get(ORDER, Column::Notes) == Some(BAD_NOTES) {
            objections.push((Some((ORDER, Column::Notes)), "These notes won't do."));
        }
        // A lax server lets the last commit win, except in the race that no client can see: a save
        // between the client's last look and its commit.
        let is_checked = self.setup.checks_version || self.checked != self.version();
        if is_checked && version != self.version() {
            objections.push((None, "The order was changed by someone else."));
        }
        let is_taken = objections.is_empty();
        if is_taken {
            self.save(order);
            self.draft(id).copy = None;
        }
        if self.setup.dialect == Dialect::ErpNet && (is_taken || self.setup.rejection_kills) {
            self.drafts.remove(&id);
        }
        if is_taken { Answer::Done } else { Answer::Refused(objections) }
    }
}

fn bad_quantity(line: Id) -> Objection {
    (Some((line, Column::Quantity)), "Quantity must be greater than zero.")
}
