//! Gives one field its kind and limits, from its EDM type, facets and annotations.

use rust_decimal::Decimal;

use super::{
    hints::{self, wording},
    model::expression,
    xml::Element,
};
use crate::model::{
    schema::{Field, FieldKind, FieldVisibility, UnitSource},
    value::Value,
};

/// A field of a primitive type. An unknown type gives an unsupported field.
pub(crate) fn primitive_field(name: &str, edm_type: &str) -> Field {
    let integer = |low: i64, high: i64| {
        Field::new(name, FieldKind::Integer).with_range(Some(low.into()), Some(high.into()))
    };
    let kind = match edm_type.strip_prefix("Edm.").unwrap_or("") {
        "Byte" => return integer(0, 255),
        "SByte" => return integer(-128, 127),
        "Int16" => return integer(i16::MIN.into(), i16::MAX.into()),
        "Int32" => return integer(i32::MIN.into(), i32::MAX.into()),
        "Int64" => return Field { precision: Some(19), ..integer(i64::MIN, i64::MAX) },
        "String" => FieldKind::Text,
        "Boolean" => FieldKind::Boolean,
        "Decimal" => FieldKind::Decimal,
        "Double" | "Single" => FieldKind::Double,
        "Guid" => FieldKind::Guid,
        "Date" => FieldKind::Date,
        "TimeOfDay" => FieldKind::Time,
        "DateTimeOffset" | "DateTime" => FieldKind::DateTime,
        "Duration" => {
            return Field {
                type_name: "duration".into(),
                ..Field::new(name, FieldKind::Unsupported)
            };
        }
        "Binary" => {
            return Field {
                type_name: "binary".into(),
                ..Field::new(name, FieldKind::Unsupported)
            };
        }
        "Stream" => return Field { unreachable: true, ..Field::new(name, FieldKind::Unsupported) },
        _ => FieldKind::Unsupported,
    };
    Field::new(name, kind)
}

pub(super) fn apply_facets(field: &mut Field, element: &Element) {
    let number = |name| element.attribute(name).and_then(|text| text.parse().ok());
    field.max_length = number("MaxLength").or(field.max_length);
    if field.kind == FieldKind::Decimal {
        // The standard reads an absent Scale as 0, but many services mean "any".
        field.scale = number("Scale").or(field.scale);
        field.precision =
            number("Precision").filter(|_| element.get("Scale") != "floating").or(field.precision);
    }
    if element.get("Nullable") == "false" {
        // It forbids null, and an empty string is not null.
        *(if field.kind.is_text() { &mut field.never_null } else { &mut field.required }) = true;
    }
    field.has_default |= element.attribute("DefaultValue").is_some();
}

pub(super) fn apply_annotation(field: &mut Field, term: &str, annotation: &Element) {
    hints::apply(field, term, annotation);
    let string = expression(annotation, "String");
    // A tag that depends on a path is for the server to judge.
    let tagged =
        expression(annotation, "Bool") != Some("false") && expression(annotation, "Path").is_none();
    let mut refine = |kind| {
        if tagged && field.kind.is_text() {
            field.kind = kind;
        }
    };
    match term {
        "Core.IsURL" => refine(FieldKind::Url),
        "UI.MultiLineText" => refine(FieldKind::MultilineText),
        "Communication.IsEmailAddress" => refine(FieldKind::Email),
        "Communication.IsPhoneNumber" => refine(FieldKind::Phone),
        "Common.Masked" => refine(FieldKind::Password),
        "Core.Computed" => field.read_only |= tagged,
        "Core.ComputedDefaultValue" => field.has_default |= tagged,
        "Core.Immutable" => field.immutable = tagged,
        "Core.Permissions" => {
            field.read_only |=
                expression(annotation, "EnumMember").is_some_and(|m| !m.contains("Write"))
        }
        "Common.FieldControl" => {
            let level = expression(annotation, "EnumMember").or(expression(annotation, "Int"));
            match level.and_then(|level| level.rsplit('/').next()) {
                Some("Mandatory" | "7") => field.required = true,
                Some("ReadOnly" | "1") => field.read_only = true,
                Some("Inapplicable" | "Hidden" | "0") => field.visibility = FieldVisibility::Hidden,
                _ => {}
            }
        }
        "UI.Hidden" if tagged => field.visibility = FieldVisibility::Hidden,
        "Core.Description" => field.description = wording(annotation).unwrap_or("").into(),
        "Common.Label" => {
            field.label =
                wording(annotation).filter(|it| !it.is_empty()).unwrap_or(&field.label).into()
        }
        "Validation.Pattern" => field.pattern = string.map(Into::into),
        "Validation.Minimum" => field.minimum = bound(annotation).or(field.minimum),
        "Validation.Maximum" => field.maximum = bound(annotation).or(field.maximum),
        "Measures.ISOCurrency" | "Measures.Unit" if field.kind == FieldKind::Decimal => {
            field.kind =
                if term == "Measures.Unit" { FieldKind::Quantity } else { FieldKind::Amount };
            let path = expression(annotation, "Path")
                .map(|path| UnitSource::Field(path.replace('/', ".")));
            field.unit = string.map(|unit| UnitSource::Fixed(unit.into())).or(path);
        }
        _ => {}
    }
}

fn bound(annotation: &Element) -> Option<Decimal> {
    let text = ["Int", "Decimal", "Float", "String"]
        .into_iter()
        .find_map(|kind| expression(annotation, kind))?;
    Value::parse(FieldKind::Decimal, text)?.number()
}
