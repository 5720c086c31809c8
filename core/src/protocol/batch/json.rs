//! A batch as JSON, with one atomicity group.

use super::reply::Part;
use crate::{
    http::{Request, Response},
    odata::json::{self, Body, Object},
};

pub(super) fn write(requests: &[Request], is_grouped: bool) -> Request {
    let item = |(id, request): (usize, &Request)| {
        let header = |all: Body, (name, value): (&str, &str)| {
            all.with(&name.to_ascii_lowercase(), json::string(value))
        };
        let mut item = Body::default().with("id", format!("\"{id}\""));
        if is_grouped {
            item.push("atomicityGroup", "\"save\"".into());
        }
        // Only a dependency fixes the order, and stops a server that would go on after an error.
        let owner = request.url().strip_prefix('$').and_then(|url| url.split('/').next());
        let owner = owner.and_then(|owner| owner.parse().ok()).filter(|owner| owner + 1 != id);
        let earlier = owner.into_iter().chain(Some(id - 1).filter(|id| *id > 0));
        let earlier: Vec<_> = earlier.map(|id: usize| format!("\"{id}\"")).collect();
        if !earlier.is_empty() {
            item.push("dependsOn", format!("[{}]", earlier.join(",")));
        }
        item.push("method", json::string(request.method()));
        item.push("url", json::string(request.url()));
        item.push("headers", request.headers().fold(Body::default(), header).finish());
        request.body().into_iter().fold(item, |item, body| item.with("body", body.into())).finish()
    };
    let items: Vec<_> = (1..).zip(requests).map(item).collect();
    Request::new("POST", "$batch").with_json(format!("{{\"requests\":[{}]}}", items.join(",")))
}

/// `None` unless the reply is a whole JSON batch.
pub(super) fn read(reply: &Response) -> Option<Vec<Part>> {
    let top = Object::of(&reply.body).ok().filter(|top| top.get("responses").is_some())?;
    top.objects("responses").ok()?.iter().map(part).collect()
}

fn part(item: &Object<'_>) -> Option<Part> {
    let body = item.get("body").map(|body| body.string().unwrap_or(body.raw().into()));
    let mut headers = Vec::new();
    if let Some(all) = item.get("headers") {
        let mut add = |name: &str, value: json::Json<'_>| {
            headers.extend(value.scalar().map(|value| (name.to_owned(), value.into_owned())));
            Ok(())
        };
        all.members(&mut add).ok()?;
    }
    let reply = Response::new(item.number("status")?.try_into().ok()?, body.unwrap_or_default());
    let reply =
        headers.into_iter().fold(reply, |reply, (name, value)| reply.with_header(name, value));
    Some(Part { id: item.text("id"), reply })
}
