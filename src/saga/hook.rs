//! A saga's state as signals.

use std::{fmt::Display, time::Duration};

use futures_channel::oneshot;
use leptos::prelude::*;
use leptos_dataset_core::{
    Error, ErrorKind, PromptLevel, UserPrompt,
    saga::{CancelHandle, History, Outcome, Report, Runner, Saga, SagaResult},
};
use send_wrapper::SendWrapper;

use crate::{
    browser::{is_browser, life::hold_unload, listener::Listener, platform::spawn},
    pending::{Pending, no_client},
};

/// Where a [`SagaRun`] stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SagaState {
    /// Nothing has been started.
    #[default]
    Idle,
    /// A program, or its undo, is running.
    Running,
    /// The program returned a value.
    Done,
    /// It was cancelled, and nothing was undone.
    Cancelled,
    /// It failed. The history tells what was undone.
    Failed,
}

/// Runs one saga at a time from a page. Its readers are reactive.
#[derive(Clone, Copy, Debug)]
pub struct SagaRun {
    state: RwSignal<SagaState>,
    history: RwSignal<History>,
    prompts: RwSignal<Vec<UserPrompt>>,
    cancel: StoredValue<Option<SendWrapper<CancelHandle>>>,
}

/// Makes a [`SagaRun`] that belongs to the current component.
pub fn use_saga() -> SagaRun {
    let (state, history, prompts, cancel) = Default::default();
    SagaRun { state, history, prompts, cancel }
}

impl SagaRun {
    /// Starts a program. It runs to its end, undo included, even if the page is left.
    ///
    /// It is an error if one is already running, so a double click starts only one.
    pub fn start<T: 'static, E: Display + 'static, Program>(
        self,
        program: impl FnOnce(Saga<E>) -> Program + 'static,
    ) -> Pending<Report<T, E>>
    where
        Program: Future<Output = SagaResult<T, E>> + 'static,
    {
        self.start_with(Runner::new(), program)
    }

    /// As [`start`](Self::start), with a runner that has an observer or a rule against undoing.
    pub fn start_with<T: 'static, E: Display + 'static, Program>(
        self,
        runner: Runner<E>,
        program: impl FnOnce(Saga<E>) -> Program + 'static,
    ) -> Pending<Report<T, E>>
    where
        Program: Future<Output = SagaResult<T, E>> + 'static,
    {
        match self.state.try_get_untracked().filter(|_| is_browser()) {
            None => return Pending::new(None),
            Some(SagaState::Running) => {
                let error = Error::new(ErrorKind::InvalidState, "a saga is already running here");
                return Pending::new(Some(Box::pin(std::future::ready(Err(error)))));
            }
            Some(_) => {}
        }
        self.state.set(SagaState::Running);
        self.history.set(History::default());
        self.prompts.set(Vec::new());
        self.cancel.set_value(Some(SendWrapper::new(runner.cancel_handle())));
        let runner = runner
            .clock(|| {
                Duration::from_micros(
                    (window().performance().map_or(0.0, |clock| clock.now()) * 1000.0) as u64,
                )
            })
            .observe(move |event| drop(self.history.try_set(event.history().clone())));
        let (tell, told) = oneshot::channel();
        spawn(Box::pin(async move {
            let _warning =
                Listener::new("beforeunload", false, Box::new(|event| hold_unload(&event)));
            let report = runner.run(program).await;
            self.finish(&report);
            let _ = tell.send(report);
        }));
        Pending::new(Some(Box::pin(async { told.await.map_err(|_| no_client()) })))
    }

    fn finish<T, E: Display>(self, report: &Report<T, E>) {
        let state = match report.outcome() {
            Outcome::Done(_) => SagaState::Done,
            Outcome::Failed(failure) => {
                let error = |text: String| UserPrompt::new(PromptLevel::Error, text);
                let fields = failure.error().field_errors();
                let fields =
                    fields.map(|field| error(field.text().into()).with_source_name(field.field()));
                let others = failure.error().errors().map(|cause| error(cause.to_string()));
                self.prompts.try_set(fields.chain(others).collect());
                SagaState::Failed
            }
            _ => SagaState::Cancelled,
        };
        self.history.try_set(report.history().clone());
        self.state.try_set(state);
    }

    /// Stops the saga once the running step ends. Nothing is undone.
    pub fn cancel(self) {
        self.cancel.try_with_value(|handle| handle.iter().for_each(|handle| handle.cancel()));
    }

    /// Where it stands.
    pub fn state(self) -> SagaState {
        self.state.try_get().unwrap_or_default()
    }

    /// The steps so far, newest first.
    pub fn history(self) -> History {
        self.history.try_get().unwrap_or_default()
    }

    /// Why it failed. A validation error has its field as [`source_name`](UserPrompt::source_name).
    pub fn user_prompts(self) -> Vec<UserPrompt> {
        self.prompts.try_get().unwrap_or_default()
    }
}
