//! The page of one record. Each part of it loads when it is first opened.

use std::sync::Arc;

use leptos_dataset_ui::{Field, LayoutItem, RowView, prelude::*};
use leptos_router::location::Url;

use super::{
    address::Address,
    fields,
    graphs::{self, Grid, Part},
    laid_out::Plan,
    reading::with_schema,
};

#[component]
pub fn RecordForm(set: String, key: Key, address: Memo<Address>) -> impl IntoView {
    let (place, title) = (format!("{set}({key})"), RwSignal::new(String::new()));
    let form = with_schema(&set, move |schema| {
        view! { <Record schema key=key.clone() address title /> }.into_any()
    });
    let name = set.clone();
    view! {
        <div>
            <div class="crumbs">
                <a href=move || address.read().of_service()>"Entity sets"</a>
                <a href=move || address.read().of_set(&name)>{set}</a>
            </div>
            <h1><span>{title}</span>" "<small>{place}</small></h1>
        </div>
        {form}
    }
}

#[component]
fn Record(
    schema: Arc<EntitySchema>,
    key: Key,
    address: Memo<Address>,
    title: RwSignal<String>,
) -> impl IntoView {
    let form = graphs::for_form(&schema);
    let (graph, loaded) = (form.first.graph.clone(), key.clone());
    let content = move || {
        follow_title(&schema, title);
        let more = (!form.more.is_empty()).then(|| {
            let (more, key) = (form.more.clone(), key.clone());
            view! { <Section label="More fields" class="more">{group(&[], &more, &key)}</Section> }
        });
        let plan = Plan::of(&schema);
        let fields = match &plan {
            Some(plan) => {
                let (schema, key) = (schema.clone(), key.clone());
                let cards = plan.view(move |item| placed(&schema, item, &key, address));
                (cards, more.map(|more| view! { <div class="card record sections">{more}</div> })).into_any()
            }
            None => view! { <div class="card record">{group(&form.first.paths, &form.rest, &key)}{more}</div> }.into_any(),
        };
        view! {
            {actions(&schema)}
            {fields}
            {collections(&schema, plan.as_ref(), &key, address)}
            <WorkflowBar />
        }
    };
    view! { <DataGraph graph key=loaded>{content()}</DataGraph> }
}

fn actions(schema: &EntitySchema) -> Option<AnyView> {
    let button = |action: Operation| view! { <ActionButton action /> };
    let buttons: Vec<_> = schema.actions().map(|action| button(action.name().into())).collect();
    (!buttons.is_empty()).then(|| view! { <div class="actions">{buttons}</div> }.into_any())
}

fn follow_title(schema: &EntitySchema, title: RwSignal<String>) {
    let (record, locale) = (use_data_set(), use_locale());
    let layout = schema.layout().filter(|_| Plan::of(schema).is_some());
    let path = layout.and_then(|it| it.title()).or(schema.title_field().map(Field::name));
    let paths = path.into_iter().chain(layout.and_then(|it| it.description()));
    let paths: Vec<_> = paths.map(String::from).collect();
    let label = layout.and_then(|it| it.singular()).unwrap_or(schema.label()).to_owned();
    Effect::new(move || {
        let values = paths.iter().filter_map(|path| record.get::<Value>(path));
        let texts = values.map(|value| locale.read().format(&value)).filter(|it| !it.is_empty());
        let text = texts.collect::<Vec<_>>().join(" · ");
        title.set(if text.is_empty() { label.clone() } else { text });
    });
}

pub fn properties(paths: &[String]) -> AnyView {
    paths
        .iter()
        .map(|path| view! { <PropertyComponent path=path.clone() /> })
        .collect_view()
        .into_any()
}

/// Fields that are loaded already, and then those of parts that load by themselves.
fn group(loaded: &[String], parts: &[Part], key: &Key) -> AnyView {
    let (loaded, parts, key) = (loaded.to_vec(), parts.to_vec(), key.clone());
    let part = move |Part { graph, paths }| {
        view! { <DataGraph graph key=key.clone()>{properties(&paths)}</DataGraph> }
    };
    view! { <PropertyGroup>{properties(&loaded)}{parts.into_iter().map(part).collect_view()}</PropertyGroup> }
        .into_any()
}

/// A collection that the layout has a place for.
fn placed(
    owner: &Arc<EntitySchema>,
    item: &LayoutItem,
    key: &Key,
    address: Memo<Address>,
) -> AnyView {
    let Some(collection) = owner.field(item.name()).cloned() else { return ().into_any() };
    let (owner, key, items) = (owner.clone(), key.clone(), item.items().to_vec());
    let label = item.label().unwrap_or(collection.label()).to_owned();
    view! {
        <Section label name=item.name().to_owned() is_open=true>
            {rows(owner.clone(), collection.clone(), items.clone(), key.clone(), address)}
        </Section>
    }
    .into_any()
}

/// The open ones come first, each on a card of its own. Those that a layout leaves out are closed.
fn collections(
    schema: &Arc<EntitySchema>,
    plan: Option<&Plan>,
    key: &Key,
    address: Memo<Address>,
) -> AnyView {
    let (mut open, mut closed) = fields::collections(schema);
    if let Some(plan) = plan {
        closed.splice(..0, std::mem::take(&mut open));
        closed.retain(|collection| !plan.has(collection.name()));
    }
    let section = |collection: &Field, is_open| {
        let (owner, collection, key) = (schema.clone(), collection.clone(), key.clone());
        view! {
            <Section label=collection.label().to_owned() name=collection.name().to_owned() is_open>
                {rows(owner.clone(), collection.clone(), Vec::new(), key.clone(), address)}
            </Section>
        }
    };
    let card = |collections: &[&Field], is_open| {
        let sections = collections.iter().map(|collection| section(collection, is_open));
        (!collections.is_empty())
            .then(|| view! { <div class="card sections">{sections.collect_view()}</div> })
    };
    (open.chunks(1).map(|one| card(one, true)).collect_view(), card(&closed, false)).into_any()
}

fn rows(
    owner: Arc<EntitySchema>,
    collection: Field,
    items: Vec<LayoutItem>,
    key: Key,
    address: Memo<Address>,
) -> AnyView {
    let set = collection.target().unwrap_or_default().to_owned();
    with_schema(&set, move |rows| {
        let Grid { graph, columns, is_partial } =
            graphs::for_grid(&owner, &collection, &rows, &items, address.read_untracked().is_paged);
        let (path, link) = (collection.name().to_owned(), link_to_row(rows.set(), address));
        let tools =
            GridTools::new().fill_down().remove_selection().import().columns(rows.set()).find();
        let grid = move || {
            let tools = tools.clone();
            match is_partial {
            true => view! { <LineGrid path=path.clone() columns=columns.clone() row_actions=link.clone() tools /> }.into_any(),
            false => view! { <LineGrid path=path.clone() columns=columns.clone() tools /> }.into_any(),
        }
        };
        view! { <DataGraph graph key=key.clone()>{grid()}</DataGraph> }.into_any()
    })
}

/// A saved row's own page has the fields that the grid leaves out.
fn link_to_row(set: &str, address: Memo<Address>) -> RowView {
    let set = StoredValue::new(set.to_owned());
    RowView::from(move |row: DataSet| {
        move || {
            let key = Url::escape(row.key().filter(|_| !row.is_new())?.as_literal());
            let href = format!("{}&key={key}", address.read().of_set(&set.read_value()));
            Some(view! { <a href=href>"All fields"</a> })
        }
    })
}

/// Its content is made when it is first opened, and then stays, since it may hold edits.
#[component]
fn Section(
    #[prop(into)] label: String,
    #[prop(optional, into)] name: Option<String>,
    #[prop(optional)] class: Option<&'static str>,
    #[prop(optional)] is_open: bool,
    children: ChildrenFn,
) -> impl IntoView {
    let is_toggled = RwSignal::new(false);
    let was_opened = Memo::new(move |_| is_open || is_toggled.get());
    view! {
        <details class=class data-section=name open=is_open on:toggle=move |_| is_toggled.set(true)>
            <summary>{label}</summary>
            {move || was_opened.get().then(|| untrack(|| children()))}
        </details>
    }
}
