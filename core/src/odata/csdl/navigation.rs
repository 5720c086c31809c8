//! Makes a field of a navigation property, and plans the table of one that contains its rows.

use super::{
    container::{Container, Plan},
    xml::Element,
};
use crate::model::schema::{Field, FieldKind};

/// How deep contained rows are followed. A type may contain itself.
const DEEPEST: u8 = 4;

fn unreachable(name: &str) -> Field {
    Field { unreachable: true, ..Field::new(name, FieldKind::Unsupported) }
}

pub(super) fn put_out_of_reach(field: &mut Field) {
    *field = Field { label: std::mem::take(&mut field.label), ..unreachable(&field.name) };
}

/// `owner` is the type that declares the property.
pub(super) fn navigation(
    container: &Container<'_, '_>,
    plan: &Plan,
    owner: &str,
    property: &Element,
    beneath: &mut Vec<Plan>,
) -> Field {
    let (model, name, declared) = (container.model, property.get("Name"), property.get("Type"));
    let item_type = declared.strip_prefix("Collection(").and_then(|rest| rest.strip_suffix(')'));
    let (is_list, entity_type) =
        (item_type.is_some(), model.qualify(item_type.unwrap_or(declared)));
    let pair = |constraint: &Element| {
        let path = |name| constraint.get(name).replace('/', ".");
        (path("Property"), path("ReferencedProperty"))
    };
    let mut field = Field {
        partner: property.attribute("Partner").map(Into::into),
        foreign_key: property.children("ReferentialConstraint").map(pair).collect(),
        is_owned: property.children("OnDelete").any(|it| it.get("Action") == "Cascade"),
        ..Field::new(name, if is_list { FieldKind::Collection } else { FieldKind::Reference })
    };
    let in_set = container.lead(plan, name, &entity_type);
    // A record that a foreign key picks from a set is not this one's own, whatever the model says.
    let is_link = !is_list && !field.foreign_key.is_empty() && in_set.is_some();
    if is_link || property.get("ContainsTarget") != "true" {
        return in_set.map_or_else(|| unreachable(name), |target| Field { target, ..field });
    }

    let lineage = |name: &str| model.lineage(name).unwrap_or_default();
    let has_key = lineage(&entity_type).iter().any(|(_, it)| it.children("Key").next().is_some());
    if plan.depth == DEEPEST || (is_list && !has_key) {
        return unreachable(name);
    }
    (field.is_owned, field.read_only) = (is_list, !is_list);
    let (set, set_type) = container.start(plan);
    let is_cast = plan.level > 0 && plan.depth == 0;
    if is_cast && lineage(set_type).iter().any(|(known, _)| known == owner) {
        // These are the rows that the set's own table contains.
        return Field { target: format!("{set}/{name}"), ..field };
    }
    field.target = format!("{}/{name}", plan.name);
    beneath.push(Plan {
        name: field.target.clone(),
        entity_type,
        set: plan.set,
        level: plan.level + 1,
        depth: plan.depth + 1,
        is_single: !is_list,
        navigation: Some(format!("{owner}/{name}")),
    });
    field
}
