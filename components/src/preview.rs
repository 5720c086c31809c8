//! An app's estimates of computed fields.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::{
    Amount, DataSet, Field, FieldKind, ODataClient, Quantity, Value,
    internal::{is_browser, record},
};

use crate::{
    data_graph::Form,
    notice::{live, mistake, nothing},
    outdated,
};

type Estimate = Arc<dyn Fn(DataSet) -> Value + Send + Sync>;

struct Entry {
    client: ODataClient,
    set: String,
    /// From a record of the set.
    path: String,
    field: Arc<Field>,
    estimate: Estimate,
}

thread_local! {
    static ENTRIES: RefCell<Vec<Rc<Entry>>> = const { RefCell::new(Vec::new()) };
}

/// Estimates a computed field while it is [out of date](DataSet::is_outdated). It draws nothing itself.
///
/// Wherever the page shows that field, the estimate shows in its place, marked as one. It is never
/// sent or stored, and [`DataSet::get`] still gives the server's value. On a protocol that computes
/// at each edit, it is never asked for.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// fn amount(line: DataSet) -> Option<Decimal> {
///     line.get::<Decimal>("Quantity")?.checked_mul(line.get("UnitPrice")?)
/// }
///
/// fn total(order: DataSet) -> Option<Decimal> {
///     order.collection("Lines").rows().into_iter().map(amount).sum()
/// }
///
/// # let _ = || {
/// view! {
///     <Preview path="Lines.LineAmount" estimate=amount />
///     <Preview path="TotalAmount" estimate=total />
/// }
/// # };
/// ```
#[component]
pub fn Preview<F, V>(
    /// The field's path in the graph. It may lead through one collection: `"Lines.LineAmount"`.
    #[prop(into)]
    path: String,
    /// Gets the record, or the collection's row, and runs again when what it read changes. `None` is
    /// no estimate. A number is rounded to the field's scale, and takes the unit of the last value.
    estimate: F,
    /// The record, in place of the nearest [`DataGraph`](crate::DataGraph)'s.
    #[prop(optional)]
    data: Option<DataSet>,
) -> impl IntoView
where
    F: Fn(DataSet) -> Option<V> + Send + Sync + 'static,
    V: Into<Value> + 'static,
{
    preview(path, Arc::new(move |data| estimate(data).into()), data)
}

fn preview(path: String, estimate: Estimate, data: Option<DataSet>) -> AnyView {
    let data = match Form::here(data, None) {
        Ok(form) => form.data,
        Err(message) => return mistake(message),
    };
    let found = Memo::new(move |_| locate(data, &path));
    live(move || match found.get() {
        Ok(Some((set, path, field))) if is_browser() => {
            register(Entry { client: data.client(), set, path, field, estimate: estimate.clone() });
            nothing()
        }
        Ok(_) => nothing(),
        Err(message) => mistake(message),
    })
}

/// The set that has the field, and its path from there. `None` until the schema has come, or if pruned.
fn locate(data: DataSet, path: &str) -> Result<Option<(String, String, Arc<Field>)>, String> {
    let Some(((engine, handle), schema)) = record(data).zip(data.schema()) else { return Ok(None) };
    if data.is_pruned(path) {
        return Ok(None);
    }
    let through_collection = path.match_indices('.').find_map(|(at, _)| {
        let rows = data.field(&path[..at]).ok()??;
        (rows.kind() == FieldKind::Collection).then(|| (rows, &path[..at], &path[at + 1..]))
    });
    let (set, columns, rest) = match &through_collection {
        Some((rows, name, rest)) => {
            (rows.target().unwrap_or_default(), engine.columns(handle, Some(name)), *rest)
        }
        None => (schema.set(), engine.columns(handle, None), path),
    };
    match columns.into_iter().find(|(known, _)| known == rest) {
        Some((rest, field)) if field.is_read_only() => Ok(Some((set.into(), rest, field))),
        Some(_) => Err(format!("`{path}` can't have a preview: users write it, not the server")),
        None => Err(format!("`{path}` can't have a preview: it is not in the graph")),
    }
}

/// For as long as the current reactive owner lives.
fn register(entry: Entry) {
    let estimate = entry.estimate.clone();
    ENTRIES.with_borrow_mut(|entries| entries.push(Rc::new(entry)));
    outdated::estimate_with(estimate_of);
    on_cleanup(move || {
        ENTRIES.with_borrow_mut(|all| all.retain(|known| !Arc::ptr_eq(&known.estimate, &estimate)));
        outdated::estimate_with(estimate_of);
    });
}

fn estimate_of(data: DataSet, path: &str) -> Value {
    let Some(schema) = data.schema() else { return Value::Null };
    let is_meant = |entry: &&Rc<Entry>| {
        entry.path == path && entry.set == schema.set() && entry.client == data.client()
    };
    let Some(entry) = ENTRIES.with_borrow(|entries| entries.iter().rfind(is_meant).cloned()) else {
        return Value::Null;
    };
    fit((entry.estimate)(data), &entry.field, &data.try_get(path).unwrap_or_default())
}

/// Makes a number look as the server's will.
fn fit(estimate: Value, field: &Field, last: &Value) -> Value {
    let Some(number) = estimate.number() else { return estimate };
    let mut rounded = number;
    if let Some(places) = field.scale().filter(|places| *places < number.scale()) {
        // Unlike `round_dp`, this rounds a half away from zero, as money is.
        rounded.rescale(places);
    }
    let unit = estimate.unit().or(last.unit()).unwrap_or_default();
    match field.kind() {
        FieldKind::Amount => Amount::new(rounded, unit).into(),
        FieldKind::Quantity => Quantity::new(rounded, unit).into(),
        _ => rounded.into(),
    }
}
