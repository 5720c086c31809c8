//! The Workflow API: numbered requests, prompts in every reply, and a draft that outlives commits.

use std::collections::BTreeMap;

use axum::{
    http::{Method, StatusCode, header::LOCATION},
    response::{IntoResponse, Response},
};
use serde_json::json;
use uuid::Uuid;

use crate::{
    books::{
        Books,
        draft::Draft,
        write::{Action, Policy},
    },
    domain::checks::{Prompt, Rule},
    refusal::Refusal,
    site::Site,
    wire::{
        body,
        call::Call,
        csdl,
        json::{Json, Object},
        query::Query,
        render::{self, Renderer},
        target::Target,
    },
};

const MESSAGES: &str = "@workflow.messages";

pub fn answer(site: &Site, call: &Call) -> Result<Response, Refusal> {
    let books = &mut site.books();
    let path = call.path.trim_end_matches('/');
    match path {
        "workflow" => return begin(books, call),
        "workflow/close" => return close(books, call),
        _ => {}
    }
    let id = enter(books, call)?;
    match path {
        "" => call.require(Method::GET).map(|()| render::service_document(call)),
        "$metadata" if call.settings.no_metadata => {
            Err(Refusal::not_found("There is no metadata."))
        }
        "$metadata" => call.require(Method::GET).map(|()| csdl::document(call)),
        "workflow/commit" => {
            call.require(Method::POST)?;
            let prompts = books.commit(required(id)?)?;
            let reply = Object::default().with("message", Json::of("Workflow committed."));
            Ok(reply.with(MESSAGES, messages(call, &prompts)).into_response())
        }
        _ => resource(books, call, id).map_err(|mut refusal| {
            // A client reads any 400 to a write as the workflow's whole set of prompts.
            let is_write = call.method != Method::GET;
            if id.is_some() && is_write && refusal.status == StatusCode::BAD_REQUEST {
                if call.settings.silent_400 && call.method != Method::DELETE {
                    return Refusal::malformed("The request is not valid.");
                }
                if refusal.prompts.is_empty() {
                    refusal.prompts.push(Prompt::general(Rule::Value, refusal.message.clone()));
                }
                refusal.prompts.extend(standing(books, id));
            }
            refusal
        }),
    }
}

pub fn refuse(call: &Call, refusal: &Refusal) -> Response {
    let error = json!({ "code": refusal.code, "message": refusal.message });
    let mut reply = Object::default().with("error", Json::of(error));
    if !refusal.prompts.is_empty() {
        reply.put(MESSAGES, messages(call, &refusal.prompts));
    }
    (refusal.status, reply).into_response()
}

fn begin(books: &mut Books, call: &Call) -> Result<Response, Refusal> {
    call.require(Method::POST)?;
    let id = Uuid::new_v4().to_string();
    let policy = if call.settings.keep_last_valid { Policy::KeepValid } else { Policy::Stage };
    let first = call.settings.first_index.into();
    books.begin(&id, call.login(), Draft::new(policy, false), Some(first))?;
    Ok(Json::of(json!({ "workflowId": id, "message": "Workflow started." })).into_response())
}

/// Takes any index: a page that is closing can't wait for its earlier requests to arrive.
fn close(books: &mut Books, call: &Call) -> Result<Response, Refusal> {
    if call.settings.no_close {
        return Err(Refusal::wrong_method());
    }
    call.require(Method::POST)?;
    let id = required(call.header("workflow-id"))?;
    next_index(books, call, id)?;
    books.open.remove(id);
    Ok(Json::of(json!({ "message": "Workflow closed." })).into_response())
}

fn resource(books: &mut Books, call: &Call, id: Option<&str>) -> Result<Response, Refusal> {
    let target = Target::resolve(call, &call.path, books.view(id))?;
    let query = Query::parse(call, target.set())?;
    if call.method == Method::GET {
        return Renderer::new(call, books.view(id)).read(target, &query);
    }
    let write = body::write(call, target)?;
    let (row, action) = (write.row, write.action);
    let mut prompts = books.write(id, write)?;
    prompts.extend(standing(books, id));
    let status = match action {
        Action::Delete if prompts.is_empty() => return Ok(StatusCode::NO_CONTENT.into_response()),
        Action::Delete => StatusCode::OK,
        _ if prompts.iter().any(Prompt::is_error) => StatusCode::BAD_REQUEST,
        Action::Create { .. } => StatusCode::CREATED,
        Action::Update => StatusCode::OK,
    };
    if call.settings.silent_400 && status == StatusCode::BAD_REQUEST {
        return Err(Refusal::rejected(prompts));
    }
    let bare = action == Action::Delete || (call.settings.bare_400 && !status.is_success());
    let renderer = Renderer::new(call, books.view(id));
    let reply = if bare { Object::default() } else { renderer.entity(row, &query)? };
    let location =
        (status == StatusCode::CREATED).then(|| [(LOCATION, call.url(&call.address(row)))]);
    Ok((status, location, reply.with(MESSAGES, messages(call, &prompts))).into_response())
}

fn standing(books: &Books, id: Option<&str>) -> Vec<Prompt> {
    id.and_then(|id| books.open.get(id)).map(|open| open.draft.prompts()).unwrap_or_default()
}

fn messages(call: &Call, prompts: &[Prompt]) -> Json {
    let names = match call.settings.messages_camel_case {
        true => ["level", "text", "type", "details", "entityGuid", "sourceName"],
        false => ["Level", "Text", "Type", "Details", "EntityGuid", "SourceName"],
    };
    let keyed = prompts.iter().map(|prompt| {
        let (guid, source) = prompt.cell.map(|((_, key), name)| (key.to_string(), name)).unzip();
        let key = format!("{}.{}", guid.as_deref().unwrap_or(""), source.unwrap_or(""));
        let (level, kind) = (prompt.level() as u8, prompt.rule as u8);
        let values = [
            json!(level),
            json!(prompt.text),
            json!(kind),
            json!(null),
            json!(guid),
            json!(source),
        ];
        (key, names.into_iter().zip(values).collect::<BTreeMap<_, _>>())
    });
    if !call.settings.messages_map {
        return Json::array(keyed.map(|(_, message)| Json::of(message)));
    }
    let mut map = BTreeMap::<_, Vec<_>>::new();
    keyed.for_each(|(key, message)| map.entry(key).or_default().push(message));
    Json::of(map)
}

/// The id of the live workflow that the request names, if it names one. Counts the request.
fn enter<'a>(books: &mut Books, call: &'a Call) -> Result<Option<&'a str>, Refusal> {
    let Some(id) = call.header("workflow-id") else { return Ok(None) };
    let expected = next_index(books, call, id)?;
    let sent = call.header("workflow-index").and_then(|index| index.parse().ok());
    if call.settings.strict_index && sent != Some(*expected) {
        let message = format!("Expected Workflow-Index {expected}.");
        return Err(Refusal::new(StatusCode::CONFLICT, "WrongIndex", message));
    }
    *expected += 1;
    Ok(Some(id))
}

fn next_index<'a>(books: &'a mut Books, call: &Call, id: &str) -> Result<&'a mut u64, Refusal> {
    books.enter(id).and_then(|open| open.index.as_mut()).ok_or_else(|| {
        let status = call.settings.expired_status.try_into().unwrap_or(StatusCode::NOT_FOUND);
        let message = format!("Workflow {id} was not found. It has expired or was closed.");
        Refusal::new(status, "WorkflowNotFound", message)
    })
}

fn required(id: Option<&str>) -> Result<&str, Refusal> {
    id.ok_or_else(|| Refusal::malformed("This call needs a Workflow-Id header."))
}
