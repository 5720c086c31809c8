//! What `graph!` builds a graph with.

use std::marker::PhantomData;

use super::{Many, One, Path, Set, rules::MaySort};
use crate::Graph;

/// A reference or collection that leads to the set `T`.
pub trait LeadsTo<T> {}

impl<T> LeadsTo<T> for One<T> {}
impl<T> LeadsTo<T> for Many<T> {}

#[doc(hidden)]
pub struct Select<S>(Graph, PhantomData<S>);

impl<S: Set> Default for Select<S> {
    fn default() -> Self {
        Self::new()
    }
}

#[doc(hidden)]
impl<S: Set> Select<S> {
    pub fn new() -> Self {
        Self(Graph::default().needing(&[S::PARTS]), PhantomData)
    }

    pub fn field<K, W, Q>(self, path: Path<S, K, W, Q>) -> Self {
        Self(self.0.needing(&path.parts()).property(path.first_name()), PhantomData)
    }

    pub fn beneath<T, K: LeadsTo<T>, W, Q>(
        self,
        path: Path<S, K, W, Q>,
        fields: Select<T>,
    ) -> Self {
        Self(self.0.navigation(path.first_name(), |_| fields.0), PhantomData)
    }

    pub fn order_by<K, W, Q: MaySort>(self, path: Path<S, K, W, Q>) -> Self {
        Self(self.0.needing(&path.parts()).order_by(path.first_name()), PhantomData)
    }

    pub fn owned(self) -> Self {
        Self(self.0.owned(), PhantomData)
    }

    pub fn paged(self) -> Self {
        Self(self.0.paged(), PhantomData)
    }

    pub fn finish(self) -> Graph {
        self.0.of_set(S::NAME)
    }
}
