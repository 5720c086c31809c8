//! A list of saved records, searched, sorted, filtered and paged by the server.

mod criteria;
mod filters;
pub(crate) mod selection;
mod table;

use std::{sync::Arc, time::Duration};

use leptos::prelude::*;
use leptos_dataset::{Error, ErrorKind, Filter, Graph, Page, Query, use_client};

use self::{
    criteria::{Columns, Criteria},
    selection::Selection,
};
use crate::{
    notice::{alert, button_if, live, load_failed, loading, nothing, notice},
    search,
    settings::Settings,
    task::{Latest, SEARCH_DELAY},
    words::Word,
};

#[derive(Clone, PartialEq)]
enum Progress {
    Loading,
    Ready,
    BadFilter(String),
    Failed(Error),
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
) -> impl IntoView {
    let (client, settings, task, page_size) =
        (use_client(), Settings::here(), Latest::new(), page_size.max(1));
    let (criteria, progress) =
        (RwSignal::new(Criteria::default()), RwSignal::new(Progress::Loading));
    // The last page stays while the next one loads, with the number of records before it.
    let shown = RwSignal::new(None::<(usize, Page)>);
    let columns = Memo::new(move |last: Option<&Columns>| {
        let of = |page: &Page| {
            page.columns().map(|(path, field)| (path.into(), Arc::new(field.clone()))).collect()
        };
        shown
            .with(|shown| shown.as_ref().map(|(_, page)| of(page)))
            .or(last.cloned())
            .unwrap_or_default()
    });
    let (set, is_searchable) = (graph.set().to_owned(), RwSignal::new(true));
    let label = Signal::derive({
        let set = set.clone();
        move || label.get().unwrap_or_else(|| set.clone())
    });
    Effect::new(move |last: Option<(String, Option<Filter>)>| {
        let given = filter.get();
        selection.inspect(|selection| selection.track_refresh());
        if last.as_ref().is_some_and(|(_, last)| *last != given) {
            criteria.update_untracked(|criteria| criteria.page = 0);
        }
        let (asked, set) = (criteria.get(), set.clone());
        let (search, skip) = (asked.search.clone(), asked.page * page_size);
        let query = Query::new(graph.clone()).with_drafts().skip(skip).top(page_size).count();
        let query = given.clone().into_iter().fold(query, Query::filter);
        let query = asked.narrow(query, &columns.get_untracked(), settings);
        let refusal =
            columns.with_untracked(|columns| untrack(|| asked.refusal(columns, settings)));
        let failed = |error: Error| match refusal {
            Some(reason) if error.kind() == ErrorKind::Unsupported => Progress::BadFilter(reason),
            _ => Progress::Failed(error),
        };
        progress.set(Progress::Loading);
        let work = async move {
            let outcome = match query {
                Ok(query) => {
                    search::search(client, &set, query, &asked.search).await.map_err(failed)
                }
                Err(reason) => Err(Progress::BadFilter(reason)),
            };
            if outcome.is_ok()
                && let Ok(schema) = client.schema(&set).await
            {
                is_searchable.try_set(search::is_possible(&schema));
                selection.inspect(|selection| selection.describe(schema));
            }
            selection.inspect(|it| it.show(outcome.as_ref().map_or(&[], Page::records)));
            progress.try_set(outcome.as_ref().err().cloned().unwrap_or(Progress::Ready));
            shown.try_set(outcome.ok().map(|page| (skip, page)));
        };
        let is_typing = last.is_some_and(|(last, _)| last != search);
        task.start(if is_typing { SEARCH_DELAY } else { Duration::ZERO }, Box::pin(work));
        (search, given)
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
                <input type="search" aria-label=settings.word(Word::Search) placeholder=settings.word(Word::Search) on:input=search />
            </div>
        }
        .into_any(),
        false => nothing(),
    }
    };
    let has_filters = RwSignal::new(false);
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
    let filter_row = move || {
        let columns = has_filters.get().then(|| columns.get())?;
        let boxes: Vec<_> = columns
            .iter()
            .map(|(path, field)| table::filter_box(path, field, criteria, settings))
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
    let state = move || match progress.get() {
        Progress::Loading if count().is_none() => loading(settings),
        Progress::Failed(error) => {
            load_failed(settings, &error, Box::new(move || criteria.notify()))
        }
        Progress::BadFilter(reason) => alert(Signal::stored(reason), Vec::new()),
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

fn pager(
    criteria: RwSignal<Criteria>,
    shown: RwSignal<Option<(usize, Page)>>,
    page_size: usize,
    settings: Settings,
) -> AnyView {
    let range = move || {
        let (before, page) = shown.get().filter(|(_, page)| !page.records().is_empty())?;
        let range = format!("{}–{}", before + 1, before + page.records().len());
        Some(
            page.total()
                .map(|total| settings.say(Word::RangeOfTotal, &[&range, &total.to_string()]))
                .unwrap_or(range),
        )
    };
    let has_previous = Signal::derive(move || criteria.with(|criteria| criteria.page > 0));
    let has_next = Signal::derive(move || {
        shown.with(|shown| shown.as_ref().is_some_and(|(_, page)| page.has_more()))
    });
    let previous = move || criteria.update(|criteria| criteria.page -= 1);
    // Counted from the page on screen, so that quick clicks can't run past the end.
    let next = move || {
        let before = shown.with_untracked(|shown| shown.as_ref().map_or(0, |(before, _)| *before));
        criteria.update(|criteria| criteria.page = before / page_size + 1);
    };
    view! {
        <div class="lds-pager">
            <span role="status">{range}</span>
            {button_if(has_previous, settings.word(Word::Previous), Box::new(previous))}
            {button_if(has_next, settings.word(Word::Next), Box::new(next))}
        </div>
    }
    .into_any()
}
