//! `$batch` in its multipart and JSON forms, for any [`Service`].
//!
//! A batch is read whole before any of it runs, so a malformed one changes nothing. What products
//! do differently in their replies is chosen by [`Habits`].

mod json;
mod message;
mod multipart;
mod repeat;
mod run;

use axum::http::{HeaderMap, StatusCode, header::CONTENT_TYPE};
use mime::Mime;
use serde::Deserialize;

pub use message::{Reply, Request, relative};
pub use repeat::Memory;
pub use run::single;

/// What a batch runs on. Between `begin` and `commit` or `roll_back` lies one change set.
pub trait Service {
    /// Outside a change set, a write is saved at once.
    fn answer(&mut self, request: &Request) -> Reply;
    fn begin(&mut self);
    /// A refused commit ends the change set too, and stores nothing.
    fn commit(&mut self) -> Result<(), Failure>;
    fn roll_back(&mut self);
}

/// Why a change set failed.
#[derive(Clone)]
pub struct Failure {
    /// The position in the change set of the request to blame, if there is one.
    pub culprit: Option<usize>,
    pub reply: Reply,
}

/// Which forms of `$batch` a service takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum BatchForm {
    /// Multipart and JSON
    #[default]
    Both,
    /// Only multipart/mixed
    Multipart,
    /// Only application/json
    Json,
}

/// The default follows the standard.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    pub form: BatchForm,
    /// The most requests in one batch; 0 for no limit.
    pub limit: usize,
    /// A batch over the limit gets 400, not 413.
    pub limit_is_bad_request: bool,
    /// Replies carry no `Content-ID`, and in JSON no `id`.
    pub no_content_id: bool,
    /// The parts that ran before a failed one show their own replies, though they were undone.
    pub undone_parts_succeed: bool,
    /// JSON: a failed group's other parts are left out, where the standard gives them 424.
    pub only_failed_part: bool,
    /// Multipart: a failed change set's error stays inside a nested multipart.
    pub nested_error: bool,
    /// The batch takes the status of the failure that ended it, in place of 200.
    pub outer_status_fails: bool,
}

/// One request to `$batch`.
pub struct Batch<'a> {
    /// The path of the service root, ending in a slash.
    pub root: &'a str,
    pub headers: &'a HeaderMap,
    pub body: &'a [u8],
}

/// With a memory, the service honours repeatable requests.
pub fn answer(
    service: &mut impl Service,
    memory: Option<&mut Memory>,
    habits: Habits,
    batch: &Batch,
) -> Reply {
    let media = batch.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let media = media.and_then(|text| text.parse::<Mime>().ok());
    let (is_json, units) = match media.as_ref().map(|media| (media.essence_str(), media)) {
        Some(("multipart/mixed", media)) if habits.form != BatchForm::Json => {
            (false, multipart::read(batch, media))
        }
        Some(("application/json", _)) if habits.form != BatchForm::Multipart => {
            (true, json::read(batch))
        }
        _ => return unsupported(habits.form),
    };
    let units = match units.and_then(|units| message::check(&units).map(|()| units)) {
        Ok(units) => units,
        Err(problem) => return Reply::malformed(&format!("The batch can't be read: {problem}.")),
    };
    let count: usize = units.iter().map(|unit| unit.parts.len()).sum();
    if habits.limit != 0 && count > habits.limit {
        let status = match habits.limit_is_bad_request {
            true => StatusCode::BAD_REQUEST,
            false => StatusCode::PAYLOAD_TOO_LARGE,
        };
        let message = format!("A batch may hold at most {} requests.", habits.limit);
        return Reply::error(status, "BatchTooLarge", &message);
    }
    let go_on = continue_on_error(batch.headers).unwrap_or(is_json);
    let outcomes = run::all(service, memory, batch.root, &units, go_on);
    let mut reply = match is_json {
        true => json::write(&units, &outcomes, habits),
        false => multipart::write(&units, &outcomes, habits),
    };
    let failure = outcomes.last().and_then(|outcome| outcome.failure.as_ref());
    if let Some(failure) = failure.filter(|_| habits.outer_status_fails && !go_on) {
        reply.status = failure.reply.status;
    }
    reply
}

fn unsupported(form: BatchForm) -> Reply {
    let taken = match form {
        BatchForm::Both => "multipart/mixed or application/json",
        BatchForm::Multipart => "multipart/mixed",
        BatchForm::Json => "application/json",
    };
    let message = format!("Send the batch as {taken}.");
    Reply::error(StatusCode::UNSUPPORTED_MEDIA_TYPE, "UnsupportedMediaType", &message)
}

fn continue_on_error(headers: &HeaderMap) -> Option<bool> {
    let values = headers.get_all("prefer").iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split(',')).find_map(|preference| {
        let (name, value) = preference.split_once('=').unwrap_or((preference, "true"));
        let name = name.trim().trim_start_matches("odata.");
        (name == "continue-on-error").then(|| value.trim() != "false")
    })
}
