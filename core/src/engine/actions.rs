//! A record's actions: their arguments, and running one on saved data.

use std::{rc::Rc, sync::Arc};

use super::{
    calls::result_in,
    context::Cx,
    direct::as_outcome,
    fetch::{find_record, read_record},
    input::checked,
    request::{Via, ask},
};
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        edit::Call,
        invoked::Invoked,
        operation::Operation,
        prompt::RowId,
        schema::{ActionSchema, EntitySchema, Field, FieldKind},
        shape::{Depth, Shape, suggestion},
        value::{Key, Value},
    },
    odata::{
        json::{self, Body},
        url,
    },
    protocol::{Action, Write},
};

/// A saved record, with the ETag or version that the user has seen.
pub(super) struct Target {
    pub shape: Rc<Shape>,
    pub key: Key,
    pub etag: Option<String>,
}

/// The model's action. One that it lacks will do if the app says where it runs.
pub(super) fn described(schema: &EntitySchema, operation: &Operation) -> Result<Arc<ActionSchema>> {
    let (name, set) = (&operation.name, &schema.set);
    match schema.action(name) {
        _ if !operation.is_action => {
            Err(Error::new(ErrorKind::Unsupported, format!("{name} is a function: use `call`")))
        }
        Some(action) => Ok(action.clone()),
        None if operation.in_draft || operation.on_saved_data => {
            Ok(Arc::new(ActionSchema::new(name)))
        }
        None => {
            let hint =
                suggestion(name, schema.actions().map(|action| action.name.clone()).collect());
            Err(Error::new(ErrorKind::Path, format!("{set} has no action `{name}`{hint}")))
        }
    }
}

/// What a parameter that may not be null has if the caller gives nothing.
fn blank(field: &Field) -> Option<Value> {
    match field.kind {
        FieldKind::Boolean if field.required || field.never_null => Some(false.into()),
        FieldKind::Text if field.never_null && !field.required => Some("".into()),
        _ => None,
    }
}

/// Whether the caller has to give a value.
pub(super) fn is_needed(field: &Field) -> bool {
    field.required && !field.has_default && blank(field).is_none()
}

/// Checks the arguments against the model, and writes them.
pub(super) fn call_of(cx: &Cx, action: &ActionSchema, operation: &Operation) -> Result<Call> {
    let (catalog, mut body) = (cx.library().catalog(), Body::default());
    let invalid = |name: &str, reason: &str| {
        Error::new(ErrorKind::InvalidValue, format!("{}, {name}: {reason}", action.name))
    };
    let given = |name: &str| {
        operation.parameters.iter().rfind(|(known, value)| known == name && !value.is_null())
    };
    let mut arguments = Vec::new();
    for field in action.parameters() {
        let value = match given(&field.name) {
            Some((_, value)) => {
                checked(field, value.clone(), catalog).map_err(|it| invalid(&field.name, &it))?
            }
            None if field.has_default => continue,
            None => match blank(field) {
                Some(blank) => blank,
                None if is_needed(field) => {
                    return Err(invalid(&field.name, "a value is required"));
                }
                None => continue,
            },
        };
        arguments.push((&field.name, value, field.target()));
    }
    for (name, value) in &operation.parameters {
        if action.parameters().all(|field| field.name != *name) {
            if !action.binding.is_empty() {
                return Err(invalid(name, "there is no such parameter"));
            }
            let set = operation.sets.iter().find(|(known, _)| known == name);
            arguments.push((name, value.clone(), set.map(|(_, set)| &**set)));
        }
    }
    for (name, value, set) in arguments {
        body.push(
            name,
            match (&value, set) {
                (Value::Reference(record), Some(set)) => Body::default()
                    .with("@odata.id", json::string(&url::entity_path(set, &record.key)))
                    .finish(),
                _ => cx.wire().json(&value),
            },
        );
    }
    Ok(Call { path: action.path.clone(), body: body.finish() })
}

fn changed() -> Error {
    Error::new(
        ErrorKind::Conflict,
        "someone else has changed the record, so nothing was done: look at it and try again",
    )
}

/// A version has no place in these requests, so it is compared just before.
async fn write_to(cx: &Cx, Target { shape, key, etag }: &Target, action: Action) -> Result<Write> {
    let is_versioned = shape.table.schema.version.is_some();
    if is_versioned
        && etag.is_some()
        && read_record(cx, Via::Direct, shape, key, Depth::Row).await?.etag != *etag
    {
        return Err(changed());
    }
    let etag = etag.clone().filter(|_| !is_versioned);
    Ok(Write { shape: shape.clone(), action, values: Vec::new(), etag, in_draft: false })
}

fn explained(error: Error) -> Error {
    if error.kind() == ErrorKind::Conflict { changed() } else { error }
}

/// An error if the saved record is no longer the one that the page's draft rests on.
pub(super) async fn check_unchanged(cx: &Cx, row: RowId) -> Result<()> {
    let root = cx.parts().roots.loaded().into_iter().find(|root| root.row == row);
    let known =
        root.filter(|root| cx.parts().roots.has_print(root.id)).zip(cx.parts().store.key(row));
    let Some((root, key)) = known else { return Ok(()) };
    let print = read_record(cx, Via::Aside, &root.shape, &key, Depth::Whole).await?.fingerprint();
    cx.update(|parts| {
        if !parts.roots.set_print(root.id, Some(print)) {
            return Ok(());
        }
        parts.rebuild();
        Err(changed())
    })
}

/// Sends the action once.
pub(super) async fn run(
    cx: &Cx,
    target: &Target,
    call: &Call,
    is_confirmed: bool,
) -> Result<Invoked> {
    let write = write_to(cx, target, Action::Update(target.key.clone())).await?;
    let request = cx.wire().call_request(&write, call, !is_confirmed)?;
    let reply = ask(cx, Via::Direct, request).await;
    let read = reply.and_then(|reply| Ok((cx.wire().read_called(&write, &reply)?, reply)));
    let (prompts, reply) = read.map_err(|error| match error.leaves_doubt() {
        true => error
            .with_kind(ErrorKind::OutcomeUnknown)
            .context("it is not known whether the action ran"),
        false => explained(error),
    })?;
    Ok(Invoked { result: result_in(&reply.body).or_else(|_| result_in("")).ok(), prompts })
}

/// Deletes the record. A lost reply is checked by reading.
pub(super) async fn delete(cx: &Cx, target: &Target) -> Result<()> {
    let write = write_to(cx, target, Action::Delete(target.key.clone())).await?;
    let reply = ask(cx, Via::Direct, cx.wire().write_request(&write)?).await;
    let Err(error) = reply.and_then(|reply| cx.wire().read_written(&write, &reply)) else {
        return Ok(());
    };
    let may_be_gone = error.leaves_doubt() || error.kind() == ErrorKind::NotFound;
    match may_be_gone
        && matches!(
            find_record(cx, Via::Direct, &target.shape, &target.key, Depth::Row).await,
            Ok(None)
        ) {
        true => Ok(()),
        false => Err(as_outcome(explained(error))),
    }
}
