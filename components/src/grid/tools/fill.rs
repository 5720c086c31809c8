//! Copies values down a column.

use leptos::prelude::*;
use leptos_dataset::{Value, internal::record};

use super::command::{chosen, command, enter_typing};
use crate::{
    grid::{
        cell_text,
        sheet::{Block, Sheet},
    },
    words::{Phrase, Word},
};

pub(super) fn button(sheet: Sheet) -> AnyView {
    let is_editable = Memo::new(move |_| sheet.is_editable());
    command(sheet, Phrase::FillDown, "Control+D", is_editable, |sheet| fill(sheet).unwrap_or(()))
}

fn fill(sheet: Sheet) -> Option<()> {
    let (Block { rows, columns }, layout) = (chosen(sheet)?, sheet.layout());
    let (top, last) = rows.into_inner();
    let top = if top == last { top.checked_sub(1)? } else { top };
    enter_typing(sheet, &Block { rows: top..=top, columns: columns.clone() })?;
    let (source, mut refused) = (sheet.row(top)?, Vec::new());
    let targets: Vec<_> = (top + 1..=last).filter_map(|at| sheet.row(at)).collect();
    let columns =
        columns.filter_map(|at| layout.columns.get(at)).filter(|it| !layout.tools.is_position(it));
    let values: Vec<_> =
        columns.filter_map(|it| Some((it, cell_text::value(source, it)?.1))).collect();
    layout.owner.client().group_edits(|| {
        for row in targets {
            for (column, value) in &values {
                let is_writable =
                    record(row).is_some_and(|(engine, row)| engine.is_writable(row, &column.path));
                let label = column.heading().unwrap_or("");
                match value {
                    // As when it is typed, a number keeps the row's own unit.
                    _ if is_writable && !matches!(value, Value::Unsupported(_)) => {
                        row.set(
                            &column.path,
                            value
                                .unit()
                                .and(value.number())
                                .map_or_else(|| value.clone(), Value::from),
                        );
                    }
                    _ if refused.contains(&label) => {}
                    _ => refused.push(label),
                }
            }
        }
    });
    if !refused.is_empty() {
        sheet.say(Word::PassedOver, &[&refused.join(", ")]);
    }
    Some(())
}
