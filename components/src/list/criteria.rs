//! What the user asked a list for, and the query that follows from it.

use std::{collections::BTreeMap, sync::Arc};

use leptos_dataset::{Field, Query};

use super::{
    condition::{Condition, Lacks},
    filters,
};
use crate::{settings::Settings, words::Word};

pub(super) type Columns = Vec<(String, Arc<Field>)>;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Criteria {
    pub search: String,
    /// A path, and whether it sorts downwards.
    pub sort: Option<(String, bool)>,
    /// What stands under each path's heading, or why that can't be read.
    pub filters: BTreeMap<String, Result<Condition, String>>,
    pub page: usize,
}

impl Criteria {
    /// Upwards, then downwards, then not at all.
    pub fn toggle_sort(&mut self, path: &str) {
        self.page = 0;
        self.sort = match self.sort.take().filter(|(sorted, _)| sorted == path) {
            None => Some((path.into(), false)),
            Some((path, is_descending)) => (!is_descending).then_some((path, true)),
        };
    }

    /// Returns whether that changes anything.
    pub fn set_filter(&mut self, path: &str, filter: Option<Result<Condition, String>>) -> bool {
        let is_new = self.filters.remove(path) != filter;
        self.filters.extend(filter.map(|filter| (path.into(), filter)));
        self.page *= usize::from(!is_new);
        is_new
    }

    pub fn condition(&self, path: &str) -> Option<&Condition> {
        self.filters.get(path)?.as_ref().ok()
    }

    /// What to tell the user if the protocol can't express the query, and a filter may be why.
    pub fn refusal(&self, columns: &Columns, settings: Settings) -> Option<String> {
        let (_, field) =
            columns.iter().find(|it| self.condition(&it.0).is_some_and(Condition::is_strict))?;
        Some(format!("{}: {}", field.label(), filters::refusal(field, settings)))
    }

    /// Adds the sort and the filters, or says which filter can't be used.
    pub fn narrow(
        &self,
        mut query: Query,
        columns: &Columns,
        lacks: Lacks,
        settings: Settings,
    ) -> Result<Query, String> {
        for (path, condition) in &self.filters {
            let (_, field) = columns
                .iter()
                .find(|it| it.0 == *path)
                .ok_or_else(|| settings.say(Word::NoSuchColumn, &[path]))?;
            let filter = condition.clone().and_then(|condition| {
                condition
                    .filter(path, field, lacks)
                    .ok_or_else(|| filters::refusal(field, settings))
            });
            query = query.filter(filter.map_err(|reason| format!("{}: {reason}", field.label()))?);
        }
        Ok(match &self.sort {
            Some((path, false)) => query.order_by(path),
            Some((path, true)) => query.order_by_descending(path),
            None => query,
        })
    }
}
