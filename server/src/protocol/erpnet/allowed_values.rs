//! The two functions that list a row's choices.

use axum::{
    http::Method,
    response::{IntoResponse, Response},
};
use serde_json::json;

use crate::{
    domain::{
        member::Role,
        model::{Kind, Set},
    },
    refusal::Refusal,
    wire::{
        call::Call,
        current_model::words,
        erpnet_names::CUSTOM_PREFIX,
        json::Json,
        methods::{CUSTOM_VALUES, Invocation},
        render,
    },
};

const DEFAULT_TOP: usize = 10;

pub fn list(call: &Call, set: Set, invocation: &Invocation) -> Result<Response, Refusal> {
    call.require(Method::GET)?;
    let custom = invocation.method.name == CUSTOM_VALUES.name;
    let parameter = if custom { "customPropertyCode" } else { "propertyName" };
    let name = invocation.text(parameter)?;
    let name = name.ok_or_else(|| Refusal::malformed(format!("{parameter} is required.")))?;
    let member = call.dialect.member(set, &if custom { api_name(&name) } else { name })?;
    let mut entries: Vec<_> = match (member.kind(), member.field.allowed) {
        (Kind::Choice(choices), _) => choices.members.iter().map(|m| (*m, words(m))).collect(),
        (_, Some(allowed)) if member.role != Role::Title => {
            allowed.values.iter().map(|&(value, text)| (value, text.into())).collect()
        }
        _ => Vec::new(),
    };
    if let Some(search) = invocation.text("search")?.map(|search| search.to_lowercase()) {
        let exact = invocation.bare("exactMatch")?.unwrap_or(false);
        let found = |text: &str| match text.to_lowercase() {
            text if exact => text == search,
            text => is_like(&text, &search),
        };
        entries.retain(|(value, text)| found(value) || found(text));
    }
    if invocation.bare("orderByDescription")? == Some(true) {
        entries.sort_by(|(_, left), (_, right)| left.cmp(right));
    }
    let (skip, top) = (invocation.bare("skip")?, invocation.bare("top")?);
    let page = entries.into_iter().skip(skip.unwrap_or(0)).take(top.unwrap_or(DEFAULT_TOP));
    let items = page.map(|(value, text)| match custom {
        true => render::custom_value(member.field, value),
        false => Json::of(json!({ "Value": value, "Text": text })),
    });
    let context = format!("Collection({})", invocation.method.lists.unwrap_or_default());
    Ok(render::context(call, &context).with("value", Json::array(items)).into_response())
}

/// The name of the custom property with this code, in which `.` is `_u002E`.
fn api_name(code: &str) -> String {
    let escape = |letter: char| {
        if letter.is_alphanumeric() || letter == '_' {
            return letter.to_string();
        }
        let hex: String = letter.to_string().bytes().map(|byte| format!("{byte:02X}")).collect();
        format!("_u{hex:0>4}")
    };
    CUSTOM_PREFIX.to_owned() + &code.chars().map(escape).collect::<String>()
}

/// Whether `text` contains the pattern, in which `%` stands for any text.
fn is_like(text: &str, pattern: &str) -> bool {
    pattern.split('%').try_fold(text, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}
