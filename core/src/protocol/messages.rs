//! Reads messages in SAP's form. Each prompt has its target, as it came, in `source_name`.

use crate::{
    error::{Error, ErrorKind},
    http::Response,
    model::prompt::{PromptLevel, UserPrompt},
    odata::json::{Json, Object},
};

/// A member that may be an annotation, under any alias.
fn member<'a>(message: Json<'a>, name: &str) -> Option<Json<'a>> {
    let mut found = None;
    let mut look = |known: &str, value| {
        found = found.or((known.rsplit('.').next() == Some(name)).then_some(value));
        Ok(())
    };
    message.members(&mut look).ok()?;
    found
}

/// One prompt for each of a message's targets. With no severity, it has the `usual` level.
fn prompts(message: Json<'_>, usual: PromptLevel) -> Vec<UserPrompt> {
    let object = message.object().unwrap_or_default();
    let Some(text) = object.text("message").filter(|text| !text.is_empty()) else {
        return Vec::new();
    };
    let level = match member(message, "numericSeverity").and_then(Json::scalar).as_deref() {
        Some("1" | "2") => PromptLevel::Info,
        Some("3") => PromptLevel::Warning,
        Some("4") => PromptLevel::Error,
        _ => usual,
    };
    let mut targets = vec![object.text("target").unwrap_or_default()];
    if let Some(more) = member(message, "additionalTargets").filter(|more| more.is_array()) {
        drop(more.items(&mut |target| {
            targets.extend(target.string().map(Into::into));
            Ok(())
        }));
    }
    let prompt = UserPrompt {
        kind: object.text("code").unwrap_or_default(),
        ..UserPrompt::new(level, text)
    };
    targets.into_iter().map(|source_name| UserPrompt { source_name, ..prompt.clone() }).collect()
}

fn in_list(list: Json<'_>, usual: PromptLevel) -> Vec<UserPrompt> {
    let mut all = Vec::new();
    drop(list.items(&mut |message| {
        all.extend(prompts(message, usual));
        Ok(())
    }));
    all
}

/// The messages in a JSON array.
pub(crate) fn listed(json: &str) -> Vec<UserPrompt> {
    Json::document(json).map(|list| in_list(list, PromptLevel::Info)).unwrap_or_default()
}

/// The messages that came with a success.
pub(crate) fn of_reply(reply: &Response) -> Vec<UserPrompt> {
    reply.header("sap-messages").map(listed).unwrap_or_default()
}

/// Gives the error of a failed reply the messages in its body. Warnings under strict handling are no conflict.
pub(crate) fn of_failure(error: Error, reply: &Response) -> Error {
    let applied = reply.header("Preference-Applied").unwrap_or_default();
    let is_strict = reply.status == 412 && applied.replace(' ', "").contains("handling=strict");
    let usual = if is_strict { PromptLevel::Warning } else { PromptLevel::Error };
    let Some(top) = Object::of(&reply.body).ok().and_then(|top| top.get("error")) else {
        return error;
    };
    let details = member(top, "details").map(|list| in_list(list, usual)).unwrap_or_default();
    let mut all = prompts(top, usual);
    // RAP's headline is a message like the others. CAP's only says that there are some.
    all.retain(|it| {
        details.is_empty() || !it.source_name.is_empty() || !is_summary(it, &details, is_strict)
    });
    all.extend(details);
    let error = if is_strict { error.with_kind(ErrorKind::Unconfirmed) } else { error };
    if all.is_empty() { error } else { error.with_prompts(all) }
}

fn is_summary(headline: &UserPrompt, details: &[UserPrompt], is_strict: bool) -> bool {
    let is_generic =
        matches!(&*headline.kind, "" | "MULTIPLE_ERRORS") || headline.kind.parse::<u16>().is_ok();
    is_strict
        || details.iter().any(|it| headline.text.contains(&it.text))
        || (is_generic && details.iter().any(UserPrompt::is_error))
}

/// Whether a failed reply's messages are in this form.
pub(crate) fn has_severities(reply: &Response) -> bool {
    reply.body.contains("numericSeverity") || reply.header("Preference-Applied").is_some()
}
