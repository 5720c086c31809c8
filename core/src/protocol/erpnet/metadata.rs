//! Reads `$metadata`, for a site that has no `currentmodel`. It says less: nothing of sorting,
//! filters, time zones or which attributes are calculated.

use std::sync::Arc;

use super::conventions;
use crate::{
    error::Result,
    odata::csdl,
    schema::{EntitySchema, FieldKind},
};

pub(super) fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let adapt = |mut schema: EntitySchema| {
        for field in schema.fields.iter_mut().map(Arc::make_mut) {
            field.has_default = true;
            field.wall_clock = field.kind == FieldKind::DateTime;
            field.unsortable = matches!(field.kind, FieldKind::Amount | FieldKind::Quantity);
            field.read_only |= matches!(&*field.name, "Id" | "DisplayText" | "ObjectVersion");
            // The service takes a reference only as a link.
            field.foreign_key.clear();
        }
        schema.habits.hides_calculated = true;
        conventions::complete(schema)
    };
    Ok(csdl::read_with(document, conventions::complex_kind)?.into_iter().map(adapt).collect())
}
