//! The views that an app supplies: editors for fields, and content for rows.

use std::{fmt, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::{DataSet, FieldKind};

use crate::binding::Binding;

/// Draws the control of a field. Any closure from a [`Binding`] to a view converts into one.
///
/// The label, the prompts and the read-only view stay the library's.
#[derive(Clone)]
pub struct Editor(pub(crate) Arc<dyn Fn(Binding) -> AnyView + Send + Sync>);

impl<F: Fn(Binding) -> V + Send + Sync + 'static, V: IntoView + 'static> From<F> for Editor {
    fn from(draw: F) -> Self {
        Self(Arc::new(move |binding| draw(binding).into_any()))
    }
}

/// Draws something for a row of a grid. Any closure from a [`DataSet`] to a view converts into one.
#[derive(Clone)]
pub struct RowView(pub(crate) Arc<dyn Fn(DataSet) -> AnyView + Send + Sync>);

impl<F: Fn(DataSet) -> V + Send + Sync + 'static, V: IntoView + 'static> From<F> for RowView {
    fn from(draw: F) -> Self {
        Self(Arc::new(move |row| draw(row).into_any()))
    }
}

/// Editors that replace the built-in ones for whole kinds of field, through [`FormSettings`](crate::FormSettings).
#[derive(Clone, Debug, Default)]
pub struct Editors(Vec<(FieldKind, Editor)>);

impl Editors {
    /// No replacements.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the editor of one kind, in forms and in grids.
    #[must_use]
    pub fn with(mut self, kind: FieldKind, editor: impl Into<Editor>) -> Self {
        self.0.push((kind, editor.into()));
        self
    }

    pub(crate) fn over(self, mut outer: Self) -> Self {
        outer.0.extend(self.0);
        outer
    }

    /// The replacement for a kind at this point in the page.
    pub(crate) fn here(kind: FieldKind) -> Option<Editor> {
        let Self(editors) = use_context()?;
        editors.into_iter().rfind(|(known, _)| *known == kind).map(|(_, editor)| editor)
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Editor")
    }
}

impl fmt::Debug for RowView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("RowView")
    }
}
