//! The line grid: a collection as a spreadsheet, with only the visible rows in the page.

mod clipboard;
pub(crate) mod column;
mod keys;
mod paste;
mod removal;
mod row;
mod sheet;
mod table_text;
mod window;

use std::{rc::Rc, sync::Arc};

use leptos::{html::Div, prelude::*};
use leptos_dataset::{DataSet, Field, FieldKind, RowId, internal::record};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent};

use self::{
    column::Column,
    sheet::{Layout, Sheet, cell_of, target_of},
};
use crate::{
    binding::{Binding, Place},
    data_graph::{Form, Mode},
    editor::RowView,
    field, focus,
    notice::{button, live, mistake, nothing, notice},
    settings::Settings,
    shortcuts,
    words::Word,
};

/// Shows a collection's rows for editing, with the keys and the clipboard of a spreadsheet.
///
/// [`PropertyComponent`](crate::PropertyComponent) shows one for any collection. Use this to choose
/// the columns or add actions.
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
    let name = path.clone();
    let found = Memo::new(move |_| data.field(&name));
    let build = move |field: Arc<Field>| {
        if field.kind() != FieldKind::Collection {
            return Err(format!("`{path}` is not a collection: show it with <PropertyComponent>"));
        }
        let known = record(data).map(|(engine, handle)| engine.columns(handle, Some(&path)));
        let is_pruned = |column: &str| data.is_pruned(&format!("{path}.{column}"));
        let mut columns = column::resolve(columns.clone(), &known.unwrap_or_default(), &is_pruned)?;
        columns.extend(row_actions.clone().map(|actions| {
            let mut column = Column::default();
            column.view = Some(actions);
            column
        }));
        let (row_height, visible_rows) = (row_height.max(1), visible_rows.max(1));
        let layout = Layout { owner: data, path: path.clone(), columns, row_height, visible_rows };
        Ok(grid(layout, Binding::new(data, &path, field, Place::Form, settings), mode, label))
    };
    let view = move || match found.get() {
        Ok(Some(field)) => untrack(|| build(field)).unwrap_or_else(mistake),
        Ok(None) => nothing(),
        Err(error) => mistake(error.to_string()),
    };
    live(view)
}

fn grid(layout: Layout, binding: Binding, mode: Signal<Mode>, label: MaybeProp<String>) -> AnyView {
    let (collection, client) = (layout.owner.collection(&layout.path), layout.owner.client());
    let (row_height, marks) = (layout.row_height, field::marks(binding, &layout.path));
    // The half row shows that there are more, and has room for the last one's prompt.
    let max_height = format!("{}px", (layout.visible_rows * 2 + 3) * row_height / 2);
    let (owner, path) = (layout.owner, layout.path.clone());
    let can_add = Memo::new(move |_| {
        mode.get() == Mode::Edit
            && record(owner).is_some_and(|(engine, handle)| engine.can_add(handle, &path))
    });
    let listed = collection.clone();
    let rows = Memo::new(move |_| listed.rows());
    let can_remove = Memo::new(move |_| {
        let is_removable = |row: &DataSet| removal::is_possible(&collection, *row);
        (mode.get() == Mode::Edit && binding.is_writable())
            && (can_add.get() || rows.with(|rows| rows.iter().any(is_removable)))
    });
    let sheet = Sheet {
        layout: StoredValue::new(Arc::new(layout)),
        settings: binding.settings(),
        mode,
        can_add,
        can_remove,
        asked: RwSignal::new(None),
        rows,
        scroller: NodeRef::new(),
        footer: NodeRef::new(),
        focus: RwSignal::new(None),
        corner: RwSignal::new(None),
        wanted: RwSignal::new(None),
        remark: RwSignal::default(),
    };
    let (body, first_visible) = (NodeRef::<Div>::new(), RwSignal::new(0));
    window::fill(sheet, body, first_visible.into());
    clipboard::listen(sheet);
    focus::register(client, Rc::new(move |row, name| reveal(sheet, row, name).is_some()));

    let label =
        Signal::derive(move || label.get().unwrap_or_else(|| binding.field().label().into()));
    let text = |text: Box<dyn Fn() -> String + Send + Sync>| Signal::derive(text);
    let template = text(Box::new(move || {
        let layout = sheet.layout();
        let columns =
            layout.columns.iter().map(|column| format!("minmax({0}px,{0}fr) ", column.pixels()));
        columns.chain(sheet.can_remove.get().then(|| format!("{}px", row::REMOVE_WIDTH))).collect()
    }));
    let width = sheet.layout().columns.iter().map(Column::pixels).sum::<u32>() + row::REMOVE_WIDTH;
    let is_empty = Memo::new(move |_| sheet.count() == 0);
    // With no editor to Tab to, the keyboard needs another way in.
    let tab_stop = text(Box::new(move || {
        let has_editors = sheet.is_editable()
            && !is_empty.get()
            && sheet.layout().columns.iter().any(Column::is_writable);
        if has_editors { "-1" } else { "0" }.into()
    }));
    let on = move |handle: fn(Sheet, &Event)| {
        move |event: &Event| {
            if !sheet.is_gone() {
                untrack(|| handle(sheet, event));
            }
        }
    };
    let on_scroll = move |event: Event| {
        let first = event_target::<Element>(&event).scroll_top().max(0) as usize / row_height;
        first_visible.try_maybe_update(|known| (std::mem::replace(known, first) != first, ()));
    };
    view! {
        <div class="lds-grid" on:focusin=move |_| shortcuts::claim(client) {..marks}>
            <div class="lds-label">{label}</div>
            <div class="lds-grid-scroll" role="grid" aria-label=label aria-multiselectable="true" tabindex=tab_stop
                aria-rowcount=text(Box::new(move || (sheet.count() + 1).to_string()))
                style:overflow="auto" style:max-height=max_height
                style=("--lds-columns", template) style=("--lds-row-height", format!("{row_height}px"))
                node_ref=sheet.scroller
                on:scroll=on_scroll
                on:focusin=move |event| on(on_focus)(&event)
                on:mousedown=move |event| on(on_mouse)(&event)
                on:mouseover=move |event| on(on_mouse)(&event)
                on:input=move |event| on(|sheet, _| sheet.select_to(None))(&event)
                on:keydown=move |event| on(|sheet, event| keys::on_key(sheet, event.unchecked_ref()))(&event)
            >
                <div role="rowgroup" style:position="sticky" style:top="0" style:z-index="2" style:min-width=format!("{width}px")>
                    {row::header(sheet)}
                </div>
                <div role="rowgroup" class="lds-grid-body" node_ref=body style:position="relative" style:min-width=format!("{width}px")
                    style:height=text(Box::new(move || format!("{}px", sheet.count() * row_height))) />
            </div>
            {footer(sheet, is_empty)}
            {field::notes(binding)}
            {removal::question(sheet, label)}
        </div>
    }
    .into_any()
}

fn footer(sheet: Sheet, is_empty: Memo<bool>) -> AnyView {
    let settings = sheet.settings;
    let add = move || match sheet.can_add.get() {
        true => button(settings.word(Word::AddRow), Box::new(move || untrack(|| add_row(sheet)))),
        false => nothing(),
    };
    let remark = Signal::derive(move || {
        if is_empty.get() { settings.say(Word::NoRows, &[]) } else { sheet.remark.get() }
    });
    view! { <div class="lds-grid-foot" tabindex="-1" node_ref=sheet.footer>{live(add)}{notice(remark, Vec::new())}</div> }
        .into_any()
}

fn add_row(sheet: Sheet) {
    let layout = sheet.layout();
    if sheet.collection().add().is_ok() {
        sheet.go_to((
            sheet.count().saturating_sub(1),
            layout.columns.iter().position(Column::is_writable).unwrap_or(0),
        ));
    }
}

fn on_focus(sheet: Sheet, event: &Event) {
    let cell = target_of(event).and_then(|target| cell_of(&target));
    if let Some((row, column)) = cell.and_then(|(row, column)| Some((sheet.row(row)?, column))) {
        sheet.focus.set(Some((row, column)));
        sheet.select_to(None);
    }
}

/// Shift with a click, or a drag, selects from the focused cell.
fn on_mouse(sheet: Sheet, event: &Event) {
    let mouse: &MouseEvent = event.unchecked_ref();
    let cell =
        target_of(event).filter(|_| mouse.buttons() == 1).and_then(|target| cell_of(&target));
    let Some(cell) = cell.filter(|cell| cell.1 < sheet.layout().columns.len()) else { return };
    if event.type_() == "mousedown" && !mouse.shift_key() {
        sheet.select_to(None);
    } else if let Some(focused) = sheet.focused() {
        sheet.select_to(Some(cell));
        if focused != cell {
            event.prevent_default();
        }
    }
}

/// A prompt about a row, or about a field of it that has no column, leads to the row's first cell.
fn reveal(sheet: Sheet, id: RowId, name: &str) -> Option<()> {
    let layout = sheet.layout();
    let (engine, owner) = record(layout.owner)?;
    let address = Some((id, name.to_owned()));
    if engine.address(owner, &layout.path) == address {
        sheet.leave();
        return Some(());
    }
    let at = sheet.rows.with(|rows| rows.iter().position(|row| row.row_id() == Some(id)))?;
    let (_, row) = record(sheet.row(at)?)?;
    let column =
        layout.columns.iter().position(|column| engine.address(row, &column.path) == address);
    sheet.go_to((at, column.unwrap_or(0)));
    Some(())
}
