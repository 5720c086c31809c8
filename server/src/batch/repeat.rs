//! Repeatable requests: a write or a change set runs once, however often it is sent.

use std::{
    collections::VecDeque,
    hash::{DefaultHasher, Hash, Hasher},
};

use axum::http::{HeaderValue, Method};

use super::{
    Reply,
    message::{Outcome, Part, Unit},
};

/// The oldest makes room.
const MAX_REMEMBERED: usize = 10_000;

/// What became of the repeatable requests so far.
#[derive(Default)]
pub struct Memory(VecDeque<Remembered>);

struct Remembered {
    /// The login and the request id.
    key: (String, String),
    fingerprint: u64,
    outcome: Outcome,
}

impl Memory {
    pub(super) fn once(&mut self, unit: &Unit, run: impl FnOnce() -> Outcome) -> Outcome {
        let reject =
            |problem| marked(Outcome::refused(unit, Reply::malformed(problem)), "rejected");
        let Some(first) = unit.parts.first().filter(|it| it.request.method != Method::GET) else {
            return run();
        };
        if unit.parts.iter().any(|part| stamp(part) != stamp(first)) {
            return reject("Every request of a change set needs the same Repeatability headers.");
        }
        let (id, sent) = match stamp(first) {
            (None, None) => return run(),
            (Some(id), Some(sent)) if !id.is_empty() => (id, sent),
            _ => return reject("Send both Repeatability-Request-ID and Repeatability-First-Sent."),
        };
        if httpdate::parse_http_date(sent).is_err() {
            return reject("Repeatability-First-Sent must be an HTTP date.");
        }
        let key = (first.request.header("authorization").unwrap_or_default().into(), id.into());
        let fingerprint = fingerprint(unit, sent);
        match self.0.iter().find(|known| known.key == key) {
            Some(known) if known.fingerprint == fingerprint => known.outcome.clone(),
            Some(_) => reject("This Repeatability-Request-ID belongs to a different request."),
            None => {
                let outcome = marked(run(), "accepted");
                self.0.truncate(MAX_REMEMBERED - 1);
                self.0.push_front(Remembered { key, fingerprint, outcome: outcome.clone() });
                outcome
            }
        }
    }
}

fn stamp(Part { request, .. }: &Part) -> (Option<&str>, Option<&str>) {
    (request.header("repeatability-request-id"), request.header("repeatability-first-sent"))
}

fn fingerprint(unit: &Unit, sent: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    for Part { request, .. } in &unit.parts {
        (sent, &request.method, &request.path, &request.query, &request.body).hash(&mut hasher);
    }
    hasher.finish()
}

fn marked(mut outcome: Outcome, result: &'static str) -> Outcome {
    let failed = outcome.failure.iter_mut().map(|failure| &mut failure.reply);
    for reply in outcome.replies.iter_mut().chain(failed) {
        reply.headers.insert("repeatability-result", HeaderValue::from_static(result));
    }
    outcome
}
