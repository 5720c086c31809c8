//! The explorer's three pages: the sets, a set's records, and one record.

use leptos_dataset_ui::prelude::*;

use super::{address::Address, graphs};

#[component]
pub fn Sets(address: Memo<Address>) -> impl IntoView {
    let client = use_client();
    let link = move |set: String| {
        let (name, text) = (set.clone(), set.clone());
        view! { <li><a data-set=name href=move || address.read().of_set(&set)>{text}</a></li> }
    };
    let list = move |sets: Vec<String>| {
        view! { <ul class="sets">{sets.into_iter().map(link).collect_view()}</ul> }.into_any()
    };
    view! { <div class="card"><h2>"Entity sets"</h2>{when_read(move || client.entity_sets(), list)}</div> }
}

#[component]
pub fn Records(set: String, address: Memo<Address>) -> impl IntoView {
    let (client, set) = (use_client(), StoredValue::new(set));
    let read = move || {
        let set = set.get_value();
        async move { graphs::for_list(client, &set).await }
    };
    let list = move |graph| {
        let href = Signal::derive(move || address.read().of_set(&set.read_value()) + "&key={key}");
        view! { <EntityList graph href /> }.into_any()
    };
    view! {
        <div>
            <div class="crumbs"><a href=move || address.read().of_service()>"Entity sets"</a></div>
            <h1>{set.get_value()}</h1>
        </div>
        <div class="card">{when_read(read, list)}</div>
    }
}

#[component]
pub fn RecordForm(set: String, key: Key, address: Memo<Address>) -> impl IntoView {
    let (client, title, set) = (use_client(), format!("{set}({key})"), StoredValue::new(set));
    let read = move || {
        let set = set.get_value();
        async move { graphs::for_form(client, &set).await }
    };
    let form = move |(graph, paths): (Graph, Vec<String>)| {
        let paths = StoredValue::new(paths);
        view! {
            <DataGraph graph key=key.clone()>
                <div class="card">
                    <PropertyGroup>
                        {paths.get_value().into_iter().map(|path| view! { <PropertyComponent path /> }).collect_view()}
                    </PropertyGroup>
                </div>
                <WorkflowBar />
            </DataGraph>
        }
        .into_any()
    };
    view! {
        <div>
            <div class="crumbs">
                <a href=move || address.read().of_service()>"Entity sets"</a>
                <a href=move || address.read().of_set(&set.read_value())>{set.get_value()}</a>
            </div>
            <h1>{title}</h1>
        </div>
        {when_read(read, form)}
    }
}

/// Shows what was read from the service's metadata, or why it could not be.
fn when_read<T: Clone + 'static, Reply>(
    read: impl Fn() -> Reply + 'static,
    show: impl Fn(T) -> AnyView + Send + 'static,
) -> impl IntoView
where
    Reply: Future<Output = Result<T, DataError>> + 'static,
{
    let reply = LocalResource::new(read);
    move || match reply.get() {
        None => view! { <p role="status">"Loading…"</p> }.into_any(),
        Some(Ok(value)) => untrack(|| show(value)),
        Some(Err(error)) => view! {
            <div class="lds-notice lds-failed">
                <span role="alert">{format!("Could not load: {error}")}</span>
                <button class="lds-button" on:click=move |_| reply.refetch()>"Try again"</button>
            </div>
        }
        .into_any(),
    }
}
