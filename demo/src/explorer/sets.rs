//! The page that lists a service's entity sets.

use leptos_dataset_ui::prelude::*;

use super::{address::Address, reading::when_read};

#[component]
pub fn Sets(address: Memo<Address>) -> impl IntoView {
    let client = use_client();
    let list = move |sets| view! { <SetList sets address /> }.into_any();
    view! { <div class="card"><h2>"Entity sets"</h2>{when_read(move || client.entity_sets(), list)}</div> }
}

#[component]
fn SetList(sets: Vec<String>, address: Memo<Address>) -> impl IntoView {
    let (search, all) = (RwSignal::new(String::new()), sets.len());
    let found = Memo::new(move |_| {
        let search = search.read().to_lowercase();
        let has_every_word = |set: &&String| {
            let name = set.to_lowercase();
            search.split_whitespace().all(|word| name.contains(word))
        };
        sets.iter().filter(has_every_word).cloned().collect::<Vec<_>>()
    });
    let count = move || match found.read().len() {
        0 => "Nothing found.".into(),
        count => format!("{count} of {all}"),
    };
    let link = move |set: String| {
        let words = set.split_inclusive('_').map(|word| view! { {word.to_owned()}<wbr /> });
        let (name, words) = (set.clone(), words.collect_view());
        view! { <li><a data-set=name href=move || address.read().of_set(&set)>{words}</a></li> }
    };
    view! {
        <div class="options find">
            <input type="search" aria-label="Search the sets" placeholder="Search"
                on:input:target=move |event| search.set(event.target().value()) />
            <span role="status">{count}</span>
        </div>
        <ul class="sets"><For each=move || found.get() key=String::clone children=link /></ul>
    }
}
