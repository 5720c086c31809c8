//! What a grid offers only where the page asks for it.
//!
//! The grid reaches each tool through a function pointer that the tool's own method sets, so a page
//! links only those that it names.

mod arrange;
mod arrangement;
mod command;
mod decode;
mod fill;
mod find;
mod import;
mod order;
mod preview;
mod totals;

use std::{fmt, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::{DataSet, Field};

use super::{
    column::{self, Column},
    paste::{names::Names, plan::Plan},
    sheet::Sheet,
};
use crate::locale::is_numeric;

/// The tools of a [`LineGrid`](crate::LineGrid). Their buttons stand beneath the rows, in the order
/// that they are named. A page downloads only those that it names.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let tools = GridTools::new().position("LineNo").fill_down().totals(["LineAmount"]).import();
/// # let _ = || view! { <LineGrid path="Lines" tools /> };
/// ```
#[derive(Clone, Default)]
pub struct GridTools {
    pub(super) buttons: Vec<fn(Sheet) -> AnyView>,
    pub(super) position: Option<Position>,
    pub(super) totals: Option<Totals>,
    pub(super) arrangement: Option<Arranger>,
    pub(super) preview: Option<fn(Plan, Names)>,
}

#[derive(Clone)]
pub(super) struct Position {
    pub path: String,
    pub sort: fn(Vec<DataSet>, &str) -> Vec<DataSet>,
}

#[derive(Clone)]
pub(super) struct Totals {
    paths: Vec<String>,
    pub row: fn(Sheet) -> AnyView,
    pub text: fn(Sheet, &Column) -> Option<String>,
}

#[derive(Clone)]
pub(super) struct Arranger {
    pub name: String,
    /// Orders the columns as the user has, and takes out the hidden ones.
    pub apply: fn(&str, &mut Vec<Column>) -> Vec<Column>,
    pub grip: fn(Sheet, usize) -> AnyView,
}

impl GridTools {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(mut self, buttons: fn(Sheet) -> AnyView) -> Self {
        self.buttons.push(buttons);
        self
    }

    /// Shows the rows in the order of this number field, which has to be in the graph. Insert,
    /// Duplicate, Move up and Move down write to it.
    #[must_use]
    pub fn position(self, path: impl Into<String>) -> Self {
        let position = Some(Position { path: path.into(), sort: order::sort });
        Self { position, ..self }.with(order::buttons)
    }

    /// Fill down: copies the top row of the selection into the others, or the cell above into this one.
    #[must_use]
    pub fn fill_down(self) -> Self {
        self.with(fill::button)
    }

    /// Remove: takes out every row of the selection.
    #[must_use]
    pub fn remove_selection(self) -> Self {
        self.with(command::remove_button)
    }

    /// A row with the sums of these columns. Each unit or currency has a sum of its own.
    #[must_use]
    pub fn totals(self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let paths = paths.into_iter().map(Into::into).collect();
        Self { totals: Some(Totals { paths, row: totals::row, text: totals::text }), ..self }
    }

    /// Find in rows, which also reaches those that the browser's own search can't see.
    #[must_use]
    pub fn find(self) -> Self {
        self.with(find::button)
    }

    /// Columns: lets the user resize, hide, reorder and freeze them. The browser remembers that under
    /// `name`. Where users share a browser, put the user's id in it.
    #[must_use]
    pub fn columns(self, name: impl Into<String>) -> Self {
        let arranger =
            Arranger { name: name.into(), apply: arrangement::apply, grip: arrange::grip };
        Self { arrangement: Some(arranger), ..self }.with(arrange::button)
    }

    /// Shows a doubtful paste to the user before it goes in.
    #[must_use]
    pub fn preview(self) -> Self {
        Self { preview: Some(|plan, names| preview::open(plan, names, None)), ..self }
    }

    /// Import: adds the rows of a CSV or TSV file, chosen or dropped on the grid. It comes with the
    /// [`preview`](Self::preview).
    #[must_use]
    pub fn import(self) -> Self {
        self.preview().with(import::button)
    }

    pub(super) fn is_position(&self, column: &Column) -> bool {
        self.position.as_ref().is_some_and(|position| position.path == column.path)
    }

    /// Checks the paths against the graph.
    pub(super) fn resolve(
        self,
        known: &[(String, Arc<Field>)],
        is_pruned: &dyn Fn(&str) -> bool,
    ) -> Result<Self, String> {
        let totals = self.totals.iter().flat_map(|totals| &totals.paths);
        for path in totals.chain(self.position.as_ref().map(|position| &position.path)) {
            let found = column::resolve(vec![Column::field(path)], known, is_pruned)?;
            if found.iter().any(|column| !is_numeric(column.kind())) {
                return Err(format!(
                    "`{path}` is not a number, so it has no total and gives no position"
                ));
            }
        }
        Ok(self)
    }
}

impl fmt::Debug for GridTools {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridTools").finish_non_exhaustive()
    }
}
