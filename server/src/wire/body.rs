//! Reads a POST, PATCH or DELETE into a write.

use std::collections::BTreeMap;

use axum::http::Method;
use serde_json::value::RawValue;
use uuid::Uuid;

use super::{
    call::Call,
    dialect::Dialect,
    json::Members,
    target::{Target, key_in_id},
};
use crate::{
    books::write::{Action, Cell, Write},
    domain::{
        member::{Member, Role},
        model::{Field, Kind, Set},
        row::RowId,
        value::Value,
    },
    refusal::Refusal,
};

pub fn write(call: &Call, target: Target) -> Result<Write, Refusal> {
    match (&call.method, target) {
        _ if matches!(target.set(), Set::Unit | Set::UserStatus) => Err(Refusal::wrong_method()),
        _ if !target.set().is_served() => Err(Refusal::no_set(call.set_name(target.set()))),
        (&Method::PATCH, Target::Row(row)) => update(call, row),
        // These come and go with their owners.
        _ if matches!(target.set(), Set::Contact | Set::Party) => Err(Refusal::wrong_method()),
        (&Method::DELETE, Target::Row(row)) => {
            Ok(Write { row, action: Action::Delete, cells: Vec::new(), version: None })
        }
        (&Method::POST, Target::Set(set)) => create(call, set, None, call.json()?),
        (&Method::POST, Target::Children((_, owner), field)) if call.dialect != Dialect::ErpNet => {
            let Kind::Children(set, back) = field.kind else { return Err(Refusal::wrong_method()) };
            let parent = field.kind.is_owned().then_some(owner);
            let mut write = create(call, set, parent, call.json()?)?;
            write.cells.splice(..0, link(set, back, owner));
            Ok(write)
        }
        _ => Err(Refusal::wrong_method()),
    }
}

/// A PATCH of a row that does not exist, taken as its creation.
pub fn upsert(call: &Call, row: RowId) -> Result<Write, Refusal> {
    if row.0 == Set::Contact {
        return Err(Refusal::no_row(row));
    }
    Ok(Write { row, ..create(call, row.0, None, call.json()?)? })
}

/// The new rows that an ErpNet PATCH or a Plain POST nests in the collections of its row.
pub fn nested(call: &Call, write: &Write) -> Result<Vec<Write>, Refusal> {
    let mut writes = Vec::new();
    if write.action != Action::Delete {
        for (name, raw) in call.json::<Members>()?.0 {
            let Some((set, back)) = nested_set(call, write.row.0, &name) else { continue };
            let rows: Vec<Members> = serde_json::from_str(raw.get())
                .map_err(|_| Refusal::malformed(format!("{name} must be a list of objects.")))?;
            for row in rows {
                let mut child = create(call, set, Some(write.row.1), row)?;
                child.cells.splice(..0, link(set, back, write.row.1));
                writes.push(child);
            }
        }
    }
    Ok(writes)
}

fn link(set: Set, back: &str, owner: Uuid) -> Option<Cell> {
    set.field(back).map(|back| Cell::new(back, Ok(Value::Guid(owner))))
}

/// The set of a collection that takes nested rows, and their reference back.
fn nested_set(call: &Call, owner: Set, name: &str) -> Option<(Set, &'static str)> {
    let member = call.dialect.member(owner, name).ok().filter(|it| !it.read_only())?;
    let Kind::Children(set, back) = member.kind() else { return None };
    let nests = match call.dialect {
        Dialect::ErpNet => call.method == Method::PATCH,
        Dialect::Plain => call.method == Method::POST && member.kind().is_owned(),
        Dialect::Workflow => false,
    };
    nests.then_some((set, back))
}

fn update(call: &Call, row: RowId) -> Result<Write, Refusal> {
    let mut members = call.json::<Members>()?;
    members.0.retain(|(name, _)| nested_set(call, row.0, name).is_none());
    let mut cells = cells(call, row.0, members)?;
    let version = sent(&cells, is_version)?.cloned();
    cells.retain(|cell| !is_version(cell.field));
    Ok(Write { row, action: Action::Update, cells, version })
}

fn create(
    call: &Call,
    set: Set,
    parent: Option<Uuid>,
    mut body: Members,
) -> Result<Write, Refusal> {
    if call.dialect == Dialect::Plain {
        let ignored = |name: &str| call.settings.server_keys && name == call.dialect.key_name();
        body.0.retain(|(name, _)| !ignored(name) && nested_set(call, set, name).is_none());
    }
    let mut cells = cells(call, set, body)?;
    let key = sent(&cells, |field| field.kind == Kind::Key)?.and_then(Value::guid);
    let bound = sent(&cells, |field| matches!(field.kind, Kind::Parent(_)))?;
    let parent = parent.or(bound.and_then(Value::guid));
    if set == Set::Line && parent.is_none() {
        return Err(Refusal::malformed("A new line needs its SalesOrder."));
    }
    cells.retain(|cell| cell.field.kind != Kind::Key && !is_version(cell.field));
    let row = (set, key.unwrap_or_else(Uuid::new_v4));
    Ok(Write { row, action: Action::Create { parent }, cells, version: None })
}

fn is_version(field: &Field) -> bool {
    field.name == "ObjectVersion"
}

/// What the body holds for a field that steers the write, unless that is null.
fn sent(cells: &[Cell], is_it: fn(&Field) -> bool) -> Result<Option<&Value>, Refusal> {
    let Some(cell) = cells.iter().find(|cell| is_it(cell.field)) else { return Ok(None) };
    match &cell.input {
        Ok(value) => Ok(Some(value).filter(|value| **value != Value::Null)),
        Err(problem) => Err(Refusal::malformed(format!("{} {problem}.", cell.field.name))),
    }
}

fn cells(call: &Call, set: Set, body: Members) -> Result<Vec<Cell>, Refusal> {
    let mut cells = Vec::new();
    for (name, raw) in body.0 {
        let (name, bound) = match name.split_once('@') {
            Some((name, "odata.bind" | "bind")) => (name, true),
            Some(_) => continue,
            None => (name.as_str(), false),
        };
        let member = call.dialect.member(set, name)?;
        let input = match member.read_only() && member.role != Role::Version {
            // OData has a service ignore computed properties in a body.
            true if call.dialect == Dialect::Plain => continue,
            true => Err("is read-only".into()),
            false if member.role == Role::Navigation => reference(call, &member, raw, bound),
            false if bound => Err("is not a reference".into()),
            false if member.role == Role::Custom => custom(member.field, raw),
            false => value(call, member.field.kind, raw),
        };
        let measure = match member.kind() {
            _ if input.is_err() => None,
            Kind::Amount(_) => inner(raw, "Currency").and_then(string),
            Kind::Quantity(..) => inner(raw, "Unit").and_then(string),
            _ => None,
        };
        cells.push(Cell { field: member.field, input, measure });
    }
    Ok(cells)
}

/// A custom property is set by its `Value`, or else by its `ValueId`.
fn custom(field: &Field, raw: &RawValue) -> Result<Value, String> {
    #[derive(Default, serde::Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Custom {
        value: Option<String>,
        value_id: Option<String>,
    }
    let custom: Option<Custom> =
        serde_json::from_str(raw.get()).map_err(|_| "must be an object with a text as Value")?;
    match custom.unwrap_or_default() {
        Custom { value: Some(value), .. } => Ok(Value::Text(value)),
        Custom { value_id: Some(id), .. } => {
            let mut entries = field.allowed.into_iter().flat_map(|allowed| allowed.entries());
            let found = entries.find(|(_, known, _)| id.parse() == Ok(*known));
            found.map(|(value, ..)| value.into()).ok_or(format!("has no allowed value {id}"))
        }
        _ => Ok(Value::Null),
    }
}

fn reference(call: &Call, member: &Member, raw: &RawValue, bound: bool) -> Result<Value, String> {
    let Some(set) = member.kind().target().filter(|_| member.kind().is_reference()) else {
        return Err("must be written one row at a time".into());
    };
    if call.dialect == Dialect::Workflow {
        return Err(format!("must be written through {}Guid", member.name));
    }
    if raw.get() == "null" {
        return Ok(Value::Null);
    }
    let id = if bound { Some(raw) } else { inner(raw, "@odata.id") };
    let key = id.and_then(string).and_then(|id| key_in_id(call.dialect, set, &id));
    key.map(Value::Guid).ok_or_else(|| format!("must be an id in {}", call.dialect.set_name(set)))
}

fn value(call: &Call, kind: Kind, raw: &RawValue) -> Result<Value, String> {
    let erpnet = call.dialect == Dialect::ErpNet;
    let complex = erpnet && kind.is_measured();
    let raw = inner(raw, "Value").filter(|_| complex).unwrap_or(raw);
    match (kind, string(raw)) {
        _ if raw.get() == "null" => Ok(Value::Null),
        (Kind::Languages(_), _) if erpnet => languages(raw),
        (Kind::Date, Some(text)) if erpnet => Value::parse(kind, calendar_day(&text)),
        (Kind::Boolean | Kind::Integer, _) => Value::parse(kind, raw.get()),
        (_, None) if kind.scale().is_some() => Value::parse(kind, raw.get()),
        (_, Some(_)) if kind.scale().is_some() && !takes_string_numbers(call) => {
            Err("must be a JSON number, unless Content-Type has IEEE754Compatible=true".into())
        }
        (_, Some(text)) => Value::parse(kind, &text),
        (_, None) => Err("must be a JSON string".into()),
    }
}

/// Drops midnight UTC. Any other time is left to fail: it betrays a date sent through a time zone.
pub fn calendar_day(text: &str) -> &str {
    let midnights = ["T00:00:00Z", "T00:00:00.000Z", "T00:00:00+00:00"];
    midnights.iter().find_map(|midnight| text.strip_suffix(midnight)).unwrap_or(text)
}

fn takes_string_numbers(call: &Call) -> bool {
    let content_type = call.header("content-type").unwrap_or_default().to_lowercase();
    call.dialect != Dialect::Plain || content_type.contains("ieee754compatible=true")
}

fn languages(raw: &RawValue) -> Result<Value, String> {
    let texts: BTreeMap<String, Option<String>> =
        serde_json::from_str(raw.get()).map_err(|_| "must be an object of texts by language")?;
    let texts = texts.into_iter().filter_map(|(code, text)| Some((code.to_uppercase(), text?)));
    Ok(Value::Languages(texts.collect()))
}

fn string(raw: &RawValue) -> Option<String> {
    serde_json::from_str(raw.get()).ok()
}

fn inner<'a>(raw: &'a RawValue, name: &str) -> Option<&'a RawValue> {
    let Members(members) = serde_json::from_str(raw.get()).ok()?;
    members.into_iter().find_map(|(member, value)| (member == name).then_some(value))
}
