//! POST, PATCH and DELETE.

use axum::http::Method;

use super::{
    address::Address,
    names,
    plan::{Plan, Step},
};
use crate::{
    books::write::Write,
    domain::model::Set,
    refusal::Refusal,
    wire::{
        body,
        call::Call,
        json::{Json, Members, Object},
        target::Target,
    },
};

pub fn plan(call: &Call, address: Address) -> Result<Plan, Refusal> {
    let (target, node) = match address {
        Address::Set(Set::Order) if !call.settings.draft_uuid => (Target::Set(Set::Order), None),
        Address::Set(set) if !names::has_drafts(set) => (Target::Set(set), None),
        Address::Children(owner, field) => (Target::Children(owner.row().id(), field), Some(owner)),
        Address::Row(node) => (Target::Row(node.row().id()), Some(node)),
        _ => return Err(Refusal::wrong_method()),
    };
    let writes = read(call, target)?;
    let row = writes.first().ok_or_else(Refusal::wrong_method)?.row;
    let (deletes, draft) = (call.method == Method::DELETE, node.and_then(|node| node.place().1));
    let (step, draft) = match (node, row) {
        (None, (Set::Order, order)) => (Step::Begin(order, writes), Some(order)),
        (None, _) => (Step::Save(writes), None),
        (_, (Set::Order, order)) if deletes && draft.is_some() => (Step::Discard(order), None),
        (Some(node), _) => (Step::writing(node, writes)?, draft),
    };
    Ok(step.showing((!deletes).then_some((row, draft))))
}

/// Reads the body as Plain would, without the draft properties, which the service computes.
fn read(call: &Call, target: Target) -> Result<Vec<Write>, Refusal> {
    let computed = names::additions(target.set(), call.settings);
    let mut kept = Object::default();
    for (name, raw) in call.json::<Members>()?.0 {
        if !computed.contains(&name.as_str()) {
            kept.put(&name, Json::verbatim(raw.get()));
        }
    }
    let call = &Call {
        method: call.method.clone(),
        root: call.root.clone(),
        path: call.path.clone(),
        body: Json::from(kept).into_text().into(),
        ..*call
    };
    let write = body::write(call, target)?;
    let nested = body::nested(call, &write)?;
    Ok([write].into_iter().chain(nested).collect())
}
