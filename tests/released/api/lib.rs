//! Every public item of release 0.1.0, as its rustdoc lists them, used with its exact types.
//!
//! Nothing here runs. A function with only a `where` clause compiles while those impls exist.

mod components;
mod data_sets;
mod names;
mod outcomes;
mod props;
mod protocols;
mod sagas;
mod schemas;
mod values;

use std::{
    collections::BTreeMap,
    convert::identity,
    fmt::{self, Debug, Display},
    hash::Hash,
    ops::Not,
    panic::{RefUnwindSafe, UnwindSafe},
    pin::Pin,
    sync::Arc,
    time::Duration,
};

use leptos::{
    attr::any_attribute::AnyAttribute,
    component::Props,
    prelude::{
        Callback, Children, ChildrenFn, IntoView, MaybeProp, Memo, ReadSignal, RwSignal, Signal,
    },
};
use leptos_dataset_ui::*;
use serde::de::DeserializeOwned;
