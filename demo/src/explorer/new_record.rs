//! The page of a record that is not saved yet. It is one graph, since each graph starts its own record.

use leptos_dataset_ui::prelude::*;
use leptos_router::{NavigateOptions, hooks::use_navigate, location::Url};

use super::{
    address::Address,
    fields,
    graphs::{self, Part},
    laid_out::Plan,
    reading::when_read,
    record::properties,
};

#[component]
pub fn NewRecord(set: String, address: Memo<Address>) -> impl IntoView {
    let (client, read, name) = (use_client(), set.clone(), set.clone());
    let form = when_read(
        move || plan(client, read.clone()),
        move |(Part { graph, paths }, collections, plan): (Part, Vec<String>, Option<Plan>)| {
            let content = move || {
                let grid = |path: &String| {
                    view! { <div class="card"><LineGrid path=path.clone() /></div> }
                };
                let fields = (plan.is_none() || !paths.is_empty()).then(|| {
                    let fields = properties(&paths);
                    view! { <div class="card record"><PropertyGroup>{fields}</PropertyGroup></div> }
                });
                view! {
                    {fields}
                    {plan.as_ref().map(|plan| plan.view(|_| ().into_any()))}
                    {collections.iter().map(grid).collect_view()}
                    <Bar address />
                }
            };
            view! { <DataGraph graph>{content()}</DataGraph> }.into_any()
        },
    );
    view! {
        <div>
            <div class="crumbs">
                <a href=move || address.read().of_service()>"Entity sets"</a>
                <a href=move || address.read().of_set(&name)>{set}</a>
            </div>
            <h1>"New record"</h1>
        </div>
        {form}
    }
}

/// The record's fields, and the names of the collections that its graph has too.
async fn plan(
    client: ODataClient,
    set: String,
) -> Result<(Part, Vec<String>, Option<Plan>), DataError> {
    let schema = client.schema(&set).await?;
    let mut lists = Vec::new();
    // A generated model's collections would not fit the URL. They are there once the record is saved.
    if !fields::is_generated(&schema) {
        for collection in fields::collections(&schema).0 {
            let rows = client.schema(collection.target().unwrap_or_default()).await?;
            lists.push((collection, rows));
        }
    }
    let names = lists.iter().map(|(collection, _)| collection.name().into()).collect();
    Ok((graphs::for_new(&schema, &lists), names, Plan::of(&schema)))
}

/// Once the record is saved, it gets its own address.
#[component]
fn Bar(address: Memo<Address>) -> impl IntoView {
    let (record, navigate) = (use_data_set(), use_navigate());
    let on_saved = move |_| {
        let address = address.get_untracked();
        if let (Some(key), Some(set)) = (record.key().filter(|_| !record.is_new()), &address.set) {
            let link = format!("{}&key={}", address.of_set(set), Url::escape(key.as_literal()));
            navigate(&link, NavigateOptions { replace: true, ..Default::default() });
        }
    };
    view! { <WorkflowBar on_saved /> }
}
