//! What the model says of one field. Paths are dotted, and are not checked until they are used.

use std::sync::Arc;

use super::Guided;
use crate::{
    error::Result,
    model::schema::{EntitySchema, Field, FieldKind},
};

pub(crate) type DocumentReader = fn(&str) -> Result<Vec<EntitySchema>>;

#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub control: Option<String>,
    pub hidden: Option<String>,
    pub text: Option<String>,
    pub arrangement: Option<Arrangement>,
    pub list: Option<Arc<ValueList>>,
    /// The URLs of the documents that hold its value list.
    pub references: Vec<String>,
    /// Reads such a document, or the model of the list's own service.
    pub documents: Option<DocumentReader>,
    pub is_fixed: bool,
    /// The name of its type without the namespace, to tell its list from a namesake's.
    pub owner: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Arrangement {
    #[default]
    First,
    Last,
    Separate,
    Only,
}

pub(crate) struct ValueList {
    pub set: String,
    /// The service that has the set, if it is another.
    pub root: Option<String>,
    pub is_searchable: bool,
    pub parameters: Vec<Parameter>,
}

pub(crate) struct Parameter {
    /// The list's field.
    pub column: String,
    pub role: Role,
}

pub(crate) enum Role {
    Local { path: String, is_in: bool, is_out: bool, filters_when_empty: bool },
    Constant(String),
    Shown,
}

impl Hints {
    pub fn has_list(&self) -> bool {
        self.list.is_some() || !self.references.is_empty()
    }

    /// The path of the text, unless it never shows with the code.
    pub(crate) fn shown_text(&self) -> Option<&String> {
        self.text.as_ref().filter(|_| self.arrangement != Some(Arrangement::Separate))
    }
}

impl Field {
    pub(crate) fn hints(&self) -> Option<&Hints> {
        Some(self.guide.get()?.hints())
    }

    pub(crate) fn hint(&mut self, change: impl FnOnce(&mut Hints)) {
        let mut hints = self.hints().cloned().unwrap_or_default();
        change(&mut hints);
        self.guide = Guided::by(Arc::new(hints));
    }

    /// Whether annotations may give it another look in each row.
    #[doc(hidden)]
    pub fn is_annotated(&self) -> bool {
        self.guide.get().is_some()
    }

    /// Whether a text may show with its value.
    #[doc(hidden)]
    pub fn has_text(&self) -> bool {
        self.hints().is_some_and(|hints| hints.shown_text().is_some())
    }

    /// Whether its allowed values are the rows of a set.
    #[doc(hidden)]
    pub fn has_value_list(&self) -> bool {
        self.hints().is_some_and(Hints::has_list)
    }
}

/// Whether a field holds one value that may be read for another's sake.
pub(super) fn is_simple(field: &Field) -> bool {
    use FieldKind::*;
    !(field.unreachable || matches!(field.kind, Reference | Collection | Password | Unsupported))
}

/// The reference that a path starts with, and the rest of it.
pub(crate) fn first_step<'a>(
    schema: &'a EntitySchema,
    path: &'a str,
) -> Option<(&'a Field, &'a str)> {
    let (name, rest) = path.split_once('.')?;
    Some((schema.field(name).filter(|field| field.kind == FieldKind::Reference)?, rest))
}

/// The path from the row. Inside a complex value, it may start at that value.
pub(crate) fn anchored(schema: &EntitySchema, field: &Field, path: &str) -> Option<String> {
    let outers = field.name.rmatch_indices('.').map(|(at, _)| &field.name[..=at]).chain([""]);
    let starts = |path: &String| {
        schema.field(path).is_some_and(is_simple) || first_step(schema, path).is_some()
    };
    outers.map(|outer| format!("{outer}{path}")).find(starts)
}
