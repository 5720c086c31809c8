//! The records of a list that the user has ticked.

use std::{fmt, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::{EntitySchema, Record, Value};

use crate::{settings::Settings, words::Word};

/// The ticked records of an [`EntityList`](crate::EntityList). Give one to the list, which then has
/// checkboxes, and to each [`ActionButton`](crate::ActionButton) that acts on them.
///
/// It holds only records of the page that shows, so nothing out of sight is acted on.
#[derive(Clone, Copy)]
pub struct Selection {
    shown: RwSignal<Vec<Record>>,
    ticked: RwSignal<Vec<Record>>,
    schema: RwSignal<Option<Arc<EntitySchema>>>,
    reads: Trigger,
    /// Set here, so that a list with no selection does not link it.
    draw: fn(Self, Option<&Record>, Settings) -> AnyView,
}

impl Selection {
    /// An empty one. It belongs to the current reactive owner.
    pub fn new() -> Self {
        let (shown, ticked, schema, reads) = Default::default();
        Self { shown, ticked, schema, reads, draw: checkbox }
    }

    /// The ticked records, in the list's order. It is reactive.
    pub fn records(self) -> Vec<Record> {
        let mut records = self.shown.try_get().unwrap_or_default();
        records.retain(|record| self.has(record));
        records
    }

    /// Whether none is ticked. It is reactive.
    pub fn is_empty(self) -> bool {
        self.ticked.try_with(Vec::is_empty).unwrap_or(true)
    }

    /// Unticks them all.
    pub fn clear(self) {
        self.ticked.try_set(Vec::new());
    }

    /// Has the list read its page again.
    pub fn refresh(self) {
        self.reads.notify();
    }

    fn has(self, record: &Record) -> bool {
        self.ticked.try_with(|all| all.iter().any(|it| it.key() == record.key())) == Some(true)
    }

    pub(crate) fn mark(self, record: &Record, is_ticked: bool) {
        self.ticked.try_update(|ticked| {
            ticked.retain(|it| it.key() != record.key());
            ticked.extend(is_ticked.then(|| record.clone()));
        });
    }

    pub(crate) fn schema(self) -> Option<Arc<EntitySchema>> {
        self.schema.try_get().flatten()
    }

    pub(super) fn describe(self, schema: Arc<EntitySchema>) {
        self.schema.try_set(Some(schema));
    }

    pub(super) fn track_refresh(self) {
        self.reads.track();
    }

    pub(super) fn show(self, records: &[Record]) {
        self.shown.try_set(records.to_vec());
        self.ticked.try_set(untrack(|| self.records()));
    }

    /// A record's cell or, with none, the heading that ticks the whole page.
    pub(super) fn cell(self, record: Option<&Record>, settings: Settings) -> AnyView {
        (self.draw)(self, record, settings)
    }
}

impl Default for Selection {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selection").finish_non_exhaustive()
    }
}

fn checkbox(selection: Selection, record: Option<&Record>, settings: Settings) -> AnyView {
    let name = match record {
        Some(record) => {
            settings.say(Word::Select, &[&Value::from(record.reference().clone()).to_string()])
        }
        None => settings.say(Word::SelectAll, &[]),
    };
    let own = record.cloned();
    let records =
        Signal::derive(move || own.clone().map_or_else(|| selection.shown.get(), |it| vec![it]));
    let has_any = move || records.get().iter().any(|record| selection.has(record));
    let has_all = move || has_any() && records.get().iter().all(|record| selection.has(record));
    let change = move |event| {
        let is_ticked = event_target_checked(&event);
        records.get_untracked().iter().for_each(|record| selection.mark(record, is_ticked));
    };
    let input = view! {
        <label>
            <input type="checkbox" aria-label=name on:change=change
                prop:checked=has_all prop:indeterminate=move || has_any() && !has_all() />
        </label>
    };
    view! { <td class="lds-tick">{input}</td> }.into_any()
}
