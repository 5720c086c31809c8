//! Puts every row into a plain table for as long as the page is being printed.
//!
//! The browser lays the pages out as soon as the event returns, so this can't wait for an effect.

use std::{cell::RefCell, rc::Rc};

use leptos::{prelude::*, tachys::view::any_view::AnyViewState};
use leptos_dataset::internal::{Listener, names_paged};
use web_sys::Element;

use super::{cell_text, column::Column, sheet::Sheet};
use crate::{
    data_graph::Form,
    locale::is_numeric,
    words::{Phrase, Word},
};

struct Printout {
    table: Element,
    /// These two keep the app's own columns drawn.
    owner: Owner,
    views: Vec<AnyViewState>,
}

impl Drop for Printout {
    fn drop(&mut self) {
        self.table.remove();
        self.owner.cleanup();
    }
}

pub(super) fn listen(sheet: Sheet) {
    let printout = Rc::new(RefCell::new(None));
    let listen = |name| {
        let printout = printout.clone();
        let hear = move |_| {
            let is_starting = name == "beforeprint" && !sheet.is_gone();
            printout.replace(is_starting.then(|| untrack(|| draw(sheet))).flatten());
        };
        Listener::new(name, false, Box::new(hear))
    };
    StoredValue::new_local(["beforeprint", "afterprint"].map(listen));
}

fn child(parent: &Element, tag: &str) -> Option<Element> {
    let child = document().create_element(tag).ok()?;
    parent.append_child(&child).ok().map(|_| child)
}

fn cell(row: &Element, tag: &str, column: &Column, text: &str) -> Option<Element> {
    let cell = child(row, tag)?;
    cell.set_class_name(if is_numeric(column.kind()) { "lds-number" } else { "" });
    cell.set_text_content(Some(text));
    Some(cell)
}

fn draw(sheet: Sheet) -> Option<Printout> {
    let (layout, scroller) = (sheet.layout(), sheet.scroller.get()?);
    let (table, owner) =
        (document().create_element("table").ok()?, layout.scope.upgrade()?.child());
    table.set_class_name("lds-print");
    scroller.before_with_node_1(&table).ok()?;
    let mut printout = Printout { table, owner, views: Vec::new() };
    let columns = || layout.columns.iter().filter(|column| column.heading().is_some());
    let head = child(&child(&printout.table, "thead")?, "tr")?;
    for column in columns() {
        cell(&head, "th", column, column.heading()?)?;
    }
    let body = child(&printout.table, "tbody")?;
    let (rows, count) = (sheet.loaded(), sheet.count());
    // The browser's own menu gives no time to load the others.
    if names_paged() && rows.len() < count {
        let counts = [rows.len(), count].map(|it| it.to_string());
        let text = sheet.settings.say(Phrase::PartPrinted, &[&counts[0], &counts[1]]);
        child(&printout.table, "caption")?.set_text_content(Some(&text));
    }
    for data in rows {
        let row = child(&body, "tr")?;
        for column in columns() {
            let cell = cell(&row, "td", column, &cell_text::for_reading(sheet, data, column))?;
            let Some(draw) = &column.view else { continue };
            let mut view = printout.owner.child().with(|| {
                provide_context(Form { data, mode: sheet.mode });
                (draw.0)(data).build()
            });
            view.mount(&cell, None);
            printout.views.push(view);
        }
    }
    // In a footer, the totals would stand on every page as if they were that page's.
    if let Some(totals) = &layout.tools.totals {
        let row = child(&body, "tr")?;
        for (at, column) in columns().enumerate() {
            let name = || (at == 0).then(|| sheet.settings.say(Word::Total, &[]));
            cell(
                &row,
                "th",
                column,
                &(totals.text)(sheet, column).or_else(name).unwrap_or_default(),
            )?;
        }
    }
    Some(printout)
}
