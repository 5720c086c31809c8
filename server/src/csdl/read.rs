//! Answers a GET.

use std::sync::Arc;

use axum::{
    http::{StatusCode, header::ETAG},
    response::{IntoResponse, Response},
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::json;

use super::{
    address::{Address, Ending, Resource, not_served},
    call::Call,
    fault::{Cause, Fault},
    model::{Kind, Model},
    query::{Query, Subject, page::Page},
    render::Renderer,
    store::{Row, Store},
    value::Value,
};
use crate::wire::json::{Json, Object};

const IN_PATH: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'?').add(b'\\');

pub fn service_document(call: &Call, model: &Model) -> Response {
    let sets = model.sets().map(|set| model.set(set)).map(|set| {
        let kind = if set.is_singleton() { "Singleton" } else { "EntitySet" };
        json!({ "name": set.name(), "kind": kind, "url": set.name() })
    });
    let document = Object::default().with("@odata.context", Json::of(call.url("$metadata")));
    document.with("value", Json::of(sets.collect::<Vec<_>>())).into_response()
}

pub fn answer(call: &Call, store: &Store, address: &Address) -> Result<Response, Fault> {
    let restrictions = address.restrictions();
    let by_key = "ReadRestrictions/ReadByKeyRestrictions/Readable";
    let has_own_term = address.is_keyed() && restrictions.flag(by_key).is_some();
    let readable = if has_own_term { by_key } else { "ReadRestrictions/Readable" };
    restrictions.allow_method(readable, &address.records())?;
    let subject = Subject::new(store.model(), call.habits(), address.kind(), restrictions.clone());
    let query = subject.query(call.options(), matches!(address.resource(), Resource::Many(_)))?;
    call.habits().vet_query(call, store.model(), &query)?;
    let reading = Reading { call, store, address, renderer: Renderer::new(call, store) };
    match (address.ending(), address.resource()) {
        (Ending::Operation(name), _) => Err(not_served(name)),
        (_, Resource::Many(rows)) => reading.list(rows.clone(), &query),
        (_, Resource::Nothing) => Ok(StatusCode::NO_CONTENT.into_response()),
        (Ending::Reference, _) => {
            Ok(reading.reference(reading.context("$ref"), address.row()?).into_response())
        }
        (Ending::Property(property, ..), _) if *property.kind() == Kind::Stream => {
            Err(Cause::NotImplemented.fault("Streams are not served."))
        }
        (Ending::Property(property, path, is_raw), _) => {
            let row = address.row()?;
            let context = reading.context(&format!("{}/{path}", store.address(row)));
            Ok(match row.record().get(path) {
                Value::Null => StatusCode::NO_CONTENT.into_response(),
                value if *is_raw => value.to_string().into_response(),
                value => reading.renderer.property(context, property, value).into_response(),
            })
        }
        _ => entity(call, store, address, address.row()?, &query),
    }
}

/// One row with its ETag, as a read or a write gives it.
pub fn entity(
    call: &Call,
    store: &Store,
    address: &Address,
    row: &Row,
    query: &Query,
) -> Result<Response, Fault> {
    let reading = Reading { call, store, address, renderer: Renderer::new(call, store) };
    let suffix = if store.holds_one(row.home()) { "" } else { "/$entity" };
    let context = reading.context(&(reading.place() + suffix));
    let body = reading.renderer.entity(context, row, address.kind(), query)?;
    Ok((reading.renderer.etag(row).map(|etag| [(ETAG, etag)]), body).into_response())
}

struct Reading<'a> {
    call: &'a Call<'a>,
    store: &'a Store,
    address: &'a Address<'a>,
    renderer: Renderer<'a>,
}

impl Reading<'_> {
    fn list(&self, rows: Vec<Arc<Row>>, query: &Query) -> Result<Response, Fault> {
        let Self { call, address, renderer, .. } = self;
        let (rows, count) = query.arrange(rows, renderer.evaluator());
        renderer.afford()?;
        if let Ending::Count = address.ending() {
            address.restrictions().allow_option("CountRestrictions/Countable", "$count")?;
            call.habits().heeds_option(address.restrictions().set_name(), "$count", "true")?;
            return Ok(count.to_string().into_response());
        }
        let sizes = [call.page_size(), Some(call.settings().page_size).filter(|size| *size > 0)];
        let size = sizes.into_iter().flatten().fold(call.habits().largest_page(), usize::min);
        let (rows, next) =
            Page::of(call.options(), size, call.habits().fixes_page_size())?.cut(rows);
        let (mut body, items) = match address.ending() {
            Ending::Reference => {
                let ids = rows.iter().map(|row| self.reference(Object::default(), row).into());
                (self.context("Collection($ref)"), ids.collect())
            }
            _ => {
                let items =
                    renderer.entities(rows.iter().map(|it| &**it), address.kind(), query)?;
                (self.context(&self.place()), items)
            }
        };
        if query.counts() {
            body.put("@odata.count", renderer.count(count));
        }
        body.put("value", Json::array(items));
        if let Some(next) = next {
            let path = utf8_percent_encode(&call.request().path, IN_PATH);
            body.put("@odata.nextLink", Json::of(call.url(&format!("{path}?{next}"))));
        }
        let applied =
            call.page_size().map(|_| [("preference-applied", format!("odata.maxpagesize={size}"))]);
        Ok((applied, body).into_response())
    }

    fn reference(&self, out: Object, row: &Row) -> Object {
        out.with("@odata.id", Json::of(self.call.url(&self.store.address(row))))
    }

    fn context(&self, fragment: &str) -> Object {
        let url = self.call.url(&format!("$metadata#{fragment}"));
        Object::default().with("@odata.context", Json::of(url))
    }

    fn place(&self) -> String {
        let kind = self.store.model().name(self.address.kind());
        match self.address.home().map(|home| self.store.home_address(home)) {
            Some(home) if self.address.kind() == self.address.declared() => home,
            Some(home) => format!("{home}/{kind}"),
            None => kind.into(),
        }
    }
}
