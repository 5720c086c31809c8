//! Answers a POST, a PATCH, a PUT or a DELETE.

mod body;
mod complete;
mod drafts;
mod editor;
mod removal;

use std::sync::Arc;

use axum::{
    http::{Method, StatusCode},
    response::{IntoResponse, Response},
};
use body::BodyReader;
use editor::Editor;

use super::{
    address::{Address, Ending, Resource, not_served},
    call::Call,
    fault::{Cause, Fault},
    model::Model,
    products::{Occasion, trade::Trade},
    query::{Query, Subject},
    read,
    store::{Row, Store},
    value::Value,
};

/// One write. A refusal can leave the store half changed, so the caller keeps a copy.
pub struct Write<'a, 'm> {
    model: &'m Model,
    call: &'a Call<'a>,
    address: &'a Address<'m>,
    trade: Option<&'a Trade>,
}

impl<'a, 'm> Write<'a, 'm> {
    pub fn new(
        model: &'m Model,
        call: &'a Call<'a>,
        address: &'a Address<'m>,
        trade: Option<&'a Trade>,
    ) -> Self {
        Self { model, call, address, trade }
    }

    pub fn answer(&self, store: &mut Store) -> Result<Response, Fault> {
        let (request, before) = (self.call.request(), store.clone());
        let upserts = self.call.habits().upserts() && request.header("if-match").is_none();
        let written = match (&request.method, self.address.ending(), self.address.resource()) {
            (_, Ending::Reference, _) => self.link(store).map(|()| None),
            (&Method::POST, Ending::Operation(name), _) if self.model.has_drafts() => {
                self.act_on_drafts(store, name)
            }
            (&Method::POST, Ending::Operation(name), _) => self.act(store, name).map(|()| None),
            (&Method::POST, Ending::Rows, Resource::Many(_) | Resource::Nothing) => {
                self.create(store, &[])
            }
            (&Method::PATCH, Ending::Rows, Resource::Missing(key)) if upserts => {
                self.create(store, key)
            }
            (&Method::PATCH, Ending::Rows, _) => self.update(store),
            (&Method::DELETE, Ending::Rows, _) => self.delete(store).map(|()| None),
            _ => Err(Fault::wrong_method()),
        }?;
        if let Some(trade) = self.trade {
            trade.settle(store, &before)?;
        }
        match written {
            Some((row, occasion)) => self.reply(store, &store.latest(&row), occasion),
            None => Ok(StatusCode::NO_CONTENT.into_response()),
        }
    }

    fn create(
        &self,
        store: &mut Store,
        key: &[Value],
    ) -> Result<Option<(Arc<Row>, Occasion)>, Fault> {
        let Self { model, call, address, .. } = *self;
        let body = BodyReader::new(model, call).read(&call.request().body, address.kind(), None)?;
        let mut editor = Editor::new(model, call, store);
        let row =
            editor.create(address.home(), address.via(), &body, key, address.restrictions())?;
        Ok(Some((row, Occasion::Create)))
    }

    fn update(&self, store: &mut Store) -> Result<Option<(Arc<Row>, Occasion)>, Fault> {
        let Self { model, call, address, .. } = *self;
        let row = address.row()?;
        address.restrictions().allow_method("UpdateRestrictions/Updatable", &address.records())?;
        self.precondition(store, row)?;
        let body = BodyReader::new(model, call).read(
            &call.request().body,
            address.kind(),
            Some(row.record()),
        )?;
        Editor::new(model, call, store).update(row, &body, address.restrictions())?;
        Ok(Some((row.clone(), Occasion::Update)))
    }

    fn delete(&self, store: &mut Store) -> Result<(), Fault> {
        let (address, row) = (self.address, self.address.row()?);
        if address.via().is_none() && !address.is_keyed() {
            return Err(Cause::WrongMethod.fault("A singleton can't be deleted."));
        }
        address.restrictions().allow_method("DeleteRestrictions/Deletable", &address.records())?;
        self.precondition(store, row)?;
        if drafts::is_root(self.model, row.home()) {
            if row.record().is_draft() {
                store.discard(row);
                return Ok(());
            }
            store.sibling(row).iter().for_each(|draft| store.discard(draft));
        }
        removal::delete(store, self.call.habits(), row)
    }

    fn act(&self, store: &mut Store, name: &str) -> Result<(), Fault> {
        if !self.call.habits().runs_actions() {
            return Err(not_served(name));
        }
        let row = self.bound_row(name)?;
        self.trade.into_iter().for_each(|trade| trade.post(store, row));
        Ok(())
    }

    fn bound_row(&self, name: &str) -> Result<&'a Arc<Row>, Fault> {
        let row = self.address.row()?;
        if !self.model.has_action(row.record().kind(), name) {
            return Err(Cause::NotFound.fault(format!("{name} is not bound to this row's type.")));
        }
        self.compare_etag(row).map(|()| row)
    }

    fn link(&self, store: &mut Store) -> Result<(), Fault> {
        let Self { model, call, address, .. } = *self;
        let (from, navigation) = address.via().ok_or_else(Fault::wrong_method)?;
        let method = &call.request().method;
        call.habits().vet_link(navigation)?;
        address.restrictions().allow_link(*method == Method::DELETE, navigation, from.record())?;
        self.compare_etag(from)?;
        let mut editor = Editor::new(model, call, store);
        let to = match (method, address.resource(), navigation.is_list()) {
            (&Method::PUT, _, false) | (&Method::POST, Resource::Many(_), _) => {
                let url = body::reference(&call.request().body);
                let url = url.ok_or(Fault::malformed("The body must be {\"@odata.id\":<URL>}."))?;
                return editor.bind(from, navigation, &editor.find(&url)?);
            }
            (&Method::DELETE, Resource::Nothing, _) => return Ok(()),
            (&Method::DELETE, Resource::Many(rows), _) => {
                let url =
                    call.option("$id").ok_or(Fault::malformed("Name the row to unlink in $id."))?;
                let named = editor.find(url)?;
                let linked = rows.iter().find(|row| row.id() == named.id());
                linked.ok_or(
                    Cause::NotFound.fault(format!("{} does not hold {url}.", navigation.name())),
                )?
            }
            (&Method::DELETE, ..) => address.row()?,
            _ => return Err(Fault::wrong_method()),
        };
        editor.unbind(from, navigation, to).map_err(|fault| fault.at(navigation.name()))
    }

    fn precondition(&self, store: &Store, row: &Row) -> Result<(), Fault> {
        let request = self.call.request();
        if request.header("if-none-match") == Some("*") {
            return Err(Cause::Stale.fault("The row exists, and If-None-Match says it must not."));
        }
        if request.header("if-match").is_none()
            && self.call.habits().demands_etag(&request.method, store, row)
        {
            return Err(Cause::TagRequired.fault("Send the row's ETag as If-Match."));
        }
        self.compare_etag(row)
    }

    fn compare_etag(&self, row: &Row) -> Result<(), Fault> {
        let mut tags =
            self.call.request().header("if-match").unwrap_or("*").split(',').map(str::trim);
        let is_current = tags.any(|tag| tag == "*" || tag == row.etag());
        is_current.then_some(()).ok_or(Cause::Stale.fault("The row was changed by someone else."))
    }

    fn reply(&self, store: &Store, row: &Row, occasion: Occasion) -> Result<Response, Fault> {
        let Self { call, address, .. } = *self;
        let query = self.query(occasion)?;
        let url = call.url(&store.address(row));
        let is_new = occasion == Occasion::Create;
        let asked = call.prefers("return").filter(|it| ["minimal", "representation"].contains(it));
        let applied = asked.map(|asked| [("preference-applied", format!("return={asked}"))]);
        let headers =
            (is_new && call.habits().gives_location()).then(|| [("location", url.clone())]);
        if asked.map_or(call.habits().replies_with_row(occasion), |it| it == "representation") {
            let status = if is_new { StatusCode::CREATED } else { StatusCode::OK };
            let headers = is_new.then_some([("location", url)]);
            let entity = read::entity(call, store, address, row, &query)?;
            return Ok((status, headers, applied, entity).into_response());
        }
        Ok((StatusCode::NO_CONTENT, headers, applied, [("odata-entityid", url)], ())
            .into_response())
    }

    fn query(&self, occasion: Occasion) -> Result<Query<'m>, Fault> {
        let Self { model, call, address, .. } = *self;
        let mut options = call.options().to_vec();
        options.retain(|(name, _)| call.habits().shapes_reply(name, occasion));
        let term =
            if occasion == Occasion::Create { "InsertRestrictions" } else { "UpdateRestrictions" };
        for (option, flag) in [("$select", "SelectSupported"), ("$expand", "ExpandSupported")] {
            if call.option(option).is_some() {
                address
                    .restrictions()
                    .allow_option(&format!("{term}/QueryOptions/{flag}"), option)?;
            }
        }
        let subject =
            Subject::new(model, call.habits(), address.kind(), address.restrictions().clone());
        let query = subject.query(&options, false)?;
        call.habits().vet_query(call, model, &query).map(|()| query)
    }
}
