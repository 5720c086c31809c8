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
    built::built,
    data_graph::Form,
    field,
    locale::is_numeric,
    notice::{live, live_text, nothing},
    words::Word,
};

/// The width of the column of Remove buttons, in pixels.
pub(super) const REMOVE_WIDTH: u32 = 40;

pub(super) fn header(sheet: Sheet) -> AnyView {
    let layout = sheet.layout();
    let heading = |label: Signal<String>, class: &'static str, grip: AnyView| {
        built(
            view! { <div role="columnheader" class=class title=label>{live_text(label)}{grip}</div> },
        )
    };
    let named = |(at, column): (usize, &Column)| {
        let grip =
            layout.tools.arrangement.as_ref().map_or_else(nothing, |it| (it.grip)(sheet, at));
        heading(
            label_of(sheet, column),
            if is_numeric(column.kind()) { "lds-number" } else { "" },
            grip,
        )
    };
    let remove = move || match sheet.can_remove.get() {
        true => heading(sheet.settings.word(Word::Actions), "lds-mute", nothing()),
        false => nothing(),
    };
    let cells: Vec<_> =
        layout.columns.iter().enumerate().map(named).chain([live(remove)]).collect();
    built(view! {
        <div role="row" class="lds-grid-head" aria-rowindex="1" style:display="grid"
            style:grid-template-columns="var(--lds-columns)" style:height="var(--lds-row-height)">
            {cells}
        </div>
    })
}

pub(super) fn label_of(sheet: Sheet, column: &Column) -> Signal<String> {
    let own = column.heading().map(|label| Signal::stored(label.to_owned()));
    own.unwrap_or_else(|| sheet.settings.word(Word::Actions))
}

/// On a card, what stands in for the column's heading.
pub(super) fn caption(sheet: Sheet, column: &Column) -> AnyView {
    match sheet.layout().has_cards {
        true => built(
            view! { <span class="lds-caption" aria-hidden="true">{live_text(label_of(sheet, column))}</span> },
        ),
        false => nothing(),
    }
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
        let content =
            if layout.has_cards { (caption(sheet, column), content).into_any() } else { content };
        built(view! {
            <div {..marks} role="gridcell" tabindex="-1" aria-colindex=(index + 1).to_string() aria-selected=is_selected>
                {content}
            </div>
        })
    };
    let last = layout.columns.len();
    let remove =
        move || if sheet.can_remove.get() { remove_cell(sheet, data, at, last) } else { nothing() };
    let cells: Vec<_> = layout.columns.iter().enumerate().map(cell).chain([live(remove)]).collect();
    built(view! {
        <div role="row" data-row="" style:position="absolute" style:width="100%" style:display="grid"
            style:grid-template-columns="var(--lds-columns)" style:height="var(--lds-pitch)">
            {cells}
        </div>
    })
}

/// Tab passes the button by, so that it runs on through the fields. The arrow keys reach it.
fn remove_cell(sheet: Sheet, data: DataSet, at: RwSignal<usize>, index: usize) -> AnyView {
    let name =
        Signal::derive(move || sheet.settings.say(Word::RemoveRow, &[&(at.get() + 1).to_string()]));
    let collection = sheet.collection();
    let is_possible = Memo::new(move |_| removal::is_possible(&collection, data));
    let remove = move |_| untrack(|| removal::remove(sheet, vec![data]));
    let button = move || match is_possible.get() {
        true => built(
            view! { <button type="button" class="lds-icon lds-clear" tabindex="-1" title=name on:click=remove /> },
        ),
        false => nothing(),
    };
    built(
        view! { <div role="gridcell" tabindex="-1" aria-colindex=(index + 1).to_string()>{live(button)}</div> },
    )
}
