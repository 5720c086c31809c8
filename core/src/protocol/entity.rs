//! Reads entities and lists of them straight from a reply into row data.

use rustc_hash::FxHashMap;

use super::{Action, Write, Written};
use crate::{
    error::{Error, Result},
    http::Response,
    model::{
        change::{RowData, RowList},
        schema::{FieldKind, TYPE, UnitSource, WHOLE},
        shape::{Member, Shape, below},
        value::{Key, Reference, Value, shared_unit},
    },
    odata::{
        cursor::Cursor,
        json::{Json, control},
        json_value, url,
    },
};

/// The references of one reply, by table and text. Most lines of an order repeat a few.
type Seen<'a> = FxHashMap<(u16, &'a str), Reference>;

/// Reads one entity. `known_key` serves when the reply leaves its key out.
fn read<'a>(
    shape: &Shape,
    json: &mut Cursor<'a>,
    known_key: Option<&Key>,
    seen: &mut Seen<'a>,
) -> Result<RowData> {
    let Some(twinning) = shape.table.schema.twinning() else {
        return read_values(shape, json, known_key, seen);
    };
    let text = json.value()?.raw();
    let mut row = read_values(shape, &mut Cursor::new(text), known_key, seen)?;
    (twinning.mark)(&mut row, text);
    Ok(row)
}

fn read_values<'a>(
    shape: &Shape,
    json: &mut Cursor<'a>,
    known_key: Option<&Key>,
    seen: &mut Seen<'a>,
) -> Result<RowData> {
    let schema = &shape.table.schema;
    let row = RowData::new(shape.table.clone(), Key(Default::default()));
    let mut reader = Reader { shape, row, id: None, seen };
    reader.row.cells.reserve_exact(shape.members.len());
    reader.members(json, "")?;
    let Reader { mut row, id, .. } = reader;

    let cell = |name: &str| row.cell(shape.member(name)?.col).filter(|value| !value.is_null());
    let key = match (&schema.key[..], schema.key.first().and_then(|name| cell(name))) {
        ([_], Some(Value::Guid(id))) => Some(Ok(Key::from(*id))),
        (names, _) => {
            let values: Option<Vec<_>> = names.iter().map(|name| cell(name).cloned()).collect();
            values.map(|values| Key::from_values(schema, &values))
        }
    };
    row.key = match (key, id.as_ref().or(known_key)) {
        (Some(key), _) => key?,
        (None, Some(key)) => key.own(schema).map_err(|error| Error::bad_reply(error.message()))?,
        (None, None) => {
            return Err(Error::bad_reply(format!("a record of {} came with no key", schema.set)));
        }
    };
    if let Some(version) = schema.version.as_ref().and_then(|name| shape.member(name)) {
        row.etag = row.cell(version.col).and_then(Value::number).map(|number| number.to_string());
    }
    for member in &shape.members {
        if let Some(UnitSource::Field(name)) = &member.field.unit
            && let Some(Value::Text(unit)) = shape.member(name).and_then(|unit| row.cell(unit.col))
            && let unit = shared_unit(unit)
            && let Some((_, value)) = row.cells.iter_mut().find(|(col, _)| *col == member.col)
        {
            value.set_unit(unit);
        }
    }
    Ok(row)
}

struct Reader<'r, 'a> {
    shape: &'r Shape,
    row: RowData,
    id: Option<Key>,
    seen: &'r mut Seen<'a>,
}

impl<'a> Reader<'_, 'a> {
    /// Reads an entity's members or, under `prefix`, those of a complex value in it.
    fn members(&mut self, json: &mut Cursor<'a>, prefix: &str) -> Result<()> {
        let shape = self.shape;
        json.members(&mut |name, json| {
            let joined = (!prefix.is_empty()).then(|| format!("{prefix}.{name}"));
            let name = joined.as_deref().unwrap_or(name);
            let at_field = |e: Error| e.context(&format!("{}.{name}", shape.table.schema.set));
            if let Some(member) = shape.member(name) {
                return self.member(member, json).map_err(at_field);
            }
            let mut inside =
                shape.members.iter().filter(|member| below(&member.field.name, name).is_some());
            match control(name) {
                Some(("", "id")) => {
                    self.id = json.value()?.string().and_then(|link| url::key_in(&link))
                }
                Some(("", "etag")) => self.row.etag = json.value()?.string().map(Into::into),
                Some(("", "type")) => self.keep(TYPE, json.value()?)?,
                Some((list, "nextLink")) => {
                    if let Some(member) =
                        shape.member(list).filter(|m| m.field.kind == FieldKind::Collection)
                    {
                        list_of(&mut self.row, member).next_link = next_link(json.value()?)?;
                    }
                }
                Some(_) => {}
                None if json.is_null() => {
                    self.row.cells.extend(inside.map(|member| (member.col, Value::Null)))
                }
                None if inside.next().is_none() => {}
                None if json.peek() == b'{' => {
                    let whole = json.value()?;
                    self.keep(&format!("{name}.{WHOLE}"), whole)?;
                    self.members(&mut Cursor::new(whole.raw()), name)?
                }
                None => return Err(at_field(json.unexpected("a JSON object"))),
            }
            Ok(())
        })
    }

    /// Fills a companion's cell, if the shape has it.
    fn keep(&mut self, name: &str, json: Json<'_>) -> Result<()> {
        if let Some(member) = self.shape.member(name) {
            self.row.cells.push((member.col, json_value::read(&member.field, json)?));
        }
        Ok(())
    }

    fn member(&mut self, member: &Member, json: &mut Cursor<'a>) -> Result<()> {
        let value = match &member.target {
            Some(target) if member.field.kind == FieldKind::Collection => {
                let rows = &mut list_of(&mut self.row, member).rows;
                return if json.is_null() {
                    Ok(())
                } else {
                    read_rows(target, json, rows, self.seen)
                };
            }
            Some(target) if !json.is_null() => {
                Value::Reference(self.reference(member, target, json)?)
            }
            _ => json_value::read(&member.field, json.value()?)?,
        };
        self.row.cells.push((member.col, value));
        Ok(())
    }

    fn reference(
        &mut self,
        member: &Member,
        target: &Shape,
        json: &mut Cursor<'a>,
    ) -> Result<Reference> {
        let (text, is_linked) = (json.value()?.raw(), member.navigation().is_some());
        if let Some(known) = self.seen.get(&(target.table.id, text)).filter(|_| !is_linked) {
            return Ok(known.clone());
        }
        let record = read(target, &mut Cursor::new(text), None, self.seen)?;
        let reference =
            Reference { key: record.key.clone(), title: record.title().map(Into::into) };
        if is_linked {
            self.row.linked.push((member.col, record));
        } else {
            self.seen.insert((target.table.id, text), reference.clone());
        }
        Ok(reference)
    }
}

fn list_of<'r>(row: &'r mut RowData, member: &Member) -> &'r mut RowList {
    let lists = &mut row.lists;
    let at = lists.iter().position(|(col, _)| *col == member.col).unwrap_or_else(|| {
        lists.push((member.col, RowList::default()));
        lists.len() - 1
    });
    &mut lists[at].1
}

/// Passing over a link that can't be read would cut the list short.
fn next_link(json: Json<'_>) -> Result<Option<String>> {
    match json.string() {
        None if !json.is_null() => Err(json.unexpected("a link to the next page")),
        link => Ok(link.filter(|link| !link.is_empty()).map(Into::into)),
    }
}

fn read_rows<'a>(
    shape: &Shape,
    json: &mut Cursor<'a>,
    rows: &mut Vec<RowData>,
    seen: &mut Seen<'a>,
) -> Result<()> {
    json.items(&mut |item| read(shape, item, None, seen).map(|row| rows.push(row)))
}

/// Reads the reply to a request for one record.
pub(crate) fn read_reply(
    shape: &Shape,
    reply: &Response,
    known_key: Option<&Key>,
) -> Result<RowData> {
    let mut json = Cursor::new(&reply.body);
    let mut row = read(shape, &mut json, known_key, &mut Seen::default())?;
    json.finish()?;
    if shape.table.schema.version.is_none() {
        row.etag = row.etag.or_else(|| reply.header("ETag").map(Into::into));
    }
    Ok(row)
}

/// Adds the reply to a request for a list to `list`.
pub(crate) fn read_page(shape: &Shape, reply: &Response, list: &mut RowList) -> Result<()> {
    let (mut json, mut found) = (Cursor::new(&reply.body), false);
    json.members(&mut |name, value| {
        match control(name) {
            Some(("", "nextLink")) => list.next_link = next_link(value.value()?)?,
            Some(("", "count")) => {
                list.count =
                    list.count.or(value.value()?.scalar().and_then(|text| text.parse().ok()))
            }
            None if name == "value" => {
                found = true;
                read_rows(shape, value, &mut list.rows, &mut Seen::default())?;
            }
            _ => {}
        }
        Ok(())
    })?;
    if found {
        json.finish()
    } else {
        Err(Cursor::new(&reply.body).unexpected("a list under `value`"))
    }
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
            let key = key.own(&table.schema).map_err(|error| Error::bad_reply(error.message()))?;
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
