//! The line grid: a collection as a spreadsheet, with only the visible rows in the page.

mod cell_text;
mod clipboard;
pub(crate) mod column;
mod frame;
mod keys;
mod modal;
mod paged;
mod paste;
mod print;
mod removal;
mod row;
mod rows;
mod sheet;
pub(crate) mod tools;
mod window;
mod work;

use std::sync::Arc;

use leptos::prelude::*;
use leptos_dataset::{DataSet, Error, Field, FieldKind, internal::record};

use self::{column::Column, sheet::Layout, tools::GridTools};
use crate::{
    binding::{Binding, Place},
    data_graph::{Form, Mode},
    editor::RowView,
    focus::Respite,
    notice::{live, mistake, nothing},
    settings::Settings,
};

/// The collection, and the fields of its rows.
type Found = (Result<Option<Arc<Field>>, Error>, Vec<(String, Arc<Field>)>);

/// Shows a collection's rows for editing, with the keys and the clipboard of a spreadsheet.
///
/// [`PropertyComponent`](crate::PropertyComponent) shows one for any collection. Use this to choose
/// the columns, or to add actions or tools.
#[component]
pub fn LineGrid(
    /// The collection's path in the graph.
    #[prop(into)]
    path: String,
    /// The columns. The default is the row's fields, in the graph's order.
    #[prop(optional, into)]
    columns: Vec<Column>,
    /// Draws buttons or links at the end of each row.
    #[prop(optional, into)]
    row_actions: Option<RowView>,
    /// What the user can do beyond editing, adding and removing a row.
    #[prop(optional)]
    tools: GridTools,
    /// Replaces the schema's label.
    #[prop(optional, into)]
    label: MaybeProp<String>,
    /// The height of every row, in pixels.
    #[prop(default = 40)]
    row_height: usize,
    /// How many rows show before the grid scrolls.
    #[prop(default = 10)]
    visible_rows: usize,
    /// Overrides the mode of the [`DataGraph`](crate::DataGraph).
    #[prop(optional, into)]
    mode: Option<Signal<Mode>>,
    /// The record, in place of the nearest `DataGraph`'s.
    #[prop(optional)]
    data: Option<DataSet>,
) -> impl IntoView {
    let settings = Settings::here();
    let Form { data, mode } = match Form::here(data, mode) {
        Ok(form) => form,
        Err(message) => return mistake(message),
    };
    let (name, again) = (path.clone(), Trigger::new());
    let respite = Respite::default();
    let found = Memo::new(move |last: Option<&Found>| {
        let known = record(data).map(|(engine, handle)| engine.columns(handle, Some(&name)));
        let found = (data.field(&name), known.unwrap_or_default());
        let is_relabelled = |last: &&Found| {
            matches!((&last.0, &found.0), (Ok(Some(_)), Ok(Some(_)))) && **last != found
        };
        last.filter(is_relabelled).filter(|_| respite.is_due()).cloned().unwrap_or(found)
    });
    let build = move |field: Arc<Field>, known: Vec<(String, Arc<Field>)>| {
        if field.kind() != FieldKind::Collection {
            return Err(format!("`{path}` is not a collection: show it with <PropertyComponent>"));
        }
        let is_pruned = |column: &str| data.is_pruned(&format!("{path}.{column}"));
        let mut columns = column::resolve(columns.clone(), &known, &is_pruned)?;
        let tools = tools.clone().resolve(&known, &is_pruned)?;
        let hidden = tools.arrangement.as_ref().map(|it| (it.apply)(&it.name, &mut columns));
        columns.extend(row_actions.clone().map(|actions| {
            let mut column = Column::default();
            column.view = Some(actions);
            column
        }));
        let layout = Layout {
            owner: data,
            path: path.clone(),
            columns,
            hidden: hidden.unwrap_or_default(),
            has_cards: false,
            row_height: row_height.max(1),
            visible_rows: visible_rows.max(1),
            tools,
            scope: Owner::current().unwrap_or_default().downgrade(),
            again,
            respite,
        };
        Ok(frame::grid(
            layout,
            Binding::new(data, &path, field, Place::Form, settings),
            mode,
            label,
        ))
    };
    let view = move || {
        again.track();
        match found.get() {
            (Ok(Some(field)), known) => untrack(|| build(field, known)).unwrap_or_else(mistake),
            (Ok(None), _) => nothing(),
            (Err(error), _) => mistake(error.to_string()),
        }
    };
    live(view)
}
