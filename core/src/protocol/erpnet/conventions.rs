//! What holds of every ERP.net set, whichever document describes it.

use std::sync::Arc;

use crate::model::schema::{EntitySchema, Field, FieldKind, FieldVisibility, FilterKind, LockRule};

const DOCUMENTS: &str = "General_Documents_Documents";
/// The model does not tell which actions belong in a transaction.
pub(super) const DRAFT_ACTIONS: &[&str] = &["Recalculate"];
pub(crate) const LOCKED_STATES: &[&str] = &["Released", "Completed", "Closed"];

/// The kind of one of the service's own complex types.
pub(super) fn complex_kind(edm_type: &str) -> Option<FieldKind> {
    match edm_type.rsplit('.').next()? {
        "Amount" => Some(FieldKind::Amount),
        "Quantity" => Some(FieldKind::Quantity),
        "MultilanguageString" => Some(FieldKind::Multilingual),
        "CustomPropertyValue" => Some(FieldKind::CustomProperty),
        _ => None,
    }
}

pub(super) fn complete(mut schema: EntitySchema) -> EntitySchema {
    schema.ensure("Id", FieldKind::Guid);
    if schema.field("DisplayText").is_none() {
        schema.fields.push(Arc::new(Field {
            unsortable: true,
            filters: Some(Vec::new()),
            visibility: FieldVisibility::Hidden,
            ..Field::new("DisplayText", FieldKind::Text).read_only()
        }));
    }
    let named = |name: &str| schema.field(name).map(|field| field.name.clone());
    let (version, position) = (named("ObjectVersion"), named("LineNo"));
    // Other sets have a `State` too, which is a setting and locks nothing.
    let is_document = schema.field("State").is_some_and(|state| {
        let is_fixed = state.read_only || schema.field("ReadOnly").is_some();
        is_fixed && state.members().any(|(name, _)| name == LOCKED_STATES[0])
    });
    if is_document {
        let fields = ["State", "ReadOnly"].into_iter().filter_map(named).collect();
        schema.lock = LockRule { fields, states: LOCKED_STATES };
        schema.base = Some(DOCUMENTS.into());
    }
    (schema.key, schema.title) = (vec!["Id".into()], Some("DisplayText".into()));
    (schema.version, schema.position) = (version, position);
    (schema.habits.selects_expanded, schema.habits.sorts_locally) = (true, true);

    for at in 0..schema.fields.len() {
        let field = &schema.fields[at];
        let (unit_reference, only) = match field.kind {
            FieldKind::Amount => (unit_reference(&schema, field, &["Currency"]), None),
            FieldKind::Quantity => {
                (unit_reference(&schema, field, &["Unit", "MeasurementUnit"]), None)
            }
            FieldKind::Multilingual => (None, Some(FilterKind::Contains)),
            FieldKind::CustomProperty => (None, Some(FilterKind::Equals)),
            _ => continue,
        };
        let field = Arc::make_mut(&mut schema.fields[at]);
        field.unit_reference = unit_reference;
        if let Some(only) = only {
            field.filters = Some(Vec::from_iter(field.can_filter(only).then_some(only)));
        }
    }
    schema
}

/// The model does not link a measure to its unit, but names the reference after it.
fn unit_reference(schema: &EntitySchema, measure: &Field, suffixes: &[&str]) -> Option<String> {
    let is_unit = |field: &&Field| {
        let suffix = field.name.strip_prefix(&measure.name);
        field.kind == FieldKind::Reference
            && !field.read_only
            && suffix.is_some_and(|suffix| suffixes.contains(&suffix))
    };
    schema.fields().find(is_unit).map(|field| field.name.clone())
}

/// The code of a custom property. Its field's name spells other characters as `_u` and UTF-8 in hex.
pub(super) fn custom_code(name: &str) -> Option<String> {
    let mut parts = name.strip_prefix("CustomProperty_")?.split("_u");
    let mut code = String::from(parts.next()?);
    for part in parts {
        let letter = |digits: usize| {
            let bytes = u32::from_str_radix(part.get(..digits)?, 16).ok()?.to_be_bytes();
            let text = std::str::from_utf8(&bytes).ok()?.trim_start_matches('\0');
            (text.chars().count() == 1).then(|| format!("{text}{}", &part[digits..]))
        };
        code += &[4, 6, 8].into_iter().find_map(letter).unwrap_or_else(|| format!("_u{part}"));
    }
    Some(code)
}
