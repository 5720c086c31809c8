//! Answers one request, alone or as part of a change set.

use axum::{
    http::{
        Method, StatusCode,
        header::{ETAG, LOCATION},
    },
    response::{IntoResponse, Response},
};

use super::{
    actions,
    address::Address,
    messages::{self, Subject},
    metadata, names,
    query::Query,
    render::Renderer,
    scene::{Node, Scene},
    signatures::Operation,
    writes,
};
use crate::{
    batch::{Failure, Reply, Request, Service},
    books::{Books, stored::Mark},
    refusal::Refusal,
    settings::Settings,
    wire::{call::Call, query::options, render::service_document},
};

const DEFAULT_USER: &str = "clerk";

pub struct Sap<'a> {
    books: &'a mut Books,
    /// The request as it came over HTTP, which may be a whole batch.
    outer: &'a Call<'a>,
    settings: &'a Settings,
    user: &'a str,
    /// Present inside a change set. An error says why it could not begin.
    mark: Option<Result<Mark, Reply>>,
}

impl<'a> Sap<'a> {
    pub fn new(books: &'a mut Books, outer: &'a Call<'a>, settings: &'a Settings) -> Self {
        let cookies = outer.cookies().filter_map(|cookie| cookie.strip_prefix("user="));
        let user = [outer.login()].into_iter().chain(cookies).find(|name| !name.is_empty());
        Self { books, outer, settings, user: user.unwrap_or(DEFAULT_USER), mark: None }
    }

    fn scene(&self) -> Scene<'_> {
        let contents = (self.books.view(None).saved, self.books.stored());
        Scene::new(contents, self.user, self.settings.draft_uuid)
    }

    fn read(&self, call: &Call) -> Result<Response, Refusal> {
        let address = match call.path.as_str() {
            "" => return Ok(service_document(call)),
            "$metadata" => return Ok(metadata::document(call)),
            path if Operation::find(path, self.settings).is_some() => Err(Refusal::wrong_method())?,
            path => Address::resolve(call, path, self.scene())?,
        };
        let query = match address {
            Address::Administrative(_) => Query::administrative(&options(call))?,
            _ => Query::parse(call, address.set())?,
        };
        Renderer::new(call, self.scene()).read(address, &query)
    }

    fn write(&mut self, call: &Call, subject: &mut Option<Subject>) -> Result<Response, Refusal> {
        let found = Operation::find(&call.path, self.settings);
        let (operation, path) = (found.map(|it| it.0), found.map_or(&*call.path, |it| it.1));
        if operation.is_some() {
            call.require(Method::POST)?;
        }
        let address = Address::resolve(call, path, self.scene())?;
        let query = Query::parse(call, address.set())?;
        if let Address::Row(node) = address {
            self.precondition(call, node)?;
            let parameter = operation.map(|_| names::binding_parameter(self.settings));
            *subject = Some(Subject::new(node.place(), parameter));
        }
        let plan = match operation {
            Some(operation) => actions::plan(call, operation, address)?,
            None => writes::plan(call, address)?,
        };
        let (creates, shown) = (subject.is_none(), plan.shown());
        *subject = subject.or(shown.map(|place| Subject::new(place, None)));
        plan.carry_out(self.books, self.user)?;

        let scene = self.scene();
        let success = operation.and_then(|operation| operation.success(self.settings));
        let message = success.map(|text| [("sap-messages", messages::success(text))]);
        let Some(node) = shown.and_then(|place| scene.node(place)) else {
            return Ok((StatusCode::NO_CONTENT, message, ()).into_response());
        };
        // An action's result may have another key, which later parts of a batch reach as `$<id>`.
        let location = (call.method == Method::POST)
            .then(|| [(LOCATION, call.url(&scene.address(node.place())))]);
        let mut preferences = ["return=minimal", "return=representation"].into_iter();
        let preference = preferences.find(|preference| call.prefers(preference));
        let headers = (location, message, preference.map(|it| [("preference-applied", it)]));
        if preference == Some("return=minimal") {
            return Ok((StatusCode::NO_CONTENT, headers, [(ETAG, node.etag())]).into_response());
        }
        let status = if creates { StatusCode::CREATED } else { StatusCode::OK };
        let entity = Renderer::new(call, scene).read(Address::Row(node), &query)?;
        Ok((status, headers, entity).into_response())
    }

    /// In a change set, the ETag that the row had at its start is good too.
    fn precondition(&self, call: &Call, node: Node) -> Result<(), Refusal> {
        let then = match &self.mark {
            Some(Ok(mark)) => {
                Scene::new(mark.contents(), self.user, self.settings.draft_uuid).node(node.place())
            }
            _ => Some(node),
        };
        let Some(tags) = call.header("if-match") else {
            // Nobody can know the ETag of a row that this change set made.
            let message = "Send the row's ETag as If-Match.";
            let refusal = Refusal::new(StatusCode::PRECONDITION_REQUIRED, "ETagRequired", message);
            return if then.is_none() { Ok(()) } else { Err(refusal) };
        };
        let good = ["*".into(), node.etag(), then.unwrap_or(node).etag()];
        if tags.split(',').any(|tag| good.iter().any(|good| good == tag.trim())) {
            return Ok(());
        }
        let message = format!("The {} was changed by someone else.", node.row().set.noun());
        Err(Refusal::new(StatusCode::PRECONDITION_FAILED, "Conflict", message))
    }

    fn refuse(&self, refusal: &Refusal, subject: Option<Subject>) -> Reply {
        messages::refuse(refusal, subject, self.scene()).into()
    }
}

impl Service for Sap<'_> {
    fn answer(&mut self, request: &Request) -> Reply {
        if let Some(Err(reply)) = &self.mark {
            return reply.clone();
        }
        let call = &Call {
            settings: self.settings,
            method: request.method.clone(),
            root: self.outer.root.clone(),
            path: request.path.clone(),
            query: &request.query,
            headers: &request.headers,
            body: request.body.clone(),
            ..*self.outer
        };
        let mut subject = None;
        let outcome = match call.method {
            Method::GET => self.read(call),
            _ => self.write(call, &mut subject),
        };
        outcome.map_or_else(|refusal| self.refuse(&refusal, subject), Reply::from)
    }

    fn begin(&mut self) {
        self.mark = Some(self.books.mark().map_err(|refusal| self.refuse(&refusal, None)));
    }

    fn commit(&mut self) -> Result<(), Failure> {
        let Some(Ok(mark)) = self.mark.take() else { return Ok(()) };
        let kept = self.books.keep(mark);
        kept.map_err(|refusal| Failure { culprit: None, reply: self.refuse(&refusal, None) })
    }

    fn roll_back(&mut self) {
        if let Some(Ok(mark)) = self.mark.take() {
            self.books.go_back(mark);
        }
    }
}
