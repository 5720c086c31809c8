//! Single writes that bypass the store and the draft, as a saga's steps make them.

use std::{rc::Rc, sync::Arc};

use uuid::Uuid;

use super::{
    context::Cx,
    fetch::{find_record, read_record},
    input::checked,
    request::{Via, ask},
    schemas,
};
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        change::RowData,
        graph::Graph,
        schema::{Deed, Field, FieldKind},
        shape::{Depth, Shape, Table},
        value::{Key, Value},
    },
    protocol::{Action, Standing, Write},
};

/// A write with no usable reply may have been saved.
pub(super) fn as_outcome(error: Error) -> Error {
    if error.leaves_doubt() {
        error.with_kind(ErrorKind::OutcomeUnknown).context("it may have been saved")
    } else {
        error
    }
}

/// The GUID key that the client may choose for a new row of this table.
pub(super) fn client_key_field<'a>(cx: &Cx, table: &'a Table) -> Option<&'a Arc<Field>> {
    let [name] = &table.schema.key[..] else { return None };
    let is_key = |field: &&Arc<Field>| field.name == *name && field.kind == FieldKind::Guid;
    table.schema.fields.iter().find(is_key).filter(|field| cx.wire().takes_client_key(field))
}

pub(super) fn new_guid(cx: &Cx) -> Uuid {
    uuid::Builder::from_random_bytes(cx.platform().random().to_le_bytes()).into_uuid()
}

fn graph_of(set: &str, values: &[(String, Value)]) -> Graph {
    Graph::new(set).properties(values.iter().map(|(name, _)| name))
}

fn direct_write(
    cx: &Cx,
    shape: &Rc<Shape>,
    action: Action,
    values: &[(String, Value)],
    old: Option<&RowData>,
) -> Result<Write> {
    let (catalog, schema) = (cx.library().catalog(), &shape.table.schema);
    let cell = |col| old.and_then(|row| row.cell(col)).cloned().unwrap_or_default();
    let is_false = |_, name: &str| {
        shape.member(name).is_some_and(|member| cell(member.col) == Value::Boolean(false))
    };
    let deed = match action {
        Action::Create(_) => Deed::Insert,
        Action::Update(_) => Deed::Update,
        _ => Deed::Delete,
    };
    cx.wire()
        .allow(deed, &Standing { schema, owner: None, is_staged: false, is_false: &is_false })?;
    let values = values.iter().map(|(name, value)| {
        let invalid = |reason: String| {
            Error::new(ErrorKind::InvalidValue, format!("{}.{name}: {reason}", schema.set))
        };
        let field = shape
            .member(name)
            .ok_or_else(|| invalid("only a record's own fields can be written".into()))?
            .field
            .clone();
        let (value, target) =
            (checked(&field, value.clone(), catalog).map_err(invalid)?, catalog.target(&field));
        Ok((field, value, target))
    });
    let mut write = Write {
        shape: shape.clone(),
        action,
        values: values.collect::<Result<_>>()?,
        etag: old.and_then(|row| row.etag.clone().or_else(|| cx.wire().any_etag())),
        in_draft: false,
    };
    cx.wire().complete_write(&mut write, &cell);
    Ok(write)
}

async fn send_write(cx: &Cx, write: &Write) -> Result<Option<RowData>> {
    let reply = ask(cx, Via::Direct, cx.wire().write_request(write)?).await?;
    Ok(cx.wire().read_written(write, &reply)?.row)
}

pub(super) async fn create_record(cx: &Cx, set: &str, values: &[(String, Value)]) -> Result<Key> {
    let shape = schemas::shape(cx, graph_of(set, values)).await?;
    let mut write = direct_write(cx, &shape, Action::Create(None), values, None)?;
    let field = client_key_field(cx, &shape.table)
        .filter(|field| values.iter().all(|(name, _)| *name != field.name));
    let key = field.map(|field| {
        let guid = new_guid(cx);
        write.values.insert(0, (field.clone(), guid.into(), None));
        Key::from_literal(&guid.to_string())
    });
    let mut doubt = None;
    for _ in 0..3 {
        let error = match send_write(cx, &write).await {
            Ok(row) => {
                return row
                    .map(|row| row.key)
                    .or(key)
                    .ok_or_else(|| as_outcome(Error::bad_reply("the reply has no key")));
            }
            Err(error) if doubt.is_none() && !error.leaves_doubt() => return Err(error),
            Err(error) => error,
        };
        let Some(key) = &key else { return Err(as_outcome(error)) };
        match find_record(cx, Via::Direct, &shape, key, Depth::Row).await {
            Ok(Some(row)) => return Ok(row.key),
            Ok(None) if !error.leaves_doubt() => return Err(error),
            _ => doubt = Some(error),
        }
    }
    Err(doubt.map_or_else(Error::cancelled, as_outcome))
}

pub(super) async fn update_record(
    cx: &Cx,
    set: &str,
    key: &Key,
    values: &[(String, Value)],
) -> Result<Vec<(String, Value)>> {
    let shape = schemas::shape(cx, graph_of(set, values)).await?;
    let key = key.canonical(&shape.table.schema)?;
    let is_alone = |name: &str| shape.member(name).is_some_and(|it| it.field.is_written_alone);
    let mut parts = values.chunk_by(|(one, _), (next, _)| !(is_alone(one) || is_alone(next)));
    let mut replaced = update(cx, &shape, &key, parts.next().unwrap_or_default()).await?;
    for part in parts {
        let partly = |error: Error| {
            error.with_kind(ErrorKind::OutcomeUnknown).context("only some of the values were saved")
        };
        replaced.extend(update(cx, &shape, &key, part).await.map_err(partly)?);
    }
    Ok(replaced)
}

/// Saves values that one request can carry, and returns the ones that they replaced.
async fn update(
    cx: &Cx,
    shape: &Rc<Shape>,
    key: &Key,
    values: &[(String, Value)],
) -> Result<Vec<(String, Value)>> {
    let old = read_record(cx, Via::Direct, shape, key, Depth::Row).await?;
    let write = direct_write(cx, shape, Action::Update(key.clone()), values, Some(&old))?;
    let value_in = |row: &RowData, name: &str| {
        shape.member(name).and_then(|member| row.cell(member.col)).cloned().unwrap_or_default()
    };
    if let Err(error) = send_write(cx, &write).await {
        let holds = |now: RowData| {
            let mut own = write.values.iter().rev().take(values.len());
            own.all(|(field, value, _)| value_in(&now, &field.name).same(value))
        };
        if !(error.leaves_doubt()
            && read_record(cx, Via::Direct, shape, key, Depth::Row).await.is_ok_and(holds))
        {
            return Err(as_outcome(error));
        }
    }
    Ok(values.iter().map(|(name, _)| (name.clone(), value_in(&old, name))).collect())
}

pub(super) async fn delete_record(cx: &Cx, set: &str, key: &Key) -> Result<()> {
    let shape = schemas::shape(cx, Graph::new(set)).await?;
    let key = key.canonical(&shape.table.schema)?;
    let Some(old) = find_record(cx, Via::Direct, &shape, &key, Depth::Row).await? else {
        return Ok(());
    };
    let Err(error) =
        send_write(cx, &direct_write(cx, &shape, Action::Delete(key.clone()), &[], Some(&old))?)
            .await
    else {
        return Ok(());
    };
    let may_be_gone =
        error.leaves_doubt() || matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Refused);
    let is_gone = may_be_gone
        && matches!(find_record(cx, Via::Direct, &shape, &key, Depth::Row).await, Ok(None));
    if is_gone { Ok(()) } else { Err(as_outcome(error)) }
}
