//! The fields that a user knows a record by, beside its title.

use super::{EntitySchema, Field, FieldKind, FieldVisibility, FilterKind};

/// How many fields a picker reads beside a record's title.
const MARKS: usize = 2;

/// Each field that stands in for the title in a search can cost a request.
const STAND_INS: usize = 3;

impl EntitySchema {
    /// Whether the field's value is a record's name or code.
    #[doc(hidden)]
    pub fn is_name(&self, field: &Field) -> bool {
        let (name, set) = (field.name.to_ascii_lowercase(), self.set.to_ascii_lowercase());
        let is_own = |ending: &str| {
            // `PartNumber` names a product, and `PhoneNumber` names nothing.
            let start = name.strip_suffix(ending).map(|start| start.trim_end_matches('_'));
            start.is_some_and(|start| {
                matches!(start, "part" | "item" | "article") || set.contains(start)
            })
        };
        field.name == "Name"
            || self.is_key(field)
            || ["code", "number", "no", "sku"].into_iter().any(is_own)
    }

    /// The fields that tell records of one title apart: their names and codes, or else any text.
    #[doc(hidden)]
    pub fn marks(&self) -> Vec<&Field> {
        let is_mark = |field: &&Field| {
            Some(&field.name) != self.title.as_ref()
                && !(field.obsolete || field.calculated || field.name.contains('.'))
                && (field.kind == FieldKind::Text || field.name == "Name")
        };
        let first = |test: &dyn Fn(&Field) -> bool| -> Vec<_> {
            self.fields().filter(is_mark).filter(|field| test(field)).take(MARKS).collect()
        };
        let names = first(&|field| self.is_name(field));
        if names.is_empty() {
            first(&|field| field.visibility == FieldVisibility::Shown)
        } else {
            names
        }
    }

    /// The title or, without one that can be filtered, the names and numbers that a record is known by.
    #[doc(hidden)]
    pub fn searched_fields(&self) -> Vec<&Field> {
        let can_hold = |field: &&Field| field.can_filter(FilterKind::Contains);
        let names = |field: &&Field| {
            field.visibility == FieldVisibility::Shown
                && match field.kind {
                    FieldKind::Multilingual => field.required || field.is_sortable(),
                    kind => kind == FieldKind::Text && field.is_sortable(),
                }
        };
        match self.title_field().filter(can_hold) {
            Some(title) => vec![title],
            None => self.fields().filter(can_hold).filter(names).take(STAND_INS).collect(),
        }
    }
}
