//! What a button and its user are saying to each other: a question, then work, then its outcome.
//!
//! The button may go while the work is under way, so nothing here minds that its signals are gone.

use std::{sync::Arc, time::Duration};

use leptos::{html::Button, prelude::*};
use leptos_dataset::{
    Error, ErrorKind, LocalFuture, ODataClient, PromptLevel, UserPrompt,
    internal::{Arguments, spawn},
};

use crate::{
    prompts::place_name,
    settings::Settings,
    task::Latest,
    words::{Phrase, Word},
};

/// How long a bare "done" shows. The server's own notes stay until the next action.
const DONE_SHOWS: Duration = Duration::from_secs(6);

thread_local! {
    /// Only the button that was used last shows its outcome.
    static LAST_USED: ArcRwSignal<Option<RwSignal<bool>>> = ArcRwSignal::default();
}

/// A message, after the name of the record or field that it is about.
pub(super) type Line = (String, UserPrompt);

/// The dialog's content.
#[derive(Clone, Default)]
pub(super) struct Turn {
    pub text: String,
    pub lines: Vec<Line>,
    pub has_fields: bool,
    /// The label of the answer that goes on, and what it does.
    pub offer: Option<(String, Arc<dyn Fn() + Send + Sync>)>,
}

impl Turn {
    pub fn new(text: String, lines: Vec<Line>) -> Self {
        Self { text, lines, ..Self::default() }
    }

    pub fn offering(self, label: String, go: impl Fn() + Send + Sync + 'static) -> Self {
        Self { offer: Some((label, Arc::new(go))), ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Talk {
    pub client: ODataClient,
    pub settings: Settings,
    pub label: Signal<String>,
    pub button: NodeRef<Button>,
    /// The dialog is open while there is one.
    pub turn: RwSignal<Option<Turn>>,
    pub is_busy: RwSignal<bool>,
    /// The parameters, while the dialog has fields for them.
    pub arguments: StoredValue<Option<Arguments>>,
    notes: RwSignal<Vec<UserPrompt>>,
    fading: Latest,
}

impl Talk {
    pub fn new(client: ODataClient, label: Signal<String>) -> Self {
        Self {
            client,
            settings: Settings::here(),
            label,
            button: NodeRef::new(),
            turn: RwSignal::new(None),
            is_busy: RwSignal::new(false),
            arguments: StoredValue::new(None),
            notes: RwSignal::default(),
            fading: Latest::new(),
        }
    }

    pub fn label(self) -> String {
        self.label.try_get_untracked().unwrap_or_default()
    }

    /// A word in which `{0}` is the button's label.
    pub fn say(self, word: impl Into<Phrase>) -> String {
        untrack(|| self.settings.say(word, &[&self.label()]))
    }

    pub fn begin(self) {
        self.note(Vec::new());
        LAST_USED.with(|last| last.set(Some(self.is_busy)));
    }

    pub fn show(self, turn: Turn) {
        self.turn.try_set(Some(turn));
    }

    pub fn is_open(self) -> bool {
        self.turn.try_with_untracked(Option::is_some) == Some(true)
    }

    pub fn close(self) {
        self.turn.try_set(None);
    }

    /// Starts the work, unless some is under way. It runs to its end, whatever becomes of the button.
    pub fn work(self, work: LocalFuture<()>) {
        if self.is_busy.try_get_untracked() == Some(false) {
            self.is_busy.set(true);
            spawn(Box::pin(async move {
                work.await;
                self.is_busy.try_set(false);
            }));
        }
    }

    /// What shows beside the button.
    pub fn notes(self) -> Vec<UserPrompt> {
        let is_last = LAST_USED.with(|last| last.get() == Some(self.is_busy));
        if is_last { self.notes.get() } else { Vec::new() }
    }

    pub fn note(self, notes: Vec<UserPrompt>) {
        self.fading.cancel();
        self.notes.try_set(notes);
    }

    /// Ends with success. A grid's cell has no room for the server's notes, so they get the dialog.
    pub fn succeed(self, notes: &[UserPrompt]) {
        let button = self.button.try_get_untracked().flatten();
        let is_in_grid = button.is_some_and(|it| matches!(it.closest(".lds-grid"), Ok(Some(_))));
        if is_in_grid && !notes.is_empty() {
            return self.show(Turn::new(self.say(Word::ActionDone), self.lines(notes)));
        }
        self.close();
        if !notes.is_empty() {
            return self.note(notes.to_vec());
        }
        self.note(vec![UserPrompt::new(PromptLevel::Info, self.say(Word::ActionDone))]);
        self.fading
            .start(DONE_SHOWS, Box::pin(async move { drop(self.notes.try_set(Vec::new())) }));
    }

    pub fn fail(self, error: &Error) {
        self.show(match error.kind() {
            ErrorKind::OutcomeUnknown => Turn::new(self.say(Word::ActionUnknown), Vec::new()),
            _ => Turn::new(self.say(Word::ActionFailed), self.lines(&reasons(error))),
        });
    }

    pub fn lines(self, prompts: &[UserPrompt]) -> Vec<Line> {
        let place = |prompt: &UserPrompt| {
            let name = |row| place_name(self.client, row, prompt.source_name(), self.settings);
            untrack(|| prompt.row().map(name)).unwrap_or_default()
        };
        prompts.iter().map(|prompt| (place(prompt), prompt.clone())).collect()
    }
}

/// The server's own words, if it had any.
pub(super) fn reasons(error: &Error) -> Vec<UserPrompt> {
    match error.prompts() {
        [] => vec![UserPrompt::new(PromptLevel::Error, error.to_string())],
        prompts => prompts.to_vec(),
    }
}
