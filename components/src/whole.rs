//! Loads every row of the page's paged grids, for the few jobs that need them all.

use std::{cell::RefCell, rc::Rc};

use leptos::prelude::*;
use leptos_dataset::{RowWindow, internal::names_paged};

use crate::binding::new_id;

/// What to do once rows are loaded. They stay loaded for as long as it keeps its argument.
pub(crate) type Then = Box<dyn FnOnce(Option<RowWindow>)>;

type Loader = Rc<dyn Fn(Then)>;

thread_local! {
    static GRIDS: RefCell<Vec<(String, Loader)>> = const { RefCell::new(Vec::new()) };
}

/// Offers a grid's rows for as long as the current component lives.
pub(crate) fn register(load: Loader) {
    let id = new_id();
    GRIDS.with_borrow_mut(|grids| grids.push((id.clone(), load)));
    on_cleanup(move || GRIDS.with_borrow_mut(|grids| grids.retain(|grid| grid.0 != id)));
}

/// Whether the page has a grid that may lack rows.
#[inline(always)]
pub(crate) fn has_paged_grid() -> bool {
    names_paged() && GRIDS.with_borrow(|grids| !grids.is_empty())
}

/// Runs `job` while every row is loaded, unless that fails or the user calls it off.
pub(crate) fn with_all_rows(job: Box<dyn FnOnce()>) {
    let loaders =
        GRIDS.with_borrow(|grids| grids.iter().map(|it| it.1.clone()).collect::<Vec<_>>());
    let chain = loaders.into_iter().fold(job, |job, load| {
        Box::new(move || {
            load(Box::new(move |rows| {
                job();
                drop(rows);
            }))
        })
    });
    untrack(chain);
}

/// Opens the browser's print dialog, once every row of the page's [paged](crate::Graph::paged)
/// grids is loaded. Call it from a Print button; Ctrl+P does the same by itself.
pub fn print_page() {
    with_all_rows(Box::new(|| drop(window().print())));
}
