//! Puts a grid together: the scrolling rows, the line beneath them, and what leads focus into them.

use std::{rc::Rc, sync::Arc};

use leptos::{html::Div, prelude::*};
use leptos_dataset::{
    DataSet, RowId,
    internal::{Listener, names_paged, record},
};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent};

use super::{
    clipboard,
    column::Column,
    keys, paged, print, removal, row,
    rows::Rows,
    sheet::{Layout, Sheet, cell_of, target_of},
    window, work,
};
use crate::{
    binding::Binding,
    built::built,
    data_graph::Mode,
    field, focus,
    notice::{button, live, live_text, nothing, notice},
    shortcuts,
    words::Word,
};

/// In a window narrower than this, in pixels, rows that do not fit become cards.
const NARROW: u32 = 600;

fn wants_cards(layout: &Layout) -> bool {
    let window = document().document_element().map_or(0, |page| page.client_width() as u32);
    let needed = layout.columns.iter().map(Column::pixels).sum::<u32>() + row::REMOVE_WIDTH;
    (1..NARROW.min(needed)).contains(&window)
}

pub(super) fn grid(
    mut layout: Layout,
    binding: Binding,
    mode: Signal<Mode>,
    label: MaybeProp<String>,
) -> AnyView {
    let (collection, client) = (layout.owner.collection(&layout.path), layout.owner.client());
    let (line_height, marks) = (layout.row_height, field::marks(binding, &layout.path));
    // The half row shows that there are more, and has room for the last one's prompt.
    let mut max_height = ((layout.visible_rows + layout.fixed_rows()) * 2 + 1) * line_height / 2;
    layout.has_cards = wants_cards(&layout);
    if layout.has_cards {
        layout.row_height *= layout.columns.len() + 1;
        max_height = max_height.max(layout.row_height + 3 * line_height);
        layout.visible_rows = max_height.div_ceil(layout.row_height);
    }
    let (row_height, has_cards, tools) =
        (layout.row_height, layout.has_cards, layout.tools.clone());
    let (owner, path, respite) = (layout.owner, layout.path.clone(), layout.respite);
    let can_add = Memo::new(move |_| {
        mode.get() == Mode::Edit
            && record(owner).is_some_and(|(engine, handle)| engine.can_add(handle, &path))
    });
    let (listed, position) = (collection.clone(), tools.position.clone());
    let rows = Memo::new(move |_| {
        Rows::of(&listed, &|rows| match &position {
            Some(position) => (position.sort)(rows, &position.path),
            None => rows,
        })
    });
    let label =
        Signal::derive(move || label.get().unwrap_or_else(|| binding.field().label().into()));
    let can_remove = Memo::new(move |_| {
        let is_removable = |row: &DataSet| removal::is_possible(&collection, *row);
        (mode.get() == Mode::Edit && binding.is_writable())
            && (can_add.get() || rows.with(|rows| rows.loaded().iter().any(is_removable)))
    });
    let sheet = Sheet {
        widths: RwSignal::new(layout.columns.iter().map(|column| column.own_width).collect()),
        layout: StoredValue::new(Arc::new(layout)),
        settings: binding.settings(),
        mode,
        can_add,
        can_remove,
        label,
        dialog: RwSignal::new(None),
        work: RwSignal::new(None),
        marked: RwSignal::new(None),
        rows,
        sums: RwSignal::default(),
        scroller: NodeRef::new(),
        footer: NodeRef::new(),
        focus: RwSignal::new(None),
        corner: RwSignal::new(None),
        wanted: RwSignal::new(None),
        remark: RwSignal::default(),
    };
    let (body, first_visible) = (NodeRef::<Div>::new(), RwSignal::new(0));
    window::fill(sheet, body, first_visible.into());
    if names_paged() {
        paged::follow(sheet, first_visible.into());
    }
    clipboard::listen(sheet);
    print::listen(sheet);
    follow_width(sheet);
    let number = move |id| untrack(|| place_of(sheet, id)).map(|at| at + 1);
    focus::register(
        client,
        Rc::new(move |row, name| reveal(sheet, row, name).is_some()),
        tools.position.is_some().then(|| Rc::new(number) as _),
    );

    let text = |text: Box<dyn Fn() -> String + Send + Sync>| Signal::derive(text);
    let template = text(Box::new(move || {
        if has_cards {
            return "minmax(0,1fr)".into();
        }
        let columns =
            sheet.pixels().into_iter().zip(sheet.widths.get()).map(|(pixels, own)| match own {
                Some(_) => format!("{pixels}px "),
                None => format!("minmax({pixels}px,{pixels}fr) "),
            });
        columns.chain(sheet.can_remove.get().then(|| format!("{}px", row::REMOVE_WIDTH))).collect()
    }));
    let width = text(Box::new(move || {
        format!(
            "{}px",
            if has_cards { 0 } else { sheet.pixels().iter().sum::<u32>() + row::REMOVE_WIDTH }
        )
    }));
    let dialog = move || sheet.dialog.get().map_or_else(nothing, |draw| untrack(|| draw()));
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
    built(view! {
        <div class="lds-grid" node_ref=respite.wrapper on:focusin=move |_| shortcuts::claim(client)
            on:focusout=move |event| respite.on_focus_out(&event) {..marks}>
            <div class="lds-label">{live_text(label)}</div>
            <div class=if has_cards { "lds-grid-scroll lds-cards" } else { "lds-grid-scroll" } role="grid" aria-label=label aria-multiselectable="true" tabindex=tab_stop
                aria-rowcount=text(Box::new(move || (sheet.count() + sheet.layout().fixed_rows()).to_string()))
                style:overflow="auto" style:max-height=format!("{max_height}px")
                style=("--lds-columns", template) style=("--lds-row-height", format!("{line_height}px"))
                style=("--lds-pitch", format!("{row_height}px")) style=("--lds-width", width)
                node_ref=sheet.scroller
                on:scroll=on_scroll
                on:focusin=move |event| on(on_focus)(&event)
                on:mousedown=move |event| on(on_mouse)(&event)
                on:mouseover=move |event| on(on_mouse)(&event)
                on:input=move |event| on(|sheet, _| sheet.select_to(None))(&event)
                on:keydown=move |event| on(|sheet, event| keys::on_key(sheet, event.unchecked_ref()))(&event)
            >
                <div role="rowgroup" style:position="sticky" style:top="0" style:z-index="2" style:min-width="var(--lds-width)">
                    {row::header(sheet)}
                </div>
                <div role="rowgroup" class="lds-grid-body" node_ref=body style:position="relative" style:min-width="var(--lds-width)"
                    style:height=text(Box::new(move || format!("{}px", sheet.count().saturating_mul(row_height)))) />
                {tools.totals.as_ref().map_or_else(nothing, |totals| (totals.row)(sheet))}
            </div>
            {footer(sheet, is_empty)}
            {work::view(sheet)}
            {field::notes(binding)}
            {live(dialog)}
        </div>
    })
}

/// Turning a phone may call for the other layout. Work under way and an open dialog would go with the grid.
fn follow_width(sheet: Sheet) {
    let follow = move |_| {
        let Some(layout) = sheet.layout.try_get_value() else { return };
        let is_idle = untrack(|| sheet.work.get().is_none() && sheet.dialog.get().is_none());
        if is_idle && wants_cards(&layout) != layout.has_cards {
            layout.again.notify();
        }
    };
    StoredValue::new_local(Listener::new("resize", false, Box::new(follow)));
}

fn footer(sheet: Sheet, is_empty: Memo<bool>) -> AnyView {
    let settings = sheet.settings;
    let add = move || match sheet.can_add.get() {
        true => button(settings.word(Word::AddRow), Box::new(move || untrack(|| add_row(sheet)))),
        false => nothing(),
    };
    let remark = Signal::derive(move || {
        let remark = sheet.remark.get();
        if is_empty.get() && remark.is_empty() { settings.say(Word::NoRows, &[]) } else { remark }
    });
    let tools: Vec<_> = sheet.layout().tools.buttons.iter().map(|draw| draw(sheet)).collect();
    built(
        view! { <div class="lds-grid-foot" tabindex="-1" node_ref=sheet.footer>{live(add)}{tools}{notice(remark, Vec::new())}</div> },
    )
}

fn add_row(sheet: Sheet) {
    if sheet.collection().add().is_ok() {
        sheet.go_to((sheet.count().saturating_sub(1), sheet.layout().first_column()));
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

fn place_of(sheet: Sheet, id: RowId) -> Option<usize> {
    sheet.rows.with(|rows| rows.position(&|row| row.row_id() == Some(id)))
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
    let at = place_of(sheet, id)?;
    let (_, row) = record(sheet.row(at)?)?;
    let is_meant = |column: &Column| engine.address(row, &column.path) == address;
    if let Some(hidden) = layout.hidden.iter().find(|column| is_meant(column)) {
        sheet.say(Word::HiddenColumn, &[hidden.heading()?]);
    }
    sheet.go_to((at, layout.columns.iter().position(is_meant).unwrap_or(0)));
    Some(())
}
