//! The ERP.net Domain API: transactions, a destructive change queue, and errors as 500s.

mod allowed_values;
mod batch;
mod change_set;
mod documents;
mod errors;

use std::mem;

use axum::{
    http::{Method, StatusCode, header::LOCATION},
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use tokio::time::{Instant, timeout_at};
use uuid::Uuid;

use crate::{
    books::{
        Books, OpenDraft,
        changes::Changes,
        draft::Draft,
        write::{Action, Policy},
    },
    refusal::Refusal,
    settings::duration,
    site::Site,
    wire::{
        body,
        call::Call,
        current_model, erpnet_csdl,
        methods::{Invocation, RECALCULATE},
        query::Query,
        render::{self, Renderer},
        target::Target,
    },
};
pub use errors::refuse;

pub const MODEL_ROOT: &str = "/api/domain/currentmodel/";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Begin {
    model: Option<String>,
    #[serde(default)]
    track_changes: bool,
}

/// `commit` has no default, because editions of the vendor's documents disagree on it.
#[derive(Deserialize)]
struct End {
    commit: bool,
}

pub async fn answer(site: &Site, call: &Call<'_>) -> Result<Response, Refusal> {
    site.limits.count(call.login())?;
    let name = call.path.trim_end_matches("()");
    let is_poll = name == "WaitForChanges";
    let needs_slot = !is_poll || call.settings.poll_takes_slot;
    let _slot = if needs_slot { Some(site.limits.slot(call.login()).await?) } else { None };
    if call.root.ends_with(MODEL_ROOT) {
        // An older site has no such route, so its web server answers and not the API.
        if call.settings.no_currentmodel {
            return Ok(StatusCode::NOT_FOUND.into_response());
        }
        call.require(Method::GET)?;
        return Ok(current_model::describe(name, call.set(name)?).into_response());
    }
    if is_poll {
        return wait_for_changes(site, call).await;
    }
    let books = &mut site.books();
    if call.method != Method::GET {
        site.wake_polls();
    }
    match name {
        "BeginTransaction" => begin(books, call),
        "$batch" => batch::answer(books, call),
        _ => serve(books, call),
    }
}

/// Answers a request that may be part of a batch.
fn serve(books: &mut Books, call: &Call) -> Result<Response, Refusal> {
    let transaction = enter(books, call)?;
    match call.path.trim_end_matches("()") {
        "" => call.require(Method::GET).map(|()| render::service_document(call)),
        "$metadata" => call.require(Method::GET).map(|()| erpnet_csdl::document(call)),
        "EndTransaction" => end(books, call, required(transaction)?),
        "GetChanges" => {
            call.require(Method::GET)?;
            let changes = mem::take(queue(books, required(transaction)?)?);
            Ok(change_set::reply(call, books.view(transaction), changes))
        }
        _ => match Invocation::find(call) {
            Some(invocation) => invoke(books, call, transaction, &invocation),
            None => resource(books, call, transaction),
        },
    }
}

fn begin(books: &mut Books, call: &Call) -> Result<Response, Refusal> {
    call.require(Method::POST)?;
    let Begin { model, track_changes } = call.json()?;
    let policy = match model.as_deref() {
        Some("frontend") => Policy::Refuse,
        Some("common") | None => Policy::Defer,
        Some(other) => return Err(Refusal::malformed(format!("There is no model '{other}'."))),
    };
    // Not a GUID, since a client must not count on one.
    let id = format!("tx{}", Uuid::new_v4().simple());
    let mut draft = Draft::new(policy, track_changes);
    draft.moves_version = call.settings.version_moves_in_draft;
    books.begin(&id, call.login(), draft, None)?;
    Ok(id.into_response())
}

fn end(books: &mut Books, call: &Call, id: &str) -> Result<Response, Refusal> {
    call.require(Method::POST)?;
    let outcome = if call.json::<End>()?.commit { books.commit(id).map(drop) } else { Ok(()) };
    if outcome.is_ok() || call.settings.rejected_commit_kills {
        books.open.remove(id);
    }
    outcome.map(|()| id.to_owned().into_response())
}

fn resource(books: &mut Books, call: &Call, id: Option<&str>) -> Result<Response, Refusal> {
    let target = Target::resolve(call, &call.path, books.view(id))?;
    let query = Query::parse(call, target.set())?;
    if call.method == Method::GET {
        return Renderer::new(call, books.view(id)).read(target, &query);
    }
    let mut write = body::write(call, target)?;
    // A row that is addressed through its base set is kept in its own.
    write.row = books.view(id).row(write.row).map_or(write.row, |row| row.id());
    documents::admit(call, &write, books.view(id))?;
    let (row, action) = (write.row, write.action);
    let nested = body::nested(call, &write)?;
    if id.is_none() && nested.len() + usize::from(!write.cells.is_empty()) > 1 {
        return Err(Refusal::malformed("This server takes several rows only in a transaction."));
    }
    for write in [write].into_iter().chain(nested) {
        books.write(id, write)?;
    }
    if !matches!(action, Action::Create { .. }) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let entity = Renderer::new(call, books.view(id)).entity(row, &query)?;
    Ok((StatusCode::CREATED, [(LOCATION, call.url(&call.address(row)))], entity).into_response())
}

fn invoke(
    books: &mut Books,
    call: &Call,
    id: Option<&str>,
    invocation: &Invocation,
) -> Result<Response, Refusal> {
    let view = books.view(id);
    let Target::Row(row) = Target::resolve(call, invocation.row, view)? else {
        return Err(Refusal::wrong_method());
    };
    let row = view.row(row).ok_or_else(|| Refusal::no_row(row))?;
    if invocation.method.lists.is_some() {
        return allowed_values::list(call, row.set, invocation);
    }
    let writes = if invocation.method.name == RECALCULATE.name {
        documents::recalculate(call, row, view)?
    } else {
        vec![documents::change_state(call, row, view)?]
    };
    books.write_all(id, writes)?;
    Ok(StatusCode::NO_CONTENT.into_response())
}

/// The queue is emptied only in the step that answers, so a poll dropped while parked takes none.
async fn wait_for_changes(site: &Site, call: &Call<'_>) -> Result<Response, Refusal> {
    call.require(Method::GET)?;
    let id = required(enter(&mut site.books(), call)?)?;
    let deadline = Instant::now() + duration(call.settings.poll_ms);
    let mut wakes = site.park();
    loop {
        let look_again = {
            let books = &mut site.books();
            let changes = mem::take(queue(books, id)?);
            if !changes.0.is_empty() || Instant::now() >= deadline {
                return Ok(change_set::reply(call, books.view(Some(id)), changes));
            }
            let open = transaction(books, id)?;
            open.draft.next_due().unwrap_or(deadline).min(deadline).min(open.expires)
        };
        let _ = timeout_at(look_again, wakes.changed()).await;
    }
}

/// The id of the live transaction that the request names, if it names one.
fn enter<'a>(books: &mut Books, call: &'a Call) -> Result<Option<&'a str>, Refusal> {
    let Some(id) = call.header("transactionid") else { return Ok(None) };
    transaction(books, id)?;
    books.enter(id);
    Ok(Some(id))
}

fn required(id: Option<&str>) -> Result<&str, Refusal> {
    id.ok_or_else(|| Refusal::malformed("This call needs a TransactionId header."))
}

fn transaction<'a>(books: &'a mut Books, id: &str) -> Result<&'a mut OpenDraft, Refusal> {
    let open = books.open.get_mut(id).filter(|open| open.index.is_none());
    open.ok_or_else(|| errors::invalid_transaction(id))
}

fn queue<'a>(books: &'a mut Books, id: &str) -> Result<&'a mut Changes, Refusal> {
    let changes = transaction(books, id)?.draft.changes.as_mut();
    changes.ok_or_else(|| Refusal::malformed("The transaction was begun without trackChanges."))
}
