//! An action's parameters, as fields in its dialog.

use leptos::{html::Div, prelude::*};
use leptos_dataset::{
    ActionSchema, DataSet, Error, LoadState, Operation, UserPrompt, internal::Arguments,
};

use super::talk::Talk;
use crate::{
    data_graph::Mode,
    focus,
    notice::{live, load_failed, loading, nothing},
    property::PropertyComponent,
    task::effect,
};

/// Defaults that are paths come from `record`.
pub(super) fn fields(talk: Talk, action: &ActionSchema, record: Option<DataSet>) -> AnyView {
    let Some(arguments) = Arguments::new(talk.client, action, record) else { return nothing() };
    talk.arguments.set_value(Some(arguments));
    on_cleanup(move || {
        talk.arguments.try_set_value(None);
    });
    let names: Vec<_> = action.parameters().map(|field| field.name().to_owned()).collect();
    let (data, wrapper) = (arguments.data(), NodeRef::<Div>::new());
    let state = Memo::new(move |_| data.load_state());
    effect(move || wrapper.get().iter().for_each(|wrapper| focus::enter(wrapper)));
    live(move || match state.get() {
        LoadState::Ready => untrack(|| {
            let field = |name: &String| {
                view! { <PropertyComponent path=name.clone() data mode=Mode::Edit /> }.into_any()
            };
            let fields: Vec<_> = names.iter().map(field).collect();
            view! { <div node_ref=wrapper>{fields}</div> }.into_any()
        }),
        LoadState::Failed(error) => {
            load_failed(talk.settings, &error, Box::new(move || drop(data.refresh())))
        }
        _ => loading(talk.settings),
    })
}

/// Adds what the user entered. `None` if a field is invalid or missing, which then has focus.
pub(super) fn fill(talk: Talk, operation: Operation) -> Option<Operation> {
    let Some(arguments) = talk.arguments.get_value() else { return Some(operation) };
    arguments.fill(operation).inspect_err(|_| reveal(arguments)).ok()
}

/// If the dialog is open and the refusal names a parameter, shows that at its field and returns the
/// other prompts.
pub(super) fn blame(talk: Talk, error: &Error) -> Option<Vec<UserPrompt>> {
    let arguments = talk.arguments.try_get_value().flatten()?;
    let others = untrack(|| arguments.blame(error.prompts()));
    (others.len() < error.prompts().len()).then(|| {
        reveal(arguments);
        others
    })
}

fn reveal(arguments: Arguments) {
    let client = arguments.data().client();
    untrack(|| client.user_prompts()).iter().any(|prompt| {
        prompt.row().is_some_and(|row| focus::reveal(client, row, prompt.source_name()))
    });
}
