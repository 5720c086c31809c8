//! Reads the actions that are bound to a table's records.

use std::sync::Arc;

use super::{
    container::{Container, Plan},
    field::{apply_annotation, apply_facets, primitive_field},
    model::{Annotation, Model, Named, expression, is_false, items, property},
    xml::Element,
};
use crate::model::schema::{ActionSchema, Field, FieldKind, Permit, Preset, label_from};

/// Those of the table's type and of its base types. With `of_set`, those that are bound to a collection.
pub(super) fn bound(container: &Container<'_, '_>, plan: &Plan, of_set: bool) -> Vec<ActionSchema> {
    let (model, mut actions) = (container.model, Vec::<ActionSchema>::new());
    for (owner, _) in model.lineage(&plan.entity_type).unwrap_or_default().iter().rev() {
        let bound = if of_set { format!("Collection({owner})") } else { owner.clone() };
        for named in model.actions(&bound).iter().take(crate::limits::FIELDS) {
            if actions.iter().all(|known| known.path != named.0) {
                actions.push(action(container, plan, named, &bound));
            }
        }
    }
    actions
}

fn action(
    container: &Container<'_, '_>,
    plan: &Plan,
    (name, element): &Named<'_>,
    bound: &str,
) -> ActionSchema {
    let (model, mut action) = (container.model, ActionSchema::new(name));
    let (targets, mut parameters) =
        ([name.clone(), format!("{name}({bound})")], element.children("Parameter"));
    action.binding = parameters.next().map_or("", |first| first.get("Name")).into();
    let own_path = |holder: &Element, binding: &str| {
        let path = expression(holder, "Path")?.trim_start_matches('/');
        Some(path.strip_prefix(binding)?.strip_prefix('/')?.replace('/', "."))
    };
    action.label = button_label(model, &container.annotations(plan), name).unwrap_or(action.label);
    for (term, annotation) in model.annotations(element, &targets) {
        match term.as_str() {
            "Common.Label" => action.label = text(annotation).unwrap_or(action.label),
            "Common.SideEffects" => action.changes_record = true,
            "Common.IsActionCritical" => action.is_critical = !is_false(annotation),
            "Core.OperationAvailable" if is_false(annotation) => action.available = Permit::Never,
            // Any other expression is for the server to judge.
            "Core.OperationAvailable" => {
                action.available =
                    own_path(annotation, &action.binding).map_or(Permit::Always, Permit::If)
            }
            _ => {}
        }
    }
    for element in parameters.take(crate::limits::FIELDS) {
        let mut field = parameter(container, plan, element);
        apply_facets(&mut field, element);
        let targets = targets.each_ref().map(|target| format!("{target}/{}", field.name));
        for (term, annotation) in model.annotations(element, &targets) {
            if term == "UI.ParameterDefaultValue" {
                let constant = ["String", "Bool", "Int", "Decimal", "Date"]
                    .into_iter()
                    .find_map(|kind| expression(annotation, kind));
                let preset = constant.map(|text| Preset::Text(text.into()));
                let preset = preset.or(own_path(annotation, &action.binding).map(Preset::Path));
                action.presets.extend(preset.map(|preset| (field.name.clone(), preset)));
            }
            field.has_default |= term == "Core.OptionalParameter";
            apply_annotation(&mut field, &term, annotation);
        }
        action.parameters.push(Arc::new(field));
    }
    action
}

fn parameter(container: &Container<'_, '_>, plan: &Plan, element: &Element) -> Field {
    let (name, declared) = (element.get("Name"), element.get("Type"));
    let Some((qualified, kind)) = container.model.find(declared) else {
        return primitive_field(name, declared);
    };
    match kind.name.as_str() {
        "EnumType" => kind
            .children("Member")
            .map(|member| member.get("Name"))
            .fold(Field::new(name, FieldKind::Enum), |field, member| {
                field.with_member(member, &label_from(member))
            }),
        "EntityType" if let Some(set) = container.lead(plan, "", &qualified) => {
            Field::reference(name, &set)
        }
        _ => primitive_field(name, kind.get("UnderlyingType")),
    }
}

/// A text that still waits for its translation is of no use.
fn text(holder: &Element) -> Option<String> {
    expression(holder, "String")
        .filter(|text| !text.is_empty() && !text.starts_with('{'))
        .map(Into::into)
}

/// Many models label an action only where they place its button.
fn button_label(model: &Model<'_>, annotations: &[Annotation<'_>], action: &str) -> Option<String> {
    let lists = annotations
        .iter()
        .filter(|(term, _)| matches!(&**term, "UI.Identification" | "UI.LineItem"));
    lists.flat_map(|(_, list)| items(Some(list))).find_map(|record| {
        let named = expression(property(record, "Action")?, "String")?.split('(').next()?;
        text(property(record, "Label").filter(|_| model.qualify(named) == action)?)
    })
}
