//! Plain OData v4: no drafts, each write saved at once and guarded by an ETag.

use axum::{
    http::{
        Method, StatusCode,
        header::{ETAG, LOCATION},
    },
    response::{IntoResponse, Response},
};
use serde_json::json;

use crate::{
    books::write::Action,
    domain::{checks::Prompt, row::Row},
    refusal::Refusal,
    site::Site,
    wire::{
        body,
        call::Call,
        csdl,
        json::Json,
        operations,
        query::Query,
        render::{self, Renderer, etag},
        target::Target,
    },
};

pub fn answer(site: &Site, call: &Call) -> Result<Response, Refusal> {
    match call.path.as_str() {
        "" => return call.require(Method::GET).map(|()| render::service_document(call)),
        "$metadata" => return call.require(Method::GET).map(|()| csdl::document(call.dialect)),
        _ => {}
    }
    let books = &mut site.books();
    if let Some(reply) = operations::answer(books, call) {
        return reply;
    }
    let target = Target::resolve(call, &call.path, books.view(None))?;
    let query = Query::parse(call, target.set())?;
    if call.method == Method::GET {
        return Renderer::new(call, books.view(None)).read(target, &query);
    }
    let write = body::write(call, target)?;
    let (id, action) = (write.row, write.action);
    let created = matches!(action, Action::Create { .. });
    if !created {
        precondition(call, books.view(None).row(id).ok_or_else(|| Refusal::no_row(id))?)?;
    }
    books.write(None, write)?;
    let location = created.then(|| [(LOCATION, call.url(&call.address(id)))]);
    let view = books.view(None);
    let Some(row) = view.row(id).filter(|_| !call.settings.patch_no_content) else {
        return Ok((StatusCode::NO_CONTENT, location, ()).into_response());
    };
    let status = if created { StatusCode::CREATED } else { StatusCode::OK };
    let entity = Renderer::new(call, view).entity(id, &query)?;
    Ok((status, location, [(ETAG, etag(row))], entity).into_response())
}

pub fn refuse(refusal: &Refusal) -> Response {
    let describe = |prompt: &Prompt| {
        let mut error = json!({ "code": format!("{:?}", prompt.rule), "message": prompt.text });
        if let Some((_, field)) = prompt.cell {
            error["target"] = field.into();
        }
        error
    };
    let mut errors = refusal.prompts.iter().filter(|prompt| prompt.is_error()).map(describe);
    let general = || json!({ "code": refusal.code, "message": refusal.message });
    let mut error = errors.next().unwrap_or_else(general);
    error["details"] = errors.collect();
    (refusal.status, Json::of(json!({ "error": error }))).into_response()
}

fn precondition(call: &Call, row: &Row) -> Result<(), Refusal> {
    let Some(tags) = call.header("if-match") else {
        let message = "Send the row's ETag as If-Match.";
        return Err(Refusal::new(StatusCode::PRECONDITION_REQUIRED, "ETagRequired", message));
    };
    let current = etag(row);
    if tags.split(',').map(str::trim).any(|tag| tag == "*" || tag == current) {
        return Ok(());
    }
    let message = format!("The {} was changed by someone else.", row.set.noun());
    Err(Refusal::new(StatusCode::PRECONDITION_FAILED, "Conflict", message))
}
