//! The pieces of a model that are compiled into a page, and that travel with the graphs that need them.

use std::fmt;

use super::schema::EntitySchema;

/// Stands in place of a field's name in the part that has a set's actions.
pub(crate) const ACTIONS: &str = "()";

/// A set with the fields that it can't do without, or one more field of it, or its actions.
#[derive(Clone, Copy)]
pub struct Part {
    pub(crate) set: &'static str,
    /// Empty for the set itself.
    pub(crate) name: &'static str,
    pub(crate) bytes: &'static [u8],
    /// Adds it to the schema. Only a page that has parts links what reads them.
    pub(crate) add_to: fn(&Self, &mut EntitySchema),
}

impl Part {
    pub(crate) fn is_in(&self, schema: &EntitySchema) -> bool {
        match self.name {
            "" => true,
            ACTIONS => !schema.actions.is_empty(),
            name => schema.field(name).is_some(),
        }
    }
}

/// Comparing or printing a graph or a filter passes them by.
#[derive(Clone, Default)]
pub(crate) struct Parts(pub Vec<&'static [Part]>);

impl PartialEq for Parts {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Parts {}

impl fmt::Debug for Parts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
