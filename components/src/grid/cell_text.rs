//! What a cell shows, as text, whether or not its row is in the page.

use leptos_dataset::{DataSet, Field, FieldKind, Value, internal::record};

use super::{column::Column, sheet::Sheet};
use crate::{binding::look, outdated};

/// The value that shows, which may be the page's estimate. A password and a hidden field have none.
pub(super) fn value(row: DataSet, column: &Column) -> Option<(&Field, Value)> {
    let field = column.field.as_deref().filter(|field| field.kind() != FieldKind::Password)?;
    let estimate = outdated::estimate(row, &column.path).filter(|it| !it.is_null());
    let value = estimate.or_else(|| row.try_get(&column.path).ok())?;
    (!look(row, &column.path, field).is_hidden()).then_some((field, value))
}

fn text(row: DataSet, column: &Column, show: &dyn Fn(&Field, &Value) -> String) -> String {
    let typed = || record(row).and_then(|(engine, handle)| engine.typed_text(handle, &column.path));
    let text =
        value(row, column).map(|(field, value)| typed().unwrap_or_else(|| show(field, &value)));
    text.unwrap_or_default()
}

pub(super) fn for_reading(sheet: Sheet, row: DataSet, column: &Column) -> String {
    let (locale, words) = (sheet.settings.locale(), sheet.settings.words());
    text(row, column, &|field, value| {
        look(row, &column.path, field).arrange(locale.show(field, value, &words))
    })
}

pub(super) fn for_copying(sheet: Sheet, row: DataSet, column: &Column) -> String {
    let (locale, words) = (sheet.settings.locale(), sheet.settings.words());
    text(row, column, &|field, value| locale.show_for_copying(field, value, &words))
}
