//! The columns of a grid: as an app declares them, and as the schema fills them in.

use std::sync::Arc;

use leptos_dataset::{Field, FieldKind, checked::Path};

use crate::editor::{Editor, RowView};

/// No column is wider than this by default, in pixels.
const WIDEST: u32 = 210;

/// A column of a [`LineGrid`](crate::LineGrid). A path converts into one.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let columns = [
///     Column::field("Product").width(240),
///     Column::field("Quantity").label("Qty"),
///     Column::custom("State", |row: DataSet| move || if row.is_new() { "New" } else { "Saved" }),
/// ];
/// # let _ = || view! { <LineGrid path="Lines" columns /> };
/// ```
#[derive(Clone, Debug, Default)]
pub struct Column {
    pub(super) path: String,
    pub(super) label: Option<String>,
    pub(super) editor: Option<Editor>,
    pub(super) view: Option<RowView>,
    pub(super) field: Option<Arc<Field>>,
    width: Option<u32>,
    /// The width that the user has given it.
    pub(super) own_width: Option<u32>,
    /// A reference to a unit or currency, whose title is short.
    is_unit: bool,
}

impl Column {
    /// The field at a path of the row.
    pub fn field(path: impl Into<String>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// Anything else that is drawn for each row.
    pub fn custom(label: impl Into<String>, view: impl Into<RowView>) -> Self {
        Self { label: Some(label.into()), view: Some(view.into()), ..Self::default() }
    }

    /// Replaces the schema's label.
    #[must_use]
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Replaces the field's editor.
    #[must_use]
    pub fn editor(self, editor: impl Into<Editor>) -> Self {
        Self { editor: Some(editor.into()), ..self }
    }

    /// The least width, in pixels. Spare room is shared in proportion to it.
    #[must_use]
    pub fn width(self, pixels: u32) -> Self {
        Self { width: Some(pixels), ..self }
    }

    pub(super) fn kind(&self) -> FieldKind {
        self.field.as_ref().map_or(FieldKind::Unsupported, |field| field.kind())
    }

    pub(super) fn is_writable(&self) -> bool {
        self.field.as_ref().is_some_and(|field| !field.is_read_only())
    }

    pub(super) fn heading(&self) -> Option<&str> {
        self.label.as_deref().or(self.field.as_ref().map(|field| field.label()))
    }

    pub(super) fn pixels(&self) -> u32 {
        use FieldKind::*;
        let values = match self.kind() {
            _ if self.field.as_deref().is_some_and(Field::has_text) => WIDEST,
            Integer | Boolean => 64,
            Reference if self.is_unit => 104,
            Decimal | Double | Percent | Quantity | Time => 116,
            Reference | DateTime | Guid | Multilingual => WIDEST,
            Date => 128,
            _ => 136,
        };
        let letters = self.heading().unwrap_or("").chars().count().min(WIDEST as usize) as u32;
        self.width.unwrap_or(values.max(letters * 15 / 2 + 20).min(WIDEST))
    }
}

impl From<&str> for Column {
    fn from(path: &str) -> Self {
        Self::field(path)
    }
}

impl<S, K, W, Q> From<Path<S, K, W, Q>> for Column {
    fn from(path: Path<S, K, W, Q>) -> Self {
        Self::field(path)
    }
}

/// Gives each declared column its field. With none declared, the graph's own are used.
pub(super) fn resolve(
    declared: Vec<Column>,
    known: &[(String, Arc<Field>)],
    is_pruned: &dyn Fn(&str) -> bool,
) -> Result<Vec<Column>, String> {
    let known = || known.iter().filter(|(_, field)| field.kind() != FieldKind::Collection);
    let mut columns = declared;
    if columns.is_empty() {
        columns.extend(known().map(|(path, _)| Column::field(path)));
    }
    columns.retain(|column| column.view.is_some() || !is_pruned(&column.path));
    for column in columns.iter_mut().filter(|column| column.view.is_none()) {
        let (_, field) = known().find(|(path, _)| *path == column.path).ok_or_else(|| {
            let paths: Vec<_> = known().map(|(path, _)| path.as_str()).collect();
            format!(
                "the column `{}` is not in the graph, whose rows have {}",
                column.path,
                paths.join(", ")
            )
        })?;
        column.field = Some(field.clone());
        column.is_unit = known().any(|(_, other)| other.unit_reference() == Some(&column.path));
    }
    Ok(columns)
}
