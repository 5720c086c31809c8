//! What each bound action does.

use axum::http::StatusCode;
use rust_decimal::Decimal;
use serde_json::value::RawValue;
use uuid::Uuid;

use super::{
    address::Address,
    plan::{Plan, Step, require_open},
    scene::Node,
    signatures::Operation,
};
use crate::{
    books::write::{Action, Cell, Write},
    domain::{
        checks::{Prompt, Rule},
        model::{Kind, Set},
        value::Value,
    },
    refusal::Refusal,
    wire::{call::Call, json::Members},
};

/// In an order that keeps a rule from overwriting one that is already copied.
const COPIED: [&str; 6] =
    ["Product", "QuantityUnit", "Quantity", "UnitPrice", "RequiredDeliveryDate", "Notes"];

pub fn plan(call: &Call, operation: Operation, bound: Address) -> Result<Plan, Refusal> {
    let argument = argument(call, operation)?;
    let node = match (operation, bound) {
        (Operation::Create, Address::Set(Set::Order)) => return create(argument),
        (_, Address::Row(node))
            if operation != Operation::Create && node.row().set == operation.set() =>
        {
            node
        }
        _ => {
            return Err(Refusal::not_found(format!("{operation:?} is not bound to this address.")));
        }
    };
    let here @ (row, draft) = node.place();
    Ok(match (operation, draft) {
        (Operation::Edit, None) => edit(node, is_true(argument)?)?,
        (Operation::Prepare | Operation::Resume, Some(order)) => {
            Step::Amend(order, Vec::new()).showing(Some(here))
        }
        (Operation::Activate, Some(order)) => {
            let strict = call.settings.strict_warnings && call.prefers("handling=strict");
            Step::Activate { order, strict }.showing(Some((row, None)))
        }
        (Operation::Discard, Some(order)) => Step::Discard(order).showing(None),
        (Operation::ApplyDiscount, _) => {
            Step::writing(node, discount(node, argument)?)?.showing(Some(here))
        }
        (Operation::Release, None) => {
            let write = Write::of(row, "State", "Released".into());
            Step::writing(node, vec![write])?.showing(Some(here))
        }
        (Operation::Duplicate, Some(order)) => duplicate(node, order),
        (_, draft) => {
            let wanted = if draft.is_some() { "an active row" } else { "a draft" };
            return Err(Refusal::malformed(format!("{operation:?} needs {wanted}.")));
        }
    })
}

/// The value of the action's parameter, unless it is missing or null.
fn argument<'a>(call: &'a Call, operation: Operation) -> Result<Option<&'a RawValue>, Refusal> {
    let parameter = operation.parameter(call.settings).map(|(name, _)| name);
    let mut found = None;
    for (name, raw) in call.json::<Members>()?.0 {
        if Some(name.as_str()) == parameter {
            found = Some(raw).filter(|raw| raw.get() != "null");
        } else if !name.contains('@') {
            return Err(Refusal::malformed(format!("{operation:?} does not take {name}.")));
        }
    }
    Ok(found)
}

fn is_true(argument: Option<&RawValue>) -> Result<bool, Refusal> {
    let text = argument.map_or("false", RawValue::get);
    text.parse().map_err(|_| Refusal::malformed(format!("{text} is not true or false.")))
}

fn create(result_is_active: Option<&RawValue>) -> Result<Plan, Refusal> {
    if result_is_active.is_none() || is_true(result_is_active)? {
        return Err(Refusal::malformed("Create needs ResultIsActiveEntity, as false."));
    }
    let row @ (_, order) = (Set::Order, Uuid::new_v4());
    let action = Action::Create { parent: None };
    let write = Write { row, action, cells: Vec::new(), version: None };
    Ok(Step::Begin(order, vec![write]).showing(Some((row, Some(order)))))
}

fn edit(order: Node, preserve_changes: bool) -> Result<Plan, Refusal> {
    require_open(order, StatusCode::CONFLICT)?;
    if preserve_changes && order.documents_draft().is_some() {
        let message = "A draft of this order already exists.";
        return Err(Refusal::new(StatusCode::CONFLICT, "DRAFT_ALREADY_EXISTS", message));
    }
    let row @ (_, key) = order.row().id();
    Ok(Step::Begin(key, Vec::new()).showing(Some((row, Some(key)))))
}

fn discount(order: Node, percent: Option<&RawValue>) -> Result<Vec<Write>, Refusal> {
    let percent = percent.map(|raw| Value::parse(Kind::Decimal(2), raw.get().trim_matches('"')));
    let percent = percent.and_then(Result::ok).map_or(Decimal::ZERO, |value| value.number());
    if percent <= Decimal::ZERO || percent > Decimal::ONE_HUNDRED {
        let text = "Percent must be greater than 0, and at most 100.";
        return Err(Prompt::at(order.row().id(), "Percent", Rule::Value, text).into());
    }
    let factor = Decimal::ONE - percent / Decimal::ONE_HUNDRED;
    let lines = order.view().aggregate(order.row().id()).into_iter();
    let writes = lines.flat_map(|order| order.rows(Set::Line)).filter_map(|line| {
        let Value::Number(price) = line.get("UnitPrice") else { return None };
        let mut lower = (price * factor).normalize();
        lower.rescale(lower.scale().max(price.scale()));
        Some(Write::of(line.id(), "UnitPrice", Value::Number(lower)))
    });
    Ok(writes.collect())
}

fn duplicate(line: Node, order: Uuid) -> Plan {
    let copy = |name| Some(Cell::new(Set::Line.field(name)?, Ok(line.row().get(name).clone())));
    let cells = COPIED.into_iter().filter_map(copy).collect();
    let row = (Set::Line, Uuid::new_v4());
    let write = Write { row, action: Action::Create { parent: Some(order) }, cells, version: None };
    Step::Amend(order, vec![write]).showing(Some((row, Some(order))))
}
