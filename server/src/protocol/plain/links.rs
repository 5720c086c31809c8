//! `$ref`: puts a row into a collection or takes it out, and leaves the row in being.

use axum::http::Method;
use percent_encoding::percent_decode_str;

use crate::{
    books::write::{Action, Cell, Write},
    domain::{model::Kind, value::Value, view::View},
    refusal::Refusal,
    wire::{
        call::Call,
        target::{Target, key_in_id},
    },
};

/// `path` is what comes before `/$ref`.
pub fn write(call: &Call, path: &str, view: View) -> Result<Write, Refusal> {
    // `List(<key>)/$ref` names the row in place of `$id`.
    let keyed = path.rsplit_once('(').filter(|_| path.ends_with(')'));
    let collection = Target::resolve(call, keyed.map_or(path, |(list, _)| list), view)?;
    let Target::Children(owner, field) = collection else { return Err(Refusal::wrong_method()) };
    let Kind::Children(set, back) = field.kind else { return Err(Refusal::wrong_method()) };
    let back = set.field(back).filter(|_| !field.kind.is_owned()).ok_or_else(|| {
        Refusal::malformed(format!("{} can't exist without their owner.", field.label))
    })?;
    let id = match (&call.method, keyed) {
        (&Method::DELETE, Some((_, key))) => Some(format!("{}({key}", call.set_name(set))),
        (&Method::DELETE, None) => {
            let id = call.query.split('&').map(|it| percent_decode_str(it).decode_utf8_lossy());
            id.into_iter().find_map(|option| option.strip_prefix("$id=").map(str::to_owned))
        }
        (&Method::POST, None) => {
            call.json::<serde_json::Value>()?["@odata.id"].as_str().map(str::to_owned)
        }
        _ => return Err(Refusal::wrong_method()),
    };
    let key = id.and_then(|id| key_in_id(call.dialect, set, &id)).ok_or_else(|| {
        Refusal::malformed(format!("Name a row of {} in $id or @odata.id.", call.set_name(set)))
    })?;
    let row = view.row((set, key)).ok_or_else(|| Refusal::no_row((set, key)))?;
    let value = match call.method {
        Method::POST => Value::Guid(owner.1),
        _ if row.get(back.name).guid() == Some(owner.1) => Value::Null,
        _ => return Err(Refusal::not_found(format!("{key} is not in {}.", field.name))),
    };
    let cells = vec![Cell::new(back, Ok(value))];
    Ok(Write { row: row.id(), action: Action::Update, cells, version: None })
}
