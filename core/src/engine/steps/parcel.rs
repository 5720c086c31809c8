//! Puts a parcel in the protocol's terms.

use uuid::Uuid;

use crate::{
    engine::{
        context::Cx,
        direct::{client_key_field, new_guid},
        parts::Parts,
        request::Via,
    },
    error::{Error, Result},
    http::Request,
    model::{
        edit::{Kind, Parcel},
        prompt::RowId,
        value::{Key, Value},
    },
    protocol::{Action, Parent, Write},
    store::{Store, with_unit_of},
};

/// How to read the parcel's row as the write would find it.
pub(super) fn reads_via(parcel: &Parcel) -> Via {
    if parcel.saves() { Via::Aside } else { Via::Draft }
}

/// The row whose ETag or version the write has to carry. A draft checks a record's version once.
pub(super) fn versioned_row(parts: &Parts, parcel: &Parcel) -> Option<RowId> {
    if parcel.saves() {
        return (parcel.kind != Kind::Create).then_some(parcel.row);
    }
    parcel.shape.table.schema.version.as_ref().filter(|_| parcel.kind == Kind::Update)?;
    let record = parts.store.aggregate(parcel.row);
    (parts.store.is_saved(record) && parts.draft.open()?.copy_of(record) != Some(true))
        .then_some(record)
}

fn key_of(row: RowId, store: &Store) -> Result<Key> {
    store.key(row).ok_or_else(|| Error::bad_reply("the server gave the row no key"))
}

/// A parent that one batch makes along with the row has no key yet.
fn parent_of(row: RowId, store: &Store) -> Result<Option<Parent>> {
    let Some((id, col)) = store.owner(row) else { return Ok(None) };
    let key = if store.is_live(id) {
        key_of(id, store)?
    } else {
        store.key(id).unwrap_or(Key::from_literal(""))
    };
    Ok(store.shape(id).map(|it| Parent {
        table: it.table.clone(),
        key,
        collection: it.table.field(col),
    }))
}

fn write_of(cx: &Cx, parts: &Parts, parcel: &Parcel) -> Result<Write> {
    let (store, table) = (&parts.store, &parcel.shape.table);
    let action = match parcel.kind {
        Kind::Create => Action::Create(parent_of(parcel.row, store)?),
        Kind::Update | Kind::Call => Action::Update(key_of(parcel.row, store)?),
        Kind::Delete | Kind::Unlink => Action::Delete(key_of(parcel.row, store)?),
    };
    // A new product or an earlier edit may bring a new unit, which the cell would not know yet.
    let knows_units = !parts.journal.may_change_units(parcel.row);
    let values = parcel.cells().map(|(cell, value)| {
        let field = table.field(cell.1);
        let target = cx.library().catalog().target(&field);
        (
            field,
            with_unit_of(value, if knows_units { store.confirmed(cell) } else { value }),
            target,
        )
    });
    let etag =
        versioned_row(parts, parcel).filter(|_| parts.health.takes_versions()).and_then(|id| {
            store.etag(id).or_else(|| {
                cx.wire().any_etag().filter(|_| store.was_read(id) && parts.health.takes_any_etag())
            })
        });
    let mut write = Write {
        shape: parcel.shape.clone(),
        action,
        values: values.collect(),
        etag,
        in_draft: !parcel.saves(),
    };
    cx.wire().complete_write(&mut write, &|col| store.confirmed((parcel.row, col)).clone());
    Ok(write)
}

pub(in crate::engine) fn request_of(
    cx: &Cx,
    parts: &mut Parts,
    parcel: &Parcel,
) -> Result<(Request, Write)> {
    let mut write = write_of(cx, parts, parcel)?;
    // A contained row's key starts with its parent's.
    let is_adrift = parcel.shape.table.schema.depth > 0
        && write.nearest_key().is_some_and(|key| key.as_literal().is_empty());
    let field = client_key_field(cx, &parcel.shape.table)
        .filter(|_| parcel.kind == Kind::Create && !is_adrift);
    if let Some(field) =
        field.filter(|field| write.values.iter().all(|(known, ..)| known.name != field.name))
    {
        // Every try to create one row carries the same key.
        let known =
            parts.store.key(parcel.row).and_then(|key| Uuid::try_parse(key.last_step()).ok());
        let guid = known.unwrap_or_else(|| new_guid(cx));
        let key = Key::from(guid);
        let key = key.within(write.nearest_key().unwrap_or(&key), &parcel.shape.table.schema);
        parts.store.set_key(parcel.row, Some(key));
        write.values.insert(0, (field.clone(), Value::Guid(guid), None));
    }
    let request = match parent_of(parcel.row, &parts.store)?.filter(|_| parcel.kind == Kind::Unlink)
    {
        Some(parent) => cx.wire().unlinker().ok_or_else(Error::cancelled)?(
            cx.wire(),
            parent,
            &write,
            &cx.link().address(),
        ),
        None => cx.wire().write_request(&write),
    };
    Ok((request?, write))
}
