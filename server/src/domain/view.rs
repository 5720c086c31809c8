//! The data as one reader sees it: a draft's copies laid over what is saved.

use std::{collections::BTreeMap, iter::successors};

use uuid::Uuid;

use super::{
    aggregate::Aggregate,
    member::{Member, Role},
    model::{CURRENCY, DEFAULT_UNIT, Field, Kind, Set},
    row::{Row, RowId},
    value::Value,
};

/// References can form a circle, so a walk along them must stop somewhere.
const MAX_STEPS: usize = 16;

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
            (set, key) => {
                set.family().find_map(|set| self.aggregate((set.root(), key))?.row((set, key)))
            }
        }
    }

    /// In key order; lines by order and number.
    pub fn rows(self, set: Set) -> Vec<&'a Row> {
        let own = |set: Set| self.aggregates(set.root()).flat_map(move |one| one.rows(set));
        let mut rows: Vec<_> = set.family().flat_map(own).collect();
        rows.sort_by_cached_key(|row| (row.get("SalesOrder"), row.get("LineNo"), row.key));
        rows
    }

    /// The rows in a collection of the row with this key.
    pub fn children(self, owner: Uuid, collection: &Field) -> Vec<&'a Row> {
        let Kind::Children(set, back) = collection.kind else { return Vec::new() };
        if set != Set::Line || !collection.kind.is_owned() {
            return self.referring(set, back, owner);
        }
        let order = self.aggregate((set.root(), owner));
        let mut lines: Vec<_> = order.iter().flat_map(|order| order.rows(set)).collect();
        lines.sort_by_cached_key(|line| line.get("LineNo"));
        lines
    }

    /// Every row that a folder's row owns, however indirectly.
    pub fn descendants(self, row: &Row) -> Vec<RowId> {
        let mut found = vec![row.id()];
        for at in 0.. {
            let Some(&(set, key)) = found.get(at) else { break };
            for &child in set.layout().iter().flat_map(|layout| &layout.owned) {
                let back = child.parent().map_or("", |parent| parent.name);
                let mut children = self.referring(child, back, key);
                children.retain(|child| !found.contains(&child.id()));
                found.extend(children.into_iter().map(Row::id));
            }
        }
        found.split_off(1)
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
        let parent = |row: &&'r Row| self.follow(row, row.set.parent()?);
        let top = successors(Some(row), parent).take(MAX_STEPS).last().unwrap_or(row);
        self.row((top.set.root(), top.key)).unwrap_or(top)
    }

    pub fn title(self, row: &Row) -> String {
        let lender = |row: &&Row| self.follow(row, row.set.field(row.set.title())?);
        let row = successors(lender(&row), lender).take(MAX_STEPS).last().unwrap_or(row);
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
        let is_amount = |field: &Field| matches!(field.kind, Kind::Amount(_));
        let from_root = || {
            let root = self.root(row);
            root.set.fields().iter().filter(|field| is_amount(field)).find_map(|f| held(root, f))
        };
        let inherits = is_amount(field) && !row.set.has_rules();
        match (held(row, field).or_else(|| inherits.then(from_root)?), field.kind) {
            (Some(measure), _) => self.code(measure),
            (None, Kind::Quantity(_, Some(unit))) => row.get(unit).to_string(),
            (None, Kind::Quantity(..)) => DEFAULT_UNIT.into(),
            (None, _) => CURRENCY.into(),
        }
    }

    /// What stands for a unit or a currency inside a value.
    pub fn code(self, measure: &Row) -> String {
        match (measure.get("CurrencySign"), measure.get("Code")) {
            (Value::Text(code), _) | (_, Value::Text(code)) => code.clone(),
            _ => self.title(measure),
        }
    }

    fn referring(self, set: Set, reference: &str, key: Uuid) -> Vec<&'a Row> {
        let mut rows = self.rows(set);
        rows.retain(|row| row.get(reference).guid() == Some(key));
        rows
    }

    fn aggregates(self, set: Set) -> impl Iterator<Item = &'a Aggregate> {
        let of_set = move |all: &'a Aggregates| all.range((set, Uuid::nil())..=(set, Uuid::max()));
        let is_staged = move |root| self.staged.is_some_and(|staged| staged.contains_key(root));
        let saved = of_set(self.saved).filter(move |(root, _)| !is_staged(*root));
        self.staged.into_iter().flat_map(of_set).chain(saved).map(|(_, aggregate)| aggregate)
    }
}
