//! Runs an action on a form's record or a grid's row.

use leptos::prelude::*;
use leptos_dataset::{
    CommitError, DataSet, ErrorKind, Operation, PromptLevel, UserPrompt, internal::sleep,
};

use super::{
    Afterwards, parameters,
    talk::{Talk, Turn},
};
use crate::{
    bar::reveal_cause,
    words::{Phrase, Word},
};

/// Long enough for the dialog to close, so that the page beneath it can take focus.
const CLOSING_MS: u64 = 1;

#[derive(Clone, Copy)]
pub(super) enum Saving {
    No,
    First,
    /// The user has accepted the warnings of the last try.
    Confirmed,
}

#[derive(Clone)]
pub(super) struct Single {
    pub talk: Talk,
    pub data: DataSet,
    pub on_done: Option<Afterwards>,
}

impl Single {
    pub fn start(&self, operation: Operation, saving: Saving) {
        self.talk.work(Box::pin(self.clone().run(operation, saving)));
    }

    async fn run(self, operation: Operation, saving: Saving) {
        let (talk, client, was_open) = (self.talk, self.talk.client, self.talk.is_open());
        let saved = match saving {
            Saving::First if untrack(|| self.data.needs_save(operation.clone())) => {
                client.save().await.map(drop)
            }
            Saving::Confirmed => client.save_confirmed().await.map(drop),
            _ => Ok(()),
        };
        match saved {
            // The user closed the dialog during the save.
            Ok(()) if was_open && !talk.is_open() => {}
            Ok(()) => self.invoke(operation).await,
            Err(CommitError::Unconfirmed(warnings)) => {
                let turn = Turn::new(talk.say(Phrase::HasWarnings), talk.lines(&warnings));
                let go = move || self.start(operation.clone(), Saving::Confirmed);
                talk.show(turn.offering(talk.say(Phrase::SaveAnyway), go));
            }
            Err(error) => {
                talk.close();
                talk.note(vec![UserPrompt::new(
                    PromptLevel::Error,
                    talk.say(Word::NotSavedNotRun),
                )]);
                sleep(CLOSING_MS).await;
                reveal_cause(client, &error);
            }
        }
    }

    async fn invoke(self, operation: Operation) {
        let talk = self.talk;
        match untrack(|| self.data.invoke(operation.clone())).await {
            Ok(invoked) => {
                talk.succeed(invoked.prompts());
                self.on_done.inspect(|on_done| on_done.run(talk.client));
            }
            Err(error) if error.kind() == ErrorKind::Unconfirmed => {
                let turn = Turn::new(talk.say(Phrase::HasWarnings), talk.lines(error.prompts()));
                let go = move || self.start(operation.clone().confirmed(), Saving::No);
                talk.show(turn.offering(talk.say(Phrase::RunAnyway), go));
            }
            // It was undone or discarded while it waited its turn.
            Err(error) if error.kind() == ErrorKind::Cancelled => talk.close(),
            Err(error) => {
                let has_fields = talk.turn.try_get_untracked().flatten().filter(|it| it.has_fields);
                match has_fields.and_then(|turn| Some((turn, parameters::blame(talk, &error)?))) {
                    Some((turn, others)) => talk.show(Turn { lines: talk.lines(&others), ..turn }),
                    None => talk.fail(&error),
                }
            }
        }
    }
}
