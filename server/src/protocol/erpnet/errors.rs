//! A refusal as ErpNet words it.

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use serde_json::json;

use crate::{
    domain::checks::Rule,
    refusal::Refusal,
    wire::{call::Call, json::Json},
};

const INVALID_TRANSACTION: &str = "Invalid TransactionId ";

pub fn invalid_transaction(id: &str) -> Refusal {
    Refusal::malformed(format!("{INVALID_TRANSACTION}{id}"))
}

pub fn refuse(call: &Call, refusal: &Refusal) -> Response {
    let rule = refusal.prompts.iter().find(|prompt| prompt.is_error()).map(|prompt| prompt.rule);
    let (message, code, exception) = if call.settings.foreign_errors {
        (in_bulgarian(refusal, rule), 0, "System.InvalidOperationException".into())
    } else {
        let exception = format!("Erp.{}Exception", refusal.code);
        (refusal.message.clone(), rule.map_or(0, |rule| rule as u8), exception)
    };
    let error = json!({
        "message": message,
        "code": code,
        "type": exception,
        "info": format!("{exception}\n   at Erp.Domain.Request.Execute()"),
    });
    let status = match refusal.status {
        StatusCode::UNAUTHORIZED | StatusCode::TOO_MANY_REQUESTS => refusal.status,
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    };
    let body = if call.settings.errors_nested { json!({ "error": error }) } else { error };
    (status, Json::of(body)).into_response()
}

/// One sentence for each kind of refusal. None names a key, so a client can't lean on one.
fn in_bulgarian(refusal: &Refusal, rule: Option<Rule>) -> String {
    if let Some(id) = refusal.message.strip_prefix(INVALID_TRANSACTION) {
        return format!("Невалиден идентификатор на транзакция {id}");
    }
    let sentence = match (rule, refusal.code) {
        (Some(Rule::Conflict), _) => "Записът е променен от друг потребител.",
        (Some(Rule::CreditLimit), _) => "Кредитният лимит на клиента е надвишен.",
        (Some(Rule::Reference), _) => "Свързан запис липсва или се използва.",
        (Some(_), _) => "Стойността е невалидна.",
        (None, "NotFound") => "Обектът не е намерен.",
        (None, "DocumentLocked") => "Документът е заключен и не може да бъде променян.",
        (None, "Unauthorized") => "Достъпът е отказан.",
        (None, "TooManyRequests") => "Заявките са твърде много.",
        (None, _) => "Заявката не може да бъде изпълнена.",
    };
    sentence.into()
}
