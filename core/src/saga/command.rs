//! An instruction that changes something, wired to its undo.

use std::fmt;

use futures_util::{FutureExt, TryFutureExt, future::LocalBoxFuture};

use super::StepKind;

/// Why a run or an undo did not succeed.
pub(super) struct Fault<E> {
    pub error: E,
    pub outcome_unknown: bool,
}

impl<E> Fault<E> {
    fn certain(error: E) -> Self {
        Self { error, outcome_unknown: false }
    }
}

/// Work that calls none of the user's code until it is awaited.
pub(super) type Work<T, E> = LocalBoxFuture<'static, Result<T, Fault<E>>>;

/// An instruction that changes something and gives a `T`. It does nothing until a program hands it
/// to [`Saga::command`](super::Saga::command).
///
/// An undo outlives the program, so a command owns what it needs. Put a clone of your client in
/// the argument, and both the run and the undo receive it.
#[must_use = "a command does nothing until it is given to `Saga::command`"]
pub struct Command<T, E> {
    pub(super) name: String,
    pub(super) kind: StepKind,
    /// Gives the result and its undo.
    pub(super) work: Work<(T, Option<Work<(), E>>), E>,
}

impl<T: 'static, E: 'static> Command<T, E> {
    /// A command whose undo leaves no trace of it, as deleting undoes creating. `undo` receives
    /// the argument and the result of `run`.
    pub fn reversible<A, Run, Undo>(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
        undo: impl FnOnce(A, T) -> Undo + 'static,
    ) -> Self
    where
        A: Clone + 'static,
        T: Clone,
        Run: Future<Output = Result<T, E>> + 'static,
        Undo: Future<Output = Result<(), E>> + 'static,
    {
        Self::not_undoable(name, argument.clone(), run).reversed_by(|result| {
            Command::not_undoable("", (argument, result), |(argument, result)| {
                undo(argument, result)
            })
        })
    }

    /// A command whose undo makes up for it, as a refund does for a payment. `undo` receives the
    /// argument and the result of `run`.
    pub fn compensatable<A, Run, Undo>(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
        undo: impl FnOnce(A, T) -> Undo + 'static,
    ) -> Self
    where
        A: Clone + 'static,
        T: Clone,
        Run: Future<Output = Result<T, E>> + 'static,
        Undo: Future<Output = Result<(), E>> + 'static,
    {
        Self { kind: StepKind::Compensatable, ..Self::reversible(name, argument, run, undo) }
    }

    /// A command that stays done, such as sending an email. The commands before it are still undone.
    pub fn not_undoable<A, Run>(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
    ) -> Self
    where
        A: 'static,
        Run: Future<Output = Result<T, E>> + 'static,
    {
        let work = async move { Ok((run(argument).await.map_err(Fault::certain)?, None)) };
        Self { name: name.into(), kind: StepKind::NotUndoable, work: work.boxed_local() }
    }

    /// Makes this command reversible by another, in place of any undo it had. `undo` receives the
    /// result and is called only when the undo is due. The other command's own undo never runs.
    pub fn reversed_by<U: 'static>(self, undo: impl FnOnce(T) -> Command<U, E> + 'static) -> Self
    where
        T: Clone,
    {
        let work = self.work.map_ok(|(result, _)| {
            let kept = result.clone();
            (result, Some(async move { undo(kept).work.await.map(drop) }.boxed_local()))
        });
        Self { name: self.name, kind: StepKind::Reversible, work: work.boxed_local() }
    }

    /// Like [`reversed_by`](Self::reversed_by), for an undo that makes up for this command.
    pub fn compensated_by<U: 'static>(self, undo: impl FnOnce(T) -> Command<U, E> + 'static) -> Self
    where
        T: Clone,
    {
        Self { kind: StepKind::Compensatable, ..self.reversed_by(undo) }
    }

    /// Replaces the name that the history shows.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Picks out the errors after which nobody knows whether the work was done, such as a lost
    /// reply. It applies to the run, and to the undo wired so far.
    ///
    /// Such a step fails with [`Step::is_outcome_unknown`](super::Step::is_outcome_unknown) set. It
    /// has no result, so it is not undone; the commands before it are.
    pub fn outcome_unknown_if(self, is_unknown: impl Fn(&E) -> bool + 'static) -> Self {
        self.map_fault(move |Fault { error, outcome_unknown }| Fault {
            outcome_unknown: outcome_unknown || is_unknown(&error),
            error,
        })
    }

    /// Converts the result that the program gets. The undo still receives the original.
    pub fn map<U: 'static>(self, convert: impl FnOnce(T) -> U + 'static) -> Command<U, E> {
        let work = self.work.map_ok(|(result, undo)| (convert(result), undo));
        Command { name: self.name, kind: self.kind, work: work.boxed_local() }
    }

    /// Converts the errors of the run and of the undo. An unknown outcome stays unknown.
    pub fn map_err<F: 'static>(self, convert: impl Fn(E) -> F + 'static) -> Command<T, F> {
        self.map_fault(move |Fault { error, outcome_unknown }| Fault {
            error: convert(error),
            outcome_unknown,
        })
    }

    fn map_fault<F: 'static>(
        self,
        convert: impl Fn(Fault<E>) -> Fault<F> + 'static,
    ) -> Command<T, F> {
        let work = async move {
            let (result, undo) = self.work.await.map_err(&convert)?;
            Ok((result, undo.map(|undo| undo.map_err(convert).boxed_local())))
        };
        Command { name: self.name, kind: self.kind, work: work.boxed_local() }
    }
}

impl<T, E> fmt::Debug for Command<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Command")
            .field("name", &self.name)
            .field("kind", &self.kind)
            .finish_non_exhaustive()
    }
}
