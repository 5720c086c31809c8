//! Runs an action on each selected record of a list, one after another.

use leptos::prelude::*;
use leptos_dataset::{Error, ErrorKind, Operation, PromptLevel, Record, UserPrompt, Value};

use super::{
    Afterwards, parameters,
    talk::{Line, Talk, Turn, reasons},
};
use crate::{
    list::selection::Selection,
    words::{Phrase, Word},
};

#[derive(Clone)]
pub(super) struct Each {
    pub talk: Talk,
    pub selection: Selection,
    pub on_done: Option<Afterwards>,
}

/// What is settled so far. Records with warnings come round again once the user has accepted them.
#[derive(Clone, Default)]
pub(super) struct Tally {
    done: usize,
    failed: usize,
    lines: Vec<Line>,
}

impl Each {
    pub fn start(&self, operation: Operation, records: Vec<Record>, tally: Tally) {
        self.talk.work(Box::pin(self.clone().run(operation, records, tally)));
    }

    async fn run(self, operation: Operation, records: Vec<Record>, mut tally: Tally) {
        let (talk, done_before) = (self.talk, tally.done);
        let (mut waiting, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for record in records {
            let title = Value::from(record.reference().clone()).to_string();
            let about =
                |prompts: Vec<UserPrompt>| prompts.into_iter().map(|it| (title.clone(), it));
            let said = |level, word| vec![UserPrompt::new(level, talk.say(word))];
            match talk.client.invoke(&record, operation.clone()).await {
                Ok(invoked) => {
                    tally.done += 1;
                    self.selection.mark(&record, false);
                    tally.lines.extend(about(match invoked.prompts() {
                        [] => said(PromptLevel::Info, Word::Done),
                        notes => notes.to_vec(),
                    }));
                }
                Err(error) if error.kind() == ErrorKind::Unconfirmed => {
                    warnings.extend(about(reasons(&error)));
                    waiting.push(record);
                }
                Err(error) if error.kind() == ErrorKind::OutcomeUnknown => {
                    // Left selected, it would run again with a retry of the refused ones.
                    self.selection.mark(&record, false);
                    tally.failed += 1;
                    tally.lines.extend(about(said(PromptLevel::Warning, Word::ActionUnknown)));
                }
                Err(error) => {
                    tally.failed += 1;
                    tally.lines.extend(about(reasons(&error)));
                    errors.push(error);
                }
            }
        }
        self.selection.refresh();
        let total = tally.done + tally.failed + waiting.len();
        if errors.len() == total && blames_parameters(talk, &errors) {
            return;
        }
        let counts = [tally.done, total].map(|count| count.to_string());
        let text = untrack(|| talk.settings.say(Word::DoneForSome, &[&counts[0], &counts[1]]));
        let turn = Turn::new(text, warnings.into_iter().chain(tally.lines.clone()).collect());
        let on_done = self.on_done.clone().filter(|_| tally.done > done_before);
        talk.show(match waiting.is_empty() {
            true => turn,
            false => turn.offering(talk.say(Phrase::RunAnyway), move || {
                self.start(operation.clone().confirmed(), waiting.clone(), tally.clone());
            }),
        });
        on_done.inspect(|on_done| on_done.run(talk.client));
    }
}

/// Whether every refusal is about the parameters alone, so that the dialog can stay for a correction.
fn blames_parameters(talk: Talk, errors: &[Error]) -> bool {
    let has_fields = talk.turn.try_get_untracked().flatten().is_some_and(|turn| turn.has_fields);
    let is_blamed = |error| parameters::blame(talk, error).is_some_and(|others| others.is_empty());
    has_fields && errors.iter().all(is_blamed)
}
