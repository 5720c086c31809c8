//! The button of an action: what it is for, and what it asks before the action runs.

use std::sync::Arc;

use leptos::prelude::*;
use leptos_dataset::{ActionSchema, DataSet, EntitySchema, Lock, Operation, use_client};

use super::{
    Afterwards, dialog,
    each::{Each, Tally},
    parameters,
    single::{Saving, Single},
    talk::{Talk, Turn},
};
use crate::{
    data_graph::{Form, Mode},
    list::selection::Selection,
    notice::{live, mistake, nothing},
    words::Word,
};

#[derive(Clone, Copy)]
enum Subject {
    Record(Form),
    Selected(Selection),
}

impl Subject {
    fn record(self) -> Option<DataSet> {
        if let Self::Record(form) = self { Some(form.data) } else { None }
    }

    /// `None` until the schema has arrived.
    fn describe(self, operation: &Operation) -> Result<Option<Arc<ActionSchema>>, String> {
        let name = operation.name();
        let find = |schema: Arc<EntitySchema>| {
            let missing = || format!("{} has no action `{name}`", schema.set());
            schema.action(name).cloned().ok_or_else(missing)
        };
        let found = match self {
            Self::Record(form) => form.data.action(operation.clone()).map_err(|it| it.to_string()),
            Self::Selected(selection) => selection.schema().map(find).transpose(),
        }?;
        Ok(found.map(|action| Arc::new(action.left_open_by(operation))))
    }

    fn is_ready(self, operation: &Operation) -> bool {
        match self {
            Self::Selected(selection) => !selection.is_empty(),
            Self::Record(Form { data, mode }) => {
                data.can_invoke(operation.clone())
                    && !matches!(data.lock(), Some(Lock::InUse(_) | Lock::Unsaved(_)))
                    && (mode.get() == Mode::Edit || !data.runs_in_draft(operation.clone()))
            }
        }
    }
}

/// Runs an action on the record of the nearest [`DataGraph`](crate::DataGraph), on a grid's row, or
/// on a list's [`Selection`].
///
/// The model gives the label, whether the action is available, whether to ask first, and the fields
/// of a dialog for its parameters. An action on saved data offers to save unsaved changes first.
#[component]
pub fn ActionButton(
    /// The action's name, or an [`Operation`]. The dialog leaves out the parameters that it has.
    #[prop(into)]
    action: Operation,
    /// Replaces the model's label.
    #[prop(optional, into)]
    label: MaybeProp<String>,
    /// Whether to ask first. The default is what the model says.
    #[prop(optional, into)]
    confirm: MaybeProp<bool>,
    /// Replaces the question. With one, the default is to ask.
    #[prop(optional, into)]
    question: MaybeProp<String>,
    /// Makes it unavailable, for a reason that the model does not know.
    #[prop(optional, into)]
    disabled: Signal<bool>,
    /// The record, in place of the nearest `DataGraph`'s or row's.
    #[prop(optional)]
    data: Option<DataSet>,
    /// Runs it on each of these records instead.
    #[prop(optional)]
    selection: Option<Selection>,
    /// Runs after the action has, on one record at least.
    #[prop(optional, into)]
    on_done: Option<Afterwards>,
) -> impl IntoView {
    let subject = match (selection, Form::here(data, None)) {
        (Some(selection), _) => Subject::Selected(selection),
        (None, Ok(form)) => Subject::Record(form),
        (None, Err(_)) => {
            let needs = "an <ActionButton> needs a <DataGraph> above it, `data` or `selection`";
            return mistake(needs.into());
        }
    };
    let client = subject.record().map_or_else(use_client, DataSet::client);
    let operation = StoredValue::new(action);
    let described = Memo::new(move |_| subject.describe(&operation.get_value()));
    live(move || {
        let action = match described.get() {
            Ok(Some(action)) => action,
            Ok(None) => return nothing(),
            Err(message) => return mistake(message),
        };
        let (known, listed, on_done) = (action.clone(), action.clone(), on_done.clone());
        let label = Signal::derive(move || label.get().unwrap_or_else(|| known.label().into()));
        let talk = Talk::new(client, label);
        let is_usable =
            Memo::new(move |_| !disabled.get() && subject.is_ready(&operation.get_value()));
        let start = move || {
            let asks = confirm.get().unwrap_or(action.is_critical() || question.get().is_some());
            let question = asks.then(|| question.get());
            start(talk, subject, operation.get_value(), &action, question, on_done.clone());
        };
        let fields = move || parameters::fields(talk, &listed, subject.record());
        untrack(|| dialog::view(talk, is_usable.into(), Box::new(start), fields))
    })
}

/// `question` is `Some` to ask first, and holds the app's own words if it has any.
fn start(
    talk: Talk,
    subject: Subject,
    operation: Operation,
    action: &ActionSchema,
    question: Option<Option<String>>,
    on_done: Option<Afterwards>,
) {
    // Where each edit saves by itself, there is nothing to offer: the action only waits for it.
    let offers_save = talk.client.stages_edits()
        && subject.record().is_some_and(|data| data.needs_save(operation.clone()));
    let saving =
        if offers_save || !talk.client.stages_edits() { Saving::First } else { Saving::No };
    let usual = match subject {
        Subject::Record(_) => talk.say(Word::ActionQuestion),
        Subject::Selected(selection) => {
            let count = selection.records().len().to_string();
            talk.settings.say(Word::SelectionQuestion, &[&talk.label(), &count])
        }
    };
    let go = move || {
        let (Some(operation), on_done) =
            (parameters::fill(talk, operation.clone()), on_done.clone())
        else {
            return;
        };
        match subject {
            Subject::Record(Form { data, .. }) => {
                Single { talk, data, on_done }.start(operation, saving);
            }
            Subject::Selected(selection) => Each { talk, selection, on_done }.start(
                operation,
                selection.records(),
                Tally::default(),
            ),
        }
    };
    let has_fields = action.parameters().next().is_some();
    if question.is_none() && !has_fields && !offers_save {
        return go();
    }
    let sentences = question.map(|own| own.unwrap_or(usual)).into_iter();
    let text: Vec<_> = sentences.chain(offers_save.then(|| talk.say(Word::SaveFirst))).collect();
    let answer = if offers_save { talk.say(Word::SaveAndRun) } else { talk.label() };
    talk.show(Turn { text: text.join(" "), has_fields, ..Turn::default() }.offering(answer, go));
}
