//! Reads a POST, PATCH or DELETE into a write.

use std::collections::BTreeMap;

use axum::http::Method;
use serde_json::value::RawValue;
use uuid::Uuid;

use super::{
    call::Call,
    dialect::{Dialect, Member, Role},
    json::Members,
    target::{Target, key_in_id},
};
use crate::{
    books::write::{Action, Write},
    domain::{
        model::{Field, Kind, Set},
        value::Value,
    },
    refusal::Refusal,
};

type Cells = Vec<(&'static Field, Result<Value, String>)>;

pub fn write(call: &Call, target: Target) -> Result<Write, Refusal> {
    match (&call.method, target) {
        (&Method::PATCH, Target::Row(row)) => {
            Ok(Write { row, action: Action::Update, cells: cells(call, row.0)? })
        }
        // A contact comes and goes with its order.
        _ if target.set() == Set::Contact => Err(Refusal::wrong_method()),
        (&Method::DELETE, Target::Row(row)) => {
            Ok(Write { row, action: Action::Delete, cells: Vec::new() })
        }
        (&Method::POST, Target::Set(set)) => create(call, set, None),
        (&Method::POST, Target::Lines(order)) if call.dialect != Dialect::ErpNet => {
            create(call, Set::Line, Some(order))
        }
        _ => Err(Refusal::wrong_method()),
    }
}

fn create(call: &Call, set: Set, order: Option<Uuid>) -> Result<Write, Refusal> {
    let mut cells = cells(call, set)?;
    let guid = |kind| match cells.iter().find(|(field, _)| field.kind == kind) {
        Some((field, Err(problem))) => {
            Err(Refusal::malformed(format!("{} {problem}.", field.name)))
        }
        Some((_, Ok(value))) => Ok(value.guid()),
        None => Ok(None),
    };
    let key = guid(Kind::Key)?.unwrap_or_else(Uuid::new_v4);
    let order = order.or(guid(Kind::Parent)?);
    if set == Set::Line && order.is_none() {
        return Err(Refusal::malformed("A new line needs its SalesOrder."));
    }
    cells.retain(|(field, _)| field.kind != Kind::Key);
    Ok(Write { row: (set, key), action: Action::Create { order }, cells })
}

fn cells(call: &Call, set: Set) -> Result<Cells, Refusal> {
    let mut cells = Cells::new();
    for (name, raw) in call.json::<Members>()?.0 {
        let (name, bound) = match name.split_once('@') {
            Some((name, "odata.bind" | "bind")) => (name, true),
            Some(_) => continue,
            None => (name.as_str(), false),
        };
        let member = call.dialect.member(set, name)?;
        let value = match member.read_only() {
            // OData has a service ignore computed properties in a body.
            true if call.dialect == Dialect::Plain => continue,
            true => Err("is read-only".into()),
            false if member.role == Role::Navigation => reference(call, &member, raw, bound),
            false if bound => Err("is not a reference".into()),
            false => value(call, member.field.kind, raw),
        };
        cells.push((member.field, value));
    }
    Ok(cells)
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
    let complex = erpnet && matches!(kind, Kind::Amount(_) | Kind::Quantity(_));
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
