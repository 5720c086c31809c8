//! Prompts as state messages, transition messages and errors.

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};

use super::scene::{Node, Place, Scene};
use crate::{
    domain::{
        checks::{Level, Prompt},
        model::Set,
    },
    refusal::Refusal,
    wire::json::Json,
};

/// What targets are relative to.
#[derive(Clone, Copy)]
pub struct Subject {
    place: Place,
    /// The name of an action's binding parameter.
    parameter: Option<&'static str>,
}

impl Subject {
    pub fn new(place: Place, parameter: Option<&'static str>) -> Self {
        Self { place, parameter }
    }

    /// The target, and then the additional ones: a reference's foreign key.
    fn targets(self, prompt: &Prompt, scene: Scene) -> Vec<String> {
        let Some((row, name)) = prompt.cell else { return Vec::new() };
        // What is no field is a parameter of the action.
        let Some(field) = row.0.field(name) else { return vec![name.into()] };
        let (subject, draft) = self.place;
        let prefix = self.parameter.map(|name| format!("{name}/")).unwrap_or_default();
        let path = match (subject.0, row.0) {
            _ if row == subject => prefix,
            (Set::Order, Set::Line) => format!("{prefix}Lines{}/", scene.key((row, draft))),
            (Set::Order, Set::Contact) => format!("{prefix}Contact/"),
            _ => format!("/{}/", scene.address((row, draft))),
        };
        let foreign_key = field.kind.is_reference().then(|| format!("{path}{name}Id"));
        [format!("{path}{name}")].into_iter().chain(foreign_key).collect()
    }
}

/// An active order has none.
pub fn state(order: Node) -> Json {
    let prompts = order.draft().map(|draft| draft.prompts()).unwrap_or_default();
    Json::array(prompts.iter().map(|prompt| {
        let targets = Subject::new(order.place(), None).targets(prompt, order.scene());
        Json::of(json!({
            "code": code(prompt),
            "message": prompt.text,
            "target": targets.first().map_or("", String::as_str),
            "additionalTargets": targets.get(1..).unwrap_or_default(),
            "numericSeverity": severity(prompt),
            "transition": false,
            "longtextUrl": null,
        }))
    }))
}

/// The value of the `sap-messages` header.
pub fn success(text: &str) -> String {
    json!([{ "code": "Success", "message": text, "numericSeverity": 1 }]).to_string()
}

pub fn unconfirmed(warnings: Vec<Prompt>) -> Refusal {
    let message = "Confirm the warnings to go on.";
    let refusal = Refusal::new(StatusCode::PRECONDITION_FAILED, "StrictHandling", message);
    Refusal { prompts: warnings, ..refusal }
}

pub fn refuse(refusal: &Refusal, subject: Option<Subject>, scene: Scene) -> Response {
    let strict = refusal.status == StatusCode::PRECONDITION_FAILED && !refusal.prompts.is_empty();
    let details = refusal.prompts.iter().filter(|it| strict || it.is_error()).map(|prompt| {
        let targets = subject.map(|it| it.targets(prompt, scene)).unwrap_or_default();
        let mut detail = json!({
            "code": code(prompt),
            "message": prompt.text,
            "@Common.numericSeverity": severity(prompt),
            "@Common.additionalTargets": targets.get(1..).unwrap_or_default(),
        });
        if let Some(target) = targets.first() {
            detail["target"] = target.as_str().into();
        }
        detail
    });
    let error = json!({
        "code": refusal.code,
        "message": refusal.message,
        "@Common.numericSeverity": if strict { 3 } else { 4 },
        "details": details.collect::<Value>(),
    });
    let applied = strict.then_some([("preference-applied", "handling=strict")]);
    (refusal.status, applied, Json::of(json!({ "error": error }))).into_response()
}

fn code(prompt: &Prompt) -> String {
    format!("{:?}", prompt.rule)
}

fn severity(prompt: &Prompt) -> u8 {
    match prompt.level() {
        Level::Info => 2,
        Level::Warning => 3,
        Level::Error => 4,
    }
}
