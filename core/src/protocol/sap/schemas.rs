//! Makes a model's draft-enabled sets look like any others.

use super::{
    keys,
    marks::{self, ADMINISTRATION},
};
use crate::{
    error::Result,
    model::schema::{
        DRAFT_UUID, Deed, DraftActions, EntitySchema, FieldKind, IS_ACTIVE, Permit, Rule, Twinning,
    },
    odata::csdl::{self, Reading},
};

pub(crate) const TWINNING: Twinning = Twinning { mark: marks::mark, spell: keys::spell };

pub(super) fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let mut tables = csdl::read_tables(document, Reading::STANDARD)?;
    tables.iter_mut().for_each(twin);
    Ok(tables)
}

fn accompany(schema: &mut EntitySchema, name: Option<&String>) {
    let is_new = |name: &&String| schema.companions.iter().all(|known| known.name != **name);
    let field =
        name.filter(is_new).and_then(|name| schema.fields.iter().find(|it| it.name == *name));
    schema.companions.extend(field.cloned());
}

fn twin(schema: &mut EntitySchema) {
    let Some(drafting) = &mut schema.drafting else { return };
    drafting.twinning = Some(TWINNING);
    let (root, has_uuid) = (drafting.root.clone(), drafting.has_uuid);
    schema.key.retain(|name| !matches!(&**name, IS_ACTIVE | DRAFT_UUID));

    let plumbing = [
        IS_ACTIVE,
        DRAFT_UUID,
        "HasDraftEntity",
        "HasActiveEntity",
        "SiblingEntity",
        ADMINISTRATION,
    ];
    // A draft whose reply is lost can only be found by a key that is all the client's.
    let is_keyed_by_server = has_uuid || root.as_ref().is_some_and(|root| root.new.is_some());
    let key = schema.key.clone();
    for field in schema.fields_mut() {
        field.read_only |= plumbing.contains(&&*field.name);
        // A single part of the document is edited through its fields, and is never picked.
        field.read_only |= field.is_owned && field.kind == FieldKind::Reference;
        if is_keyed_by_server && field.kind == FieldKind::Guid && key.contains(&field.name) {
            field.leave_to_server();
        }
        // A draft starts empty, and has its defaults from the server.
        field.has_default |= field.never_null;
    }
    let mut selected = plumbing[..if root.is_some() { 3 } else { 2 }].to_vec();
    selected.extend(has_uuid.then_some("HasActiveEntity"));
    let has = |name: &&str| schema.field(name).is_some();
    let expanded = Some(ADMINISTRATION).filter(has).filter(|_| root.is_some());
    schema.extras =
        (selected.iter().copied().filter(has).map(Into::into).collect(), expanded.map(Into::into));
    let messages = schema.messages.clone();
    accompany(schema, messages.as_ref());
    root.inspect(|actions| as_root(schema, actions));
}

fn as_root(schema: &mut EntitySchema, actions: &DraftActions) {
    if let Some(Permit::If(flag)) = actions.edit.as_ref().map(|edit| &edit.available) {
        accompany(schema, Some(flag));
    }
    let Some(new) = &actions.new else { return };
    let permit = if new.available == Permit::Never { Permit::Never } else { Permit::Always };
    schema.restrictions.rules.push(Rule { deed: Deed::Insert, via: String::new(), permit });
    // The user gives the action's parameters in the fields of the same names.
    for parameter in new.parameters() {
        if let Some(field) = schema.field_mut(&parameter.name) {
            field.immutable |= field.read_only;
            (field.read_only, field.not_on_create) = (false, false);
            field.required |= parameter.required || parameter.never_null;
        }
    }
}
