//! Draws the header and the rows.

use leptos::prelude::*;
use leptos_dataset::DataSet;

use super::{
    column::Column,
    removal,
    sheet::{Block, Sheet},
};
use crate::{
    binding::{Binding, Place},
    data_graph::Form,
    field,
    locale::is_numeric,
    notice::{live, nothing},
    words::Word,
};

/// The width of the column of Remove buttons, in pixels.
pub(super) const REMOVE_WIDTH: u32 = 40;

pub(super) fn header(sheet: Sheet) -> AnyView {
    let layout = sheet.layout();
    let heading = |column: &Column| {
        let label = column.heading().map_or_else(
            || sheet.settings.word(Word::Actions),
            |label| Signal::stored(label.to_owned()),
        );
        let class = if is_numeric(column.kind()) { "lds-number" } else { "" };
        view! { <div role="columnheader" class=class title=label>{label}</div> }.into_any()
    };
    let remove = move || match sheet.can_remove.get() {
        true => view! { <div role="columnheader" aria-label=sheet.settings.word(Word::Actions) /> }
            .into_any(),
        false => nothing(),
    };
    let cells: Vec<_> = layout.columns.iter().map(heading).chain([live(remove)]).collect();
    view! {
        <div role="row" class="lds-grid-head" aria-rowindex="1" style:display="grid"
            style:grid-template-columns="var(--lds-columns)" style:height="var(--lds-row-height)">
            {cells}
        </div>
    }
    .into_any()
}

/// It runs under the row's own reactive owner.
pub(super) fn row(
    sheet: Sheet,
    data: DataSet,
    at: RwSignal<usize>,
    selection: Memo<Option<Block>>,
) -> AnyView {
    provide_context(Form { data, mode: sheet.mode });
    let layout = sheet.layout();
    let cell = |(index, column): (usize, &Column)| {
        let is_selected = move || {
            selection.with(|block| block.as_ref()?.has((at.get(), index)).then_some("true"))
        };
        let (marks, content) = match (&column.field, &column.view) {
            (Some(field), _) => {
                let binding =
                    Binding::new(data, &column.path, field.clone(), Place::Grid, sheet.settings);
                (
                    vec![field::marks(binding, &column.path)],
                    field::body(binding, sheet.mode, column.editor.clone()),
                )
            }
            (_, view) => (Vec::new(), view.as_ref().map_or_else(nothing, |view| (view.0)(data))),
        };
        view! {
            <div {..marks} role="gridcell" tabindex="-1" aria-colindex=(index + 1).to_string() aria-selected=is_selected>
                {content}
            </div>
        }
        .into_any()
    };
    let last = layout.columns.len();
    let remove =
        move || if sheet.can_remove.get() { remove_cell(sheet, data, at, last) } else { nothing() };
    let cells: Vec<_> = layout.columns.iter().enumerate().map(cell).chain([live(remove)]).collect();
    view! {
        <div role="row" data-row="" style:position="absolute" style:width="100%" style:display="grid"
            style:grid-template-columns="var(--lds-columns)" style:height="var(--lds-row-height)">
            {cells}
        </div>
    }
    .into_any()
}

/// Tab passes the button by, so that it runs on through the fields. The arrow keys reach it.
fn remove_cell(sheet: Sheet, data: DataSet, at: RwSignal<usize>, index: usize) -> AnyView {
    let name =
        Signal::derive(move || sheet.settings.say(Word::RemoveRow, &[&(at.get() + 1).to_string()]));
    let collection = sheet.collection();
    let is_possible = Memo::new(move |_| removal::is_possible(&collection, data));
    let remove = move |_| untrack(|| removal::remove(sheet, data));
    let button = move || {
        match is_possible.get() {
        true => view! { <button type="button" class="lds-icon lds-clear" tabindex="-1" title=name on:click=remove /> }.into_any(),
        false => nothing(),
    }
    };
    view! { <div role="gridcell" tabindex="-1" aria-colindex=(index + 1).to_string()>{live(button)}</div> }.into_any()
}
