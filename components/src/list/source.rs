//! What the parts of one list share, and how its records are read.

use leptos::prelude::*;
use leptos_dataset::{Error, ErrorKind, Filter, Graph, ODataClient, Page, Query};

use super::{
    condition::Lacks,
    criteria::{Columns, Criteria},
};
use crate::{search, settings::Settings};

#[derive(Clone, PartialEq)]
pub(super) enum Failure {
    BadFilter(String),
    Other(Error),
}

/// Whether the criteria are known. Nothing is read until they are.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Start {
    #[default]
    Ready,
    Waiting,
    Failed(Error),
    /// The user has asked for another try.
    Again,
}

#[derive(Clone, Copy)]
pub(super) struct List {
    pub client: ODataClient,
    pub settings: Settings,
    pub graph: StoredValue<Graph>,
    pub label: Signal<String>,
    /// The app's own condition.
    pub filter: MaybeProp<Filter>,
    pub criteria: RwSignal<Criteria>,
    pub columns: RwSignal<Columns>,
    /// Whether the row of filters shows. Setting it draws the row anew, from the criteria.
    pub has_filters: RwSignal<bool>,
    pub start: RwSignal<Start>,
    pub lacks: StoredValue<Lacks>,
}

impl List {
    pub fn set_columns(self, columns: Columns) {
        self.columns.try_maybe_update(|known| (std::mem::replace(known, columns) != *known, ()));
    }

    /// The records that meet the criteria and `filter`. `window` says which of them.
    pub async fn read(
        self,
        criteria: &Criteria,
        filter: Option<Filter>,
        window: &dyn Fn(Query) -> Query,
    ) -> Result<Page, Failure> {
        let gone = || Error::new(ErrorKind::Cancelled, "the list has left the page");
        let graph = self.graph.try_get_value().ok_or_else(|| Failure::Other(gone()))?;
        let (set, columns) = (graph.set().to_owned(), self.columns.get_untracked());
        let query = filter.into_iter().fold(window(Query::new(graph).with_drafts()), Query::filter);
        let (known, mut tried, mut error) = (self.lacks.get_value(), Vec::new(), gone());
        // A service that refuses the best form of a filter is asked in a plainer one.
        for (less_than, lower_case) in [(false, false), (true, false), (false, true), (true, true)]
        {
            let lacks = Lacks {
                less_than: less_than || known.less_than,
                lower_case: lower_case || known.lower_case,
            };
            let query = untrack(|| criteria.narrow(query.clone(), &columns, lacks, self.settings));
            let query = query.map_err(Failure::BadFilter)?;
            if tried.contains(&query) {
                continue;
            }
            tried.push(query.clone());
            error = match search::search(self.client, &set, query, &criteria.search).await {
                Ok(page) => {
                    self.lacks.try_set_value(lacks);
                    return Ok(page);
                }
                Err(error) => error,
            };
            if !search::is_refusal(&error) {
                break;
            }
        }
        let refusal = untrack(|| criteria.refusal(&columns, self.settings));
        Err(refusal
            .filter(|_| error.kind() == ErrorKind::Unsupported)
            .map_or(Failure::Other(error), Failure::BadFilter))
    }
}
