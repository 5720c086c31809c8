//! The Rust types of fields, and the values that fit each.

use std::marker::PhantomData;

use crate::{
    Amount, CustomProperty, Date, Decimal, FromValue, Key, Multilingual, OffsetDateTime, Operation,
    Quantity, Reference, Time, Uuid, Value,
};

/// What a field holds.
#[diagnostic::on_unimplemented(
    message = "a collection has rows, and no value",
    label = "use `rows` or `add_row`"
)]
pub trait Kind {
    /// What reading it gives.
    type Value: FromValue;
}

/// A reference to a record of the set `S`.
#[derive(Debug)]
pub struct One<S>(PhantomData<S>);

/// A collection of records of the set `S`.
#[derive(Debug)]
pub struct Many<S>(PhantomData<S>);

impl<S> Kind for One<S> {
    type Value = Reference;
}

/// A value that a field of kind `K` takes.
#[diagnostic::on_unimplemented(
    message = "a field of type `{K}` does not take `{Self}`",
    label = "a value of another type"
)]
pub trait Fits<K>: Into<Value> {}

#[diagnostic::do_not_recommend]
impl<K, V: Fits<K>> Fits<K> for Option<V> {}

macro_rules! kinds {
    ($($kind:ty: $($other:ty)|*;)*) => {$(
        impl Kind for $kind {
            type Value = Self;
        }

        #[diagnostic::do_not_recommend]
        impl Fits<$kind> for $kind {}

        $(#[diagnostic::do_not_recommend] impl Fits<$kind> for $other {})*
    )*};
}

kinds! {
    String: &str;
    bool: ;
    i64: i32;
    f64: i32;
    Decimal: i32 | i64;
    Amount: Decimal | i32 | i64;
    Quantity: Decimal | i32 | i64;
    Uuid: ;
    Date: ;
    Time: ;
    OffsetDateTime: ;
    Multilingual: ;
    CustomProperty: &str | String;
    Value: ;
}

#[diagnostic::do_not_recommend]
impl<S> Fits<One<S>> for Reference {}

#[diagnostic::do_not_recommend]
impl<S> Fits<One<S>> for Key {}

#[diagnostic::do_not_recommend]
impl<S> Fits<One<S>> for Uuid {}

/// An action, with the arguments that it has so far.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Call {
    name: &'static str,
    arguments: Vec<(&'static str, Value)>,
}

#[doc(hidden)]
impl Call {
    pub const fn new(name: &'static str) -> Self {
        Self { name, arguments: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.arguments.retain(|(known, _)| *known != name);
        self.arguments.push((name, value.into()));
        self
    }

    pub fn finish(self) -> Operation {
        let add = |operation: Operation, (name, value)| operation.parameter(name, value);
        self.arguments.into_iter().fold(Operation::action(self.name), add)
    }
}
