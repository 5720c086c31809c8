//! The fields that someone else changed too, each with the user's two choices.

use leptos::prelude::*;
use leptos_dataset::{Choice, Conflict, ODataClient, Value};

use crate::{
    notice::{alert, button, live_list},
    prompts::place_name,
    settings::Settings,
    words::Word,
};

/// `on_resolved` runs after each choice, whose button is then gone.
pub(crate) fn conflicts(
    client: ODataClient,
    settings: Settings,
    on_resolved: Callback<()>,
) -> AnyView {
    let conflicts = Memo::new(move |_| client.conflicts());
    let entry = move |conflict: Conflict| {
        let choice = |choice, word, value: &Value| {
            let shown = match settings.locale().show(conflict.field(), value, &settings.words()) {
                text if text.is_empty() => settings.say(Word::EmptyValue, &[]),
                text => text,
            };
            let conflict = conflict.clone();
            let resolve = move || {
                on_resolved.try_run(());
                client.resolve(&conflict, choice);
            };
            button(Signal::stored(settings.say(word, &[&shown])), Box::new(resolve))
        };
        let choices = vec![
            choice(Choice::Mine, Word::KeepMine, conflict.mine()),
            choice(Choice::Theirs, Word::TakeTheirs, conflict.theirs()),
        ];
        let place = place_name(client, conflict.row(), conflict.field().name(), settings);
        alert(Signal::stored(format!("{place}: {}", settings.say(Word::Conflict, &[]))), choices)
    };
    live_list(move || conflicts.get().into_iter().map(entry).collect())
}
