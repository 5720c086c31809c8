//! Save: prepares each draft, and then activates them all or none.

use std::rc::Rc;

use super::{
    Twins, discard,
    held::{Held, Stage, call},
};
use crate::{
    board::place_called,
    engine::{
        context::Cx,
        direct::new_guid,
        fetch::read_record,
        request::{Via, carry},
    },
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    model::{
        change::RowData,
        prompt::{RowId, UserPrompt},
        shape::{Depth, Shape},
    },
    protocol::{
        Action, Write,
        batch::{self, Answer, Form},
        entity,
        sap::{keys, may_mean_gone},
    },
    saves::Last,
    store::Store,
};

/// Nothing can have been saved yet, so the whole Save may simply go again.
pub(super) fn harmless(error: Error) -> Error {
    if error.leaves_doubt() { error.with_kind(ErrorKind::Busy) } else { error }
}

/// What the protocol needs to know to read an answer about the record.
fn write_of(held: &Held) -> Result<Write> {
    let action = Action::Update(held.key().ok_or_else(Error::cancelled)?);
    Ok(Write {
        shape: held.shape().clone(),
        action,
        values: Vec::new(),
        etag: None,
        in_draft: true,
    })
}

fn placed(cx: &Cx, held: &Held, prompts: &[UserPrompt]) -> Vec<UserPrompt> {
    let binding = held.action(|it| &it.activate).map_or("", |action| &action.binding);
    place_called(prompts.to_vec(), binding, held.record(), &cx.parts().store)
}

fn read(cx: &Cx, held: &Held, reply: &Response) -> Result<Vec<UserPrompt>> {
    match cx.wire().read_called(&write_of(held)?, reply) {
        Ok(prompts) => Ok(placed(cx, held, &prompts)),
        Err(error) => Err(error.clone().with_prompts(placed(cx, held, error.prompts()))),
    }
}

fn request_of(cx: &Cx, held: &Held) -> Result<Request> {
    let unnamed =
        || Error::new(ErrorKind::Unsupported, "the model names no action that activates a draft");
    let path = held.path(!held.deletes()).ok_or_else(Error::cancelled)?;
    let mut request = match held.deletes() {
        true => Request::new("DELETE", path),
        false => {
            call(&path, &held.action(|it| &it.activate).ok_or_else(unnamed)?.path, "{}".into())
        }
    };
    request.set_header("If-Match", "*".into());
    if *cx.parts().saves.last() != Last::Confirmed {
        request.set_header("Prefer", "handling=strict".into());
    }
    Ok(request)
}

pub(super) async fn commit(twins: &Rc<Twins>, cx: &Cx, ticket: &str) -> Result<Response> {
    let (mut saving, mut idle) = (Vec::new(), Vec::new());
    for held in twins.within(ticket) {
        let is_dropped = held.stage() == Stage::Asked || (held.is_new() && held.deletes());
        if is_dropped { &mut idle } else { &mut saving }.push(held);
    }
    for held in &saving {
        if !held.is_there(cx).await.map_err(harmless)? {
            return Err(Error::new(ErrorKind::NotFound, "the draft is gone").with_reply(404, None));
        }
        // A draft whose rows were never read is still read before the next write.
        if held.stage() != Stage::Made {
            held.set_stage(Stage::Ready);
        }
        let prepare = held.action(|it| &it.prepare).filter(|_| !held.deletes());
        if let Some((action, path)) = prepare.zip(held.path(true)) {
            let reply = carry(cx, call(&path, &action.path, "{}".into())).await;
            reply.and_then(|reply| read(cx, held, &reply)).map_err(harmless)?;
        }
    }
    let is_discarded = || super::ticket(&cx.parts()).as_deref() != Some(ticket);
    if is_discarded() {
        return Err(Error::cancelled());
    }
    // CAP deletes no record that has a draft.
    for held in saving.iter().filter(|held| held.deletes()) {
        discard::discard(cx, held).await.map_err(harmless)?;
    }
    let requests = saving.iter().map(|held| request_of(cx, held)).collect::<Result<Vec<_>>>()?;
    let stages: Vec<_> = saving.iter().map(|held| held.stage()).collect();
    saving.iter().for_each(|held| held.set_stage(Stage::Activating));
    let replies = activate(cx, &saving, requests).await.inspect_err(|error| {
        // A browser may have sent it twice, and the second found no draft.
        if !(error.leaves_doubt() || may_mean_gone(error)) {
            for (held, stage) in saving.iter().zip(&stages) {
                held.set_stage(if *stage == Stage::Made { Stage::Made } else { Stage::Ready });
            }
        }
    })?;
    let mut prompts = Vec::new();
    for (held, reply) in saving.iter().zip(&replies) {
        twins.forget(held);
        prompts.extend(read(cx, held, reply).unwrap_or_default());
        if !(held.deletes() || is_discarded()) {
            take_numbers(cx, held, reply).await;
        }
    }
    for held in idle {
        twins.forget(&held);
        if discard::discard(cx, &held).await.is_err() {
            discard::in_passing(twins, cx, held);
        }
    }
    cx.update(|parts| parts.board.set_committed(prompts));
    Ok(Response::new(204, ""))
}

async fn activate(cx: &Cx, all: &[Rc<Held>], mut requests: Vec<Request>) -> Result<Vec<Response>> {
    if let ([held], Some(request)) = (all, requests.pop_if(|_| all.len() == 1)) {
        let reply = carry(cx, request).await?;
        return read(cx, held, &reply).map(|_| vec![reply]);
    }
    if all.is_empty() {
        return Ok(Vec::new());
    }
    let writes = all.iter().map(|held| write_of(held)).collect::<Result<Vec<_>>>()?;
    let envelope = batch::envelope(&requests, Form::Multipart, false, &new_guid(cx).to_string());
    match batch::read_answer(
        cx.wire(),
        carry(cx, envelope).await,
        &writes.iter().collect::<Vec<_>>(),
    )
    .0
    {
        Answer::Taken(replies) => Ok(replies),
        Answer::Lost(error) => Err(error),
        Answer::Refused(refusal) => Err(match refusal.culprit.and_then(|at| all.get(at)) {
            Some(held) => {
                refusal.error.clone().with_prompts(placed(cx, held, refusal.error.prompts()))
            }
            None => refusal.error,
        }),
    }
}

fn is_unnumbered(row: RowId, store: &Store) -> bool {
    store.key(row).is_some_and(|key| keys::uuid_in(key.last_step()).is_some())
}

/// Gives the rows that the service numbered as it saved them their new keys, so that they stay the same rows.
async fn take_numbers(cx: &Cx, held: &Held, reply: &Response) {
    let (record, shape) = (held.record(), held.shape());
    if let (true, Ok(saved)) = (held.is_new(), entity::read_reply(shape, reply, None)) {
        cx.update(|parts| parts.store.set_key(record, Some(saved.key)));
    }
    let key = {
        let store = &cx.parts().store;
        store
            .key(record)
            .filter(|_| store.reach(vec![record]).iter().any(|row| is_unnumbered(*row, store)))
    };
    if let Some(key) = key
        && let Ok(saved) = read_record(cx, Via::Aside, shape, &key, Depth::Whole).await
    {
        cx.update(|parts| pair(record, shape, &saved, &mut parts.store));
    }
}

/// Each unnumbered row is the first stranger that has its values.
fn pair(row: RowId, shape: &Shape, saved: &RowData, store: &mut Store) {
    for (col, list) in &saved.lists {
        let Some(rows) = shape.target(*col) else { continue };
        for data in &list.rows {
            let is_like = |id: &RowId| {
                let mut own = data.cells.iter().filter(|(col, _)| {
                    let field = data.table.field(*col);
                    field.is_writable(true) && !data.table.schema.key.contains(&field.name)
                });
                is_unnumbered(*id, store)
                    && own.all(|(col, value)| store.confirmed((*id, *col)).same(value))
            };
            let found = store
                .find(&data.table, &data.key)
                .or_else(|| store.shown_children((row, *col)).find(is_like));
            if let Some(id) = found {
                store.set_key(id, Some(data.key.clone()));
                pair(id, rows, data, store);
            }
        }
    }
}
