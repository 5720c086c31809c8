//! Reads a table's actions, its side effects, and its part in SAP's stored drafts.

use std::sync::Arc;

use super::{
    actions,
    container::{Container, Plan},
    model::{expression, items, member},
    xml::Element,
};
use crate::model::schema::{
    DRAFT_UUID, DraftActions, Drafting, EntitySchema, FieldVisibility, IS_ACTIVE, SideEffect,
};

/// The fields that only run a draft.
const PLUMBING: [&str; 8] = [
    IS_ACTIVE,
    DRAFT_UUID,
    "HasActiveEntity",
    "HasDraftEntity",
    "SiblingEntity",
    "DraftAdministrativeData",
    "DraftEntityCreationDateTime",
    "DraftEntityLastChangeDateTime",
];

pub(super) fn complete(schema: &mut EntitySchema, container: &Container<'_, '_>, plan: &Plan) {
    let (model, mut bound) = (container.model, actions::bound(container, plan, false));
    let mut root = None;
    for (term, annotation) in container.annotations(plan) {
        if term == "Common.Messages" {
            schema.messages = expression(annotation, "Path").map(Into::into);
        }
        if !matches!(&*term, "Common.DraftRoot" | "Common.DraftNode") {
            continue;
        }
        let mut of_set = actions::bound(container, plan, true);
        let mut take = |name| {
            let path = model.qualify(expression(member(annotation, name)?, "String")?);
            let list = if name == "NewAction" { &mut of_set } else { &mut bound };
            let at = list.iter().position(|action| action.path == path);
            Some(at.map_or_else(
                || crate::model::schema::ActionSchema::new(&path),
                |at| list.remove(at),
            ))
        };
        let actions = DraftActions {
            new: take("NewAction"),
            edit: take("EditAction"),
            resume: take("ResumeAction"),
            prepare: take("PreparationAction"),
            activate: take("ActivationAction"),
            discard: take("DiscardAction"),
        };
        root = root.or((term == "Common.DraftRoot").then(|| Arc::new(actions)));
    }
    // RAP has this draft action even where `DraftRoot` does not name it.
    bound.retain(|action| {
        root.is_none() || action.name != "Resume" || !action.parameters.is_empty()
    });
    schema.actions = bound.into_iter().map(Arc::new).collect();
    let lineage = model.lineage(&plan.entity_type).unwrap_or_default();
    let effects =
        lineage.iter().flat_map(|(name, kind)| model.all_of(kind, name, "Common.SideEffects"));
    schema.effects = effects.take(crate::limits::FIELDS).map(side_effect).collect();

    let is_key = |name: &str| schema.key.iter().any(|known| known == name);
    if is_key(IS_ACTIVE) {
        schema.drafting = Some(Drafting { root, has_uuid: is_key(DRAFT_UUID), twinning: None });
        for field in schema.fields_mut().filter(|field| PLUMBING.contains(&&*field.name)) {
            (field.visibility, field.required) = (FieldVisibility::Never, false);
        }
    }
}

fn side_effect(annotation: &Element) -> SideEffect {
    let paths = |name| {
        let dotted = |item: &Element| item.text.trim_ascii().replace('/', ".");
        items(member(annotation, name)).iter().map(dotted).collect::<Vec<_>>()
    };
    let whole = |path: String| if path.is_empty() { "*".into() } else { path + ".*" };
    SideEffect {
        properties: paths("SourceProperties"),
        entities: paths("SourceEntities"),
        targets: paths("TargetEntities")
            .into_iter()
            .map(whole)
            .chain(paths("TargetProperties"))
            .collect(),
        trigger: member(annotation, "TriggerAction")
            .and_then(|it| expression(it, "String"))
            .map(Into::into),
    }
}
