//! An instruction that only reads.

use std::fmt;

use futures_util::{FutureExt, TryFutureExt};

use super::{Command, StepKind, command::Fault};

/// An instruction that reads and is never undone. It does nothing until a program hands it to
/// [`Saga::query`](super::Saga::query).
///
/// A new query gives an `Option`. [`or_error`](Self::or_error), [`or`](Self::or) and
/// [`or_default`](Self::or_default) say what "none" means.
#[must_use = "a query does nothing until it is given to `Saga::query`"]
pub struct Query<T, E>(pub(super) Command<T, E>);

impl<T: 'static, E: 'static> Query<Option<T>, E> {
    /// A query that calls `run` with the argument.
    pub fn new<A, Run>(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
    ) -> Self
    where
        A: 'static,
        Run: Future<Output = Result<Option<T>, E>> + 'static,
    {
        Self(Command { kind: StepKind::Query, ..Command::not_undoable(name, argument, run) })
    }

    /// Fails the step with this error if it finds nothing.
    pub fn or_error(self, error: E) -> Query<T, E> {
        let Command { name, kind, work } = self.0;
        let work = work.and_then(async |(found, _)| {
            Ok((found.ok_or(Fault { error, outcome_unknown: false })?, None))
        });
        Query(Command { name, kind, work: work.boxed_local() })
    }

    /// Gives this value if it finds nothing.
    pub fn or(self, default: T) -> Query<T, E> {
        Query(self.0.map(|found| found.unwrap_or(default)))
    }

    /// Gives the type's default if it finds nothing.
    pub fn or_default(self) -> Query<T, E>
    where
        T: Default,
    {
        Query(self.0.map(Option::unwrap_or_default))
    }
}

impl<T: 'static, E: 'static> Query<T, E> {
    /// Replaces the name that the history shows.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self(self.0.named(name))
    }

    /// Converts the error.
    pub fn map_err<F: 'static>(self, convert: impl Fn(E) -> F + 'static) -> Query<T, F> {
        Query(self.0.map_err(convert))
    }
}

impl<T, E> fmt::Debug for Query<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").field("name", &self.0.name).finish_non_exhaustive()
    }
}
