//! Checks of a program's argument, reported all at once.

use std::{error::Error, fmt};

/// A list of checks for [`Saga::validate`](super::Saga::validate).
///
/// ```
/// # use leptos_dataset_core::saga::*;
/// # fn program(saga: Saga<String>, item: &str, quantity: u32) -> SagaResult<(), String> {
/// saga.validate(
///     Validation::new()
///         .check(!item.is_empty(), "Item", "Choose an item.")
///         .check(quantity > 0, "Quantity", "Order at least one."),
/// )?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "checks stop nothing until they are given to `Saga::validate`"]
pub struct Validation {
    pub(super) errors: Vec<FieldError>,
}

impl Validation {
    /// No checks yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records `text` against `field` unless the condition holds.
    pub fn check(mut self, holds: bool, field: impl Into<String>, text: impl Into<String>) -> Self {
        if !holds {
            self.errors.push(FieldError { field: field.into(), text: text.into() });
        }
        self
    }
}

/// One broken check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldError {
    field: String,
    text: String,
}

impl FieldError {
    /// The name of the field at fault.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// What to tell the user.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.field, self.text)
    }
}

impl Error for FieldError {}
