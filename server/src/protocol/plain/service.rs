//! Answers one request, alone or as part of a change set.

use axum::{
    http::{Method, StatusCode, header::LOCATION},
    response::{IntoResponse, Response},
};

use super::{errors::refuse, links};
use crate::{
    batch::{Failure, Reply, Request, Service},
    books::{
        Books,
        draft::Draft,
        write::{Action, Policy, Write},
    },
    domain::{
        row::RowId,
        view::{Aggregates, View},
    },
    refusal::Refusal,
    wire::{
        body,
        call::Call,
        csdl, operations,
        query::Query,
        render::{self, Renderer, etag},
        target::Target,
    },
};

pub struct Plain<'a> {
    books: &'a mut Books,
    /// The request as it came over HTTP, which may be a whole batch.
    outer: &'a Call<'a>,
    /// The writes that are not yet saved.
    draft: Draft,
    change_set: Option<ChangeSet>,
}

struct ChangeSet {
    /// The data as it was when the change set began.
    began: Aggregates,
    /// For each request so far, the rows that it wrote, its own first.
    written: Vec<Vec<RowId>>,
}

impl<'a> Plain<'a> {
    pub fn new(books: &'a mut Books, outer: &'a Call<'a>) -> Self {
        Self { books, outer, draft: Draft::new(Policy::Refuse, false), change_set: None }
    }

    fn view(&self) -> View<'_> {
        self.draft.view(self.books.view(None).saved)
    }

    fn discard(&mut self) {
        self.draft = Draft::new(Policy::Refuse, false);
    }

    fn respond(&mut self, call: &Call, written: &mut Vec<RowId>) -> Result<Response, Refusal> {
        match call.path.as_str() {
            "" => return call.require(Method::GET).map(|()| render::service_document(call)),
            "$metadata" => return call.require(Method::GET).map(|()| csdl::document(call)),
            path if self.change_set.is_some() && operations::is_action(path) => {
                return Err(Refusal::malformed(format!("{path} can't be part of a change set.")));
            }
            _ => {}
        }
        if let Some(reply) = operations::answer(self.books, call) {
            return reply;
        }
        if let Some(path) = call.path.strip_suffix("/$ref") {
            let write = links::write(call, path, self.view())?;
            self.apply(vec![write], written)?;
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
        let target = Target::resolve(call, &call.path, self.view())?;
        let mut query = Query::parse(call, target.set())?;
        if call.method == Method::GET {
            return Renderer::new(call, self.view()).read(target, &query);
        }
        let write = match target {
            Target::Row(id) if self.upserts(call, id) => body::upsert(call, id)?,
            _ => body::write(call, target)?,
        };
        let (id, created) = (write.row, matches!(write.action, Action::Create { .. }));
        if !created {
            self.precondition(call, id)?;
        }
        let children = body::nested(call, &write)?;
        if !children.is_empty() {
            query.expand_also(call, id.0, "Lines")?;
        }
        self.apply([write].into_iter().chain(children).collect(), written)?;
        let location = created.then(|| [(LOCATION, call.url(&call.address(id)))]);
        let Some(row) = self.view().row(id).filter(|_| !call.settings.patch_no_content) else {
            return Ok((StatusCode::NO_CONTENT, location, ()).into_response());
        };
        let status = if created { StatusCode::CREATED } else { StatusCode::OK };
        let renderer = Renderer::new(call, self.view());
        let entity = renderer.entity(id, &query)?;
        Ok((status, location, renderer.etag_header(row), entity).into_response())
    }

    fn apply(&mut self, writes: Vec<Write>, written: &mut Vec<RowId>) -> Result<(), Refusal> {
        written.extend(writes.iter().map(|write| write.row));
        for write in writes {
            self.books.stage(&mut self.draft, write)?;
        }
        if self.change_set.is_none() || self.outer.settings.no_rollback {
            self.books.save(&mut self.draft)?;
        }
        Ok(())
    }

    fn upserts(&self, call: &Call, id: RowId) -> bool {
        let unguarded = call.method == Method::PATCH && call.header("if-match").is_none();
        unguarded && call.settings.no_etags && self.view().row(id).is_none()
    }

    fn precondition(&self, call: &Call, id: RowId) -> Result<(), Refusal> {
        let now = self.view().row(id).ok_or_else(|| Refusal::no_row(id))?;
        let began = self.change_set.as_ref().map(|set| View { saved: &set.began, staged: None });
        let then = began.map_or(Some(now), |view| view.row(id));
        let Some(tags) = call.header("if-match") else {
            // Nobody can know the ETag of a row that this change set made.
            if call.settings.no_etags || then.is_none() {
                return Ok(());
            }
            let message = "Send the row's ETag as If-Match.";
            return Err(Refusal::new(StatusCode::PRECONDITION_REQUIRED, "ETagRequired", message));
        };
        let row = then.filter(|_| !call.settings.etags_move_in_batch).unwrap_or(now);
        let current = (!call.settings.no_etags).then(|| etag(row));
        if tags.split(',').map(str::trim).any(|tag| tag == "*" || Some(tag) == current.as_deref()) {
            return Ok(());
        }
        let message = format!("The {} was changed by someone else.", id.0.noun());
        Err(Refusal::new(StatusCode::PRECONDITION_FAILED, "Conflict", message))
    }
}

impl Service for Plain<'_> {
    fn answer(&mut self, request: &Request) -> Reply {
        let call = Call {
            method: request.method.clone(),
            root: self.outer.root.clone(),
            path: request.path.clone(),
            query: &request.query,
            headers: &request.headers,
            body: request.body.clone(),
            ..*self.outer
        };
        let mut written = Vec::new();
        let response = self.respond(&call, &mut written).unwrap_or_else(|refusal| {
            self.discard();
            refuse(&refusal, written.first().copied())
        });
        if let Some(set) = &mut self.change_set {
            set.written.push(written);
        }
        response.into()
    }

    fn begin(&mut self) {
        let began = self.books.view(None).saved.clone();
        self.change_set = Some(ChangeSet { began, written: Vec::new() });
    }

    fn commit(&mut self) -> Result<(), Failure> {
        let written = self.change_set.take().map(|set| set.written).unwrap_or_default();
        self.books.save(&mut self.draft).map_err(|refusal| {
            self.discard();
            let first = refusal.prompts.iter().find(|prompt| prompt.is_error());
            let cell = first.and_then(|prompt| prompt.cell);
            let culprit =
                cell.and_then(|(row, _)| written.iter().rposition(|it| it.contains(&row)));
            let subject = culprit.and_then(|at| written.get(at)?.first().copied());
            Failure { culprit, reply: refuse(&refusal, subject).into() }
        })
    }

    fn roll_back(&mut self) {
        self.change_set = None;
        self.discard();
    }
}
