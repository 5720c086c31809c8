//! The ERP.net Domain API: transactions, a destructive change queue, and errors as 500s.

use std::{collections::BTreeMap, mem};

use axum::{
    http::{Method, StatusCode, header::LOCATION},
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use serde_json::json;
use tokio::time::{Instant, timeout_at};
use uuid::Uuid;

use crate::{
    books::{
        Books, OpenDraft,
        changes::{Change, Changes},
        draft::Draft,
        write::{Action, Policy},
    },
    domain::{
        model::{Kind, Set},
        row::Row,
        view::View,
    },
    refusal::Refusal,
    settings::duration,
    site::Site,
    wire::{
        body,
        call::Call,
        current_model,
        dialect::{Member, Role},
        json::{Json, Object},
        query::Query,
        render::{self, Renderer},
        target::Target,
    },
};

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
        call.require(Method::GET)?;
        return Ok(current_model::describe(call.dialect.set(name)?).into_response());
    }
    if is_poll {
        return wait_for_changes(site, call).await;
    }
    let books = &mut site.books();
    if call.method != Method::GET {
        site.wake_polls();
    }
    if name == "BeginTransaction" {
        return begin(books, call);
    }
    let transaction = enter(books, call)?;
    match name {
        "" => call.require(Method::GET).map(|()| render::service_document(call)),
        "EndTransaction" => end(books, call, required(transaction)?),
        "GetChanges" => {
            call.require(Method::GET)?;
            let changes = mem::take(queue(books, required(transaction)?)?);
            Ok(change_set(call, books.view(transaction), changes))
        }
        _ => resource(books, call, transaction),
    }
}

pub fn refuse(call: &Call, refusal: &Refusal) -> Response {
    let error = json!({
        "message": refusal.message,
        "code": refusal.prompts.iter().find(|p| p.is_error()).map_or(0, |p| p.rule as u8),
        "type": format!("Erp.{}Exception", refusal.code),
        "info": format!("Erp.{}Exception\n   at Erp.Domain.Request.Execute()", refusal.code),
    });
    let status = match refusal.status {
        StatusCode::UNAUTHORIZED | StatusCode::TOO_MANY_REQUESTS => refusal.status,
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    };
    let body = if call.settings.errors_nested { json!({ "error": error }) } else { error };
    (status, Json::of(body)).into_response()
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
    books.begin(&id, call.login(), Draft::new(policy, track_changes), None)?;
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
    let target = Target::resolve(call.dialect, &call.path, books.view(id))?;
    let query = Query::parse(call.dialect, target.set(), call.query)?;
    if call.method == Method::GET {
        return Renderer::new(call, books.view(id)).read(target, &query);
    }
    let write = body::write(call, target)?;
    let (row, action) = (write.row, write.action);
    books.write(id, write)?;
    if !matches!(action, Action::Create { .. }) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let entity = Renderer::new(call, books.view(id)).entity(row, &query)?;
    Ok((StatusCode::CREATED, [(LOCATION, call.url(&call.address(row)))], entity).into_response())
}

/// The queue is emptied only in the step that answers, so a poll dropped while parked takes nothing.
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
                return Ok(change_set(call, books.view(Some(id)), changes));
            }
            let open = transaction(books, id)?;
            open.draft.next_due().unwrap_or(deadline).min(deadline).min(open.expires)
        };
        let _ = timeout_at(look_again, wakes.changed()).await;
    }
}

fn change_set(call: &Call, view: View, changes: Changes) -> Response {
    let renderer = Renderer::new(call, view);
    let members = Set::ALL.map(|set| call.dialect.members(set));
    let cells = |row: &Row, wanted: &dyn Fn(&Member) -> bool| {
        let mut cells = Object::default();
        for member in members[row.set as usize].iter().filter(|member| wanted(member)) {
            match (member.role, member.kind(), call.settings.bare_changes) {
                (Role::Key, ..) | (_, Kind::Lines, _) | (_, Kind::Parent, true) => {}
                (Role::Navigation, _, true) => {
                    let key = view.follow(row, member.field).map(|row| row.key.to_string());
                    cells.put(&format!("{}Id", member.name), Json::of(key));
                }
                _ => cells.put(&member.name, renderer.cell(row, member)),
            }
        }
        cells
    };
    let mut operations = BTreeMap::<_, BTreeMap<_, Object>>::new();
    for (id, change) in changes.0 {
        let (operation, cells) = match (change, view.row(id)) {
            (Change::Insert, Some(row)) => ("insert", cells(row, &|_| true)),
            (Change::Update(fields), Some(row)) => {
                ("update", cells(row, &|member| fields.contains(member.field.name)))
            }
            _ => ("delete", Object::default()),
        };
        let rows = operations.entry(operation).or_default().entry(id.0).or_default();
        rows.put(&id.1.to_string(), cells);
    }
    let mut reply = render::context(call, "Erp.OpenObject");
    for (operation, sets) in operations {
        let add = |all: Object, (set, rows)| all.with(call.dialect.set_name(set), rows);
        reply.put(operation, sets.into_iter().fold(Object::default(), add));
    }
    reply.into_response()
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
    open.ok_or_else(|| Refusal::malformed(format!("Invalid TransactionId {id}")))
}

fn queue<'a>(books: &'a mut Books, id: &str) -> Result<&'a mut Changes, Refusal> {
    let changes = transaction(books, id)?.draft.changes.as_mut();
    changes.ok_or_else(|| Refusal::malformed("The transaction was begun without trackChanges."))
}
