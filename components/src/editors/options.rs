//! What a reference picker has found, and the search that finds it.

use std::time::Duration;

use leptos::prelude::*;
use leptos_dataset::{Filter, Graph, Query, Reference};

use crate::{binding::Binding, lookup, task::Latest};

const PAGE: usize = 25;

#[derive(Clone, Default, PartialEq)]
pub(super) enum Progress {
    #[default]
    Loading,
    HasMore,
    Complete,
    Failed(String),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Found {
    pub text: String,
    pub records: Vec<Reference>,
    pub progress: Progress,
    pub active: Option<usize>,
    /// The user went to the active option, so Tab takes it.
    pub is_steered: bool,
    /// Enter came before the results did.
    pub is_awaited: bool,
}

/// The list is open while there is something in `found`.
#[derive(Clone, Copy)]
pub(super) struct Options {
    pub binding: Binding,
    found: RwSignal<Option<Found>>,
    filter: MaybeProp<Filter>,
    task: Latest,
}

impl Options {
    pub fn new(binding: Binding, filter: MaybeProp<Filter>) -> Self {
        Self { binding, found: RwSignal::new(None), filter, task: Latest::new() }
    }

    pub fn found(self) -> Option<Found> {
        self.found.try_get().flatten()
    }

    pub fn change(self, change: &dyn Fn(&mut Found)) {
        self.found.try_update(|found| found.iter_mut().for_each(change));
    }

    pub fn search(self, text: String, delay: Duration) {
        self.found.try_set(Some(Found { text, ..Found::default() }));
        self.fetch(delay);
    }

    /// Reads the next page, or tries a failed one again.
    pub fn more(self) {
        if untrack(|| self.found())
            .is_some_and(|found| matches!(found.progress, Progress::HasMore | Progress::Failed(_)))
        {
            self.change(&|found| found.progress = Progress::Loading);
            self.fetch(Duration::ZERO);
        }
    }

    pub fn close(self) {
        self.task.cancel();
        self.found.try_maybe_update(|found| (found.take().is_some(), ()));
    }

    pub fn pick(self, at: usize) {
        match untrack(|| self.found()).and_then(|found| found.records.get(at).cloned()) {
            Some(record) => {
                self.close();
                self.binding.set(record);
            }
            None => self.more(),
        }
    }

    fn fetch(self, delay: Duration) {
        let (Some(Found { text, records, .. }), field) =
            (untrack(|| self.found()), self.binding.field())
        else {
            return;
        };
        let set = field.target().unwrap_or("").to_owned();
        let query = Query::new(Graph::new(&set)).skip(records.len()).top(PAGE);
        let query = self.filter.get_untracked().into_iter().fold(query, Query::filter);
        let work = async move {
            let outcome = lookup::search(self.binding.data().client(), &set, query, &text).await;
            self.change(&|found| match &outcome {
                Ok(page) => {
                    found
                        .records
                        .extend(page.records().iter().map(|record| record.reference().clone()));
                    found.progress =
                        if page.has_more() { Progress::HasMore } else { Progress::Complete };
                    found.active = found
                        .active
                        .or((!text.is_empty() && !found.records.is_empty()).then_some(0));
                }
                Err(error) => found.progress = Progress::Failed(error.to_string()),
            });
            let found = untrack(|| self.found()).filter(|found| found.is_awaited);
            match found.and_then(|found| lookup::sure_match(&found.records, &text)) {
                Some(at) => self.pick(at),
                None => self.change(&|found| found.is_awaited = false),
            }
        };
        self.task.start(delay, Box::pin(work));
    }
}
