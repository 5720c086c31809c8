//! Why a program stops early.

use std::{error::Error, fmt, slice};

use super::FieldError;

/// What a program and each of its steps return. `E` is the program's own error type.
pub type SagaResult<T, E> = Result<T, SagaError<E>>;

/// Why a program stops early. `?` converts the program's own error, `E`, into it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SagaError<E> {
    /// A step failed, or the program raised an error of its own.
    Failed(E),
    /// Every check that [`Saga::validate`](super::Saga::validate) found broken.
    Invalid(Vec<FieldError>),
    /// More than one parallel branch failed. Nested groups give one flat list, in the order in
    /// which the branches are written.
    Several(Vec<SagaError<E>>),
    /// The saga was cancelled. Pass this on with `?` and nothing is undone; a program that wants
    /// the undo returns an error of its own in its place.
    Cancelled,
}

impl<E> SagaError<E> {
    /// Each of the program's own errors, from every branch.
    pub fn errors(&self) -> impl Iterator<Item = &E> {
        self.parts().iter().filter_map(|part| match part {
            Self::Failed(error) => Some(error),
            _ => None,
        })
    }

    /// Each validation error, from every branch.
    pub fn field_errors(&self) -> impl Iterator<Item = &FieldError> {
        self.parts().iter().flat_map(|part| match part {
            Self::Invalid(errors) => errors.as_slice(),
            _ => &[],
        })
    }

    /// Joins the errors of two branches. A failure outranks a cancel, since it needs its undo.
    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Cancelled, only) | (only, Self::Cancelled) => only,
            (first, second) => {
                let mut parts = first.into_parts();
                parts.extend(second.into_parts());
                Self::Several(parts)
            }
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Several(parts) => parts,
            only => slice::from_ref(only),
        }
    }

    fn into_parts(self) -> Vec<Self> {
        match self {
            Self::Several(parts) => parts,
            only => vec![only],
        }
    }
}

impl<E> From<E> for SagaError<E> {
    fn from(error: E) -> Self {
        Self::Failed(error)
    }
}

impl<E: fmt::Display> fmt::Display for SagaError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(error) => error.fmt(f),
            Self::Invalid(errors) => list(f, errors),
            Self::Several(errors) => list(f, errors),
            Self::Cancelled => f.write_str("the saga was cancelled"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> Error for SagaError<E> {}

fn list(f: &mut fmt::Formatter<'_>, items: &[impl fmt::Display]) -> fmt::Result {
    items
        .iter()
        .enumerate()
        .try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { "" } else { "; " }))
}
