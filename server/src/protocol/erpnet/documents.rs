//! What guards a write on ErpNet, and the actions on a document.

use axum::http::{Method, StatusCode};
use serde::Deserialize;

use crate::{
    books::write::{Action, Cell, Write},
    domain::{
        checks::{self, Prompt, Rule},
        model::{Kind, Set},
        row::Row,
        sales::LOCKED_STATES,
        value::Value,
        view::View,
    },
    refusal::Refusal,
    wire::{call::Call, json::Members, target::key_in_id},
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ChangeState {
    new_state: String,
    user_status: Option<serde_json::Value>,
}

/// Refuses a write to a locked document or its children, and one that carries a stale version.
pub fn admit(call: &Call, write: &Write, view: View) -> Result<(), Refusal> {
    let existing = view.row(write.row).map(|row| view.root(row));
    let new_parents = write.cells.iter().filter_map(|cell| match (cell.field.kind, &cell.input) {
        (Kind::Parent(set), Ok(Value::Guid(key))) => Some(view.root(view.row((set, *key))?)),
        _ => None,
    });
    if let Some(document) = existing.into_iter().chain(new_parents).find(|root| root.is_locked()) {
        return Err(locked(document, view, "be changed"));
    }
    match (existing, &write.version) {
        (Some(root), Some(sent))
            if call.settings.check_version && sent != root.get("ObjectVersion") =>
        {
            Err(checks::conflict(root.set).into())
        }
        _ => Ok(()),
    }
}

pub fn change_state(call: &Call, document: &Row, view: View) -> Result<Write, Refusal> {
    call.require(Method::POST)?;
    let ChangeState { new_state, user_status } = call.json()?;
    let mut cells = Vec::new();
    if let Some(field) = document.set.field("State") {
        let state = Value::parse(field.kind, &new_state);
        let state = state.map_err(|problem| Refusal::malformed(format!("newState {problem}.")))?;
        cells.push(Cell::new(field, Ok(state)));
    }
    if document.is_locked() && !LOCKED_STATES.contains(&new_state.as_str()) {
        return Err(locked(document, view, &format!("go back to {new_state}")));
    }
    if let Some(field) = document.set.field("UserStatus") {
        let key = |status: serde_json::Value| {
            key_in_id(call.dialect, field.kind.target()?, status.get("@odata.id")?.as_str()?)
        };
        let text = r#"userStatus must be {"@odata.id": …} of a user status."#;
        let status = user_status.map_or(Some(Value::Null), |status| key(status).map(Value::Guid));
        let status = status.ok_or_else(|| Prompt::general(Rule::Value, text.into()))?;
        cells.push(Cell::new(field, Ok(status)));
    }
    Ok(Write { row: document.id(), action: Action::Update, cells, version: None })
}

/// Gives each line that has a product the product's list price.
pub fn recalculate(call: &Call, order: &Row, view: View) -> Result<Vec<Write>, Refusal> {
    call.require(Method::POST)?;
    if let Some((name, _)) = call.json::<Members>()?.0.first() {
        return Err(Refusal::malformed(format!("Recalculate does not take {name}.")));
    }
    if order.is_locked() {
        return Err(locked(order, view, "be recalculated"));
    }
    let lines = view.aggregate(order.id()).into_iter().flat_map(|order| order.rows(Set::Line));
    let writes = lines.filter_map(|line| {
        let price = view.row((Set::Product, line.get("Product").guid()?))?.get("Price");
        (price != line.get("UnitPrice")).then(|| Write::of(line.id(), "UnitPrice", price.clone()))
    });
    Ok(writes.collect())
}

fn locked(document: &Row, view: View, attempt: &str) -> Refusal {
    let (title, state) = (view.title(document), document.get("State"));
    let message = format!("The document {title} is {state} and can't {attempt}.");
    Refusal::new(StatusCode::CONFLICT, "DocumentLocked", message)
}
