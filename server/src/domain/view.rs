//! The data as one reader sees it: a draft's copies laid over what is saved.

use std::collections::BTreeMap;

use uuid::Uuid;

use super::{
    member::{Member, Role},
    model::{CURRENCY, DEFAULT_UNIT, Field, Kind, Set},
    row::{Aggregate, Row, RowId},
    value::Value,
};

/// By the id of the root row.
pub type Aggregates = BTreeMap<RowId, Aggregate>;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub saved: &'a Aggregates,
    pub staged: Option<&'a Aggregates>,
}

impl<'a> View<'a> {
    pub fn aggregate(self, root: RowId) -> Option<&'a Aggregate> {
        self.staged.and_then(|staged| staged.get(&root)).or_else(|| self.saved.get(&root))
    }

    pub fn row(self, id: RowId) -> Option<&'a Row> {
        match id {
            (Set::Line, _) => self.aggregates(Set::Order).find_map(|order| order.row(id)),
            (set, key) => self.aggregate((set.root(), key))?.row(id),
        }
    }

    /// In key order; lines by order and number.
    pub fn rows(self, set: Set) -> Vec<&'a Row> {
        let mut rows: Vec<_> = self.aggregates(set.root()).flat_map(|a| a.rows(set)).collect();
        rows.sort_by_cached_key(|row| (row.get("SalesOrder"), row.get("LineNo"), row.key));
        rows
    }

    /// The rows in a collection of the row with this key.
    pub fn children(self, owner: Uuid, collection: &Field) -> Vec<&'a Row> {
        let Kind::Children(set, _) = collection.kind else { return Vec::new() };
        let order = self.aggregate((set.root(), owner));
        let mut lines: Vec<_> = order.iter().flat_map(|order| order.rows(set)).collect();
        lines.sort_by_cached_key(|line| line.get("LineNo"));
        lines
    }

    /// The row at the end of a to-one navigation.
    pub fn follow(self, row: &Row, field: &Field) -> Option<&'a Row> {
        match field.kind {
            Kind::Part(set) => self.row((set, row.key)),
            kind => self.row((kind.target()?, row.get(field.name).guid()?)),
        }
    }

    /// The row whose version and state count for this one.
    pub fn root<'r>(self, row: &'r Row) -> &'r Row
    where
        'a: 'r,
    {
        let owner = match row.set.parent() {
            Some(parent) => self.follow(row, parent),
            None => self.row((row.set.root(), row.key)),
        };
        owner.unwrap_or(row)
    }

    pub fn title(self, row: &Row) -> String {
        row.get(row.set.title()).to_string()
    }

    pub fn value(self, row: &Row, member: &Member) -> Value {
        match (member.role, row.get(member.field.name)) {
            (Role::Title, _) => Value::Text(self.title(row)),
            (Role::Lock, _) => Value::Boolean(row.is_locked()),
            (Role::Version, _) => self.root(row).get("ObjectVersion").clone(),
            (Role::Custom, Value::Number(number)) => Value::Text(number.to_string()),
            (Role::Navigation, _) if matches!(member.kind(), Kind::Part(_)) => Value::Guid(row.key),
            (_, value) => value.clone(),
        }
    }

    /// The code of an amount's currency, or of a quantity's unit.
    pub fn measure(self, row: &Row, field: &Field) -> String {
        let held = |row: &Row, field: &Field| self.follow(row, row.set.field(field.measured_by?)?);
        match (held(row, field), field.kind) {
            (Some(measure), _) => self.code(measure),
            (None, Kind::Quantity(_, Some(unit))) => row.get(unit).to_string(),
            (None, Kind::Quantity(..)) => DEFAULT_UNIT.into(),
            (None, _) => CURRENCY.into(),
        }
    }

    /// What stands for a unit or a currency inside a value.
    pub fn code(self, measure: &Row) -> String {
        self.title(measure)
    }

    fn aggregates(self, set: Set) -> impl Iterator<Item = &'a Aggregate> {
        let of_set = move |all: &'a Aggregates| all.range((set, Uuid::nil())..=(set, Uuid::max()));
        let is_staged = move |root| self.staged.is_some_and(|staged| staged.contains_key(root));
        let saved = of_set(self.saved).filter(move |(root, _)| !is_staged(*root));
        self.staged.into_iter().flat_map(of_set).chain(saved).map(|(_, aggregate)| aggregate)
    }
}
