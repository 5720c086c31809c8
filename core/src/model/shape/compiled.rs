//! A catalog's tables that come from a compiled model, and the service's own that may follow them.
//!
//! Such a table grows with each graph, and is replaced once the service's schema is read. Shapes keep
//! the table that they were made with, and all of those share their rows and columns.

use std::sync::Arc;

use super::{Catalog, Shape};
use crate::{
    error::{Error, ErrorKind},
    model::{
        part::Parts,
        schema::{EntitySchema, Field},
    },
};

pub(crate) fn not_compiled(what: &str) -> Error {
    let advice = "name it in a `graph!`, or connect with the protocol's own constructor, which reads the model";
    Error::new(ErrorKind::Path, format!("{what} is not compiled into this page: {advice}"))
}

impl Catalog {
    pub(crate) fn closed(mut self, is_closed: bool) -> Self {
        self.is_closed = is_closed;
        self
    }

    /// A set's own part comes before its others.
    pub(crate) fn learn(&self, parts: &Parts) {
        for part in parts.0.iter().copied().flatten() {
            let mut schema = match self.table(part.set) {
                Some(known) if !known.schema.is_partial || part.is_in(&known.schema) => continue,
                known => known.map(|known| EntitySchema::clone(&known.schema)).unwrap_or_default(),
            };
            (part.add_to)(part, &mut schema);
            self.add(Arc::new(schema));
        }
    }

    /// Takes over what another page's graphs have brought.
    pub(crate) fn learn_from(&self, other: &Self) {
        other
            .schemas()
            .into_iter()
            .filter(|schema| schema.is_partial)
            .for_each(|schema| self.add(schema));
    }

    /// Whether the service's own schema may yet take this one's place.
    pub(crate) fn may_replace(&self, schema: &EntitySchema) -> bool {
        schema.is_partial && !self.is_closed
    }

    /// The service's own schema, if it has taken this one's place.
    pub(crate) fn replacement(&self, schema: &EntitySchema) -> Option<Arc<EntitySchema>> {
        let table = self.may_replace(schema).then(|| self.table(&schema.set))??;
        (!table.schema.is_partial).then(|| table.schema.clone())
    }

    /// The field with the labels and rights that the service has for this user, once those are known.
    pub(crate) fn current(&self, schema: &EntitySchema, field: &Arc<Field>) -> Arc<Field> {
        let Some(schema) = self.replacement(schema) else { return field.clone() };
        match schema.fields.iter().find(|it| it.name == field.name && it.kind == field.kind) {
            Some(own) if own.not_on_create || !field.not_on_create => own.clone(),
            // A new row has it from its parent.
            Some(own) => Arc::new(Field { not_on_create: true, ..Field::clone(own) }),
            None => Arc::new(Field::clone(field).read_only()),
        }
    }

    /// The shape's paths, each with its [`current`](Self::current) field.
    pub(crate) fn columns(&self, shape: &Shape) -> Vec<(String, Arc<Field>)> {
        let with_field = |path: String| {
            let (hops, member) = shape.route(&path).ok()?;
            let owner = hops.last().and_then(|hop| hop.target.as_deref()).unwrap_or(shape);
            Some((path, self.current(&owner.table.schema, &member.field)))
        };
        shape.paths(false).into_iter().filter_map(with_field).collect()
    }
}
