//! What the parts of one grid share: its rows and columns, the focused cell and the selection.

use std::{
    ops::{Range, RangeInclusive},
    sync::Arc,
};

use leptos::{html::Div, prelude::*, reactive::owner::WeakOwner};
use leptos_dataset::{Collection, DataSet};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use super::{column::Column, rows::Rows, tools::GridTools, work::Progress};
use crate::{data_graph::Mode, focus, settings::Settings, words::Phrase};

/// A row and a column, from 0.
pub(super) type Cell = (usize, usize);

/// A block of cells.
#[derive(Clone, PartialEq)]
pub(super) struct Block {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

impl Block {
    pub fn between(a: Cell, b: Cell) -> Self {
        Self { rows: a.0.min(b.0)..=a.0.max(b.0), columns: a.1.min(b.1)..=a.1.max(b.1) }
    }

    pub fn first(&self) -> Cell {
        (*self.rows.start(), *self.columns.start())
    }

    pub fn span(&self) -> Range<usize> {
        *self.rows.start()..self.rows.end() + 1
    }

    pub fn has(&self, (row, column): Cell) -> bool {
        self.rows.contains(&row) && self.columns.contains(&column)
    }
}

pub(super) struct Layout {
    pub owner: DataSet,
    pub path: String,
    pub columns: Vec<Column>,
    /// The columns that the user has put out of sight.
    pub hidden: Vec<Column>,
    /// Each row is a card, with its cells one beneath another.
    pub has_cards: bool,
    pub row_height: usize,
    pub visible_rows: usize,
    pub tools: GridTools,
    /// What editors find their context in.
    pub scope: WeakOwner,
    /// Has the grid built anew.
    pub again: Trigger,
    pub respite: focus::Respite,
}

impl Layout {
    /// Where typing starts in a new row.
    pub fn first_column(&self) -> usize {
        let is_typed = |column: &Column| column.is_writable() && !self.tools.is_position(column);
        self.columns.iter().position(is_typed).unwrap_or(0)
    }

    /// How many rows stay in view as the others scroll: the header, and the totals.
    pub fn fixed_rows(&self) -> usize {
        1 + usize::from(self.tools.totals.is_some())
    }
}

/// Draws a dialog.
pub(super) type Draw = Arc<dyn Fn() -> AnyView + Send + Sync>;

#[derive(Clone, Copy)]
pub(super) struct Sheet {
    pub layout: StoredValue<Arc<Layout>>,
    pub settings: Settings,
    pub mode: Signal<Mode>,
    pub can_add: Memo<bool>,
    /// Whether there is a column of Remove buttons.
    pub can_remove: Memo<bool>,
    pub label: Signal<String>,
    /// The dialog that is open.
    pub dialog: RwSignal<Option<Draw>>,
    pub work: RwSignal<Option<Progress>>,
    /// The widths that the user has given the columns, in pixels.
    pub widths: RwSignal<Vec<Option<u32>>>,
    pub rows: Memo<Rows>,
    /// The totals of a paged collection, as they were last read.
    pub sums: RwSignal<Vec<String>>,
    pub scroller: NodeRef<Div>,
    pub footer: NodeRef<Div>,
    /// The row that had focus last, and the column. The row stays in the page while it is scrolled away.
    pub focus: RwSignal<Option<(DataSet, usize)>>,
    /// The far corner of the selection, whose near one has focus.
    pub corner: RwSignal<Option<Cell>>,
    /// A cell to focus as soon as its row is in the page.
    pub wanted: RwSignal<Option<Cell>>,
    /// A cell that is shown as selected, while focus is elsewhere.
    pub marked: RwSignal<Option<Cell>>,
    /// What the last paste or command could not do.
    pub remark: RwSignal<String>,
}

impl Sheet {
    pub fn layout(self) -> Arc<Layout> {
        self.layout.get_value()
    }

    pub fn collection(self) -> Collection {
        let layout = self.layout();
        layout.owner.collection(&layout.path)
    }

    pub fn is_gone(self) -> bool {
        self.layout.is_disposed()
    }

    pub fn is_editable(self) -> bool {
        self.mode.get() == Mode::Edit && self.layout().owner.lock().is_none()
    }

    pub fn say(self, word: impl Into<Phrase>, values: &[&str]) {
        self.remark.try_set(untrack(|| self.settings.say(word, values)));
    }

    /// Each column's least width, in pixels.
    pub fn pixels(self) -> Vec<u32> {
        let (layout, widths) = (self.layout(), self.widths.get());
        layout
            .columns
            .iter()
            .zip(widths)
            .map(|(column, own)| own.unwrap_or(column.pixels()))
            .collect()
    }

    pub fn count(self) -> usize {
        self.rows.with(Rows::count)
    }

    pub fn row(self, at: usize) -> Option<DataSet> {
        self.rows.with(|rows| rows.get(at))
    }

    pub fn loaded(self) -> Vec<DataSet> {
        self.rows.with(|rows| rows.loaded().to_vec())
    }

    pub fn position(self, row: DataSet) -> Option<usize> {
        self.rows.with(|rows| rows.position(&|known| known == row))
    }

    pub fn focused(self) -> Option<Cell> {
        let (row, column) = self.focus.get()?;
        Some((self.position(row)?, column))
    }

    pub fn selection(self) -> Option<Block> {
        let corner = self.corner.get()?;
        self.focused().filter(|near| *near != corner).map(|near| Block::between(near, corner))
    }

    pub fn select_to(self, corner: Option<Cell>) {
        if self.corner.get_untracked() != corner {
            self.corner.set(corner);
        }
    }

    /// Focuses a cell, which may be far from the rows in the page.
    pub fn go_to(self, cell: Cell) {
        self.scroll_to(cell.0);
        self.select_to(None);
        match self.element(cell) {
            Some(element) => focus::enter(&element),
            None => self.wanted.set(Some(cell)),
        }
    }

    pub fn scroll_to(self, row: usize) {
        let (Some(scroller), height) =
            (self.scroller.get_untracked(), self.layout().row_height as i32)
        else {
            return;
        };
        let top = (row as i32).saturating_mul(height);
        // Half a row is left for the cell's prompt.
        let needed = height * (self.layout().fixed_rows() as i32 * 2 + 3) / 2;
        let lowest = top.saturating_add(needed) - scroller.client_height();
        scroller.set_scroll_top(scroller.scroll_top().max(lowest).min(top));
    }

    pub fn element(self, (row, column): Cell) -> Option<Element> {
        let selector =
            format!("[data-row][aria-rowindex='{}']>[aria-colindex='{}']", row + 2, column + 1);
        self.scroller.get_untracked()?.query_selector(&selector).ok()?
    }

    /// The way out, which Tab would only reach after the last row.
    pub fn leave(self) {
        if let Some(footer) = self.footer.get_untracked() {
            focus::enter(&footer);
        }
    }
}

/// The cell that an element is in.
pub(super) fn cell_of(element: &Element) -> Option<Cell> {
    let cell = element.closest("[data-row]>[role=gridcell]").ok()??;
    let index = |element: &Element, name| element.get_attribute(name)?.parse::<usize>().ok();
    let row = index(&cell.parent_element()?, "aria-rowindex")?;
    Some((row.checked_sub(2)?, index(&cell, "aria-colindex")?.checked_sub(1)?))
}

pub(super) fn target_of(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}
