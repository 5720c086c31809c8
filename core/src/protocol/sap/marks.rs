//! Reads what a row says of its draft: whose it is, and its messages.

use std::rc::Rc;

use super::keys;
use crate::{
    model::{
        change::RowData,
        marks::{DraftState, Marks},
        schema::{DRAFT_UUID, IS_ACTIVE, Lock, Permit},
        value::Value,
    },
    odata::json::Object,
};

pub(super) const ADMINISTRATION: &str = "DraftAdministrativeData";

fn state(admin: &Object<'_>, is_draft: bool) -> DraftState {
    let name = |role: &str| {
        let names = [format!("{role}ByUserDescription"), format!("{role}ByUser")];
        names.iter().filter_map(|name| admin.text(name)).find(|name| !name.is_empty())
    };
    let holder = name("InProcess");
    let is_own = match (admin.flag("DraftIsProcessedByMe"), admin.flag("DraftIsCreatedByMe")) {
        (Some(true), _) => true,
        (Some(false), _) if holder.is_some() => false,
        // A service shows a draft to its own user alone.
        (_, is_mine) => is_mine.unwrap_or(is_draft),
    };
    match holder {
        _ if is_own => DraftState::Own,
        Some(holder) => DraftState::Locked(holder),
        None => DraftState::Unsaved(name("LastChanged").or(name("Created")).unwrap_or_default()),
    }
}

pub(super) fn mark(row: &mut RowData, json: &str) {
    let (object, table) = (Object::of(json).unwrap_or_default(), row.table.clone());
    let Some(is_draft) = object.flag(IS_ACTIVE).map(|is_active| !is_active) else { return };
    let (schema, uuid) = (&table.schema, object.text(DRAFT_UUID).unwrap_or_default());
    if is_draft && !uuid.is_empty() && object.flag("HasActiveEntity") != Some(true) {
        row.key = keys::with_uuid(schema, &row.key, &uuid).own(schema).unwrap_or(row.key.clone());
    }
    let column = |name: &str| Some(table.find(name)?.0);
    let held = schema.messages.as_deref().and_then(column);
    row.cells.retain(|(col, _)| Some(*col) != held);
    let messages =
        schema.messages.as_ref().and_then(|name| object.get(name)).map(|it| it.raw().into());
    let mut marks = Marks { is_draft, uuid, messages, ..Marks::default() };

    if let Some(actions) = schema.draft_root() {
        let admin = object.get(ADMINISTRATION).and_then(|it| it.object().ok()).unwrap_or_default();
        let has_draft = is_draft || object.flag("HasDraftEntity") == Some(true);
        let may_edit = actions.edit.as_ref().is_some_and(|edit| match &edit.available {
            Permit::If(flag) => {
                column(flag).and_then(|col| row.cell(col)) != Some(&Value::Boolean(false))
            }
            permit => *permit == Permit::Always,
        });
        marks.edition = admin.text(DRAFT_UUID).unwrap_or_default();
        marks.state = has_draft.then(|| state(&admin, is_draft));
        marks.lock = match marks.state.clone() {
            Some(DraftState::Locked(name)) => Some(Lock::InUse(name)),
            Some(DraftState::Unsaved(name)) => Some(Lock::Unsaved(name)),
            Some(_) => None,
            None => (!may_edit).then_some(Lock::ReadOnly),
        };
    }
    row.marks = Some(Rc::new(marks));
}
