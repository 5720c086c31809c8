//! Queries, operations and allowed values. Their answers go to the caller, and not to the store.

use super::{
    context::Cx,
    direct::as_outcome,
    lists::{complete, read_pages, read_request},
    live_model,
    parts::Parts,
    request::{Via, ask, get},
    schemas,
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::Request,
    model::{
        change::{RowData, RowList},
        graph::Graph,
        operation::{AllowedValue, Operation, OperationResult},
        query::{Columns, Page, Query, Record},
        schema::{Field, FieldKind},
        shape::{Depth, Shape},
        value::{Reference, Value},
    },
    odata::{
        json::{self, Body, Json, control},
        json_value, literal, url,
    },
    protocol::{entity, options::query_url},
};

fn record(shape: &Shape, columns: &Columns, data: &RowData) -> Record {
    let mut looks = Vec::new();
    let mut value = |path: &str| {
        let (hops, member) = shape.route(path).ok()?;
        let row = data.behind(&hops)?;
        if let Some(guide) = member.field.guide.get() {
            let shape = hops.last().and_then(|hop| hop.target.as_deref()).unwrap_or(shape);
            looks.push((path.into(), guide.look_in(shape, &member.field, row)));
        }
        row.cell(member.col).cloned()
    };
    let values = columns.iter().map(|(path, _)| value(path).unwrap_or_default()).collect();
    Record {
        reference: Reference { key: data.key.clone(), title: data.title().map(Into::into) },
        columns: columns.clone(),
        set: shape.table.schema.set.as_str().into(),
        etag: data.etag.clone(),
        draft: data.marks.as_ref().and_then(|marks| marks.state.clone()),
        values,
        looks,
    }
}

fn via(in_draft: bool) -> Via {
    if in_draft { Via::Queued } else { Via::Aside }
}

fn allowed_value(field: &Field, item: Json<'_>) -> Result<AllowedValue> {
    let object = item.object()?;
    let value = match field.kind {
        FieldKind::CustomProperty => json_value::read(field, item)?,
        _ => object.get("Value").map_or(Ok(Value::Null), |value| json_value::read(field, value))?,
    };
    let text = object.get("Text").or(object.get("Description"));
    let text = text.map(|text| json_value::read(&Field::new("", FieldKind::Text), text));
    let text = text.transpose()?.map(|text| text.to_string()).filter(|text| !text.is_empty());
    let (text, (details, outputs)) =
        (text.unwrap_or_else(|| value.to_string()), Default::default());
    Ok(AllowedValue { text, value, details, outputs })
}

pub(super) async fn query(cx: &Cx, query: Query) -> Result<Page> {
    // A picker's search needs no labels, and has its own ways with a refusal.
    let shape = match query.with_drafts {
        true => Some(schemas::shape(cx, query.graph.clone().listed()).await?),
        false => None,
    };
    match (read_list(cx, query).await, shape) {
        (Err(error), Some(shape)) => Err(live_model::blame(cx, &shape, error).await),
        (page, shape) => {
            page.inspect(|_| shape.iter().for_each(|shape| live_model::follow(cx, shape)))
        }
    }
}

pub(super) async fn read_list(cx: &Cx, mut query: Query) -> Result<Page> {
    let (shape, via) =
        (schemas::shape(cx, query.graph.clone().listed()).await?, via(query.in_draft));
    query.order.retain(|(path, _)| !shape.is_pruned(path));
    let (skip, top) = (query.skip, query.top.unwrap_or(usize::MAX));
    cx.wire().fit_query(&mut query, &shape.table.schema)?;
    let paths = query
        .filter
        .iter()
        .flat_map(|filter| filter.paths())
        .chain(query.order.iter().map(|(path, _)| &**path));
    let scope =
        schemas::shape(cx, Graph::new(query.graph.set()).properties(paths).listed()).await?;
    let (mut list, skip, mut pages) = (RowList::default(), skip - query.skip, 0);
    let end = skip.saturating_add(top);
    // The one extra record tells whether more follow.
    let wanted = end.saturating_add(1);
    match query_url(cx.wire(), &query, &shape, &scope)? {
        Some(url) => entity::read_page(
            &shape,
            &get(cx, via, read_request(cx, url, wanted)).await?,
            &mut list,
        )?,
        None => list.count = query.count.then_some(0),
    }
    read_pages(cx, via, &shape, &mut list, wanted, &mut pages).await?;
    let columns: Columns = cx
        .library()
        .catalog()
        .columns(&shape)
        .into_iter()
        .filter(|(_, field)| field.kind != FieldKind::Collection)
        .collect();
    let mut records = Vec::new();
    for row in list.rows.iter_mut().take(end).skip(skip) {
        let key = row.key.clone();
        complete(cx, via, (&shape, Depth::Row), row, key, &mut pages).await?;
        records.push(record(&shape, &columns, row));
    }
    Ok(Page { columns, records, total: list.count, has_more: list.rows.len() > end })
}

pub(super) async fn call(cx: &Cx, mut operation: Operation) -> Result<OperationResult> {
    let mut path = url::encode_path(&operation.name);
    if let Some((set, key)) = &operation.record {
        let schema = schemas::schema(cx, set).await?;
        path = format!("{}/{path}", url::entity_path(set, &key.canonical(&schema)?));
        let own = schema.record_parameters.iter().filter_map(|(name, set)| {
            Some((name.strip_prefix(&operation.name)?.strip_prefix('/')?.into(), set.clone()))
        });
        operation.sets.extend(own);
    }
    if !operation.is_action {
        return call_function(cx, path, &operation).await;
    }
    if operation.in_draft {
        let message = format!("the action {} can only run on saved data", operation.name);
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let mut body = Body::default();
    for (name, value) in &operation.parameters {
        let json = match (value, operation.sets.iter().find(|(known, _)| known == name)) {
            (Value::Reference(record), Some((_, set))) => {
                let key = record.key.canonical(&*schemas::key_schema(cx, set).await?)?;
                let link = json::string(&url::entity_path(set, &key));
                Body::default().with("@odata.id", link).finish()
            }
            _ => cx.wire().json(value),
        };
        body.push(name, json);
    }
    let mut request = Request::new("POST", path).with_json(body.finish());
    cx.wire().prepare(&mut request, 0);
    let reply = cx.succeeded(ask(cx, Via::Direct, request).await).map_err(as_outcome)?;
    if cx.wire().reloads_after_action() {
        cx.update(Parts::reload);
    }
    result_in(&reply.body)
}

pub(super) async fn call_function(
    cx: &Cx,
    path: String,
    function: &Operation,
) -> Result<OperationResult> {
    let pair = |(name, value): &(String, Value)| format!("{name}={}", literal::write(value, ""));
    let pairs: Vec<_> = function.parameters.iter().map(pair).collect();
    let request = read_request(cx, format!("{path}({})", url::encode_path(&pairs.join(","))), 0);
    result_in(&get(cx, via(function.in_draft), request).await?.body)
}

pub(super) fn allowed_values(field: &Field, result: &OperationResult) -> Result<Vec<AllowedValue>> {
    let (items, mut values) = (Json::document(result.json())?, Vec::new());
    if !items.is_null() {
        items.items(&mut |item| allowed_value(field, item).map(|value| values.push(value)))?;
    }
    Ok(values)
}

pub(super) fn result_in(body: &str) -> Result<OperationResult> {
    let (json, mut value, mut others) = (Json::document(body)?, None, false);
    if json.is_object() {
        json.members(&mut |name, member| {
            others |= name != "value" && control(name).is_none();
            value = value.or((name == "value").then_some(member));
            Ok(())
        })?;
    }
    let text = value.filter(|_| !others).unwrap_or(json).raw();
    Ok(OperationResult(if text.is_empty() { "null" } else { text }.into()))
}
