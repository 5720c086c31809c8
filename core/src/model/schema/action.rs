//! What can be done to a record besides editing it.

use std::sync::Arc;

use super::{
    field::{Field, label_from},
    restrictions::Permit,
};
use crate::model::operation::Operation;

/// What a parameter holds when its dialog opens.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Preset {
    Text(String),
    /// The record's value at this path.
    Path(String),
}

/// An action that is bound to the records of a set, as the model describes it.
#[derive(Clone, Debug, PartialEq)]
pub struct ActionSchema {
    pub(crate) name: String,
    /// Its name in a URL.
    pub(crate) path: String,
    pub(crate) label: String,
    /// The name of the parameter that stands for the record.
    pub(crate) binding: String,
    pub(crate) parameters: Vec<Arc<Field>>,
    pub(crate) presets: Vec<(String, Preset)>,
    pub(crate) available: Permit,
    pub(crate) is_critical: bool,
    /// The model lists what it changes in its record. One with no such list may act elsewhere.
    pub(crate) changes_record: bool,
    /// The dialect knows that it belongs in a draft.
    pub(crate) in_draft: bool,
}

impl ActionSchema {
    pub(crate) fn new(path: &str) -> Self {
        let name = path.rsplit('.').next().unwrap_or(path);
        let (binding, parameters, presets, is_critical, in_draft) = Default::default();
        Self {
            name: name.into(),
            path: path.into(),
            label: label_from(name),
            available: Permit::Always,
            changes_record: false,
            binding,
            parameters,
            presets,
            is_critical,
            in_draft,
        }
    }

    /// The name, without its namespace.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The label for users.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// What it takes besides the record.
    pub fn parameters(&self) -> impl Iterator<Item = &Field> {
        self.parameters.iter().map(|field| &**field)
    }

    /// The same, less the parameters that `operation` has fixed.
    #[doc(hidden)]
    #[must_use]
    pub fn left_open_by(&self, operation: &Operation) -> Self {
        let mut open = self.clone();
        open.parameters.retain(|it| operation.parameters.iter().all(|(name, _)| *name != it.name));
        open.presets.retain(|(name, _)| open.parameters.iter().any(|it| it.name == *name));
        open
    }

    /// Whether the user should be asked before it runs.
    pub fn is_critical(&self) -> bool {
        self.is_critical
    }
}
