//! Refusals as OData errors.

use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::{
    domain::{checks::Prompt, model::Set, row::RowId},
    refusal::Refusal,
    wire::{dialect::Dialect, json::Json},
};

/// Targets are relative to `subject`, the row that the request wrote.
pub fn refuse(refusal: &Refusal, subject: Option<RowId>) -> Response {
    let describe = |prompt: &Prompt| {
        let mut error = json!({ "code": format!("{:?}", prompt.rule), "message": prompt.text });
        if let Some((row, field)) = prompt.cell {
            error["target"] = target(row, field, subject).into();
        }
        error
    };
    let mut errors = refusal.prompts.iter().filter(|prompt| prompt.is_error()).map(describe);
    let general = || json!({ "code": refusal.code, "message": refusal.message });
    let mut error = errors.next().unwrap_or_else(general);
    error["details"] = errors.collect();
    (refusal.status, Json::of(json!({ "error": error }))).into_response()
}

fn target(row: RowId, field: &str, subject: Option<RowId>) -> String {
    match (row, subject) {
        _ if subject == Some(row) => field.into(),
        ((Set::Line, key), Some((Set::Order, _))) => format!("Lines({key})/{field}"),
        ((set, key), _) => format!("/{}({key})/{field}", Dialect::Plain.set_name(set)),
    }
}
