//! What a body holds besides the edits: `@odata.type`, and the rest of an edited complex value.
//!
//! The standard merges a complex value into the saved one, but some servers replace it. So it goes
//! whole, as it was last read, with whatever the page or the schema does not know of it.

use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        schema::{Field, TYPE, WHOLE},
        shape::{Col, Member, below},
        value::Value,
    },
    odata::{
        json::{self, Body, Json, control},
        json_value,
    },
    protocol::{Action, Write},
};

pub(super) fn is_inside(name: &str, outer: &str) -> bool {
    below(name, outer).is_some()
}

/// Whether a write's value is the record's type or a complex value's JSON, and not an edit.
pub(super) fn is_context(field: &Field) -> bool {
    field.name == TYPE || outer_of(field).is_some()
}

/// The complex property whose JSON the field holds.
fn outer_of(field: &Field) -> Option<&str> {
    field.name.strip_suffix(WHOLE)?.strip_suffix('.')
}

fn edits_inside(write: &Write, outer: &str) -> bool {
    write.values.iter().any(|(field, ..)| !is_context(field) && is_inside(&field.name, outer))
}

/// The value at a dotted path in a JSON object.
fn find<'a>(json: &'a str, path: &str) -> Option<Json<'a>> {
    path.split('.').try_fold(Json::document(json).ok()?, |json, name| json.object().ok()?.get(name))
}

/// Adds to an update what its body has to repeat of the saved record.
pub(super) fn add_context(write: &mut Write, confirmed: &dyn Fn(Col) -> Value) {
    if !matches!(write.action, Action::Update(_)) || super::write::lone_link(write).is_some() {
        return;
    }
    let (shape, mut context) = (write.shape.clone(), Vec::new());
    for member in shape.members.iter().filter(|member| is_context(&member.field)) {
        let (value, outer) = (confirmed(member.col), outer_of(&member.field));
        if outer.is_some_and(|outer| !edits_inside(write, outer)) {
            continue;
        }
        let json = value.to_string();
        context.push((member.field.clone(), value, None));
        // A write that was answered with no body has left the JSON behind its fields.
        let newer = |Member { col, field, .. }: &Member| {
            let path = below(&field.name, outer?).filter(|_| !field.read_only)?;
            let old = find(&json, path).and_then(|json| json_value::read(field, json).ok());
            let now = confirmed(*col);
            let is_newer = !now.same(&old.unwrap_or_default());
            (is_newer && !matches!(now, Value::Unsupported(_))).then(|| (field.clone(), now, None))
        };
        context.extend(shape.members.iter().filter_map(newer));
    }
    write.values.splice(..0, context);
}

/// A body with the types, and with the complex values that the edits will go into.
pub(super) fn start_body(write: &Write) -> Result<Body> {
    let (schema, mut body) = (&write.shape.table.schema, Body::default());
    let known = |name: &str| {
        let found = write.values.iter().find(|it| it.0.name == name && !it.1.is_null());
        found.map(|(_, value, _)| value.to_string())
    };
    for tag in &schema.type_tags {
        let is_record = tag.path.is_empty();
        let outer = tag.path.split('.').next().unwrap_or("");
        let exists = match is_record {
            true => !matches!(write.action, Action::Create(_)),
            false => known(&format!("{outer}.{WHOLE}")).is_some_and(|json| {
                below(&tag.path, outer).is_none_or(|path| find(&json, path).is_some())
            }),
        };
        let name = if is_record { TYPE.into() } else { format!("{}.{TYPE}", tag.path) };
        match &tag.types[..] {
            _ if !(is_record || edits_inside(write, &tag.path)) => {}
            [only] => body.push(&name, json::string(&format!("#{only}"))),
            _ if exists => {}
            types => return Err(is_abstract(&schema.set, &tag.path, types)),
        }
    }
    if let Some(name) = known(TYPE) {
        body.push(TYPE, json::string(&name));
    }
    for (field, value, _) in &write.values {
        if let (Some(outer), Value::Unsupported(json)) = (outer_of(field), value) {
            spread(&mut body, write, outer, Json::document(json)?)?;
        }
    }
    Ok(body)
}

/// Puts an object's members in the body. Those that hold an edit are spread in turn.
fn spread(body: &mut Body, write: &Write, outer: &str, json: Json<'_>) -> Result<()> {
    json.members(&mut |name, member| {
        let path = format!("{outer}.{name}");
        match control(name) {
            Some(("", "type")) => body.push(&format!("{outer}.{TYPE}"), member.raw().into()),
            Some(_) => {}
            None if !edits_inside(write, &path) => body.push(&path, member.raw().into()),
            None if member.is_object() => spread(body, write, &path, member)?,
            None => {}
        }
        Ok(())
    })
}

/// Says that a new record or complex value can't be made without choosing its type.
pub(super) fn is_abstract(set: &str, path: &str, types: &[String]) -> Error {
    let base = set.split('/').next().unwrap_or(set);
    let is_contained = set.split('/').skip(1).any(|step| !step.contains('.'));
    let message = match types {
        [_, ..] if path.is_empty() && !is_contained => {
            let sets: Vec<_> = types.iter().map(|name| format!("`{base}/{name}`")).collect();
            format!("the type of {set} is abstract, so make the record in {}", sets.join(" or "))
        }
        _ if path.is_empty() => format!("the type of {set} is abstract, so no row can be added"),
        _ => format!("the type of {set}.{path} is abstract, so an empty one can't be filled in"),
    };
    Error::new(ErrorKind::Unsupported, message)
}
