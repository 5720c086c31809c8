//! The page that lists a set's records.

use leptos_dataset_ui::prelude::*;

use super::{
    address::{Address, NEW},
    graphs,
    reading::with_schema,
};

#[component]
pub fn Records(set: String, address: Memo<Address>) -> impl IntoView {
    let name = set.clone();
    let href = Signal::derive(move || address.read().of_set(&name) + "&key={key}");
    let can_create = RwSignal::new(false);
    let title = RwSignal::new(set.clone());
    let list = with_schema(&set, move |schema| {
        // A new record is one graph, so its fields have to fit one URL.
        can_create.set(schema.is_insertable() && graphs::for_form(&schema).rest.is_empty());
        title.update(|it| *it = schema.layout().and_then(|it| it.plural()).unwrap_or(it).into());
        let tools = ListTools::new().address().filter_editors().export();
        view! { <EntityList graph=graphs::for_list(&schema) href tools /> }.into_any()
    });
    view! {
        <div class="heading">
            <div>
                <div class="crumbs"><a href=move || address.read().of_service()>"Entity sets"</a></div>
                <h1>{title}</h1>
            </div>
            <Show when=move || can_create.get()>
                <a class="lds-button lds-primary" href=move || href.read().replace("{key}", NEW)>"New record"</a>
            </Show>
        </div>
        <div class="card">{list}</div>
    }
}
