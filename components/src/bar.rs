//! The page's status, with Save, Discard, Undo and Redo.

use std::{sync::Arc, time::Duration};

use leptos::{html::Div, prelude::*};
use leptos_dataset::{
    CommitError, Committed, ODataClient, Pending, PromptLevel, RecoveryState, Status, UserPrompt,
    internal::{engine, names_sap_draft},
    use_client,
};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent, PointerEvent};

use crate::{
    conflicts::conflicts,
    focus,
    notice::{alert, button, button_while, live, live_text, nothing, notice, text},
    prompts::PromptSummary,
    settings::Settings,
    shortcuts,
    task::Latest,
    words::{Phrase, Word},
};

/// Shows where the page's edits stand, and saves or discards them. It stays in view, and holds the
/// offer to restore unsaved changes and any conflicts. The [`PromptSummary`] comes beneath it.
///
/// It also gives the page Ctrl+S, Ctrl+Z and Ctrl+Y. A refused save moves focus to the first error.
#[component]
pub fn WorkflowBar(
    /// Runs after a save from this bar went through.
    #[prop(optional, into)]
    on_saved: Option<Callback<Committed>>,
    /// Runs after Discard.
    #[prop(optional, into)]
    on_discarded: Option<Callback<()>>,
    /// With `false`, the summary is left out, for a page that puts it elsewhere.
    #[prop(default = true)]
    summary: bool,
    /// More buttons, which go before Undo.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (client, settings, task) = (use_client(), Settings::here(), Latest::new());
    let (bar, details) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    let status = Memo::new(move |_| client.status());
    let focus =
        |part: NodeRef<Div>| drop(part.try_get_untracked().flatten().map(|part| part.focus()));
    let focus_bar = Callback::new(move |()| focus(bar));
    let follow = Callback::new(move |outcome: Pending<Committed, CommitError>| {
        let report = async move {
            match outcome.await {
                Ok(committed) => drop(on_saved.map(|on_saved| on_saved.try_run(committed))),
                Err(error) if reveal_cause(client, &error) => {}
                Err(CommitError::Rejected(_) | CommitError::InvalidInput(_)) if summary => {
                    focus(details)
                }
                Err(_) => focus(bar),
            }
        };
        task.start(Duration::ZERO, Box::pin(report));
    });
    let save = Callback::new(move |()| follow.run(client.save()));
    let save_anyway = move || {
        focus(bar);
        follow.run(client.save_confirmed());
    };
    let discard = move |_| {
        task.cancel();
        client.dispose();
        on_discarded.map(|on_discarded| on_discarded.try_run(()));
    };
    shortcuts::listen(client, save);

    let history = |can: fn(ODataClient) -> bool, word, act: fn(ODataClient)| {
        button_while(
            Arc::new(move || can(client)),
            settings.word(word),
            Box::new(move || act(client)),
        )
    };
    view! {
        <div class="lds-bar" tabindex="-1" node_ref=bar data-status=move || Some(status.get().as_str())
            on:focusin=move |_| shortcuts::claim(client)>
            <div class="lds-questions">
                {recovery(client, settings, focus_bar)}
                {trouble(client, settings, save)}
                {warnings(client, settings, save_anyway)}
                {conflicts(client, settings, focus_bar)}
            </div>
            <span class="lds-status" role="status">{live_text(Signal::derive(move || settings.say(status_word(status.get()), &[])))}</span>
            {backlog(client, settings)}
            {children.map_or_else(nothing, |children| children())}
            {history(ODataClient::can_undo, Word::Undo, ODataClient::undo)}
            {history(ODataClient::can_redo, Word::Redo, ODataClient::redo)}
            <button type="button" class="lds-button" on:mousedown=keep_focus on:click=discard>
                {settings.word(Word::Discard)}
            </button>
            <button
                type="button"
                class="lds-button lds-primary"
                on:pointerdown=hold_pointer
                on:mousedown=keep_focus
                on:click=move |_| save.run(())
            >
                {settings.word(Word::Save)}
            </button>
        </div>
        <div class="lds-details" tabindex="-1" node_ref=details>
            {if summary { PromptSummary().into_any() } else { nothing() }}
        </div>
    }
    .into_any()
}

/// Leaving the field would send its text: a new draft, just before Discard.
fn keep_focus(event: MouseEvent) {
    event.prevent_default();
}

/// The click then lands even if a prompt moves the button while it is pressed.
fn hold_pointer(event: PointerEvent) {
    let _ = event
        .target()
        .map(|button| button.unchecked_into::<Element>().set_pointer_capture(event.pointer_id()));
}

pub(crate) fn reveal_cause(client: ODataClient, error: &CommitError) -> bool {
    let (CommitError::Rejected(prompts) | CommitError::InvalidInput(prompts)) = error else {
        return false;
    };
    let reveal = |prompt: &UserPrompt| {
        prompt.row().is_some_and(|row| focus::reveal(client, row, prompt.source_name()))
    };
    // The user may have gone on typing while the save was under way.
    let is_typing = || {
        let focused = document().active_element().map(JsCast::unchecked_into::<HtmlElement>);
        focused.is_some_and(|focused| {
            focused.matches("[data-path] :is(input,textarea):not([type=checkbox],[data-lds-idle])")
                == Ok(true)
        })
    };
    (matches!(error, CommitError::Rejected(_)) && is_typing())
        || prompts.iter().filter(|prompt| prompt.level() == PromptLevel::Error).any(reveal)
}

fn status_word(status: Status) -> Word {
    match status {
        Status::Clean => Word::Clean,
        Status::Saving => Word::Saving,
        Status::Saved => Word::Saved,
        Status::Rejected => Word::Rejected,
        Status::Offline => Word::Offline,
        Status::Conflict => Word::Conflict,
        Status::Unknown => Word::Unknown,
        _ => Word::Dirty,
    }
}

/// Undo and Discard stay usable meanwhile, and call the work off.
fn backlog(client: ODataClient, settings: Settings) -> AnyView {
    let left = Memo::new(move |_| engine(client).map_or(0, |engine| engine.backlog()));
    live(move || match left.get() {
        0 => nothing(),
        left => {
            let said = text(settings.say(Word::Sending, &[&left.to_string()]));
            view! { <span class="lds-backlog">{said}</span> }.into_any()
        }
    })
}

fn recovery(client: ODataClient, settings: Settings, on_answered: Callback<()>) -> AnyView {
    let state = Memo::new(move |_| client.recovery());
    let answer = move |word, act: fn(ODataClient)| {
        let answer = move || {
            on_answered.try_run(());
            act(client);
        };
        button(settings.word(word), Box::new(answer))
    };
    let view = move || match state.get() {
        RecoveryState::Offered => {
            let answers = vec![
                answer(Word::Restore, ODataClient::restore_edits),
                answer(Word::Dismiss, ODataClient::dismiss_edits),
            ];
            notice(settings.word(Word::RestoreOffer), answers)
        }
        RecoveryState::Unavailable => notice(settings.word(Word::NoRecovery), Vec::new()),
        _ => nothing(),
    };
    live(view)
}

/// The summary may be out of view, so the warnings that the user is to accept are said here too.
fn warnings(
    client: ODataClient,
    settings: Settings,
    save_anyway: impl Fn() + Copy + Send + Sync + 'static,
) -> AnyView {
    let is_asked = names_sap_draft().then(|| Memo::new(move |_| client.awaits_confirmation()));
    let text = move || {
        let prompts = client.user_prompts();
        let warnings = prompts.iter().filter(|prompt| prompt.level() == PromptLevel::Warning);
        warnings.fold(settings.say(Phrase::HasWarnings, &[]), |text, it| text + " " + it.text())
    };
    live(move || {
        if !names_sap_draft() || !is_asked.is_some_and(|is_asked| is_asked.get()) {
            return nothing();
        }
        let agree = button(settings.word(Phrase::SaveAnyway), Box::new(save_anyway));
        alert(Signal::derive(text), vec![agree])
    })
}

fn trouble(client: ODataClient, settings: Settings, save: Callback<()>) -> AnyView {
    let cause = Memo::new(move |_| client.error().map(|error| error.to_string()));
    let retry = move || match untrack(|| client.status()) {
        Status::Offline => client.retry(),
        _ => drop(save.try_run(())),
    };
    let view = move || match cause.get() {
        Some(cause) => {
            alert(Signal::stored(cause), vec![button(settings.word(Word::Retry), Box::new(retry))])
        }
        None => nothing(),
    };
    live(view)
}
