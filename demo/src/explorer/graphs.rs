//! Makes graphs from schemas.

use std::sync::Arc;

use leptos_dataset_ui::{Field, LayoutItem, prelude::*};

use super::{
    fields::{self, Layout, is_shown, is_title},
    laid_out::{self, Plan},
};

/// A list stays readable, and a real service's record can have hundreds of fields.
const LIST_COLUMNS: usize = 7;

/// How much of a URL one graph's fields may take. Servers and proxies refuse one of about 2,000
/// characters, and the root, the key and the fields that are always loaded need room too.
const URL_ROOM: usize = 1500;

/// What a reference's `$expand` takes besides its name.
const EXPAND: usize = 30;

/// A graph, and the paths to show of it.
#[derive(Clone)]
pub struct Part {
    pub graph: Graph,
    pub paths: Vec<String>,
}

#[derive(Clone)]
pub struct Form {
    pub first: Part,
    /// The default fields that the first part has no room for.
    pub rest: Vec<Part>,
    pub more: Vec<Part>,
}

#[derive(Clone)]
pub struct Grid {
    pub graph: Graph,
    /// Empty if the graph's own will do.
    pub columns: Vec<Column>,
    /// Whether its rows have fields that it has no column for.
    pub is_partial: bool,
}

/// The title first, since the first column is the link.
pub fn for_list(schema: &EntitySchema) -> Graph {
    let mut listed = laid_out::columns(schema.layout().map_or(&[], |layout| layout.columns()));
    // A path through a reference would bring the reference as a column too.
    listed.retain(|item| schema.field(item.name()).is_some());
    if !listed.is_empty() {
        return Graph::new(schema.set()).properties(listed.into_iter().map(LayoutItem::name));
    }
    let is_brief = |field: &&Field| {
        !matches!(
            field.kind(),
            FieldKind::MultilineText | FieldKind::Password | FieldKind::Unsupported
        )
    };
    let mut others = fields::in_order(schema, Layout::Table);
    others.retain(|field| is_shown(field) && !is_title(schema, field));
    let mut columns: Vec<_> =
        schema.title_field().into_iter().chain(others).filter(is_brief).collect();
    if columns.is_empty() {
        columns.extend(schema.fields().filter(|field| field.target().is_none()).filter(is_brief));
    }
    Graph::new(schema.set()).properties(columns.into_iter().take(LIST_COLUMNS).map(Field::name))
}

pub fn for_form(schema: &EntitySchema) -> Form {
    let part =
        |paths: Vec<String>| Part { graph: Graph::new(schema.set()).properties(&paths), paths };
    if let Some(plan) = Plan::of(schema) {
        let more = split(schema, &plan.others(schema)).into_iter().map(part).collect();
        return Form {
            first: Part { paths: Vec::new(), ..part(plan.paths) },
            rest: Vec::new(),
            more,
        };
    }
    let (shown, hidden): (Vec<_>, Vec<_>) = fields::in_order(schema, Layout::Form)
        .into_iter()
        .partition(|field| is_shown(field) || is_title(schema, field));
    let mut shown = split(schema, &shown).into_iter();
    Form {
        first: part(shown.next().unwrap_or_default()),
        rest: shown.map(part).collect(),
        more: split(schema, &hidden).into_iter().map(part).collect(),
    }
}

/// A new record's fields, with the rows of some collections.
pub fn for_new(schema: &EntitySchema, collections: &[(&Field, Arc<EntitySchema>)]) -> Part {
    let Part { graph, mut paths } = for_form(schema).first;
    // A layout may leave out what a new record can't do without.
    let others = Plan::of(schema).map(|plan| plan.others(schema)).unwrap_or_default();
    let needed: Vec<_> =
        others.into_iter().filter(|it| it.is_required()).map(Field::name).collect();
    let graph = graph.properties(&needed);
    paths.extend(needed.into_iter().map(String::from));
    let graph = collections.iter().fold(graph, |graph, (collection, rows)| {
        let (columns, _) = columns(schema, collection, rows, &[]);
        graph.collection(collection.name(), |row| row.properties(columns))
    });
    Part { graph, paths }
}

/// `items` are the columns that the owner's layout gives it, if any.
pub fn for_grid(
    owner: &EntitySchema,
    collection: &Field,
    rows: &EntitySchema,
    items: &[LayoutItem],
    is_paged: bool,
) -> Grid {
    let ((paths, all), listed) = (columns(owner, collection, rows, items), listed(rows, items));
    let column = |path: &String| {
        let label = listed.iter().find(|item| item.name() == path).and_then(|item| item.label());
        label.into_iter().fold(Column::field(path), Column::label)
    };
    Grid {
        columns: paths.iter().filter(|_| !listed.is_empty()).map(column).collect(),
        graph: Graph::new(owner.set()).collection(collection.name(), |row| {
            if is_paged { row.paged() } else { row }.properties(&paths)
        }),
        is_partial: paths.len() < all,
    }
}

fn listed<'a>(rows: &'a EntitySchema, items: &'a [LayoutItem]) -> Vec<&'a LayoutItem> {
    let own = rows.layout().filter(|_| items.is_empty());
    laid_out::columns(own.map_or(items, |layout| layout.columns()))
}

/// The paths of a grid's columns, and how many fields its rows have for a user's eyes.
fn columns(
    owner: &EntitySchema,
    collection: &Field,
    rows: &EntitySchema,
    items: &[LayoutItem],
) -> (Vec<String>, usize) {
    let mut columns = fields::in_order(rows, Layout::Table);
    // The reference back to the record is the grid's to fill in.
    if let Some(parent) = rows.parent_reference(owner, collection) {
        columns.retain(|field| field.name() != parent.name());
        // Another one to the same set is often the parent under a second name.
        columns.sort_by_key(|field| field.target() == Some(owner.set()));
    }
    columns.retain(|field| is_shown(field) || !is_title(rows, field));
    let all = columns.len();
    let mut paths: Vec<String> = listed(rows, items).iter().map(|it| it.name().into()).collect();
    if !paths.is_empty() {
        columns.retain(|it| is_shown(it) && it.is_required() && !paths.contains(&it.name().into()));
        columns.retain(|it| it.kind() != FieldKind::Boolean);
        paths.extend(columns.iter().map(|it| it.name().into()));
        return (paths, all);
    }
    if columns.iter().any(|field| is_shown(field)) {
        columns.retain(|field| is_shown(field));
    }
    (split(rows, &columns).into_iter().next().unwrap_or_default(), all)
}

/// The fields' names, in runs that each fit a URL.
fn split(schema: &EntitySchema, fields: &[&Field]) -> Vec<Vec<String>> {
    let room = if fields::is_generated(schema) { URL_ROOM } else { usize::MAX };
    let (mut runs, mut used) = (Vec::<Vec<String>>::new(), 0);
    for field in fields {
        let name = field.name();
        // Percent-encoding triples each byte of a name that is not in ASCII.
        let selected = 1 + name.len() * if name.is_ascii() { 1 } else { 3 };
        let length = if field.target().is_some() { 2 * selected + EXPAND } else { selected };
        used += length;
        match runs.last_mut().filter(|_| used <= room) {
            Some(run) => run.push(name.into()),
            None => {
                runs.push(vec![name.into()]);
                used = length;
            }
        }
    }
    runs
}
