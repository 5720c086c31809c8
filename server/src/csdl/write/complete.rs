//! Fills in what a body left out, and refuses what is still missing.

use std::sync::Arc;

use super::body::null;
use crate::csdl::{
    fault::Fault,
    model::{Kind, Model},
    products::Habits,
    store::{Home, Row, Store, samples::Sampler},
    value::{Record, Value},
};

/// Gives a new row the key parts that the service makes.
pub fn key(
    store: &Store,
    habits: &dyn Habits,
    home: Home,
    record: &mut Record,
) -> Result<(), Fault> {
    let (model, neighbours) = (store.model(), store.at(home));
    for path in model.key(record.kind()).iter().map(|part| part.path()) {
        let Some(property) = model.property(record.kind(), path) else { continue };
        let is_made = habits.makes_key(property);
        let given = record.get(path);
        if *given != Value::Null && !(is_made && given.is_blank()) {
            continue;
        }
        // Counting from the store's clock spares the keys of deleted rows, if the type has room.
        let number = store.next_number();
        let is_free =
            |value: &Value| neighbours.iter().all(|row: &Arc<Row>| row.record().get(path) != value);
        let positions = [number as usize].into_iter().chain(0..=neighbours.len());
        let samples = positions.map(|position| Sampler::new(model, position, number));
        let made = samples.map(|sampler| sampler.key(property)).find(is_free).filter(|_| is_made);
        let value = property.default().cloned().or(made);
        record.set(model, path, value.ok_or_else(|| null(path).at(path))?);
    }
    Ok(())
}

pub fn values(model: &Model, habits: &dyn Habits, record: &mut Record) -> Result<(), Fault> {
    for property in model.properties(record.kind()).filter(|it| *it.kind() != Kind::Stream) {
        let name = property.name();
        let is_filled =
            property.is_computed() || property.flag("Core.ComputedDefaultValue") == Some(true);
        let value = match record.find(name) {
            Some(Value::Null) => Value::Null,
            Some(_) => continue,
            None if property.is_list() => Value::List(Vec::new()),
            None => match (property.default().cloned(), property.kind()) {
                (Some(default), _) => default,
                (_, kind @ (Kind::Text | Kind::Guid)) if is_filled => {
                    kind.zero().unwrap_or(Value::Null)
                }
                (_, kind) if is_filled && kind.is_number() => Value::Number(0.into()),
                _ if is_filled => Sampler::new(model, 0, 0).value(property),
                _ => habits.omitted(property),
            },
        };
        if value == Value::Null && !is_filled && !habits.may_be_null(property) {
            return Err(null(name).at(name));
        }
        record.insert(name, value);
    }
    Ok(())
}
