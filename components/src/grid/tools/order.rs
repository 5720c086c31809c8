//! Keeps the rows in the order of a position field, and inserts, duplicates and moves them.

use leptos::prelude::*;
use leptos_dataset::{DataSet, Decimal, Field, FieldKind, Value, internal::record};

use super::command::{chosen, command, enter_typing, on_keys};
use crate::{
    grid::{
        paged::{ALL, with_rows},
        sheet::{Block, Sheet},
    },
    words::Phrase,
};

fn position_of(row: DataSet, path: &str) -> Option<Decimal> {
    let value = row.try_get(path).ok()?;
    value.number().or_else(|| value.to_string().parse().ok())
}

/// Rows that have no position yet come last.
pub(super) fn sort(rows: Vec<DataSet>, path: &str) -> Vec<DataSet> {
    let mut rows: Vec<_> = rows.into_iter().map(|row| (position_of(row, path), row)).collect();
    rows.sort_by_key(|(position, _)| (position.is_none(), *position));
    rows.into_iter().map(|(_, row)| row).collect()
}

pub(super) fn buttons(sheet: Sheet) -> AnyView {
    let is_editable = Memo::new(move |_| sheet.is_editable());
    on_keys(
        sheet,
        "Control+Shift+Enter",
        Box::new(move || with_rows(sheet, ALL, Box::new(move |_| insert(sheet, 0)))),
    );
    vec![
        command(sheet, Phrase::InsertRow, "Control+Enter", sheet.can_add, |sheet| insert(sheet, 1)),
        command(sheet, Phrase::DuplicateRows, "Control+Shift+D", sheet.can_add, |sheet| {
            duplicate(sheet).unwrap_or(())
        }),
        command(sheet, Phrase::MoveUp, "Alt+Shift+ArrowUp", is_editable, |sheet| {
            shift(sheet, -1).unwrap_or(())
        }),
        command(sheet, Phrase::MoveDown, "Alt+Shift+ArrowDown", is_editable, |sheet| {
            shift(sheet, 1).unwrap_or(())
        }),
    ]
    .into_any()
}

/// Positions that rise from row to row, and differ from those given in as few rows as they can.
fn rising(given: &[Option<Decimal>]) -> Vec<Decimal> {
    let (mut last, mut next) = (Decimal::ZERO, 0);
    let position = |(at, own): (usize, &Option<Decimal>)| {
        last = own.filter(|own| at == 0 || *own > last).unwrap_or_else(|| {
            next = (next.max(at)..given.len())
                .find(|it| given[*it] > Some(last))
                .unwrap_or(given.len());
            let step = match given.get(next).copied().flatten() {
                Some(bound) => (bound.saturating_sub(last) / Decimal::from(next - at + 1)).floor(),
                None if (last % Decimal::TEN).is_zero() => Decimal::TEN,
                None => Decimal::ONE,
            };
            last.saturating_add(step.max(Decimal::ONE))
        });
        last
    };
    given.iter().enumerate().map(position).collect()
}

/// The grid's rows in the order that they are to have, each with the position that it had best keep.
struct Order {
    sheet: Sheet,
    path: String,
    rows: Vec<DataSet>,
    positions: Vec<Option<Decimal>>,
}

impl Order {
    /// `None`, and the user is told, if the positions can't be written.
    fn of(sheet: Sheet) -> Option<Self> {
        let (path, rows) = (sheet.layout().tools.position.as_ref()?.path.clone(), sheet.loaded());
        let is_fixed = |row: &&DataSet| {
            record(**row).is_some_and(|(engine, row)| !engine.is_writable(row, &path))
        };
        if let Some(row) = rows.iter().find(is_fixed) {
            let field = row.field(&path).ok().flatten();
            sheet.say(Phrase::FixedOrder, &[field.as_deref().map_or(&path, Field::label)]);
            return None;
        }
        let positions = rows.iter().map(|row| position_of(*row, &path)).collect();
        Some(Self { sheet, path, rows, positions })
    }

    fn add(&mut self, at: usize) -> Option<DataSet> {
        let added = self.sheet.collection().add();
        let row = added.inspect_err(|error| self.sheet.remark.set(error.to_string())).ok()?;
        self.rows.insert(at, row);
        self.positions.insert(at, None);
        Some(row)
    }

    fn write(&self) {
        for (row, position) in self.rows.iter().zip(rising(&self.positions)) {
            if position_of(*row, &self.path) != Some(position) {
                row.set(&self.path, position.normalize().to_string());
            }
        }
    }
}

/// Whole rows, with their typing entered.
fn chosen_rows(sheet: Sheet) -> Option<Block> {
    let block = Block { columns: 0..=sheet.layout().columns.len(), ..chosen(sheet)? };
    enter_typing(sheet, &block).map(|()| block)
}

/// Adds a row above the one that had focus last, or `below` it by 1.
fn insert(sheet: Sheet, below: usize) {
    let focused = sheet.focused();
    if !sheet.can_add.get()
        || focused.is_some_and(|cell| enter_typing(sheet, &Block::between(cell, cell)).is_none())
    {
        return;
    }
    let Some(mut order) = Order::of(sheet) else { return };
    let at = sheet.focused().map_or(order.rows.len(), |(at, _)| at + below);
    sheet.layout().owner.client().group_edits(|| {
        if order.add(at).is_some() {
            order.write();
            sheet.wanted.set(Some((at, sheet.layout().first_column())));
        }
    });
}

fn duplicate(sheet: Sheet) -> Option<()> {
    let (block, mut order) = (chosen_rows(sheet)?, Order::of(sheet)?);
    let (sources, first) = (order.rows.get(block.rows.clone())?.to_vec(), block.rows.end() + 1);
    sheet.layout().owner.client().group_edits(|| {
        for (at, source) in (first..).zip(sources) {
            order.add(at).and_then(|row| copy(source, row, &order.path));
        }
        order.write();
    });
    sheet.wanted.set(Some((first, sheet.focused()?.1)));
    Some(())
}

/// Every field of the graph that is the row's own to choose, in the graph's order.
fn copy(source: DataSet, row: DataSet, position: &str) -> Option<()> {
    let ((engine, handle), schema) = (record(source)?, source.schema()?);
    for (path, field) in engine.columns(handle, None) {
        let leads_away =
            path.split_once('.').and_then(|(first, _)| schema.field(first)?.target()).is_some();
        let is_given = path == position || field.is_parent() || schema.is_key(&field);
        let is_own = !(leads_away
            || is_given
            || matches!(field.kind(), FieldKind::Collection | FieldKind::Password));
        match source.try_get(&path) {
            Ok(Value::Null | Value::Unsupported(_)) | Err(_) => {}
            Ok(value) if is_own && engine.is_writable(record(row)?.1, &path) => {
                drop(row.set(&path, value))
            }
            Ok(_) => {}
        }
    }
    Some(())
}

/// The rows trade positions with their neighbour, so the numbers on the screen stay as they were.
fn shift(sheet: Sheet, by: isize) -> Option<()> {
    let (rows, mut order) = (chosen_rows(sheet)?.rows, Order::of(sheet)?);
    match by {
        ..0 => order.rows.get_mut(rows.start().checked_sub(1)?..=*rows.end())?.rotate_left(1),
        _ => order.rows.get_mut(*rows.start()..=rows.end() + 1)?.rotate_right(1),
    }
    let corner = sheet.selection().and(sheet.corner.get());
    sheet.layout().owner.client().group_edits(|| order.write());
    sheet.select_to(corner.map(|(row, column)| (row.saturating_add_signed(by), column)));
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 0 stands for no position.
    fn numbered(given: &[i64]) -> Vec<i64> {
        let given: Vec<_> = given.iter().map(|it| (*it != 0).then(|| (*it).into())).collect();
        rising(&given).into_iter().map(|it| it.try_into().unwrap()).collect()
    }

    #[test]
    fn new_rows_take_the_gaps_and_push_on_only_where_there_is_none() {
        assert_eq!(numbered(&[0, 10, 0, 0, 40, 0]), [5, 10, 20, 30, 40, 50]);
        assert_eq!(numbered(&[1, 0, 2, 3]), [1, 2, 3, 4]);
        assert_eq!(numbered(&[10, 0, 11, 20, 30]), [10, 11, 15, 20, 30]);
        assert_eq!(numbered(&[7, 7, 7]), [7, 8, 9]);
        assert_eq!(numbered(&[0, 0]), [10, 20]);
    }
}
