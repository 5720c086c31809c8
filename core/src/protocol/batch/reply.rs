//! What the reply to a batch says of it as a whole. Its own status says little.

use super::{json, multipart};
use crate::{
    error::{Error, Result},
    http::Response,
    odata::json::Json,
    protocol::{Wire, Write, failure},
};

/// The reply to one request of a batch.
pub(super) struct Part {
    pub id: Option<String>,
    pub reply: Response,
}

impl Part {
    /// The position of its request, from 0.
    fn position(&self, requests: usize) -> Option<usize> {
        position(self.id.as_ref()?, requests)
    }
}

fn position(id: &str, requests: usize) -> Option<usize> {
    id.parse::<usize>().ok()?.checked_sub(1).filter(|at| *at < requests)
}

#[derive(Clone)]
pub(crate) struct Refusal {
    pub error: Error,
    /// The request that failed, if the reply tells.
    pub culprit: Option<usize>,
    /// The reply says so itself, and it does not just follow from there being one request.
    pub is_named: bool,
    /// Messages that name a request of their own.
    pub blamed: Vec<(String, usize)>,
    /// The service did not look at the requests.
    pub is_outright: bool,
}

#[derive(Clone)]
pub(crate) enum Answer {
    /// Every request succeeded. The replies are in the order of the requests.
    Taken(Vec<Response>),
    /// One failed, which voids the others' replies.
    Refused(Refusal),
    /// There is no telling.
    Lost(Error),
}

/// Also returns whether the service honoured the repeatability headers.
pub(crate) fn read(wire: &dyn Wire, reply: Result<Response>, writes: &[&Write]) -> (Answer, bool) {
    let requests = writes.len();
    let without_parts = |error: Error| match error.leaves_doubt() {
        true => Answer::Lost(error),
        false => Answer::Refused(Refusal {
            error,
            culprit: None,
            is_named: false,
            blamed: Vec::new(),
            is_outright: true,
        }),
    };
    let reply = match reply {
        Ok(reply) => reply,
        Err(error) => return (without_parts(error), false),
    };
    let Some(parts) = json::read(&reply).or_else(|| multipart::read(&reply)) else {
        let unreadable = || Error::bad_reply("the reply is not that of a batch, or is cut short");
        let error = if reply.is_success() { unreadable() } else { wire.read_failure(&reply) };
        return (without_parts(error), false);
    };
    let says = |word: &str| {
        let mut results = parts.iter().filter_map(|it| it.reply.header("Repeatability-Result"));
        results.any(|result| result.eq_ignore_ascii_case(word))
    };
    let repeats = says("accepted");
    // 424 only says that another request failed.
    let failed = (0..parts.len()).filter(|at| !parts[*at].reply.is_success());
    let answer = match failed.min_by_key(|at| parts[*at].reply.status == 424) {
        // The service no longer knows what became of the first try.
        Some(at) if says("rejected") && parts[at].reply.status == 412 => {
            Answer::Lost(wire.read_failure(&parts[at].reply))
        }
        Some(at) => Answer::Refused(refusal(wire, &parts, at, writes)),
        None => in_order(parts, requests).filter(|_| reply.is_success()).map_or_else(
            || Answer::Lost(Error::bad_reply("the batch's reply does not answer every request")),
            Answer::Taken,
        ),
    };
    (answer, repeats)
}

fn in_order(parts: Vec<Part>, requests: usize) -> Option<Vec<Response>> {
    let mut replies = vec![None; requests];
    let has_ids = parts.iter().all(|part| part.position(requests).is_some());
    for (at, part) in parts.into_iter().enumerate() {
        let at = part.position(requests).filter(|_| has_ids).unwrap_or(at);
        *replies.get_mut(at)? = Some(part.reply);
    }
    replies.into_iter().collect()
}

fn refusal(wire: &dyn Wire, parts: &[Part], at: usize, writes: &[&Write]) -> Refusal {
    let (reply, requests) = (&parts[at].reply, writes.len());
    let top = Json::document(&reply.body).ok();
    let error = top.and_then(|top| top.object().ok()?.get("error")).or(top);
    let mut blamed = Vec::new();
    if let Some(details) = failure::error_object(reply).get("details") {
        drop(details.items(&mut |detail| {
            let text = detail.object()?.text("message");
            blamed.extend(text.zip(content_id(detail, requests)));
            Ok(())
        }));
    }
    // One part may stand for the whole change set, so its position means nothing.
    let by_position = (parts.len() > 1).then_some(at).filter(|at| *at < requests);
    let named = error.and_then(|error| content_id(error, requests));
    // An error that every part repeats is about the whole.
    let is_shared = parts.len() > 1 && parts.iter().all(|part| part.reply.body == reply.body);
    let culprit = named.or(parts[at].position(requests).or(by_position).filter(|_| !is_shared));
    let (is_named, culprit) = (culprit.is_some(), culprit.or((requests == 1).then_some(0)));
    // A target is relative to its request.
    let error = culprit.and_then(|at| wire.read_written(writes.get(at)?, reply).err());
    Refusal {
        error: error.unwrap_or_else(|| wire.read_failure(reply)),
        culprit,
        is_named,
        blamed,
        is_outright: false,
    }
}

/// The request that a message names by `Core.ContentID`, under any alias.
fn content_id(message: Json<'_>, requests: usize) -> Option<usize> {
    let mut found = None;
    let mut look = |name: &str, value: Json<'_>| {
        if name.starts_with('@') && name.ends_with(".ContentID") {
            found = value.scalar().and_then(|id| position(&id, requests));
        }
        Ok(())
    };
    message.members(&mut look).ok()?;
    found
}
