//! The `application/json` form. Bodies pass through as text, so that numbers keep every digit.

use std::collections::BTreeMap;

use axum::{body::Bytes, response::IntoResponse};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{
    Batch, Habits, Reply, Request,
    message::{Outcome, Part, Unit, header},
};
use crate::wire::json::{Json, Object};

#[derive(Deserialize)]
struct Envelope<'a> {
    #[serde(borrow)]
    requests: Vec<Item<'a>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Item<'a> {
    id: String,
    method: String,
    url: String,
    atomicity_group: Option<String>,
    #[serde(default)]
    depends_on: Vec<String>,
    #[serde(default)]
    headers: BTreeMap<String, String>,
    #[serde(borrow)]
    body: Option<&'a RawValue>,
}

pub fn read(batch: &Batch) -> Result<Vec<Unit>, String> {
    let envelope: Envelope = serde_json::from_slice(batch.body).map_err(|it| it.to_string())?;
    let mut units = Vec::<Unit>::new();
    for Item { id, method, url, atomicity_group: group, depends_on, headers, body } in
        envelope.requests
    {
        let headers = headers.iter().map(|(name, value)| header(name, value.as_bytes()));
        let headers = headers.collect::<Result<_, _>>()?;
        let body = body.map(|raw| Bytes::from(raw.get().to_owned())).unwrap_or_default();
        let request = Request::within(batch, &method.to_uppercase(), &url, headers, body)?;
        let mut earlier = units.iter().flat_map(|unit| &unit.parts).flat_map(|part| &part.id);
        if let Some(name) = request.path.strip_prefix('$').and_then(|it| it.split('/').next())
            && earlier.any(|id| id == name)
            && !depends_on.iter().any(|id| id == name)
        {
            return Err(format!("request '{id}' uses ${name} without '{name}' in dependsOn"));
        }
        let part = Part { id: Some(id), depends_on, request };
        match units.last_mut() {
            Some(unit) if group.is_some() && unit.group == group => unit.parts.push(part),
            _ => units.push(Unit { group, parts: vec![part] }),
        }
    }
    Ok(units)
}

pub fn write(units: &[Unit], outcomes: &[Outcome], habits: Habits) -> Reply {
    let mut responses = Vec::new();
    for (unit, Outcome { replies, failure }) in units.iter().zip(outcomes) {
        for (at, part) in unit.parts.iter().enumerate() {
            let reply = match (failure, replies.get(at)) {
                // With nobody to blame, every part has the error.
                (Some(it), _) if it.culprit.is_none_or(|culprit| culprit == at) => it.reply.clone(),
                (None, Some(reply)) => reply.clone(),
                (_, Some(reply)) if habits.undone_parts_succeed => reply.clone(),
                _ if habits.only_failed_part => continue,
                _ => Reply::failed_dependency(),
            };
            let id = part.id.as_deref().filter(|_| !habits.no_content_id);
            responses.push(response(id, unit.group.as_deref(), &reply));
        }
    }
    Object::default().with("responses", Json::array(responses)).into_response().into()
}

fn response(id: Option<&str>, group: Option<&str>, reply: &Reply) -> Json {
    let mut object = Object::default();
    for (name, value) in [("id", id), ("atomicityGroup", group)] {
        value.into_iter().for_each(|value| object.put(name, Json::of(value)));
    }
    object.put("status", Json::of(reply.status.as_u16()));
    let headers = reply.headers.iter().filter_map(|(n, v)| Some((n.as_str(), v.to_str().ok()?)));
    object.put("headers", Json::of(headers.collect::<BTreeMap<_, _>>()));
    match serde_json::from_slice::<&RawValue>(&reply.body) {
        Ok(raw) => object.put("body", Json::verbatim(raw.get())),
        Err(_) if reply.body.is_empty() => {}
        Err(_) => object.put("body", Json::of(String::from_utf8_lossy(&reply.body))),
    }
    object.into()
}
