//! Chooses a schema's fields, and puts them in a useful order.

use std::cmp::Reverse;

use leptos_dataset_ui::{Field, FieldVisibility, prelude::*};

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Form,
    /// Only the first few columns are in view.
    Table,
}

/// The most collections that a form opens at once. Each is a request.
const OPEN_COLLECTIONS: usize = 6;

/// The collection that a document is opened for.
const LINES: &str = "Lines";

/// A generated model has hundreds of fields in alphabetical order, and says which to show. Any other
/// keeps its author's order.
pub fn is_generated(schema: &EntitySchema) -> bool {
    let pairs = || schema.fields().zip(schema.fields().skip(1));
    let ascending = pairs().filter(|(first, next)| first.name() < next.name()).count();
    schema.fields().any(|field| !is_shown(field)) && ascending * 3 >= pairs().count() * 2
}

pub fn is_shown(field: &Field) -> bool {
    field.visibility() == FieldVisibility::Shown
}

pub fn is_title(schema: &EntitySchema, field: &Field) -> bool {
    schema.title_field().is_some_and(|title| title.name() == field.name())
}

fn offered(schema: &EntitySchema) -> impl Iterator<Item = &Field> {
    schema.fields().filter(|field| {
        !((schema.is_technical(field)
            && !(schema.layout().is_some() && field.has_allowed_values()))
            || field.is_obsolete()
            || field.visibility() == FieldVisibility::Never)
    })
}

/// Those that a form opens at once, and the others.
pub fn collections(schema: &EntitySchema) -> (Vec<&Field>, Vec<&Field>) {
    let all = || offered(schema).filter(|field| field.kind() == FieldKind::Collection);
    let opens_all = !is_generated(schema) && all().count() <= OPEN_COLLECTIONS;
    all().partition(|collection| (opens_all && is_shown(collection)) || collection.name() == LINES)
}

/// Every field for a user's eyes, except the collections.
pub fn in_order(schema: &EntitySchema, layout: Layout) -> Vec<&Field> {
    let mut fields: Vec<_> =
        offered(schema).filter(|field| field.kind() != FieldKind::Collection).collect();
    if is_generated(schema) {
        fields.sort_by_key(|field| place(schema, field, layout));
    }
    fields
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Title,
    Number,
    Name,
    MainDate,
    Date,
    MainReference,
    Quantity,
    Unit,
    /// A price has more decimal places than the sum that follows from it.
    Amount(Reverse<Option<u32>>),
    Other,
    Flag,
    ReadOnly,
    /// It takes a whole row of a form.
    Prose,
}

/// A model lets users sort by what they know a record by: its number and its own date.
fn place(schema: &EntitySchema, field: &Field, layout: Layout) -> Place {
    let is_unit = || {
        let mut quantities = schema.fields().filter(|other| other.kind() == FieldKind::Quantity);
        quantities.any(|quantity| quantity.unit_reference() == Some(field.name()))
    };
    match field.kind() {
        _ if is_title(schema, field) => Place::Title,
        FieldKind::Text | FieldKind::Integer if field.is_sortable() => Place::Number,
        FieldKind::Text | FieldKind::Multilingual if field.is_required() => Place::Name,
        FieldKind::Date | FieldKind::DateTime if field.is_sortable() => Place::MainDate,
        FieldKind::Amount if field.is_required() || field.is_calculated() => {
            Place::Amount(Reverse(field.scale()))
        }
        FieldKind::Quantity => Place::Quantity,
        _ if field.is_read_only() => Place::ReadOnly,
        FieldKind::Date | FieldKind::DateTime if layout == Layout::Form => Place::Date,
        FieldKind::Reference if is_unit() => Place::Unit,
        FieldKind::Reference if field.is_required() => Place::MainReference,
        FieldKind::Boolean => Place::Flag,
        FieldKind::MultilineText => Place::Prose,
        _ => Place::Other,
    }
}
