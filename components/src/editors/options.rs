//! What a picker has found, and the search that finds it.

use std::time::Duration;

use leptos::prelude::*;
use leptos_dataset::{AllowedValue, Filter};

use super::new_record::NewRecord;
use crate::{
    allowed,
    binding::Binding,
    lazy_signal::LazySignal,
    lookup::{self, Candidate, Source},
    task::Latest,
};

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
    pub candidates: Vec<Candidate>,
    /// How many records the pages so far have had.
    pub searched: usize,
    pub progress: Progress,
    pub active: Option<usize>,
    /// The user went to the active option, so Tab takes it.
    pub is_steered: bool,
    /// Enter came before the results did.
    pub is_awaited: bool,
}

/// The app's filter, if it draws the picker itself.
pub(super) type Narrowing = Option<LazySignal<Option<Filter>>>;

/// The list is open while there is something in `found`.
#[derive(Clone, Copy)]
pub(super) struct Options {
    pub binding: Binding,
    found: RwSignal<Option<Found>>,
    filter: Narrowing,
    new_record: StoredValue<Option<NewRecord>>,
    task: Latest,
}

impl Options {
    pub fn new(binding: Binding, filter: Narrowing, new_record: Option<NewRecord>) -> Self {
        let (found, new_record) = (RwSignal::new(None), StoredValue::new(new_record));
        Self { binding, found, filter, new_record, task: Latest::new() }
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
        let Some(found) = untrack(|| self.found()) else { return };
        match (found.candidates.get(at), self.creator(&found)) {
            (Some(candidate), _) => {
                self.close();
                self.binding.pick(candidate.clone());
            }
            (_, Some(creator)) => {
                self.close();
                creator.create(self.binding, found.text);
            }
            _ => self.more(),
        }
    }

    /// What makes a record of the text, if the app allows that and the search has shown that there is none.
    pub fn creator(self, found: &Found) -> Option<NewRecord> {
        let name = lookup::fold(&found.text);
        let is_missing = found.progress == Progress::Complete
            && !name.is_empty()
            && !found.candidates.iter().any(|it| it.is_named(&name));
        self.new_record.try_get_value()?.filter(|_| is_missing)
    }

    /// Whether text that matches no option is a value too.
    pub fn takes_any_text(self) -> bool {
        let field = self.binding.field();
        allowed::is_listed(&field) && !allowed::is_limited(&field)
    }

    fn fetch(self, delay: Duration) {
        let Some(Found { text, searched: skip, .. }) = untrack(|| self.found()) else { return };
        let (binding, field, filter) =
            (self.binding, self.binding.field(), untrack(|| self.filter?.get()?));
        let work = async move {
            let data = binding.data();
            let outcome = match field.target() {
                Some(set) => match Source::new(data.client(), set, filter).await {
                    Ok(source) => source.offer(&text, skip).await,
                    Err(error) => Err(error),
                },
                None => allowed::search(data, &binding.path(), &text, skip).await,
            };
            let leads = !text.is_empty() && !self.takes_any_text();
            self.change(&|found| match &outcome {
                Ok(page) => {
                    let is_new = |it: &&Candidate| skip == 0 || !found.candidates.contains(it);
                    let more: Vec<_> = page.found.iter().filter(is_new).cloned().collect();
                    found.candidates.extend(more);
                    found.searched += page.searched;
                    found.progress =
                        if page.has_more { Progress::HasMore } else { Progress::Complete };
                    let best = lookup::named(&found.candidates, &text).unwrap_or(0);
                    found.active =
                        found.active.or((leads && !found.candidates.is_empty()).then_some(best));
                }
                Err(error) => found.progress = Progress::Failed(error.to_string()),
            });
            let Some(found) = untrack(|| self.found()) else { return };
            if let Some(at) = lookup::named(&found.candidates, &text)
                && allowed::is_limited(&field)
                && !found.candidates[at].listed.as_ref().is_some_and(AllowedValue::has_outputs)
                && untrack(|| binding.typed()).as_ref() == Some(&text)
            {
                // Save then takes it, though it was not picked.
                binding.mean(text.clone(), found.candidates[at].value.clone());
            }
            // The user has not seen the list, so only an exact name is taken.
            match lookup::named(&found.candidates, &text).filter(|_| found.is_awaited) {
                Some(at) => self.pick(at),
                None => self.change(&|found| found.is_awaited = false),
            }
        };
        self.task.start(delay, Box::pin(work));
    }
}
