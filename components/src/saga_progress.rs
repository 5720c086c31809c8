//! A saga's steps as they run, fail and are undone.

use leptos::prelude::*;
use leptos_dataset::saga::{SagaRun, SagaState, Step, StepStatus};

use crate::{
    notice::{button_if, live_text, text},
    prompts::prompt_view,
    settings::Settings,
    words::Word,
};

/// Shows a saga's history, oldest step first, with a Cancel button while it runs.
#[component]
pub fn SagaProgress(
    /// The saga, from [`use_saga`](crate::saga::use_saga).
    saga: SagaRun,
) -> impl IntoView {
    let settings = Settings::here();
    let state = move || {
        let word = match saga.state() {
            SagaState::Running => Word::Running,
            SagaState::Done => Word::Done,
            SagaState::Cancelled => Word::Cancelled,
            SagaState::Failed => Word::Failed,
            _ => return String::new(),
        };
        settings.say(word, &[])
    };
    let steps = move || {
        saga.history().steps().rev().map(|step| step_view(step, settings)).collect::<Vec<_>>()
    };
    let prompts = move || {
        saga.user_prompts().iter().map(|prompt| prompt_view(prompt, settings)).collect::<Vec<_>>()
    };
    let is_running = Signal::derive(move || saga.state() == SagaState::Running);
    view! {
        <div class="lds-saga">
            <ol>{steps}</ol>
            <div class="lds-saga-state">
                <div role="status"><strong>{live_text(Signal::derive(state))}</strong>{prompts}</div>
                {button_if(is_running, settings.word(Word::Cancel), Box::new(move || saga.cancel()))}
            </div>
        </div>
    }
}

fn step_view(step: &Step, settings: Settings) -> AnyView {
    let (status, word) = match step.status() {
        Some(StepStatus::RunDone) => {
            (Some("run-done"), if step.is_undoing() { Word::Undoing } else { Word::Done })
        }
        Some(StepStatus::RunFailed) => (Some("run-failed"), Word::Failed),
        Some(StepStatus::UndoDone) => (Some("undo-done"), Word::Undone),
        Some(StepStatus::UndoFailed) => (Some("undo-failed"), Word::UndoFailed),
        _ => (None, Word::Running),
    };
    let word = if step.is_outcome_unknown() { Word::OutcomeUnknown } else { word };
    view! {
        <li data-step-status=status>
            <span class="lds-step-name">{text(step.name().into())}</span>
            <span class="lds-step-status">{text(settings.say(word, &[]))}</span>
            {step.error().map(|error| view! { <span class="lds-step-error">{text(error.into())}</span> })}
        </li>
    }
    .into_any()
}
