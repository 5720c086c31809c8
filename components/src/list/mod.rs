//! A list of saved records, searched, sorted, filtered and paged by the server.

mod condition;
mod criteria;
mod filters;
mod pager;
pub(crate) mod selection;
mod source;
mod table;
pub(crate) mod tools;

use std::{sync::Arc, time::Duration};

use leptos::prelude::*;
use leptos_dataset::{Filter, Graph, Page, Query, internal::engine, use_client};

use self::{
    pager::pager,
    selection::Selection,
    source::{Failure, List, Start},
    tools::ListTools,
};
use crate::{
    notice::{alert, live, load_failed, loading, nothing, notice},
    search,
    settings::Settings,
    task::{Latest, SEARCH_DELAY},
    words::Word,
};

#[derive(Clone, PartialEq)]
enum Progress {
    Loading,
    Ready,
    Failed(Failure),
}

/// Lists the records of an entity set in a table, with a search box, sortable and filterable
/// columns, and pages. Where the service stores drafts, a record that has one is marked.
#[component]
pub fn EntityList(
    /// The set, and the fields that are the columns. It is read once.
    graph: Graph,
    /// Where each record links to. `{key}` stands for its key as in an OData URL, percent-encoded:
    /// read it back with [`Key::from_literal`](crate::Key::from_literal).
    #[prop(optional, into)]
    href: MaybeProp<String>,
    /// A condition that applies beside the user's own.
    #[prop(optional, into)]
    filter: MaybeProp<Filter>,
    /// The table's name for screen readers. The default is the set's.
    #[prop(optional, into)]
    label: MaybeProp<String>,
    /// How many records a page has.
    #[prop(default = 25)]
    page_size: usize,
    /// Gives each row a checkbox, and holds the ticked records.
    #[prop(optional)]
    selection: Option<Selection>,
    /// The state in the address, editors in the filters, and export.
    #[prop(optional)]
    tools: ListTools,
) -> impl IntoView {
    let (client, settings, task, page_size) =
        (use_client(), Settings::here(), Latest::new(), page_size.max(1));
    let (set, is_searchable) = (graph.set().to_owned(), RwSignal::new(true));
    let label = Signal::derive({
        let set = set.clone();
        move || label.get().unwrap_or_else(|| set.clone())
    });
    let (criteria, columns, has_filters, start, lacks) = Default::default();
    let graph = StoredValue::new(graph);
    let list = List {
        client,
        settings,
        graph,
        label,
        filter,
        criteria,
        columns,
        has_filters,
        start,
        lacks,
    };
    tools.start(list);
    // The last page stays while the next one loads, with the number of records before it.
    let (shown, progress) =
        (RwSignal::new(None::<(usize, Page)>), RwSignal::new(Progress::Loading));
    Effect::new(move |last: Option<Option<(String, Option<Filter>)>>| {
        let (given, last) = (filter.get(), last.flatten());
        if start.get() != Start::Ready {
            task.cancel();
            return None;
        }
        selection.inspect(|selection| selection.track_refresh());
        engine(client).inspect(|engine| engine.track_model());
        if last.as_ref().is_some_and(|(_, last)| *last != given) {
            criteria.update_untracked(|criteria| criteria.page = 0);
        }
        let (asked, set, filter) = (criteria.get(), set.clone(), given.clone());
        let (search, skip) = (asked.search.clone(), asked.page.saturating_mul(page_size));
        progress.set(Progress::Loading);
        let work = async move {
            let outcome = list
                .read(&asked, filter, &|query: Query| query.skip(skip).top(page_size).count())
                .await;
            if let Ok(page) = &outcome
                && let Ok(schema) = client.schema(&set).await
            {
                list.set_columns(
                    page.columns()
                        .map(|(path, field)| (path.into(), Arc::new(field.clone())))
                        .collect(),
                );
                is_searchable.try_set(search::is_possible(&schema));
                selection.inspect(|selection| selection.describe(schema));
            }
            selection.inspect(|it| it.show(outcome.as_ref().map_or(&[], Page::records)));
            progress
                .try_set(outcome.as_ref().err().cloned().map_or(Progress::Ready, Progress::Failed));
            shown.try_set(outcome.ok().map(|page| (skip, page)));
        };
        let is_typing = last.is_some_and(|(last, _)| last != search);
        task.start(if is_typing { SEARCH_DELAY } else { Duration::ZERO }, Box::pin(work));
        Some((search, given))
    });

    let search = move |event| {
        criteria
            .update(|criteria| (criteria.search, criteria.page) = (event_target_value(&event), 0))
    };
    let has_search = Memo::new(move |_| is_searchable.get());
    let search_box = move || {
        match has_search.get() {
        true => view! {
            <div class="lds-control">
                <input type="search" aria-label=settings.word(Word::Search) placeholder=settings.word(Word::Search)
                    prop:value=move || criteria.with(|it| it.search.clone()) on:input=search />
            </div>
        }
        .into_any(),
        false => nothing(),
    }
    };
    let toggle_filters = move |_| {
        has_filters.update(|has_filters| *has_filters ^= true);
        criteria.maybe_update(|criteria| !std::mem::take(&mut criteria.filters).is_empty());
    };
    let is_unfilterable = move || {
        columns.with(|columns| {
            !columns.is_empty() && !columns.iter().any(|(_, field)| filters::can_filter(field))
        })
    };
    let head = move || {
        let columns = columns.get();
        let headings: Vec<_> =
            columns.iter().map(|(path, field)| table::heading(path, field, criteria)).collect();
        let all = selection.filter(|_| !columns.is_empty()).map(|it| it.cell(None, settings));
        view! { <tr>{all}{headings}</tr> }.into_any()
    };
    let (editor, export) = (tools.editor, tools.export.map_or_else(nothing, |draw| draw(list)));
    let filter_row = move || {
        let columns = has_filters.get().then(|| columns.get())?;
        let boxes: Vec<_> = columns
            .iter()
            .map(|(path, field)| {
                let own = untrack(|| {
                    editor
                        .and_then(|draw| draw(list, path, field))
                        .unwrap_or_else(|| table::filter_box(list, path, field))
                });
                view! { <td>{own}</td> }.into_any()
            })
            .collect();
        Some(view! { <tr>{selection.map(|_| view! { <td /> })}{boxes}</tr> }.into_any())
    };
    let rows = move || {
        let (href, page) = (href.get(), shown.get().map(|(_, page)| page));
        let rows =
            page.iter().flat_map(|page| page.records().iter().map(move |record| (page, record)));
        rows.map(|(page, record)| table::row(page, record, href.as_deref(), selection, settings))
            .collect::<Vec<_>>()
    };
    let count = move || shown.with(|shown| shown.as_ref().map(|(_, page)| page.records().len()));
    let state = move || match (start.get(), progress.get()) {
        (Start::Failed(error), _) => {
            load_failed(settings, &error, Box::new(move || start.set(Start::Again)))
        }
        (_, Progress::Loading) if count().is_none() => loading(settings),
        (_, Progress::Failed(Failure::Other(error))) => {
            load_failed(settings, &error, Box::new(move || criteria.notify()))
        }
        (_, Progress::Failed(Failure::BadFilter(reason))) => {
            alert(Signal::stored(reason), Vec::new())
        }
        _ if count() == Some(0) => notice(settings.word(Word::NoMatches), Vec::new()),
        _ => nothing(),
    };
    view! {
        <div class="lds-list">
            <div class="lds-list-tools">
                {live(search_box)}
                <button type="button" class="lds-button" hidden=is_unfilterable aria-pressed=move || has_filters.get().to_string() on:click=toggle_filters>
                    {settings.word(Word::Filters)}
                </button>
                {export}
            </div>
            <div class="lds-list-scroll" role="group" tabindex="0" aria-label=label>
                <table aria-label=label aria-busy=move || (progress.get() == Progress::Loading).then_some("true")>
                    <thead>{head}{filter_row}</thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
            {state}
            {pager(criteria, shown, page_size, settings)}
        </div>
    }
    .into_any()
}
