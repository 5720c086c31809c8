//! Reads one entity set's description from `currentmodel`.

use std::sync::Arc;

use super::conventions;
use crate::{
    error::{Error, Result},
    limits,
    model::schema::{
        ActionSchema, Choices, EntitySchema, Field, FieldKind, FieldVisibility, FilterKind,
    },
    odata::{csdl::field::primitive_field, json::Object},
};

pub(super) fn read(set: &str, body: &str) -> Result<EntitySchema> {
    let model = Object::of(body)?;
    if model.get("Attributes").is_none() {
        return Err(Error::bad_reply("the model lists no attributes"));
    }
    let mut schema = EntitySchema::new(set);
    schema.label = model.text("LocalizedName").unwrap_or(schema.label);
    let mut enums = Vec::new();
    for list in ["Attributes", "References", "ChildCollections"] {
        for member in model.objects(list)? {
            let text = |name| member.text(name).unwrap_or_default();
            let info =
                member.get("BaseInfo").map(|info| info.object()).transpose()?.unwrap_or_default();
            let name = text("Name");
            let mut field = match list {
                "Attributes" => attribute(&name, &member, &info)?,
                "References" => Field::reference(&name, &text("ReferencedEntitySet")),
                _ => Field {
                    target: text("ChildEntitySet"),
                    is_owned: true,
                    ..Field::new(&name, FieldKind::Collection)
                },
            };
            field.label = member
                .text("LocalizedName")
                .filter(|label| !label.is_empty())
                .unwrap_or(field.label);
            field.description = text("LocalizedDescription");
            field.is_parent = member.flag("IsAggregateParent") == Some(true);
            field.calculated = member.flag("IsCalculatedDataAttribute") == Some(true);
            field.read_only |= member.flag("ReadOnly") == Some(true)
                || member.flag("SupportsSet") == Some(false)
                || field.calculated;
            describe_use(&mut field, &member, &info);
            let asks = info.flag("RequiresUserInput") == Some(true);
            field.required = !field.read_only && (asks || info.flag("Nullable") == Some(false));
            field.has_default = !asks;
            enums.extend((field.kind == FieldKind::Enum).then(|| (text("Type"), name)));
            schema.fields.push(Arc::new(field));
        }
    }
    if schema.fields.len() > limits::FIELDS {
        return Err(limits::exceeded("entity type", limits::FIELDS, "fields"));
    }
    for method in model.objects("Methods")? {
        let mut action = ActionSchema::new(&method.text("Name").unwrap_or_default());
        action.in_draft = conventions::DRAFT_ACTIONS.contains(&&*action.name);
        for parameter in method.objects("Parameters")? {
            let [name, edm_type] =
                ["Name", "Type"].map(|it| parameter.text(it).unwrap_or_default());
            let mut field = primitive_field(&name, &edm_type);
            if let Some(set) = edm_type.strip_prefix("Erp.") {
                schema.record_parameters.push((format!("{}/{name}", action.name), set.into()));
                // Only an attribute of the same type lists an enum's members. Sets are named by their modules.
                let like = enums.iter().find(|(known, _)| *known == edm_type);
                field = match like.and_then(|(_, name)| schema.field(name)) {
                    Some(like) => Field {
                        members: like.members.clone(),
                        ..Field::new(&name, FieldKind::Enum).required()
                    },
                    None if set.contains('_') => Field::reference(&name, set),
                    None => Field::new(&name, FieldKind::Text),
                };
            }
            action.parameters.push(Arc::new(field));
        }
        schema.actions.extend((method.flag("IsAction") == Some(true)).then(|| Arc::new(action)));
    }
    Ok(conventions::complete(schema))
}

/// Notes what may be done with a field. Where the model is silent, the server is left to judge.
fn describe_use(field: &mut Field, member: &Object<'_>, info: &Object<'_>) {
    let is_measure = matches!(field.kind, FieldKind::Amount | FieldKind::Quantity);
    field.unsortable = !info.flag("Orderable").unwrap_or(!is_measure);
    field.filters = info.text("SupportedFilters").map(|list| {
        let kind = |name: &str| match name.trim_ascii() {
            "Equals" => Some(FilterKind::Equals),
            "GreaterThanOrLessThan" => Some(FilterKind::Range),
            "Like" => Some(FilterKind::Contains),
            "EqualsIn" => Some(FilterKind::OneOf),
            _ => None,
        };
        list.split(',').filter_map(kind).collect()
    });
    field.visibility = match info.text("UIVisibility").as_deref() {
        Some("HiddenByDefault") => FieldVisibility::Hidden,
        Some("CannotBeShown") => FieldVisibility::Never,
        _ => FieldVisibility::Shown,
    };
    field.obsolete = info.flag("Obsolete") == Some(true);
    field.wall_clock = field.kind == FieldKind::DateTime && info.flag("DateTimeUtc") != Some(true);
    field.choices =
        match ["SupportsAllowedValues", "LimitToAllowedValues"].map(|it| member.flag(it)) {
            _ if field.kind == FieldKind::Enum => Choices::None,
            [Some(true) | None, Some(true)] => Choices::Limited,
            [Some(true), _] => Choices::Suggested,
            _ => Choices::None,
        };
}

fn attribute(name: &str, attribute: &Object<'_>, info: &Object<'_>) -> Result<Field> {
    let edm_type = attribute.text("Type").unwrap_or_default();
    let mut field = primitive_field(name, &edm_type);
    for member in attribute.objects("enumValues")? {
        let name = member.text("Name").unwrap_or_default();
        field = field.with_member(&name, &member.text("LocalizedName").unwrap_or(name.clone()));
    }
    let text = |name| info.text(name).unwrap_or_default();
    let kind = match (field.kind, conventions::complex_kind(&edm_type), text("Subtype").as_str()) {
        _ if !field.members.is_empty() => FieldKind::Enum,
        (_, Some(kind), _) => kind,
        _ if attribute.flag("IsCustomProperty") == Some(true) => FieldKind::CustomProperty,
        (FieldKind::Decimal, _, "Decimal_Amount") => FieldKind::Amount,
        (FieldKind::Decimal, _, "Decimal_Quantity") => FieldKind::Quantity,
        (FieldKind::Decimal, _, "Decimal_Percent") => FieldKind::Percent,
        (FieldKind::Text, _, "String_Password") => FieldKind::Password,
        (FieldKind::Text, _, "String_Email") => FieldKind::Email,
        (FieldKind::Text, _, "String_Phone") => FieldKind::Phone,
        (FieldKind::Text, _, "String_Url") => FieldKind::Url,
        (FieldKind::Text, ..) if !matches!(text("DisplayType").as_str(), "" | "Inline") => {
            FieldKind::MultilineText
        }
        (FieldKind::DateTime, ..) if text("DateTimeStorageType") == "Date" => FieldKind::Date,
        (kind, ..) => kind,
    };
    field.is_bare_number = field.kind == FieldKind::Decimal;
    (field.kind, field.read_only) = (kind, kind == FieldKind::Unsupported);
    field.max_length = info.number("MaxLength").filter(|length| *length > 0);
    if matches!(
        kind,
        FieldKind::Decimal | FieldKind::Percent | FieldKind::Amount | FieldKind::Quantity
    ) {
        (field.precision, field.scale) =
            (info.number("Precision").filter(|digits| *digits > 0), info.number("Scale"));
    }
    Ok(field)
}
