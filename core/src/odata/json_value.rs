//! One field's value, to and from JSON.

use super::{
    json::{self, Body, Json},
    primitive,
};
use crate::{
    error::Result,
    model::{
        schema::{Field, FieldKind, UnitSource},
        value::{Amount, CustomParts, CustomProperty, Multilingual, Quantity, Value},
    },
};

/// Reads every form that a server is known to send for the field's kind. References are not read here.
pub(crate) fn read(field: &Field, json: Json<'_>) -> Result<Value> {
    let value = match field.kind {
        _ if json.is_null() => Some(Value::Null),
        FieldKind::Unsupported => {
            Some(Value::Unsupported(json.string().unwrap_or(json.raw().into()).into_owned()))
        }
        FieldKind::Amount | FieldKind::Quantity => measure(field, json)?,
        FieldKind::Multilingual => Some(Value::Multilingual(multilingual(json)?)),
        FieldKind::CustomProperty => {
            let object = json.object()?;
            let description =
                object.get("Description").map(multilingual).transpose()?.unwrap_or_default();
            let (value, value_id) =
                (object.text("Value").unwrap_or_default(), object.text("ValueId"));
            Some(CustomProperty(Box::new(CustomParts { value, value_id, description })).into())
        }
        // A day sent as midnight is that day everywhere, so its time and zone are never looked at.
        FieldKind::Date => {
            json.string().and_then(|text| primitive::parse(field.kind, text.split('T').next()?))
        }
        FieldKind::DateTime => json.string().and_then(|text| {
            primitive::parse(field.kind, &text)
                .or_else(|| primitive::parse(field.kind, &format!("{text}Z")))
        }),
        kind if kind.is_text() && json.is_object() => {
            Some(Value::Text(Value::from(multilingual(json)?).to_string()))
        }
        kind => json.scalar().and_then(|text| primitive::parse(kind, &text)),
    };
    value.ok_or_else(|| json.unexpected(&format!("a value of kind {:?}", field.kind)))
}

fn measure(field: &Field, json: Json<'_>) -> Result<Option<Value>> {
    let mut number = json;
    let mut unit = match &field.unit {
        Some(UnitSource::Fixed(unit)) => unit.into(),
        _ => std::borrow::Cow::default(),
    };
    if json.is_object() {
        json.members(&mut |name, member| {
            match name {
                "Value" | "value" => number = member,
                "Currency" | "Unit" | "currency" | "unit" => {
                    unit = member.string().unwrap_or_default()
                }
                _ => {}
            }
            Ok(())
        })?;
    }
    Ok(match number.scalar().and_then(|text| primitive::parse(field.kind, &text)) {
        _ if number.is_null() => Some(Value::Null),
        Some(Value::Decimal(value)) if field.kind == FieldKind::Amount => {
            Some(Amount::new(value, &unit).into())
        }
        Some(Value::Decimal(value)) => Some(Quantity::new(value, &unit).into()),
        other => other,
    })
}

fn multilingual(json: Json<'_>) -> Result<Multilingual> {
    let mut texts = Multilingual::default();
    if let Some(text) = json.string() {
        texts.push(String::new(), text.into_owned());
        return Ok(texts);
    }
    json.members(&mut |language, text| {
        if !(language.contains('@') || text.is_null()) {
            let text = text.string().ok_or_else(|| text.unexpected("text"))?;
            texts.push(language.into(), text.into_owned());
        }
        Ok(())
    })?;
    Ok(texts)
}

/// The standard form: an amount or quantity is its bare number.
pub(crate) fn write(value: &Value) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Boolean(_) => value.to_string(),
        Value::Double(number) if number.is_finite() => value.to_string(),
        Value::Multilingual(texts) => match texts.get("") {
            Some(text) if texts.iter().count() == 1 => json::string(text),
            _ => {
                let named = texts.iter().filter(|(code, _)| !code.is_empty());
                named
                    .fold(Body::default(), |body, (code, text)| body.with(code, json::string(text)))
                    .finish()
            }
        },
        Value::CustomProperty(property) => {
            let mut body = Body::default().with("Value", json::string(property.value()));
            if let Some(id) = property.value_id() {
                body.push("ValueId", json::string(id));
            }
            if property.description().iter().next().is_some() {
                body.push("Description", write(&property.description().clone().into()));
            }
            body.finish()
        }
        _ => value
            .number()
            .map_or_else(|| json::string(&value.to_string()), |number| number.to_string()),
    }
}

/// As [`write`], but an amount or quantity is an object that also holds its currency or unit.
pub(crate) fn write_with_unit(value: &Value) -> String {
    let unit_name = match value {
        Value::Amount(_) => "Currency",
        Value::Quantity(_) => "Unit",
        _ => return write(value),
    };
    let body = Body::default().with("Value", write(value));
    value
        .unit()
        .into_iter()
        .fold(body, |body, unit| body.with(unit_name, json::string(unit)))
        .finish()
}
