//! The data as one reader sees it: a draft's copies laid over what is saved.

use std::collections::BTreeMap;

use uuid::Uuid;

use super::{
    model::{Field, Kind, Set},
    row::{Aggregate, Row, RowId},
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

    pub fn lines(self, order: Uuid) -> Vec<&'a Row> {
        let order = self.aggregate((Set::Order, order));
        let mut lines: Vec<_> = order.iter().flat_map(|order| order.rows(Set::Line)).collect();
        lines.sort_by_cached_key(|line| line.get("LineNo"));
        lines
    }

    /// The row at the end of a to-one navigation.
    pub fn follow(self, row: &Row, field: &Field) -> Option<&'a Row> {
        let key = if field.kind == Kind::Contact { row.key } else { row.get(field.name).guid()? };
        self.row((field.kind.target()?, key))
    }

    fn aggregates(self, set: Set) -> impl Iterator<Item = &'a Aggregate> {
        let of_set = move |all: &'a Aggregates| all.range((set, Uuid::nil())..=(set, Uuid::max()));
        let is_staged = move |root| self.staged.is_some_and(|staged| staged.contains_key(root));
        let saved = of_set(self.saved).filter(move |(root, _)| !is_staged(*root));
        self.staged.into_iter().flat_map(of_set).chain(saved).map(|(_, aggregate)| aggregate)
    }
}
