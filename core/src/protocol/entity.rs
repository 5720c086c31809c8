//! Reads entities and lists of them straight from a reply into row data.

use super::{Action, Write, Written};
use crate::{
    change::{RowData, RowList},
    error::{Error, Result},
    http::Response,
    odata::{
        json::{Json, control},
        json_value, url,
    },
    schema::{FieldKind, UnitSource},
    shape::{Member, Shape, below},
    value::{Key, Reference, Value},
};

/// Reads one entity. `known_key` serves when the reply leaves its key out.
pub(crate) fn read(shape: &Shape, json: Json<'_>, known_key: Option<&Key>) -> Result<RowData> {
    let schema = &shape.table.schema;
    let mut reader =
        Reader { shape, row: RowData::new(shape.table.clone(), Key::from_literal("")), id: None };
    reader.row.cells.reserve(shape.members.len());
    reader.members(json, "")?;
    let Reader { mut row, id, .. } = reader;

    let cell = |row: &RowData, name: &str| {
        row.cell(shape.member(name)?.col).filter(|value| !value.is_null()).cloned()
    };
    let key_values: Option<Vec<_>> = schema.key.iter().map(|name| cell(&row, name)).collect();
    row.key = match (key_values, id.as_ref().or(known_key)) {
        (Some(values), _) => Key::from_values(schema, &values)?,
        (None, Some(key)) => {
            key.canonical(schema).map_err(|error| Error::bad_reply(error.message()))?
        }
        (None, None) => {
            return Err(Error::bad_reply(format!("a record of {} came with no key", schema.set)));
        }
    };
    for member in &shape.members {
        if let Some(UnitSource::Field(name)) = &member.field.unit
            && let Some(Value::Text(unit)) = cell(&row, name)
            && let Some((_, value)) = row.cells.iter_mut().find(|(col, _)| *col == member.col)
        {
            value.set_unit(Some(&unit));
        }
    }
    Ok(row)
}

struct Reader<'a> {
    shape: &'a Shape,
    row: RowData,
    id: Option<Key>,
}

impl Reader<'_> {
    /// Reads an entity's members or, under `prefix`, those of a complex value in it.
    fn members(&mut self, json: Json<'_>, prefix: &str) -> Result<()> {
        let shape = self.shape;
        json.members(&mut |name, value| {
            let joined = (!prefix.is_empty()).then(|| format!("{prefix}.{name}"));
            let name = joined.as_deref().unwrap_or(name);
            let at_field = |e: Error| e.context(&format!("{}.{name}", shape.table.schema.set));
            if let Some(member) = shape.member(name) {
                return self.member(member, value).map_err(at_field);
            }
            let mut inside =
                shape.members.iter().filter(|member| below(&member.field.name, name).is_some());
            match control(name) {
                Some(("", "id")) => self.id = value.string().and_then(|link| url::key_in(&link)),
                Some(("", "etag")) => self.row.etag = value.string().map(Into::into),
                Some((list, "nextLink")) => {
                    if let Some(member) =
                        shape.member(list).filter(|m| m.field.kind == FieldKind::Collection)
                    {
                        self.list(member).next_link = next_link(value)?;
                    }
                }
                Some(_) => {}
                None if value.is_null() => {
                    self.row.cells.extend(inside.map(|member| (member.col, Value::Null)))
                }
                None if inside.next().is_none() => {}
                None if value.is_object() => self.members(value, name)?,
                None => return Err(at_field(value.unexpected("a JSON object"))),
            }
            Ok(())
        })
    }

    fn member(&mut self, member: &Member, json: Json<'_>) -> Result<()> {
        let value = match &member.target {
            Some(target) if member.field.kind == FieldKind::Collection => {
                let rows = &mut self.list(member).rows;
                return if json.is_null() { Ok(()) } else { read_rows(target, json, rows) };
            }
            Some(target) if !json.is_null() => {
                let record = read(target, json, None)?;
                let reference =
                    Reference { key: record.key.clone(), title: record.title().map(Into::into) };
                if member.navigation().is_some() {
                    self.row.linked.push((member.col, record));
                }
                Value::Reference(reference)
            }
            _ => json_value::read(&member.field, json)?,
        };
        self.row.cells.push((member.col, value));
        Ok(())
    }

    fn list(&mut self, member: &Member) -> &mut RowList {
        let lists = &mut self.row.lists;
        let at = lists.iter().position(|(col, _)| *col == member.col).unwrap_or_else(|| {
            lists.push((member.col, RowList::default()));
            lists.len() - 1
        });
        &mut lists[at].1
    }
}

/// Passing over a link that can't be read would cut the list short.
fn next_link(json: Json<'_>) -> Result<Option<String>> {
    match json.string() {
        None if !json.is_null() => Err(json.unexpected("a link to the next page")),
        link => Ok(link.filter(|link| !link.is_empty()).map(Into::into)),
    }
}

fn read_rows(shape: &Shape, json: Json<'_>, rows: &mut Vec<RowData>) -> Result<()> {
    json.items(&mut |item| read(shape, item, None).map(|row| rows.push(row)))
}

/// Reads the reply to a request for one record.
pub(crate) fn read_reply(
    shape: &Shape,
    reply: &Response,
    known_key: Option<&Key>,
) -> Result<RowData> {
    let mut row = read(shape, Json::document(&reply.body)?, known_key)?;
    row.etag = row.etag.or_else(|| reply.header("ETag").map(Into::into));
    Ok(row)
}

/// Adds the reply to a request for a list to `list`.
pub(crate) fn read_page(shape: &Shape, reply: &Response, list: &mut RowList) -> Result<()> {
    let (json, mut found) = (Json::document(&reply.body)?, false);
    json.members(&mut |name, value| {
        match control(name) {
            Some(("", "nextLink")) => list.next_link = next_link(value)?,
            Some(("", "count")) => {
                list.count = list.count.or(value.scalar().and_then(|text| text.parse().ok()))
            }
            None if name == "value" => {
                found = true;
                read_rows(shape, value, &mut list.rows)?;
            }
            _ => {}
        }
        Ok(())
    })?;
    if found { Ok(()) } else { Err(json.unexpected("a list under `value`")) }
}

/// Reads a successful write's reply: the entity, or no body and perhaps a `Location`.
pub(crate) fn read_written(write: &Write, reply: &Response) -> Result<Written> {
    let located = || url::key_in(reply.header("Location").or(reply.header("OData-EntityId"))?);
    let key = match &write.action {
        Action::Delete(_) => return Ok(Written::default()),
        Action::Update(key) => Some(key.clone()),
        Action::Create(_) => located(),
    };
    let row = match key {
        _ if !reply.body.trim_ascii().is_empty() => {
            Some(read_reply(&write.shape, reply, key.as_ref())?)
        }
        Some(key) if matches!(write.action, Action::Create(_)) => {
            let table = &write.shape.table;
            let key =
                key.canonical(&table.schema).map_err(|error| Error::bad_reply(error.message()))?;
            Some(RowData { incomplete: true, ..RowData::new(table.clone(), key) })
        }
        _ => None,
    };
    let etag = row
        .as_ref()
        .and_then(|row| row.etag.clone())
        .or_else(|| reply.header("ETag").map(Into::into));
    Ok(Written { row, etag, ..Written::default() })
}

/// Reads the entity sets that a service document lists.
pub(crate) fn read_sets(reply: &Response) -> Result<Vec<String>> {
    let listed = crate::odata::json::Object::of(&reply.body)?.objects("value")?;
    let sets =
        listed.iter().filter(|entry| entry.text("kind").is_none_or(|kind| kind == "EntitySet"));
    Ok(sets.filter_map(|entry| entry.text("name")).collect())
}
