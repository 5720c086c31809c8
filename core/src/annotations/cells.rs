//! Follows an annotation's path from a row of the store.

use super::{
    hints::{first_step, is_simple},
    loading::is_back,
};
use crate::{
    model::{edit::Cell, prompt::RowId, schema::Field, shape::Table, value::Value},
    store::{Store, Topic},
};

type Track<'a> = &'a dyn Fn(Topic);

/// The cell at a path, if some graph has loaded it.
pub(super) fn reach(store: &Store, row: RowId, path: &str, track: Track<'_>) -> Option<Cell> {
    let (mut row, mut path) = (row, path);
    loop {
        let table = &store.shape(row)?.table;
        if let Some((col, field)) = table.find(path) {
            track(Topic::Cell(row, col));
            return is_simple(&field).then_some((row, col));
        }
        let (reference, rest) = first_step(&table.schema, path)?;
        path = &path[path.len() - rest.len()..];
        row = owner(store, row, reference)
            .or_else(|| linked(store, (row, table), reference, track))?;
    }
}

fn owner(store: &Store, row: RowId, reference: &Field) -> Option<RowId> {
    let (owner, col) = store.owner(row)?;
    is_back(Some(&store.shape(owner)?.table.field(col)), reference).then_some(owner)
}

/// Until a newly chosen record is read, the link still leads to the old one, which is left out.
fn linked(
    store: &Store,
    (row, table): (RowId, &Table),
    reference: &Field,
    track: Track<'_>,
) -> Option<RowId> {
    let (col, _) = table.find(&reference.name)?;
    track(Topic::Cell(row, col));
    let Value::Reference(chosen) = store.shown((row, col)) else { return None };
    let is_chosen =
        |id: &RowId| reference.read_only || store.key(*id).as_ref() == Some(&chosen.key);
    store.children((row, col)).iter().copied().find(is_chosen)
}

/// Whether the record behind the path's reference is the one that a code names. `None` if the code
/// is not that reference's foreign key.
pub(super) fn is_named_by(
    store: &Store,
    (row, table): (RowId, &Table),
    path: &str,
    (field, code): (&Field, &Value),
) -> Option<bool> {
    let (reference, _) = first_step(&table.schema, path)?;
    let (_, remote) = reference.foreign_key.iter().find(|(local, _)| *local == field.name)?;
    let key = reach(store, row, &format!("{}.{remote}", reference.name), &|_| {})?;
    Some(store.confirmed(key).same(code))
}
