//! What a field in a form and a cell in a grid have in common: a control, prompts and a highlight.

use leptos::{
    attr::any_attribute::{AnyAttribute, IntoAnyAttribute},
    prelude::*,
};
use leptos_dataset::{
    PromptLevel,
    internal::{sleep, spawn},
};

use crate::{
    binding::{Binding, Place},
    built::built,
    data_graph::Mode,
    editor::{Editor, Editors},
    editors::{built_in, viewer::viewer},
    notice::{live, live_list, nothing},
    outdated,
    prompts::prompt_view,
};

const HIGHLIGHT_MS: u64 = 900;

/// The editor or the viewer, and then the prompts.
pub(crate) fn body(binding: Binding, mode: Signal<Mode>, editor: Option<Editor>) -> AnyView {
    let field = binding.field();
    let control = if field.is_read_only() {
        viewer(binding)
    } else {
        let editor = editor.or_else(|| Editors::here(field.kind()));
        let is_editable = Memo::new(move |_| mode.get() == Mode::Edit && binding.is_writable());
        let control = move || {
            let is_editable = is_editable.get();
            untrack(|| match &editor {
                _ if !is_editable => viewer(binding),
                Some(editor) => (editor.0)(binding),
                None => built_in(binding),
            })
        };
        live(control)
    };
    (control, notes(binding)).into_any()
}

/// The prompts and, in a form, the schema's hint.
pub(crate) fn notes(binding: Binding) -> AnyView {
    let prompts = move || {
        let prompts = binding.prompts();
        prompts.iter().map(|prompt| prompt_view(prompt, binding.settings())).collect::<Vec<_>>()
    };
    let remark = if binding.field().is_read_only() { outdated::remark(binding) } else { nothing() };
    let content = match binding.place() {
        Place::Grid => (live_list(prompts), remark).into_any(),
        Place::Form => {
            let hint = binding.field().description().to_owned();
            // The prompts have a line kept for them, so that their coming and going moves nothing.
            view! { {hint}<div class="lds-prompts">{live_list(prompts)}{remark}</div> }.into_any()
        }
    };
    built(
        view! { <div class="lds-notes" id=binding.part_id("notes") aria-live="polite">{content}</div> },
    )
}

/// The attributes of the wrapper, for apps and for the theme.
pub(crate) fn marks(binding: Binding, path: &str) -> AnyAttribute {
    let (mut last, mut highlight) = (None, None);
    let changed = move || {
        let value = binding.value();
        // The user's own edit shows before the server confirms it; the server's change comes confirmed.
        if last.as_ref().is_some_and(|last| *last != value && value == binding.confirmed()) {
            highlight = Some(true_for_a_moment());
        }
        last = Some(value);
        highlight.as_ref().is_some_and(ArcRwSignal::get).then_some("")
    };
    let marks = view! {
        <{..}
            data-path=path.to_owned()
            data-lds-level=move || binding.level().map(PromptLevel::as_str)
            data-outdated=move || outdated::mark(binding)
            data-lds-changed=changed
        />
    };
    marks.into_any_attr()
}

/// A CSS animation would restyle and repaint every changed cell on each of its frames.
fn true_for_a_moment() -> ArcRwSignal<bool> {
    let (signal, pause) = (ArcRwSignal::new(true), sleep(HIGHLIGHT_MS));
    let setter = signal.clone();
    spawn(Box::pin(async move {
        pause.await;
        setter.set(false);
    }));
    signal
}
