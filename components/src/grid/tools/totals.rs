//! The row of sums.

use std::{cell::Cell, time::Duration};

use leptos::prelude::*;
use leptos_dataset::{
    Amount, Decimal, Field, FieldKind, Quantity, Value,
    internal::{names_paged, record},
};

use crate::{
    grid::{cell_text, column::Column, paged::ALL, row::caption, sheet::Sheet},
    notice::{live_text, nothing},
    task::{Latest, effect},
    words::Word,
};

/// How long the page has to be at rest before a paged collection is summed again.
const PAUSE: Duration = Duration::from_millis(500);

/// A column's sum for each unit. `None` for one that can't be held.
#[derive(Clone, Default)]
struct Sums(Vec<(String, Option<Decimal>)>);

impl Sums {
    fn add(&mut self, value: &Value) {
        if value.is_null() {
            return;
        }
        // A double is summed as it shows, so that 0.1 and 0.2 make 0.3.
        let (number, unit) =
            (value.number().or_else(|| value.to_string().parse().ok()), value.unit().unwrap_or(""));
        match self.0.iter_mut().find(|(known, _)| known == unit) {
            Some((_, sum)) => {
                *sum = sum.zip(number).and_then(|(sum, number)| sum.checked_add(number))
            }
            None => self.0.push((unit.into(), number)),
        }
    }

    fn show(&self, sheet: Sheet, field: &Field) -> String {
        let (locale, words) = (sheet.settings.locale(), sheet.settings.words());
        let show = |(unit, sum): &(String, Option<Decimal>)| {
            let value: Value = match (sum, field.kind()) {
                (None, _) => return "?".into(),
                (Some(sum), FieldKind::Amount) => Amount::new(*sum, unit).into(),
                (Some(sum), FieldKind::Quantity) => Quantity::new(*sum, unit).into(),
                (Some(sum), _) => (*sum).into(),
            };
            locale.show(field, &value, &words)
        };
        self.0.iter().map(show).collect::<Vec<_>>().join(" + ")
    }
}

fn roughly(text: &str) -> String {
    if text.is_empty() || text.starts_with(['≈', '…']) {
        text.into()
    } else {
        format!("≈ {text}")
    }
}

/// `None` for a column that has no total.
pub(super) fn text(sheet: Sheet, column: &Column) -> Option<String> {
    let layout = sheet.layout();
    let at = layout.tools.totals.as_ref()?.paths.iter().position(|it| *it == column.path)?;
    let (field, rows, mut sums) = (column.field.as_deref()?, sheet.loaded(), Sums::default());
    let is_outdated = field.is_read_only() && rows.iter().any(|row| row.is_outdated(&column.path));
    let text = if names_paged() && rows.len() < sheet.count() {
        sheet.sums.with(|sums| sums.get(at).cloned()).unwrap_or("…".into())
    } else {
        rows.iter().filter_map(|row| cell_text::value(*row, column)).for_each(|it| sums.add(&it.1));
        sums.show(sheet, field)
    };
    Some(if is_outdated { roughly(&text) } else { text })
}

/// Reads the summed columns of a paged collection whenever they may have changed. Until then the last
/// sums are marked as rough.
fn keep_reading(sheet: Sheet) {
    let (layout, reading, summed) = (sheet.layout(), Latest::new(), Cell::new(None));
    let lacks_rows = Memo::new(move |_| !sheet.rows.with(|rows| rows.has_all(ALL)));
    effect(move || {
        let (Some((engine, handle)), Some(totals)) = (record(layout.owner), &layout.tools.totals)
        else {
            return;
        };
        // Every change to the rows passes through a busy spell, or is an edit.
        let _ = (engine.is_busy(), engine.is_dirty());
        let revision = lacks_rows
            .get()
            .then(|| (engine.row_id(handle), engine.rows_revision(handle, &layout.path)));
        if summed.replace(revision) == revision {
            return;
        }
        sheet.sums.update(|sums| sums.iter_mut().for_each(|sum| *sum = roughly(sum)));
        let (layout, paths) = (layout.clone(), totals.paths.clone());
        let read = async move {
            let mut sums = vec![Sums::default(); paths.len()];
            let outcome = engine
                .scan_rows(handle, &layout.path, &paths, &mut |at, it| sums[at].add(&it))
                .await;
            let columns = layout.columns.iter().chain(&layout.hidden);
            let show = |(path, sums): (&String, &Sums)| {
                let field = columns.clone().find(|it| it.path == *path)?.field.as_deref()?;
                Some(if outcome.is_ok() { untrack(|| sums.show(sheet, field)) } else { "?".into() })
            };
            sheet
                .sums
                .set(paths.iter().zip(&sums).map(|it| show(it).unwrap_or_default()).collect());
            outcome.unwrap_or_else(|error| sheet.remark.set(error.to_string()));
        };
        if revision.is_some() { reading.start(PAUSE, Box::pin(read)) } else { reading.cancel() }
    });
}

pub(super) fn row(sheet: Sheet) -> AnyView {
    sheet.settings.style("lds-tools", include_str!("tools.css"));
    if names_paged() {
        keep_reading(sheet);
    }
    let layout = sheet.layout();
    let cell = |(at, column): (usize, &Column)| {
        let has_total = layout.tools.totals.iter().any(|it| it.paths.contains(&column.path));
        let own = column.clone();
        let text: Signal<String> = match at {
            _ if has_total => Memo::new(move |_| text(sheet, &own).unwrap_or_default()).into(),
            0 => sheet.settings.word(Word::Total),
            _ if layout.has_cards => return nothing(),
            _ => Signal::stored(String::new()),
        };
        let caption = if has_total { caption(sheet, column) } else { nothing() };
        view! {
            <div role="gridcell" aria-colindex=(at + 1).to_string() data-total=has_total.then(|| column.path.clone()) title=text>
                {caption}{live_text(text)}
            </div>
        }
        .into_any()
    };
    let cells: Vec<_> = layout.columns.iter().enumerate().map(cell).collect();
    view! {
        <div role="rowgroup" class="lds-totals" hidden=move || sheet.count() == 0 style:min-width="var(--lds-width)">
            <div role="row" aria-rowindex=move || (sheet.count() + 2).to_string() style:display="grid" style:grid-template-columns="var(--lds-columns)">
                {cells}
            </div>
        </div>
    }
    .into_any()
}
