//! Reads a change set: operation, then entity set, then id, then fields.

use std::rc::Rc;

use crate::{
    error::{Error, Result},
    model::{
        change::{Change, RowData},
        schema::FieldKind,
        shape::{Catalog, Table},
        value::{Key, Value},
    },
    odata::{cursor::Cursor, json::Json, json_value, url},
};

/// Sets and fields that no graph uses are passed over.
pub(super) fn read(body: &str, catalog: &Catalog) -> Result<Vec<Change>> {
    let (mut changes, mut updates, mut deletes) = (Vec::new(), Vec::new(), Vec::new());
    if body.trim_ascii().is_empty() {
        return Ok(changes);
    }
    let mut json = Cursor::new(body);
    json.members(&mut |operation, sets| {
        if !matches!(operation, "insert" | "update" | "delete") || sets.is_null() {
            return Ok(());
        }
        sets.members(&mut |set, rows| {
            let Some(table) = catalog.table(set) else { return Ok(()) };
            rows.members(&mut |id, fields| {
                let key = guid_key(id)
                    .ok_or_else(|| Error::bad_reply(format!("`{id}` is not an id of {set}")))?;
                let fields = fields.value()?;
                match operation {
                    "insert" => changes.push(Change::Insert(row(&table, key, fields)?)),
                    "update" => updates.push(Change::Update(row(&table, key, fields)?)),
                    _ => deletes.push(Change::Delete(table.clone(), key)),
                }
                Ok(())
            })
        })
    })?;
    json.finish()?;
    changes.append(&mut updates);
    changes.append(&mut deletes);
    Ok(changes)
}

fn guid_key(id: &str) -> Option<Key> {
    uuid::Uuid::try_parse(id).ok().map(Key::from)
}

/// The key in `{"@odata.id": …}`, or in the link itself.
fn linked_key(json: Json<'_>) -> Option<Key> {
    let link = json.string().map(Into::into).or_else(|| json.object().ok()?.text("@odata.id"))?;
    guid_key(url::key_in(&link)?.as_literal())
}

fn row(table: &Rc<Table>, key: Key, fields: Json<'_>) -> Result<RowData> {
    let mut row = RowData::new(table.clone(), key);
    fields.members(&mut |name, json| {
        let Some((col, field)) = table.find(name) else {
            // How a changed reference looks is not documented, so any mention of one means "read it".
            let reference = name.strip_suffix("Id").or(name.split_once('@').map(|(name, _)| name));
            row.incomplete |= reference
                .and_then(|name| table.find(name))
                .is_some_and(|(_, f)| f.kind.is_navigation());
            return Ok(());
        };
        match field.kind {
            FieldKind::Collection => {}
            FieldKind::Reference if !json.is_null() => match linked_key(json) {
                Some(key) => row.cells.push((col, Value::from(key))),
                None => row.incomplete = true,
            },
            _ => row
                .cells
                .push((col, json_value::read(&field, json).map_err(|error| error.context(name))?)),
        }
        Ok(())
    })?;
    Ok(row)
}
