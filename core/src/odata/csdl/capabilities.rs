//! What the `Capabilities` vocabulary allows of a service and of one set.

use std::sync::Arc;

use super::{
    model::{expression, is_false, items, member},
    xml::Element,
};
use crate::model::schema::{EntitySchema, Habits};

/// What the annotations of a container say about every set in it.
pub(super) fn of_service(annotations: &[(String, &Element)]) -> Habits {
    let mut habits = Habits::default();
    for (term, annotation) in annotations {
        match term.as_str() {
            "Repeatability.Supported" => habits.repeatable = !is_false(annotation),
            "Capabilities.BatchSupported" => habits.no_batch |= is_false(annotation),
            "Capabilities.BatchSupport" => {
                habits.no_batch |= member(annotation, "Supported").is_some_and(is_false);
                let formats = items(member(annotation, "SupportedFormats"));
                let has = |format| formats.iter().any(|it| it.text.contains(format));
                habits.json_batch = has("application/json") && !has("multipart/mixed");
            }
            _ => {}
        }
    }
    habits
}

pub(super) fn apply(schema: &mut EntitySchema, term: &str, annotation: &Element) {
    match term {
        "Common.Label" => {
            schema.label = expression(annotation, "String").unwrap_or(&schema.label).into()
        }
        "Repeatability.Supported" => schema.habits.repeatable = !is_false(annotation),
        "Capabilities.InsertRestrictions" => {
            for path in items(member(annotation, "RequiredProperties")) {
                let name = path.text.trim_ascii().replace('/', ".");
                for field in schema.fields.iter_mut().filter(|field| field.name == name) {
                    Arc::make_mut(field).required = !field.read_only;
                }
            }
        }
        _ => {}
    }
}
