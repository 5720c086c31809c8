//! The rows of one service. A copy shares them, so a request or a change set is undone by going
//! back to a copy.

mod drafts;
mod relations;
pub mod samples;
mod seed;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{
    model::{Model, NavigationId, SetId},
    value::{Record, Value},
};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'\'').remove(b'-').remove(b'.').remove(b'_');

/// Rises with each new row, and is never used again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowId(u32);

/// Where a row lies. Keys are unique within a home.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Home {
    /// With its company, in a model that has companies.
    Set(SetId, Option<RowId>),
    Within(RowId, NavigationId),
}

#[derive(Clone)]
pub struct Row {
    id: RowId,
    home: Home,
    version: u32,
    record: Record,
}

impl Row {
    pub fn id(&self) -> RowId {
        self.id
    }

    pub fn home(&self) -> Home {
        self.home
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn etag(&self) -> String {
        format!("W/\"{}\"", self.version)
    }
}

#[derive(Clone)]
pub struct Store {
    model: Arc<Model>,
    rows: BTreeMap<RowId, Arc<Row>>,
    homes: BTreeSet<(Home, RowId)>,
    /// Of navigations without a foreign key. Partners have an entry each.
    links: BTreeSet<(RowId, NavigationId, RowId)>,
    /// The last number given to a row or to a version.
    clock: u32,
}

impl Store {
    pub fn new(model: Arc<Model>) -> Self {
        let (rows, homes, links) = Default::default();
        Self { model, rows, homes, links, clock: 0 }
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub fn row(&self, id: RowId) -> Option<Arc<Row>> {
        self.rows.get(&id).cloned()
    }

    /// The row as it is now, or as it was if it is gone.
    pub fn latest(&self, row: &Arc<Row>) -> Arc<Row> {
        self.rows.get(&row.id).unwrap_or(row).clone()
    }

    pub fn all(&self) -> Vec<Arc<Row>> {
        self.rows.values().cloned().collect()
    }

    /// Oldest first.
    pub fn at(&self, home: Home) -> Vec<Arc<Row>> {
        let ids = self.homes.range((home, RowId(0))..=(home, RowId(u32::MAX)));
        ids.filter_map(|(_, id)| self.row(*id)).collect()
    }

    /// A number that no row has been made from.
    pub fn next_number(&self) -> u32 {
        self.clock + 1
    }

    pub fn insert(&mut self, home: Home, record: Record) -> Arc<Row> {
        self.clock += 1;
        let row = Arc::new(Row { id: RowId(self.clock), home, version: self.clock, record });
        self.homes.insert((home, row.id));
        self.rows.insert(row.id, row.clone());
        row
    }

    /// The ETag moves only if a value does.
    pub fn replace(&mut self, id: RowId, record: Record) {
        if let Some(row) = self.rows.get_mut(&id).filter(|row| row.record != record) {
            Arc::make_mut(row).record = record;
            self.touch(id);
        }
    }

    pub fn set(&mut self, id: RowId, path: &str, value: Value) {
        if let Some(row) = self.row(id).filter(|row| row.record.find(path) != Some(&value)) {
            let mut record = row.record.clone();
            record.set(&self.model, path, value);
            self.replace(id, record);
        }
    }

    pub fn remove(&mut self, id: RowId) {
        if let Some(row) = self.rows.remove(&id) {
            self.homes.remove(&(row.home, id));
            self.links.retain(|(from, _, to)| *from != id && *to != id);
        }
    }

    fn touch(&mut self, id: RowId) {
        if let Some(row) = self.rows.get_mut(&id) {
            self.clock += 1;
            Arc::make_mut(row).version = self.clock;
        }
    }

    /// A home's URL from the service root.
    pub fn home_address(&self, home: Home) -> String {
        let (parent, name) = match home {
            Home::Set(set, company) => (company, self.model.set(set).name()),
            Home::Within(parent, id) => (Some(parent), self.model.navigation(id).name()),
        };
        let parent = parent.and_then(|id| self.row(id)).map(|row| self.address(&row) + "/");
        format!("{}{}", parent.unwrap_or_default(), utf8_percent_encode(name, ESCAPED))
    }

    pub fn holds_one(&self, home: Home) -> bool {
        match home {
            Home::Set(set, _) => self.model.set(set).is_singleton(),
            Home::Within(_, id) => !self.model.navigation(id).is_list(),
        }
    }

    /// A row's canonical URL from the service root.
    pub fn address(&self, row: &Row) -> String {
        let (model, kind) = (&self.model, row.record.kind());
        let home = self.home_address(row.home);
        if self.holds_one(row.home) {
            return home;
        }
        let key = model.key(kind);
        let parts = key.iter().filter_map(|part| {
            let literal =
                model.property(kind, part.path())?.kind().spell(row.record.get(part.path()));
            let [name, literal] =
                [part.name(), &literal].map(|it| utf8_percent_encode(it, ESCAPED));
            Some(if key.len() == 1 { literal.to_string() } else { format!("{name}={literal}") })
        });
        format!("{home}({})", parts.collect::<Vec<_>>().join(","))
    }
}
