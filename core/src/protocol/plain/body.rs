//! The JSON of a create or an update.

use super::{Plain, complex, write::link};
use crate::{
    error::Result,
    model::{
        schema::{EntitySchema, Field, FieldKind},
        value::Value,
    },
    odata::{
        json::{self, Body},
        json_value,
    },
    protocol::{Action, Write},
};

pub(super) fn of(plain: &Plain, write: &Write) -> Result<String> {
    let mut body = complex::start_body(write)?;
    for field in unset_strings(write) {
        body.push(&field.name, json::string(""));
    }
    for (field, value, target) in write.values.iter().filter(|it| !complex::is_context(&it.0)) {
        match target {
            Some(target) => add_reference(plain, &mut body, write, (field, value), &target.schema)?,
            None => body.push(&field.name, value_of(plain, field, value)),
        }
    }
    Ok(body.finish())
}

fn value_of(plain: &Plain, field: &Field, value: &Value) -> String {
    let blank = plain.dialect.blank(field).filter(|_| value.is_null());
    let value = blank.as_ref().unwrap_or(value);
    let is_short = field.kind == FieldKind::Integer && field.precision.is_none();
    match value.number() {
        None if field.never_null && value.is_null() => json::string(""),
        Some(number) if plain.ieee754_compatible && !is_short => json::string(&number.to_string()),
        _ => json_value::write(value),
    }
}

/// Writes the foreign key where there is one that can be written, and otherwise binds.
fn add_reference(
    plain: &Plain,
    body: &mut Body,
    write: &Write,
    (field, value): (&Field, &Value),
    target: &EntitySchema,
) -> Result<()> {
    let key = if let Value::Reference(reference) = value { Some(&reference.key) } else { None };
    let local = |remote: &String| {
        let (name, _) = field.foreign_key.iter().find(|(_, known)| known == remote)?;
        write.shape.table.schema.field(name).filter(|local| !local.read_only)
    };
    if let Some(locals) = target.key.iter().map(local).collect::<Option<Vec<_>>>() {
        let values = key.map(|key| key.values(target)).transpose()?.unwrap_or_default();
        for (at, local) in locals.iter().enumerate() {
            body.push(&local.name, value_of(plain, local, values.get(at).unwrap_or(&Value::Null)));
        }
        return Ok(());
    }
    // References to several sets may share a foreign key, which clearing one would empty again.
    let shares = |other: &Field| {
        let has = |local| field.foreign_key.iter().any(|(known, _)| known == local);
        other.foreign_key.iter().any(|(local, _)| has(local))
    };
    if key.is_some() || !write.values.iter().any(|(it, value, _)| !value.is_null() && shares(it)) {
        let json = key.map_or("null".into(), |key| link(&target.set, key));
        body.push(&format!("{}@odata.bind", field.name), json);
    }
    Ok(())
}

/// The strings of a new row that can't be null, and that the server would not fill in.
fn unset_strings(write: &Write) -> Vec<&Field> {
    let Action::Create(parent) = &write.action else { return Vec::new() };
    let schema = &write.shape.table.schema;
    let inherited = parent.as_ref().map_or(&[][..], |parent| &parent.collection.inherited);
    // Inside a complex value that may be left out, they are needed once the value is there.
    let is_inside_written = |field: &Field| {
        let Some((outer, _)) = field.name.rsplit_once('.') else { return false };
        write.values.iter().any(|(written, ..)| complex::is_inside(&written.name, outer))
    };
    let is_unset = |field: &&Field| {
        let is_filled = field.read_only || field.has_default || schema.key.contains(&field.name);
        field.never_null
            && !(is_filled || inherited.contains(&field.name))
            && (!field.is_in_optional || is_inside_written(field))
    };
    schema.fields().filter(is_unset).collect()
}
