//! Turns a failed reply into an error, whether its body is an OData error, a bare object, text or HTML.

use std::time::Duration;

use time::OffsetDateTime;

use crate::{
    error::{Error, ErrorKind},
    http::Response,
    model::{
        convert::FromValue,
        prompt::UserPrompt,
        schema::FieldKind,
        value::{Key, Value},
    },
    odata::{json::Object, url},
};

pub(crate) fn read(reply: &Response) -> Error {
    read_about(reply, &url::key_in)
}

/// `key_at` gives the key of the row that a target's path leads to.
pub(crate) fn read_about(reply: &Response, key_at: &dyn Fn(&str) -> Option<Key>) -> Error {
    let prompt = |object: &Object<'_>| prompt(object, key_at);
    let kind = match reply.status {
        401 => ErrorKind::Unauthorized,
        404 | 410 => ErrorKind::NotFound,
        408 => ErrorKind::Network,
        412 | 428 => ErrorKind::Conflict,
        429 => ErrorKind::Busy,
        400..=499 | 501 => ErrorKind::Refused,
        _ => ErrorKind::Server,
    };
    let object = error_object(reply);
    let mut prompts: Vec<_> =
        object.objects("details").unwrap_or_default().iter().filter_map(prompt).collect();
    let headline = prompt(&object);
    let text = reply.body.trim_ascii();
    let message = match &headline {
        Some(headline) => headline.text.clone(),
        // A development proxy answers so when it can't reach the server.
        None if text.is_empty() && reply.status == 500 => {
            "the server, or a proxy that could not reach it, answered 500".into()
        }
        // A page of markup, or a stack trace, would tell a user nothing.
        None if text.is_empty() || text.starts_with(['<', '{', '[']) => {
            format!("the server answered {}", reply.status)
        }
        None => {
            let line: String =
                text.chars().take_while(|letter| *letter != '\n').take(200).collect();
            format!("the server answered {}: {line}", reply.status)
        }
    };
    // With details, a headline that names no field only says that there are details.
    let adds = |headline: &UserPrompt| {
        prompts.is_empty() || !(headline.source_name.is_empty() || prompts.contains(headline))
    };
    if let Some(headline) = headline.filter(adds) {
        prompts.insert(0, headline);
    }
    Error::new(kind, message).with_reply(reply.status, retry_after(reply)).with_prompts(prompts)
}

/// A date is measured against the reply's own, since the user's clock may be wrong.
fn retry_after(reply: &Response) -> Option<Duration> {
    let asked = reply.header("Retry-After")?.trim();
    let until = || (http_date(asked)? - http_date(reply.header("Date")?)?).try_into().ok();
    asked.parse().ok().map(Duration::from_secs).or_else(until)
}

/// Reads `Mon, 02 Mar 2026 08:00:00 GMT`.
fn http_date(text: &str) -> Option<OffsetDateTime> {
    let [_, day, month, year, clock, "GMT"] = text.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let mut months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(' ');
    let month = months.position(|name| name == month)? + 1;
    let instant = format!("{year}-{month:02}-{day}T{clock}Z");
    OffsetDateTime::from_value(Value::parse(FieldKind::DateTime, &instant)?)
}

/// The object that holds `message`: under `error`, or at the top. Empty if the body is neither.
pub(crate) fn error_object(reply: &Response) -> Object<'_> {
    let top = Object::of(&reply.body).unwrap_or_default();
    top.get("error").and_then(|nested| nested.object().ok()).unwrap_or(top)
}

fn prompt(object: &Object<'_>, key_at: &dyn Fn(&str) -> Option<Key>) -> Option<UserPrompt> {
    let nested = || object.get("message")?.object().ok()?.text("value");
    // `detail` and `title` are those of RFC 9457 problem details.
    let other = || ["detail", "title", "error"].into_iter().find_map(|name| object.text(name));
    let text = object.text("message").or_else(nested).or_else(other).filter(|t| !t.is_empty())?;
    let (kind, source_name) =
        ["code", "target"].map(|name| object.text(name).unwrap_or_default()).into();
    Some(aim(UserPrompt { kind, source_name, ..UserPrompt::error(&text) }, key_at))
}

/// Splits the target in a prompt's `source_name`: `Field`, `Address/City` or `Lines(<key>)/Field`.
pub(crate) fn aim(prompt: UserPrompt, key_at: &dyn Fn(&str) -> Option<Key>) -> UserPrompt {
    let target = &prompt.source_name;
    let (record, field) = target.split_at(target.rfind(')').map_or(0, |close| close + 1));
    let entity = key_at(record).map(|key| key.to_string());
    UserPrompt { entity, source_name: field.trim_start_matches('/').replace('/', "."), ..prompt }
}
