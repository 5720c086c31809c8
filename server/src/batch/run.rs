//! Runs a batch's requests in order, each change set as a whole.

use std::collections::{HashMap, HashSet};

use super::{
    Failure, Memory, Reply, Request, Service,
    message::{Outcome, Part, Unit, relative},
};
use crate::wire::json::{Json, Members, Object};

/// By request id, the path of the row that `$<id>` stands for.
type Addresses<'a> = HashMap<&'a str, String>;

/// Answers a request that came alone, at most once if it is repeatable.
pub fn single(service: &mut impl Service, memory: Option<&mut Memory>, request: Request) -> Reply {
    let parts = vec![Part { id: None, depends_on: Vec::new(), request }];
    let outcome = all(service, memory, "/", &[Unit { group: None, parts }], false).pop();
    let Outcome { mut replies, failure } = outcome.unwrap_or_default();
    failure.map(|it| it.reply).or(replies.pop()).unwrap_or_else(Reply::failed_dependency)
}

/// One outcome for each unit, up to the first failure unless the batch is to go on.
pub fn all(
    service: &mut impl Service,
    mut memory: Option<&mut Memory>,
    root: &str,
    units: &[Unit],
    go_on: bool,
) -> Vec<Outcome> {
    let (mut outcomes, mut addresses, mut failed) = (Vec::new(), Addresses::new(), HashSet::new());
    for unit in units {
        let mut needs = unit.parts.iter().flat_map(|part| &part.depends_on);
        let mut run = || one(service, root, unit, addresses.clone());
        let outcome = match memory.as_deref_mut() {
            _ if needs.any(|name| failed.contains(name)) => {
                Outcome::refused(unit, Reply::failed_dependency())
            }
            Some(memory) => memory.once(unit, run),
            None => run(),
        };
        let succeeded = outcome.failure.is_none();
        if succeeded {
            let answered = unit.parts.iter().zip(&outcome.replies);
            answered.for_each(|(part, reply)| note(&mut addresses, root, part, reply));
        } else {
            failed.extend(unit.parts.iter().flat_map(|part| &part.id).chain(&unit.group));
        }
        outcomes.push(outcome);
        if !succeeded && !go_on {
            break;
        }
    }
    outcomes
}

impl Outcome {
    /// Nothing ran.
    pub fn refused(unit: &Unit, reply: Reply) -> Self {
        let culprit = unit.group.is_none().then_some(0);
        Self { replies: Vec::new(), failure: Some(Failure { culprit, reply }) }
    }
}

fn one<'a>(
    service: &mut impl Service,
    root: &str,
    unit: &'a Unit,
    mut addresses: Addresses<'a>,
) -> Outcome {
    let atomic = unit.group.is_some();
    if atomic {
        service.begin();
    }
    let mut replies = Vec::new();
    for (at, part) in unit.parts.iter().enumerate() {
        let reply = service.answer(&resolve(&part.request, &addresses));
        if reply.status.is_client_error() || reply.status.is_server_error() {
            if atomic {
                service.roll_back();
            }
            return Outcome { replies, failure: Some(Failure { culprit: Some(at), reply }) };
        }
        note(&mut addresses, root, part, &reply);
        replies.push(reply);
    }
    let failure = if atomic { service.commit().err() } else { None };
    replies.truncate(failure.as_ref().and_then(|it| it.culprit).unwrap_or(usize::MAX));
    Outcome { replies, failure }
}

fn note<'a>(addresses: &mut Addresses<'a>, root: &str, part: &'a Part, reply: &Reply) {
    let Some(id) = &part.id else { return };
    let made = reply.headers.get("location").or(reply.headers.get("odata-entityid"));
    let made = made.and_then(|url| relative(root, url.to_str().ok()?.split('?').next()?));
    let path = &part.request.path;
    let address = made.or_else(|| expand(path, addresses)).unwrap_or_else(|| path.clone());
    addresses.insert(id, address);
}

fn expand(path: &str, addresses: &Addresses) -> Option<String> {
    let path = path.strip_prefix('$')?;
    let (id, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
    Some(format!("{}{rest}", addresses.get(id)?))
}

/// Replaces `$<id>` at the start of the path, and in the body's bindings.
fn resolve(request: &Request, addresses: &Addresses) -> Request {
    let path = expand(&request.path, addresses).unwrap_or_else(|| request.path.clone());
    let members = serde_json::from_slice(&request.body).map_or(Vec::new(), |Members(all)| all);
    let (mut object, mut bound) = (Object::default(), false);
    for (name, raw) in members {
        let is_link = name.ends_with("@odata.bind") || name == "@odata.id";
        let link = serde_json::from_str::<&str>(raw.get()).ok().filter(|_| is_link);
        let address = link.and_then(|link| expand(link, addresses));
        bound |= address.is_some();
        object.put(&name, address.map_or_else(|| Json::verbatim(raw.get()), Json::of));
    }
    let body = if bound { Json::from(object).into_text().into() } else { request.body.clone() };
    Request { path, body, ..request.clone() }
}
