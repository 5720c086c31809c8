//! The small pieces that many components draw: a button, and a line about their own state.

use std::sync::Arc;

use leptos::{html::Button, prelude::*};
use leptos_dataset::{Error, internal::is_browser};

use crate::{settings::Settings, words::Word};

pub(crate) type Click = Box<dyn Fn() + Send + Sync>;

pub(crate) fn button(text: Signal<String>, click: Click) -> AnyView {
    button_while(Arc::new(|| true), text, click)
}

pub(crate) fn button_if(is_usable: Signal<bool>, text: Signal<String>, click: Click) -> AnyView {
    button_while(Arc::new(move || is_usable.try_get() == Some(true)), text, click)
}

/// While it can't be used it stays focusable, so that focus is not lost with its last use.
pub(crate) fn button_while(
    is_usable: Arc<dyn Fn() -> bool + Send + Sync>,
    text: Signal<String>,
    click: Click,
) -> AnyView {
    let may_click = is_usable.clone();
    let click = move |_| {
        if untrack(&*may_click) {
            click();
        }
    };
    let is_disabled = move || (!is_usable()).then_some("true");
    view! { <button type="button" class="lds-button" aria-disabled=is_disabled on:click=click>{live_text(text)}</button> }
        .into_any()
}

/// The button that a dialog is there for.
pub(crate) fn primary(text: Signal<String>, element: NodeRef<Button>, click: Click) -> AnyView {
    view! { <button type="button" class="lds-button lds-primary" node_ref=element on:click=move |_| click()>{live_text(text)}</button> }
        .into_any()
}

pub(crate) fn notice(text: Signal<String>, buttons: Vec<AnyView>) -> AnyView {
    line("lds-notice", "status", text, buttons)
}

pub(crate) fn alert(text: Signal<String>, buttons: Vec<AnyView>) -> AnyView {
    line("lds-notice lds-failed", "alert", text, buttons)
}

pub(crate) fn loading(settings: Settings) -> AnyView {
    line("lds-notice lds-loading", "status", settings.word(Word::Loading), Vec::new())
}

pub(crate) fn load_failed(settings: Settings, error: &Error, retry: Click) -> AnyView {
    let cause = error.to_string();
    let text = Signal::derive(move || settings.say(Word::LoadFailed, &[&cause]));
    alert(text, vec![button(settings.word(Word::Retry), retry)])
}

/// A mistake in the page's code. It shows in the field's place, and leaves the rest working.
pub(crate) fn mistake(message: String) -> AnyView {
    leptos::logging::error!("{message}");
    alert(Signal::stored(message), Vec::new())
}

fn line(
    class: &'static str,
    role: &'static str,
    text: Signal<String>,
    buttons: Vec<AnyView>,
) -> AnyView {
    view! { <div class=class><span role=role>{live_text(text)}</span>{buttons}</div> }.into_any()
}

/// Text that may be replaced by other text.
///
/// A browser that translates the page swaps each text node for its own, and the one that Leptos
/// would update is then no longer in the page. So this sets the content of an element.
pub(crate) fn text(text: String) -> AnyView {
    match text {
        text if text.is_empty() => nothing(),
        text if is_browser() => view! { <span prop:textContent=text /> }.into_any(),
        text => view! { <span>{text}</span> }.into_any(),
    }
}

pub(crate) fn live_text(signal: Signal<String>) -> AnyView {
    live(move || text(signal.try_get().unwrap_or_default()))
}

pub(crate) fn nothing() -> AnyView {
    ().into_any()
}

/// A view that is drawn again when what it reads changes.
///
/// Leptos compiles its code for such a view once for each closure. Boxed, they all share one copy.
pub(crate) fn live(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    fn boxed(draw: Box<dyn Fn() -> AnyView + Send>) -> AnyView {
        draw.into_any()
    }
    boxed(Box::new(draw))
}

/// As [`live`], for several views.
pub(crate) fn live_list(draw: impl Fn() -> Vec<AnyView> + Send + 'static) -> AnyView {
    live(move || draw().into_any())
}
