//! The row of sums.

use leptos::prelude::*;
use leptos_dataset::{Amount, Decimal, FieldKind, Quantity, Value};

use crate::{
    grid::{cell_text, column::Column, row::caption, sheet::Sheet},
    notice::{live_text, nothing},
    words::Word,
};

/// `None` for a column that has no total.
pub(super) fn text(sheet: Sheet, column: &Column) -> Option<String> {
    let layout = sheet.layout();
    let field = column
        .field
        .as_deref()
        .filter(|_| layout.tools.totals.iter().any(|it| it.paths.contains(&column.path)))?;
    let (mut sums, mut is_outdated) = (Vec::<(String, Option<Decimal>)>::new(), false);
    for row in sheet.rows.get() {
        is_outdated |= field.is_read_only() && row.is_outdated(&column.path);
        let Some((_, value)) = cell_text::value(row, column).filter(|it| !it.1.is_null()) else {
            continue;
        };
        // A double is summed as it shows, so that 0.1 and 0.2 make 0.3.
        let (number, unit) =
            (value.number().or_else(|| value.to_string().parse().ok()), value.unit().unwrap_or(""));
        match sums.iter_mut().find(|(known, _)| known == unit) {
            Some((_, sum)) => {
                *sum = sum.zip(number).and_then(|(sum, number)| sum.checked_add(number))
            }
            None => sums.push((unit.into(), number)),
        }
    }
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
    let text = sums.iter().map(show).collect::<Vec<_>>().join(" + ");
    Some(if is_outdated && !text.is_empty() { format!("≈ {text}") } else { text })
}

pub(super) fn row(sheet: Sheet) -> AnyView {
    sheet.settings.style("lds-tools", include_str!("tools.css"));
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
