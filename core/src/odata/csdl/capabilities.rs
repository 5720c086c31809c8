//! What the `Capabilities` vocabulary allows of a service and of one set.

use std::sync::Arc;

use super::{
    model::{Annotation, expression, is_false, items, member, property},
    navigation::put_out_of_reach,
    xml::Element,
};
use crate::model::schema::{
    Deed, EntitySchema, Field, FieldKind, FieldVisibility, FilterKind, Permit, Restrictions, Rule,
    Search,
};

/// A schema that holds what a container's annotations say about every set in it.
pub(super) fn of_service(annotations: &[Annotation<'_>]) -> EntitySchema {
    let mut schema = EntitySchema::default();
    for (term, annotation) in annotations {
        let habits = &mut schema.habits;
        match term.as_str() {
            "Capabilities.BatchSupported" => habits.no_batch |= is_false(annotation),
            "Capabilities.BatchSupport" => {
                habits.no_batch |= denies(annotation, "Supported");
                let formats = items(member(annotation, "SupportedFormats"));
                let has = |format| formats.iter().any(|it| it.text.contains(format));
                habits.json_batch = has("application/json") && !has("multipart/mixed");
            }
            "Capabilities.DefaultCapabilities" => {
                for value in annotation.children("Record").flat_map(Element::all) {
                    apply(&mut schema, &format!("Capabilities.{}", value.get("Property")), value);
                }
            }
            _ => apply(&mut schema, term, annotation),
        }
    }
    schema
}

pub(super) fn apply(schema: &mut EntitySchema, term: &str, annotation: &Element) {
    let restrictions = &mut schema.restrictions;
    match term.strip_prefix("Capabilities.").unwrap_or(term) {
        "Common.Label" => {
            schema.label = super::hints::wording(annotation).unwrap_or(&schema.label).into()
        }
        "Common.Messages" => {
            let path = expression(annotation, "Path").map(dotted);
            change(schema, path, &|field| field.visibility = FieldVisibility::Never);
        }
        "Repeatability.Supported" => schema.habits.repeatable = !is_false(annotation),
        "TopSupported" => restrictions.no_top = is_false(annotation),
        "SkipSupported" => restrictions.no_skip = is_false(annotation),
        "CountRestrictions" => restrictions.no_count = denies(annotation, "Countable"),
        "FilterFunctions" => restrictions.functions = paths(Some(annotation)),
        "SearchRestrictions" => {
            let lacks = member(annotation, "UnsupportedExpressions")
                .and_then(|it| expression(it, "EnumMember"));
            restrictions.search = match lacks.is_some_and(|it| it.contains("/phrase")) {
                _ if denies(annotation, "Searchable") => Search::Nothing,
                true => Search::Words,
                false => Search::Phrases,
            }
        }
        "ExpandRestrictions" => {
            change(schema, paths(member(annotation, "NonExpandableProperties")), &put_out_of_reach)
        }
        "SortRestrictions" => restrict_sorting(schema, annotation),
        "FilterRestrictions" => restrict_filters(schema, annotation),
        "NavigationRestrictions" => {
            for record in items(member(annotation, "RestrictedProperties")) {
                let Some(via) = path_in(record, "NavigationProperty") else { continue };
                for value in record.all() {
                    add_rule(restrictions, value.get("Property"), value, &via);
                }
            }
        }
        name => {
            add_rule(restrictions, name, annotation, "");
            restrict_writes(schema, name, annotation);
        }
    }
}

fn denies(annotation: &Element, name: &str) -> bool {
    member(annotation, name).is_some_and(is_false)
}

fn dotted(path: &str) -> String {
    path.trim_ascii().replace('/', ".")
}

fn paths(holder: Option<&Element>) -> Vec<String> {
    items(holder).iter().map(|item| dotted(&item.text)).collect()
}

fn path_in(record: &Element, name: &str) -> Option<String> {
    let value = property(record, name)?;
    expression(value, "PropertyPath").or(expression(value, "NavigationPropertyPath")).map(dotted)
}

/// Changes the fields at these paths, and those inside them.
fn change(
    schema: &mut EntitySchema,
    paths: impl IntoIterator<Item = String>,
    edit: &dyn Fn(&mut Field),
) {
    for path in paths {
        let is_meant = |field: &&mut Arc<Field>| {
            field.name.strip_prefix(&path).is_some_and(|it| it.is_empty() || it.starts_with('.'))
        };
        schema.fields.iter_mut().filter(is_meant).for_each(|field| edit(Arc::make_mut(field)));
    }
}

fn add_rule(restrictions: &mut Restrictions, term: &str, annotation: &Element, via: &str) {
    let (deed, name) = match term {
        "InsertRestrictions" => (Deed::Insert, "Insertable"),
        "UpdateRestrictions" => (Deed::Update, "Updatable"),
        "DeleteRestrictions" => (Deed::Delete, "Deletable"),
        _ => return,
    };
    let Some(value) = member(annotation, name) else { return };
    // Any other expression is for the server to judge.
    let permit = match expression(value, "Path") {
        Some(path) => Permit::If(dotted(path)),
        None if is_false(value) => Permit::Never,
        None => Permit::Always,
    };
    restrictions.rules.push(Rule { deed, via: via.into(), permit });
}

fn restrict_writes(schema: &mut EntitySchema, term: &str, annotation: &Element) {
    let listed = |name| paths(member(annotation, name));
    match term {
        "InsertRestrictions" => {
            change(schema, listed("RequiredProperties"), &|it| it.required = !it.read_only);
            change(schema, listed("NonInsertableProperties"), &Field::leave_to_server);
        }
        "UpdateRestrictions" => {
            change(schema, listed("NonUpdatableProperties"), &|it| it.immutable = true);
            change(schema, listed("NonUpdatableNavigationProperties"), &|it| {
                it.immutable |= it.kind == FieldKind::Reference
            });
        }
        _ => {}
    }
}

fn restrict_sorting(schema: &mut EntitySchema, annotation: &Element) {
    let listed = |name| paths(member(annotation, name));
    if denies(annotation, "Sortable") {
        schema.fields_mut().for_each(|field| field.unsortable = true);
    }
    change(schema, listed("NonSortableProperties"), &|field| field.unsortable = true);
    schema.restrictions.only_ascending = listed("AscendingOnlyProperties");
    schema.restrictions.only_descending = listed("DescendingOnlyProperties");
}

fn restrict_filters(schema: &mut EntitySchema, annotation: &Element) {
    use FilterKind::*;
    for record in items(member(annotation, "FilterExpressionRestrictions")) {
        let allowed =
            property(record, "AllowedExpressions").and_then(|it| expression(it, "String"));
        let kinds: &[FilterKind] = match allowed {
            Some("SingleValue") => &[Equals],
            Some("MultiValue") => &[Equals, OneOf],
            Some("SingleRange") => &[Equals, Range],
            Some("MultiRange") => &[Equals, OneOf, Range],
            Some("SearchExpression") => &[Contains],
            _ => continue,
        };
        change(schema, path_in(record, "Property"), &|field| field.filters = Some(kinds.into()));
    }
    let listed = |name| paths(member(annotation, name));
    if denies(annotation, "Filterable") {
        schema.fields_mut().for_each(|field| field.filters = Some(Vec::new()));
    }
    change(schema, listed("NonFilterableProperties"), &|field| field.filters = Some(Vec::new()));
    let requires = member(annotation, "RequiresFilter").and_then(|it| expression(it, "Bool"));
    schema.restrictions.requires_filter = requires == Some("true");
    schema.restrictions.filtered_by = listed("RequiredProperties");
}
