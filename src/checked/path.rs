//! A field that is known to exist, and the filters and sorts that it allows.

use std::{fmt, marker::PhantomData};

use leptos::prelude::Signal;
use leptos_dataset_core::compiled::Part;

use super::{
    kinds::{Fits, Kind, One},
    rules::{MayBeOneOf, MayContain, MayDiffer, MayEqual, MayExceed, MayRange, MaySort},
};
use crate::{Filter, Record, Sort, Value};

/// One field on a path.
#[derive(Clone, Copy)]
pub struct Step {
    name: &'static str,
    parts: &'static [Part],
}

/// A field of the set `S` that holds a `K`. `W` says whether it can be written, and `Q` how it can
/// be filtered and sorted.
///
/// It converts into a `String`, so any prop that takes a path takes it.
pub struct Path<S, K, W, Q> {
    first: Step,
    rest: Vec<Step>,
    marks: PhantomData<Marks<S, K, W, Q>>,
}

/// A path is `Send` and `Sync`, whatever these are.
type Marks<S, K, W, Q> = fn(S, K, W, Q);

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident: $rule:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(self, value: impl Fits<K>) -> Filter where Q: $rule {
            self.filter(Filter::$name(&self.name(), value))
        }
    )*};
}

impl<S, K, W, Q> Path<S, K, W, Q> {
    #[doc(hidden)]
    pub const fn new(name: &'static str, parts: &'static [Part]) -> Self {
        Self { first: Step { name, parts }, rest: Vec::new(), marks: PhantomData }
    }

    #[doc(hidden)]
    pub fn first_name(&self) -> &'static str {
        self.first.name
    }

    /// The path as the service spells it, for what takes a string.
    pub fn name(&self) -> String {
        name_of(self.first, &self.rest)
    }

    pub(super) fn parts(&self) -> Vec<&'static [Part]> {
        parts_of(self.first, &self.rest)
    }

    fn filter(&self, filter: Filter) -> Filter {
        filter.needing(&self.parts())
    }

    /// Its value in a record that a query gave.
    pub fn of(&self, record: &Record) -> Option<K::Value>
    where
        K: Kind,
    {
        record.get(&self.name())
    }

    comparisons! {
        /// The field equals the value.
        eq: MayEqual,
        /// The field differs from the value.
        ne: MayDiffer,
        /// The field is at least the value.
        ge: MayRange,
        /// The field is at most the value.
        le: MayRange,
        /// The field is greater than the value.
        gt: MayExceed,
        /// The field is less than the value.
        lt: MayExceed,
    }

    /// The field has no value.
    pub fn is_null(self) -> Filter
    where
        Q: MayEqual,
    {
        self.filter(Filter::eq(&self.name(), Value::Null))
    }

    /// The field equals one of the values.
    pub fn one_of(self, values: impl IntoIterator<Item = impl Fits<K>>) -> Filter
    where
        Q: MayBeOneOf,
    {
        self.filter(Filter::one_of(&self.name(), values))
    }

    /// The field holds the text.
    pub fn contains(self, text: &str) -> Filter
    where
        Q: MayContain,
    {
        self.filter(Filter::contains(&self.name(), text))
    }

    /// The lowest value first, for [`Query::sort`](crate::Query::sort).
    pub fn ascending(self) -> Sort
    where
        Q: MaySort,
    {
        Sort::new(self.name(), false, self.parts())
    }

    /// The highest value first.
    pub fn descending(self) -> Sort
    where
        Q: MaySort,
    {
        Sort::new(self.name(), true, self.parts())
    }
}

impl<S, W, Q> Path<S, String, W, Q> {
    /// The field starts with the text.
    pub fn starts_with(self, text: &str) -> Filter
    where
        Q: MayContain,
    {
        self.filter(Filter::starts_with(&self.name(), text))
    }

    /// The field ends with the text.
    pub fn ends_with(self, text: &str) -> Filter
    where
        Q: MayContain,
    {
        self.filter(Filter::ends_with(&self.name(), text))
    }
}

impl<S, T, W, Q> Path<S, One<T>, W, Q> {
    /// Goes on through this reference: `Orders::Customer.then(Customers::Email)`.
    pub fn then<K, X, R>(mut self, next: Path<T, K, X, R>) -> Path<S, K, X, R> {
        self.rest.push(next.first);
        self.rest.extend(next.rest);
        Path { first: self.first, rest: self.rest, marks: PhantomData }
    }
}

// These two are compiled once, and not for each type of path.
fn name_of(first: Step, rest: &[Step]) -> String {
    rest.iter().fold(first.name.into(), |name, step| name + "." + step.name)
}

fn parts_of(first: Step, rest: &[Step]) -> Vec<&'static [Part]> {
    [&first].into_iter().chain(rest).map(|step| step.parts).collect()
}

impl<S, K, W, Q> Clone for Path<S, K, W, Q> {
    fn clone(&self) -> Self {
        Self { first: self.first, rest: self.rest.clone(), marks: PhantomData }
    }
}

impl<S, K, W, Q> fmt::Debug for Path<S, K, W, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Path").field(&self.name()).finish()
    }
}

impl<S, K, W, Q> From<Path<S, K, W, Q>> for String {
    fn from(path: Path<S, K, W, Q>) -> Self {
        path.name()
    }
}

impl<S, K, W, Q> From<Path<S, K, W, Q>> for Signal<String> {
    fn from(path: Path<S, K, W, Q>) -> Self {
        Self::stored(path.name())
    }
}
