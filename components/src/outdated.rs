//! Computed fields that the server works out only at Save.

use std::cell::Cell;

use leptos::prelude::*;
use leptos_dataset::{DataSet, Value, internal::names_batch};

use crate::{
    binding::{Binding, Place},
    notice::{live, nothing, text},
    words::Phrase,
};

type Estimator = fn(DataSet, &str) -> Value;

thread_local! {
    /// Only a [`Preview`](crate::Preview) sets it, so a page with none does not download that code.
    static ESTIMATOR: (Cell<Option<Estimator>>, ArcTrigger) = Default::default();
}

/// Has every outdated field ask `estimator` afresh.
pub(crate) fn estimate_with(estimator: Estimator) {
    ESTIMATOR.with(|(current, changed)| {
        current.set(Some(estimator));
        changed.notify();
    });
}

/// `None` while the field is up to date. Then the page's estimate, which is null if it has none.
pub(crate) fn estimate(data: DataSet, path: &str) -> Option<Value> {
    if !names_batch() || !data.is_outdated(path) {
        return None;
    }
    let estimator = ESTIMATOR.with(|(current, changed)| {
        changed.track();
        current.get()
    });
    Some(estimator.map_or(Value::Null, |estimator| estimator(data, path)))
}

/// The value of `data-outdated`.
pub(crate) fn mark(binding: Binding) -> Option<&'static str> {
    binding.outdated().map(|estimate| if estimate.is_null() { "" } else { "estimate" })
}

/// Says it in words. A cell has room for them only in a screen reader.
pub(crate) fn remark(binding: Binding) -> AnyView {
    let class = if binding.place() == Place::Grid { "lds-unseen" } else { "lds-outdated" };
    live(move || {
        let Some(estimate) = binding.outdated() else { return nothing() };
        binding.settings().style("lds-outdated", include_str!("outdated.css"));
        let word = if estimate.is_null() { Phrase::Outdated } else { Phrase::Estimate };
        // One edit can outdate many fields, which must not all speak up.
        view! { <span class=class aria-live="off">{text(binding.settings().say(word, &[]))}</span> }
            .into_any()
    })
}
