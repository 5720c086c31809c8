//! A draft's queued changes as the reply of `GetChanges` and `WaitForChanges`.

use std::collections::BTreeMap;

use axum::response::{IntoResponse, Response};

use crate::{
    books::changes::{Change, Changes},
    domain::{
        member::{Member, Role},
        model::Kind,
        row::Row,
        view::View,
    },
    wire::{
        call::Call,
        json::{Json, Object},
        render::{self, Renderer},
    },
};

pub fn reply(call: &Call, view: View, changes: Changes) -> Response {
    let mut members = BTreeMap::new();
    let mut operations = BTreeMap::<_, BTreeMap<_, Object>>::new();
    for (id, change) in changes.0 {
        let members = members.entry(id.0).or_insert_with(|| call.dialect.members(id.0)).iter();
        let (operation, cells) = match (change, view.row(id)) {
            (Change::Insert, Some(row)) => ("insert", cells(call, view, row, members)),
            (Change::Update(fields), Some(row)) => {
                let changed = members.filter(|member| fields.contains(member.field.name));
                ("update", cells(call, view, row, changed))
            }
            _ => ("delete", Object::default()),
        };
        for set in call.dialect.set_names(id.0) {
            let rows = operations.entry(operation).or_default().entry(set).or_default();
            rows.put(&id.1.to_string(), cells.clone());
        }
    }
    let mut reply = render::context(call, "Erp.OpenObject");
    for (operation, sets) in operations {
        let add = |all: Object, (set, rows)| all.with(set, rows);
        reply.put(operation, sets.into_iter().fold(Object::default(), add));
    }
    reply.into_response()
}

fn cells<'a>(
    call: &Call,
    view: View,
    row: &Row,
    members: impl Iterator<Item = &'a Member>,
) -> Object {
    let renderer = Renderer::new(call, view);
    let mut cells = Object::default();
    for member in members {
        match (member.role, member.kind(), call.settings.bare_changes) {
            _ if member.facts.calculated && call.settings.omit_calculated => {}
            (Role::Key, ..) | (_, Kind::Children(..), _) | (_, Kind::Parent(_), true) => {}
            (Role::Navigation, _, true) => {
                let key = view.follow(row, member.field).map(|row| row.key.to_string());
                cells.put(&format!("{}Id", member.name), Json::of(key));
            }
            _ => cells.put(&member.name, renderer.cell(row, member)),
        }
    }
    cells
}
