//! The page that lists a set's records.

use leptos_dataset_ui::prelude::*;

use super::{address::Address, graphs, reading::with_schema};

#[component]
pub fn Records(set: String, address: Memo<Address>) -> impl IntoView {
    let name = set.clone();
    let href = Signal::derive(move || address.read().of_set(&name) + "&key={key}");
    let list = with_schema(&set, move |schema| {
        view! { <EntityList graph=graphs::for_list(&schema) href /> }.into_any()
    });
    view! {
        <div>
            <div class="crumbs"><a href=move || address.read().of_service()>"Entity sets"</a></div>
            <h1>{set}</h1>
        </div>
        <div class="card">{list}</div>
    }
}
