//! What the user asked a list for, and the query that follows from it.

use std::{collections::BTreeMap, sync::Arc};

use leptos_dataset::{Field, Query};

use super::filters;
use crate::settings::Settings;

pub(super) type Columns = Vec<(String, Arc<Field>)>;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Criteria {
    pub search: String,
    /// A path, and whether it sorts downwards.
    pub sort: Option<(String, bool)>,
    /// The text under each path's heading.
    pub filters: BTreeMap<String, String>,
    pub page: usize,
}

impl Criteria {
    /// Upwards, then downwards, then not at all.
    pub fn toggle_sort(&mut self, path: &str) {
        self.sort = match self.sort.take().filter(|(sorted, _)| sorted == path) {
            None => Some((path.into(), false)),
            Some((path, is_descending)) => (!is_descending).then_some((path, true)),
        };
    }

    /// What to tell the user if the protocol can't express the query, and a filter may be why.
    pub fn refusal(&self, columns: &Columns, settings: Settings) -> Option<String> {
        let (_, field) = columns.iter().find(|(path, field)| {
            self.filters.get(path).is_some_and(|text| filters::is_strict(field, text))
        })?;
        Some(format!("{}: {}", field.label(), filters::refusal(field, settings)))
    }

    /// Adds the sort and the filters, or says which filter can't be read.
    pub fn narrow(
        &self,
        mut query: Query,
        columns: &Columns,
        settings: Settings,
    ) -> Result<Query, String> {
        for (path, field) in columns {
            if let Some(text) = self.filters.get(path).filter(|text| !text.trim().is_empty()) {
                let filter = filters::read(path, field, text, settings);
                query =
                    query.filter(filter.map_err(|reason| format!("{}: {reason}", field.label()))?);
            }
        }
        Ok(match &self.sort {
            Some((path, false)) => query.order_by(path),
            Some((path, true)) => query.order_by_descending(path),
            None => query,
        })
    }
}
