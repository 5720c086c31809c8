//! A new row of a folder's set.

use rust_decimal::Decimal;
use time::OffsetDateTime;
use uuid::Uuid;

use super::{
    model::{Field, Kind},
    row::{Row, RowId},
    value::Value,
    view::View,
};

/// Every value that may not be null gets a default. References stay empty, but for the parent.
pub fn row(id: RowId, parent: Option<Uuid>, view: View) -> Row {
    let mut row = Row::new(id);
    for field in id.0.fields().iter().filter(|field| !field.optional) {
        match parent {
            _ if field.kind == Kind::Key => {}
            Some(parent) if id.0.repeats_parent(field) => row.put(field.name, Value::Guid(parent)),
            _ => row.put(field.name, value(field)),
        }
    }
    let is_sibling = |row: &&Row| id.0.parent().and_then(|to| row.get(to.name).guid()) == parent;
    if id.0.field("LineNo").is_some_and(|field| field.kind == Kind::Integer) {
        let siblings = view.rows(id.0).into_iter().filter(is_sibling);
        let last = siblings.map(|line| line.get("LineNo").number()).max().unwrap_or_default();
        row.put("LineNo", Value::Number(last + Decimal::TEN));
    }
    row
}

fn value(field: &Field) -> Value {
    let today = OffsetDateTime::now_utc().date();
    match field.kind {
        Kind::Text(..) => "".into(),
        Kind::Languages(_) => Value::Languages([].into()),
        Kind::Choice(choices) => choices.members.first().map_or(Value::Null, |&name| name.into()),
        Kind::Boolean => Value::Boolean(false),
        Kind::Quantity(..) => 1.into(),
        Kind::Integer | Kind::Decimal(_) | Kind::Amount(_) => 0.into(),
        Kind::Date => Value::Date(today),
        Kind::Time => Value::Time(today.midnight()),
        Kind::Guid => Value::Guid(Uuid::nil()),
        _ => Value::Null,
    }
}
