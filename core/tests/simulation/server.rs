//! The model server: saved orders and their drafts, in terms that both protocols share.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    batch,
    order::{BAD_NOTES, BAD_QUANTITY, Column, Id, ORDERS, Orders},
    setup::{Dialect, Layout, Setup},
};

/// How long after a write a draft computes the shipping cost.
pub const LATE_MS: u64 = 700;

#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    Model(String),
    Begin,
    Commit,
    Close,
    Changes {
        waits: bool,
    },
    Probe,
    Read {
        row: Id,
        with_lines: bool,
    },
    List {
        of_orders: bool,
        key: Option<Id>,
    },
    /// The rows that have these values.
    Search {
        of_orders: bool,
        values: Vec<(Column, i64)>,
    },
    /// A line of `order`, or else an order.
    Create {
        order: Option<Id>,
        key: Option<Id>,
        values: Vec<(Column, i64)>,
    },
    Update {
        row: Id,
        values: Vec<(Column, i64)>,
    },
    Delete(Id),
    /// The action that runs in the draft.
    Raise(Id),
    /// The action that runs on saved data.
    Post {
        order: Id,
        number: i64,
    },
    /// Makes an order's stored draft.
    Edit(Id),
    Prepare(Id),
    /// A batch of single requests to a draft.
    Bulk {
        writes: bool,
    },
}

impl Call {
    pub fn is_write(&self) -> bool {
        matches!(
            self,
            Self::Create { .. }
                | Self::Update { .. }
                | Self::Delete(_)
                | Self::Raise(_)
                | Self::Bulk { writes: true }
        )
    }

    /// The saved row that it changes or deletes.
    pub fn row(&self) -> Option<Id> {
        match *self {
            Self::Update { row, .. } | Self::Delete(row) => Some(row),
            _ => None,
        }
    }

    pub fn values(&self) -> &[(Column, i64)] {
        match self {
            Self::Create { values, .. } | Self::Update { values, .. } => values,
            _ => &[],
        }
    }
}

/// A version for each order.
pub type Versions = BTreeMap<Id, usize>;

pub struct Message {
    pub call: Call,
    pub draft: Option<Id>,
    pub index: Option<u64>,
    /// The `ObjectVersion` in the body.
    pub version: Option<usize>,
    /// For a commit, what the client had last read outside a draft when it sent it.
    pub looked_at: Versions,
    /// For a batch: its requests, the id that makes it repeatable, and its form.
    pub writes: Vec<batch::Write>,
    pub repeat_id: Option<String>,
    pub is_json: bool,
    /// The rows of stored drafts that it names, each with its `DraftUUID` or 0.
    pub twins: Vec<(Id, Id)>,
    /// The requests of a `Bulk`.
    pub parts: Vec<Message>,
}

impl Message {
    pub fn new(call: Call, draft: Option<Id>) -> Self {
        let (index, version, looked_at, writes, repeat_id, is_json, twins, parts) =
            Default::default();
        Self { call, draft, index, version, looked_at, writes, repeat_id, is_json, twins, parts }
    }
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
    fn note(&mut self, old: &Orders, new: &Orders) {
        self.inserted.extend(new.0.keys().filter(|row| !old.has(**row)));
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
    Changes(Changes, Orders),
    Row {
        order: Orders,
        version: usize,
        row: Id,
        with_lines: bool,
    },
    List(Orders, Vec<Id>),
    /// The row, unless it was deleted, and every objection that stands.
    Written {
        order: Orders,
        version: usize,
        row: Option<Id>,
        objections: Vec<Objection>,
    },
    Refused(Vec<Objection>),
    NoSuchRow,
    NoSuchDraft,
    /// The order has a stored draft.
    Locked,
    WrongIndex,
    Batch(batch::Ran),
    WrongForm,
    /// The parts of a `Bulk` have run, and this is the reply.
    Bulk(leptos_dataset_core::Response),
}

#[derive(Default)]
pub struct Draft {
    /// Each order is copied when it is first written to.
    pub copies: Orders,
    copied_from: Versions,
    pub expires_at: u64,
    ships_at: Option<u64>,
    index: u64,
    changes: Changes,
}

pub struct Server {
    pub setup: Setup,
    /// Every saved version, the current one last.
    pub history: Vec<Orders>,
    pub drafts: BTreeMap<Id, Draft>,
    /// The batches that have run, by their ids.
    pub repeatable: BTreeMap<String, batch::Ran>,
    versions: Versions,
    last_id: Id,
}

impl Server {
    pub fn new(setup: Setup) -> Self {
        let count = match setup.layout {
            Layout::NewOrder => 0,
            Layout::OneOrder | Layout::OneOrderTwice => 1,
            Layout::TwoOrders => 2,
        };
        let history = vec![Orders::seeded(&ORDERS[..count], setup.lines)];
        let (drafts, repeatable, versions) = Default::default();
        Self { setup, history, drafts, repeatable, versions, last_id: 0xf }
    }

    pub fn saved(&self) -> &Orders {
        &self.history[self.version()]
    }

    pub fn version(&self) -> usize {
        self.history.len() - 1
    }

    pub fn new_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    /// Saves these orders, and leaves the others as they are.
    pub fn save(&mut self, mut orders: Orders) {
        orders.ship();
        let mut all = self.saved().clone();
        for order in orders.orders().filter(|order| all.only(&[*order]) != orders.only(&[*order])) {
            *self.versions.entry(order).or_default() += 1;
        }
        all.overlay(&orders);
        if all != *self.saved() {
            self.history.push(all);
        }
    }

    /// Expires drafts and runs the late rule. Returns how many expired.
    pub fn catch_up(&mut self, now: u64) -> usize {
        let open = self.drafts.len();
        self.drafts.retain(|_, draft| draft.expires_at > now);
        for draft in self.drafts.values_mut() {
            if draft.ships_at.take_if(|at| *at <= now).is_some() {
                let old = draft.copies.clone();
                draft.copies.ship();
                draft.changes.note(&old, &draft.copies);
            }
        }
        open - self.drafts.len()
    }

    /// Whether a parked poll of this draft has something to be told.
    pub fn has_news(&self, draft: Id) -> bool {
        self.drafts.get(&draft).is_none_or(|draft| !draft.changes.is_empty())
    }

    fn view(&self, draft: Option<Id>) -> Orders {
        let mut orders = self.saved().clone();
        draft.inspect(|id| orders.overlay(&self.drafts[id].copies));
        orders
    }

    pub fn version_of(&self, order: Id, draft: Option<Id>) -> usize {
        let copied = draft.and_then(|id| self.drafts[&id].copied_from.get(&order));
        copied.or(self.versions.get(&order)).copied().unwrap_or(0)
    }

    pub fn answer(&mut self, message: &Message, now: u64) -> Answer {
        if let Call::Post { order, number } = message.call {
            assert!(message.draft.is_none(), "actions: Post was sent to a draft");
            return self.post(order, number);
        }
        if self.setup.is_sap() {
            return self.answer_stored(message, now);
        }
        if let Some(id) = message.draft {
            let Some(draft) = self.drafts.get_mut(&id) else { return Answer::NoSuchDraft };
            let is_counted = self.setup.strict_index && message.call != Call::Close;
            if is_counted && message.index.is_some_and(|index| index != draft.index) {
                return Answer::WrongIndex;
            }
            draft.index += 1;
        }
        match (&message.call, message.draft) {
            (Call::Model(set), _) => Answer::Model(set.clone()),
            (Call::Probe, _) => Answer::Done,
            (&Call::Read { row, with_lines }, draft) => {
                let order = self.view(draft);
                let Some(top) = order.order_of(row) else { return Answer::NoSuchRow };
                Answer::Row { order, version: self.version_of(top, draft), row, with_lines }
            }
            (&Call::List { of_orders, key }, draft) => {
                let all = self.view(draft);
                let is_listed =
                    |row: &Id| all.is_order(*row) == of_orders && key.is_none_or(|key| key == *row);
                let rows = all.0.keys().copied().filter(is_listed).collect();
                Answer::List(all, rows)
            }
            (Call::Search { of_orders, values }, _) => {
                let all = self.saved().clone();
                let has_values = |row: Id| values.iter().all(|it| all.get(row, it.0) == Some(it.1));
                let rows = all
                    .0
                    .keys()
                    .copied()
                    .filter(|row| all.is_order(*row) == *of_orders && has_values(*row))
                    .collect();
                Answer::List(all, rows)
            }
            (Call::Commit, None) if self.setup.is_batch() => {
                match message.is_json == self.setup.batch.takes_json {
                    true => Answer::Batch(self.run_batch(message)),
                    false => Answer::WrongForm,
                }
            }
            (call, None) if self.setup.is_immediate => {
                assert!(call.is_write(), "order: {call:?} was sent by a page that saves at once");
                self.write(message, now)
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
                Answer::Changes(std::mem::take(&mut self.draft(id).changes), self.view(Some(id)))
            }
            (Call::Commit, Some(id)) => self.commit(id, &message.looked_at),
            (_, Some(_)) => self.write(message, now),
        }
    }

    fn draft(&mut self, id: Id) -> &mut Draft {
        self.drafts.get_mut(&id).unwrap()
    }

    fn write(&mut self, message: &Message, now: u64) -> Answer {
        let (call, all) = (&message.call, self.view(message.draft));
        let (row, top) = match *call {
            Call::Create { key: Some(key), .. } if all.has(key) => {
                return Answer::Refused(vec![(None, "The key is taken.")]);
            }
            Call::Create { order, key, .. } if order.is_none_or(|order| all.has(order)) => {
                let row = key.unwrap_or_else(|| self.new_id());
                (row, order.unwrap_or(row))
            }
            Call::Update { row, .. } | Call::Delete(row) | Call::Raise(row) if all.has(row) => {
                (row, all.0[&row].order)
            }
            _ => return Answer::NoSuchRow,
        };
        let version = self.version_of(top, message.draft);
        if self.setup.checks_version && message.version.is_some_and(|sent| sent != version) {
            return Answer::Refused(vec![OUTDATED]);
        }
        let old = all.only(&[top]);
        let mut order = old.clone();
        match call {
            Call::Delete(_) => order.remove(row),
            Call::Raise(_) => order.raise(row),
            _ => order.add(row, top),
        }
        let stages_errors = self.setup.dialect == Dialect::Workflow && message.draft.is_some();
        let mut objections = Vec::new();
        for &(column, value) in call.values() {
            match (column, value) {
                (Column::Quantity, BAD_QUANTITY) if !stages_errors => {
                    return Answer::Refused(vec![bad_quantity(row)]);
                }
                (Column::Quantity, BAD_QUANTITY) if self.setup.keeps_last_valid => {
                    objections.push(bad_quantity(row))
                }
                _ => order.set(row, column, value),
            }
        }
        if let Some(id) = message.draft {
            let draft = self.draft(id);
            draft.changes.note(&old, &order);
            draft.changes.updated.extend(call.values().iter().map(|(column, _)| (row, *column)));
            draft.copies.overlay(&order);
            draft.copied_from.insert(top, version);
            draft.ships_at = Some(now + LATE_MS);
            if !matches!(call, Call::Raise(_)) {
                objections.extend(draft.copies.bad_lines().map(bad_quantity));
            }
        } else {
            order.ship();
            self.save(order.clone());
        }
        let version = self.version_of(top, message.draft);
        Answer::Written { row: order.has(row).then_some(row), order, version, objections }
    }

    fn commit(&mut self, id: Id, looked_at: &Versions) -> Answer {
        let Draft { copies, copied_from, .. } = &self.drafts[&id];
        let mut objections: Vec<_> = copies.bad_lines().map(bad_quantity).collect();
        for (&order, &copied) in copied_from {
            if copies.get(order, Column::Notes) == Some(BAD_NOTES) {
                objections.push((Some((order, Column::Notes)), BAD_NOTES_TEXT));
            }
            // A lax server lets the last commit win, except in the race that no client can see: a
            // save between the client's last look before it sent the commit, and the commit.
            let version = self.version_of(order, None);
            let is_checked = self.setup.checks_version || looked_at.get(&order) != Some(&version);
            if is_checked && copied != version {
                objections.push(OUTDATED);
            }
        }
        let is_taken = objections.is_empty();
        if is_taken {
            self.draft(id).copied_from.clear();
            let copies = std::mem::take(&mut self.draft(id).copies);
            self.save(copies);
        }
        if self.setup.dialect == Dialect::ErpNet && (is_taken || self.setup.rejection_kills) {
            self.drafts.remove(&id);
        }
        if is_taken { Answer::Done } else { Answer::Refused(objections) }
    }
}

pub const BAD_NOTES_TEXT: &str = "These notes won't do.";
pub const OUTDATED: Objection = (None, "The order was changed by someone else.");

pub fn bad_quantity(line: Id) -> Objection {
    (Some((line, Column::Quantity)), "Quantity must be greater than zero.")
}
