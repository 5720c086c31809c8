//! What the parts of one grid share: its rows and columns, the focused cell and the selection.

use std::{ops::RangeInclusive, sync::Arc};

use leptos::{html::Div, prelude::*};
use leptos_dataset::{Collection, DataSet};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use super::column::Column;
use crate::{data_graph::Mode, focus, settings::Settings};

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

    pub fn has(&self, (row, column): Cell) -> bool {
        self.rows.contains(&row) && self.columns.contains(&column)
    }
}

pub(super) struct Layout {
    pub owner: DataSet,
    pub path: String,
    pub columns: Vec<Column>,
    pub row_height: usize,
    pub visible_rows: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Sheet {
    pub layout: StoredValue<Arc<Layout>>,
    pub settings: Settings,
    pub mode: Signal<Mode>,
    pub can_add: Memo<bool>,
    /// Whether there is a column of Remove buttons.
    pub can_remove: Memo<bool>,
    /// The row that the user is being asked how to remove.
    pub asked: RwSignal<Option<DataSet>>,
    pub rows: Memo<Vec<DataSet>>,
    pub scroller: NodeRef<Div>,
    pub footer: NodeRef<Div>,
    /// The row that had focus last, and the column. The row stays in the page while it is scrolled away.
    pub focus: RwSignal<Option<(DataSet, usize)>>,
    /// The far corner of the selection, whose near one has focus.
    pub corner: RwSignal<Option<Cell>>,
    /// A cell to focus as soon as its row is in the page.
    pub wanted: RwSignal<Option<Cell>>,
    /// What the last paste could not do.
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

    pub fn count(self) -> usize {
        self.rows.with(Vec::len)
    }

    pub fn row(self, at: usize) -> Option<DataSet> {
        self.rows.with(|rows| rows.get(at).copied())
    }

    pub fn focused(self) -> Option<Cell> {
        let (row, column) = self.focus.get()?;
        Some((self.rows.with(|rows| rows.iter().position(|known| *known == row))?, column))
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
        let top = row as i32 * height;
        // The header covers one row, and half of another is left for the cell's prompt.
        let lowest = top + height * 5 / 2 - scroller.client_height();
        scroller.set_scroll_top(scroller.scroll_top().max(lowest).min(top));
    }

    pub fn element(self, (row, column): Cell) -> Option<Element> {
        let selector = format!("[aria-rowindex='{}']>[aria-colindex='{}']", row + 2, column + 1);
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
    let cell = element.closest("[role=gridcell]").ok()??;
    let index = |element: &Element, name| element.get_attribute(name)?.parse::<usize>().ok();
    let row = index(&cell.parent_element()?, "aria-rowindex")?;
    Some((row.checked_sub(2)?, index(&cell, "aria-colindex")?.checked_sub(1)?))
}

pub(super) fn target_of(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}
