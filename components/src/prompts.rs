//! Prompts, beside their field and in a summary.

use leptos::prelude::*;
use leptos_dataset::{ODataClient, PromptLevel, RowId, UserPrompt, internal::engine, use_client};

use crate::{
    focus,
    notice::{self, live, nothing},
    settings::Settings,
    whole::{has_paged_grid, with_all_rows},
    words::{Phrase, Word},
};

/// A summary is for finding the next thing to fix, and stays quick with a prompt on every line.
const LISTED: usize = 50;

/// The level is spoken as well as coloured.
pub(crate) fn prompt_view(prompt: &UserPrompt, settings: Settings) -> AnyView {
    let level = match prompt.level() {
        PromptLevel::Error => Word::Error,
        PromptLevel::Warning => Word::Warning,
        PromptLevel::Info => Word::Info,
    };
    let text = match prompt.kind() {
        "Required" => settings.say(Word::Required, &[]),
        _ => prompt.text().into(),
    };
    let details = Some(prompt.details().to_owned()).filter(|details| !details.is_empty());
    view! {
        <span class="lds-prompt" data-prompt=prompt.level().as_str() title=details>
            <span class="lds-level" role="img" aria-label=settings.say(level, &[]) />
            {notice::text(text)}
        </span>
    }
    .into_any()
}

/// Names a field for the user: `Lines, row 2: Quantity`.
pub(crate) fn place_name(
    client: ODataClient,
    row: RowId,
    name: &str,
    settings: Settings,
) -> String {
    let (label, place) =
        engine(client).map(|engine| engine.describe(row, name)).unwrap_or_default();
    let place = place.map(|(list, number)| {
        let number = focus::row_number(client, row).unwrap_or(number);
        settings.say(Word::RowOf, &[&list, &number.to_string()])
    });
    place.into_iter().chain(label).collect::<Vec<_>>().join(": ")
}

/// Goes to a prompt whose row has no known position in its paged grid.
fn seek(client: ODataClient, entity: Option<String>, name: String) {
    with_all_rows(Box::new(move || {
        let prompts = client.user_prompts();
        let same = prompts.iter().filter(|it| it.entity() == entity.as_deref());
        let mut placed = same.filter_map(|it| Some((it.row()?, it.source_name())));
        if let Some((row, name)) = placed.clone().find(|it| it.1 == name).or(placed.next()) {
            focus::reveal(client, row, name);
        }
    }));
}

/// Lists every prompt of the page, errors first. An entry moves focus to its field.
///
/// [`WorkflowBar`](crate::WorkflowBar) has one, unless it is given `summary=false`.
#[component]
pub fn PromptSummary() -> impl IntoView {
    let (client, settings) = (use_client(), Settings::here());
    let entry = move |prompt: &UserPrompt| {
        let name = prompt.source_name().to_owned();
        let place = prompt.row().map(|row| (row, place_name(client, row, &name, settings)));
        let is_adrift = has_paged_grid() && place.is_none() && prompt.entity().is_some();
        let place = place.map(|(row, place)| (Some(row), place));
        let place = place.or_else(|| is_adrift.then(|| (None, settings.say(Phrase::GoToRow, &[]))));
        let link = match place.filter(|(_, place)| !place.is_empty()) {
            Some((row, place)) => {
                let entity = prompt.entity().map(String::from);
                let reveal = move |_| {
                    if !row.is_some_and(|row| focus::reveal(client, row, &name)) && has_paged_grid()
                    {
                        seek(client, entity.clone(), name.clone());
                    }
                };
                let text = prompt_view(prompt, settings);
                view! { <button type="button" on:click=reveal>{text}<span class="lds-place">{notice::text(place)}</span></button> }
                    .into_any()
            }
            None => prompt_view(prompt, settings),
        };
        view! { <li>{link}</li> }.into_any()
    };
    let list = move || {
        let prompts = client.user_prompts();
        // Those about the whole workflow show nowhere else, so they lead their level.
        let levels = [PromptLevel::Error, PromptLevel::Warning, PromptLevel::Info];
        let groups = levels.into_iter().flat_map(|level| [(level, false), (level, true)]);
        let sorted = groups.flat_map(|group| {
            prompts.iter().filter(move |prompt| (prompt.level(), prompt.row().is_some()) == group)
        });
        let entries: Vec<_> = sorted.take(LISTED).map(entry).collect();
        let shown = entries.len().to_string();
        let count = (prompts.len() > LISTED)
            .then(|| settings.say(Word::RangeOfTotal, &[&shown, &prompts.len().to_string()]));
        if entries.is_empty() {
            nothing()
        } else {
            view! { <ul>{entries}</ul>{notice::text(count.unwrap_or_default())} }.into_any()
        }
    };
    view! {
        <div class="lds-summary" role="group" tabindex="-1" aria-label=settings.word(Word::Messages)>
            {live(list)}
        </div>
    }
}
