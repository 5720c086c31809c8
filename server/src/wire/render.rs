//! Writes rows as each protocol's JSON.

use std::{
    cell::Cell,
    hash::{DefaultHasher, Hash, Hasher},
};

use axum::{
    http::{HeaderName, StatusCode, header::ETAG},
    response::{IntoResponse, Response},
};
use serde_json::json;
use uuid::Uuid;

use super::{
    call::Call,
    dialect::Dialect,
    json::{Json, Object},
    query::Query,
    target::Target,
};
use crate::{
    domain::{
        member::{Member, Role},
        model::{Field, Kind},
        row::{Row, RowId},
        value::Value,
        view::View,
    },
    refusal::Refusal,
};

/// Lines lead to their order and back, so a short `$expand` can ask for billions of rows.
const MAX_ROWS: usize = 1_000_000;

pub struct Renderer<'a> {
    call: &'a Call<'a>,
    view: View<'a>,
    rows_visited: Cell<usize>,
}

impl<'a> Renderer<'a> {
    pub fn new(call: &'a Call<'a>, view: View<'a>) -> Self {
        Self { call, view, rows_visited: Cell::new(0) }
    }

    /// Answers a GET.
    pub fn read(&self, target: Target, query: &Query) -> Result<Response, Refusal> {
        let mut reply = context(self.call, self.call.set_name(target.set()));
        match target {
            Target::Nothing(_) => return Ok(StatusCode::NO_CONTENT.into_response()),
            Target::Row(id) => {
                let header = self.view.row(id).and_then(|row| self.etag_header(row));
                return Ok((header, self.entity(id, query)?).into_response());
            }
            Target::Set(_) | Target::Children(..) => self.page(&mut reply, None, target, query)?,
        }
        Ok(reply.into_response())
    }

    pub fn etag_header(&self, row: &Row) -> Option<[(HeaderName, String); 1]> {
        let tagged = self.call.dialect == Dialect::Plain && !self.call.settings.no_etags;
        tagged.then(|| [(ETAG, etag(row))])
    }

    pub fn entity(&self, id: RowId, query: &Query) -> Result<Object, Refusal> {
        let row = self.view.row(id).ok_or_else(|| Refusal::no_row(id))?;
        let fragment = format!("{}/$entity", self.call.set_name(id.0));
        self.row(context(self.call, &fragment), row, query)
    }

    pub fn cell(&self, row: &Row, member: &Member) -> Json {
        let erpnet = self.call.dialect == Dialect::ErpNet;
        let measured = |number, name| {
            let measure = Json::of(self.view.measure(row, member.field));
            let as_string = self.call.settings.string_numbers;
            let number =
                if as_string { Json::of(format!("{number}")) } else { Json::number(number) };
            Object::default().with("Value", number).with(name, measure).into()
        };
        let link = |row: &Row| Json::of(json!({ "@odata.id": self.call.entity_id(row.id()) }));
        match (member.kind(), &self.view.value(row, member)) {
            (Kind::Children(..), _) => {
                Json::array(self.children(row.key, member.field).into_iter().map(link))
            }
            _ if member.role == Role::Navigation => {
                self.view.follow(row, member.field).map_or(Json::of(()), link)
            }
            (_, Value::Null) => Json::of(()),
            (_, Value::Text(text)) if member.role == Role::Custom => {
                custom_value(member.field, text)
            }
            _ if member.role == Role::Lock && self.call.settings.released_not_read_only => {
                Json::of(false)
            }
            (Kind::Amount(_), Value::Number(number)) if erpnet => measured(*number, "Currency"),
            (Kind::Quantity(..), Value::Number(number)) if erpnet => measured(*number, "Unit"),
            (_, Value::Date(date)) if erpnet => Json::of(format!("{date}T00:00:00Z")),
            (_, Value::Languages(texts)) if erpnet => Json::of(texts),
            (_, Value::Number(number)) => Json::number(*number),
            (_, Value::Boolean(boolean)) => Json::of(boolean),
            (_, value) => Json::of(value.to_string()),
        }
    }

    fn row(&self, mut object: Object, row: &Row, query: &Query) -> Result<Object, Refusal> {
        self.visit(1)?;
        match self.call.dialect {
            Dialect::ErpNet => object.put("@odata.id", Json::of(self.call.entity_id(row.id()))),
            Dialect::Plain if self.call.settings.no_etags => {}
            Dialect::Plain => object.put("@odata.etag", Json::of(etag(row))),
            Dialect::Workflow => {}
        }
        for member in &query.select {
            object.put(&member.name, self.cell(row, member));
        }
        for (member, query) in &query.expand {
            if member.kind().is_collection() {
                let children = Target::Children(row.id(), member.field);
                self.page(&mut object, Some(&member.name), children, query)?;
            } else if let Some(related) = self.view.follow(row, member.field) {
                object.put(&member.name, self.row(Object::default(), related, query)?);
            } else {
                object.put(&member.name, Json::of(()));
            }
        }
        Ok(object)
    }

    /// Adds one page of a collection, with its count and next link, as `name` or as the value.
    fn page(
        &self,
        object: &mut Object,
        name: Option<&str>,
        target: Target,
        query: &Query,
    ) -> Result<(), Refusal> {
        let Call { dialect, settings, .. } = self.call;
        let mut size = if settings.page_size == 0 { usize::MAX } else { settings.page_size };
        let mut top = query.top.unwrap_or(usize::MAX);
        let (rows, address) = if let Target::Children(owner, field) = target {
            (self.children(owner.1, field), format!("{}/{}", self.call.address(owner), field.name))
        } else {
            // ErpNet takes $top as the size of a page, and pages a set only then.
            if *dialect == Dialect::ErpNet && top > 0 {
                (size, top) = (query.top.map_or(usize::MAX, |top| top.min(size)), usize::MAX);
            }
            (self.view.rows(target.set()), self.call.set_name(target.set()).into())
        };
        self.visit(rows.len())?;
        let rows = query.arrange(rows, self.view);
        let prefix = name.unwrap_or_default();
        if query.count {
            object.put(&format!("{prefix}@odata.count"), Json::of(rows.len()));
        }
        let mut rest = rows.into_iter().skip(query.skip).take(top).skip(query.skip_token);
        let page = rest.by_ref().take(size).map(|row| self.row(Object::default(), row, query));
        let page: Vec<_> = page.collect::<Result<_, _>>()?;
        object.put(name.unwrap_or("value"), Json::array(page.into_iter().map(Json::from)));
        if rest.next().is_some() {
            let link = format!("{address}?{}", query.next_page(query.skip_token + size));
            object.put(&format!("{prefix}@odata.nextLink"), Json::of(link));
        }
        Ok(())
    }

    fn children(&self, owner: Uuid, collection: &Field) -> Vec<&'a Row> {
        let mut rows = self.view.children(owner, collection);
        if self.call.dialect == Dialect::ErpNet && self.call.settings.strict_expand {
            // Neither upwards nor downwards, but the same for every page.
            rows.chunks_mut(2).for_each(<[_]>::reverse);
        }
        rows
    }

    pub fn visit(&self, rows: usize) -> Result<(), Refusal> {
        self.rows_visited.set(self.rows_visited.get() + rows);
        if self.rows_visited.get() > MAX_ROWS {
            return Err(Refusal::malformed("The reply would be too large. Expand less."));
        }
        Ok(())
    }
}

pub fn custom_value(field: &Field, value: &str) -> Json {
    let mut entries = field.allowed.into_iter().flat_map(|allowed| allowed.entries());
    let entry = entries.find(|(known, ..)| *known == value);
    Object::default()
        .with("Value", Json::of(value))
        .with("ValueId", Json::of(entry.map(|(_, id, _)| id.to_string())))
        .with("Description", Json::of(entry.map(|(.., text)| json!({ "EN": text }))))
        .into()
}

/// A reply that holds only its context URL so far.
pub fn context(call: &Call, fragment: &str) -> Object {
    Object::default().with("@odata.context", Json::of(call.url(&format!("$metadata#{fragment}"))))
}

pub fn service_document(call: &Call) -> Response {
    let entry = |(name, _)| json!({ "name": name, "kind": "EntitySet", "url": name });
    let sets: Vec<_> = call.sets().into_iter().map(entry).collect();
    let reply = Object::default().with("@odata.context", Json::of(call.url("$metadata")));
    reply.with("value", Json::of(sets)).into_response()
}

/// Follows the row's own values, so that an edit of one line leaves the other lines' tags valid.
pub fn etag(row: &Row) -> String {
    let mut hasher = DefaultHasher::new();
    for (_, value) in row.cells().filter(|(field, _)| field.name != "ObjectVersion") {
        value.hash(&mut hasher);
    }
    format!("W/\"{:016x}\"", hasher.finish())
}
