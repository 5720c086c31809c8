//! Loads a record and gives it to the fields inside.

use std::cell::Cell;

use leptos::{context::Provider, prelude::*, reactive::computed::suspense::SuspenseContext};
use leptos_dataset::{DataSet, Graph, Key, LoadState, Uuid, use_client};

use crate::{
    lock::lock_notice,
    notice::{live, load_failed, loading, notice},
    settings::Settings,
    task::effect,
    words::Word,
};

/// Whether fields can be edited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Writable fields have their editors.
    #[default]
    Edit,
    /// Every field shows as text.
    View,
}

/// Which record a [`DataGraph`] shows. A key converts into one, and so does an `Option` or a
/// signal of a key. `None` starts a new record.
#[derive(Clone, Copy, Debug, Default)]
pub struct RecordKey(Option<Signal<Option<Key>>>);

macro_rules! record_keys {
    ($($key:ty),*) => {$(
        record_keys!(@each $key, |key: $key| Some(Key::from(key)));
        record_keys!(@each Option<$key>, |key: Option<$key>| key.map(Key::from));
    )*};
    (@each $source:ty, $convert:expr) => {
        impl From<$source> for RecordKey {
            fn from(key: $source) -> Self {
                Self(Some(Signal::stored($convert(key))))
            }
        }
        record_keys!(@signals $convert, Signal<$source>, Memo<$source>, RwSignal<$source>, ReadSignal<$source>);
    };
    (@signals $convert:expr, $($signal:ty),*) => {$(
        impl From<$signal> for RecordKey {
            fn from(key: $signal) -> Self {
                Self(Some(Signal::derive(move || $convert(key.get()))))
            }
        }
    )*};
}
record_keys!(Key, Uuid, String, &'static str, i32, i64, u32, u64);

/// What a [`DataGraph`] or a grid's row provides.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub data: DataSet,
    pub mode: Signal<Mode>,
}

impl Form {
    /// A component's own props win over its surroundings.
    pub fn here(data: Option<DataSet>, mode: Option<Signal<Mode>>) -> Result<Self, String> {
        let outer = use_context::<Self>();
        let data = data.or(outer.map(|outer| outer.data));
        let data = data.ok_or("a field needs a <DataGraph> above it, or the `data` prop")?;
        Ok(Self { data, mode: mode.or(outer.map(|outer| outer.mode)).unwrap_or_default() })
    }
}

/// Loads one record through a graph, and shows its children once it is there.
///
/// Until then it shows that it is loading, and holds a `Suspense` above it. A failure shows with a
/// retry, and reaches an `ErrorBoundary` above it. A record that the service has locked shows
/// read-only, beneath the reason.
#[component]
pub fn DataGraph(
    /// The fields to load. It is read once.
    graph: Graph,
    /// The record's key, or a signal of it. With none, a new record is started.
    #[prop(optional, into)]
    key: RecordKey,
    /// Whether the fields inside can be edited.
    #[prop(optional, into)]
    mode: Signal<Mode>,
    children: ChildrenFn,
) -> impl IntoView {
    let (data, settings) = (DataSet::new(use_client(), graph), Settings::here());
    let key = move || key.0.and_then(|key| key.get());
    let open = move |key: Option<Key>| match key {
        // A new record was saved, or stored as a draft, and the address now names it.
        Some(key) if untrack(|| data.key().as_ref() == Some(&key)) => {}
        Some(key) => drop(data.load(key)),
        None => drop(data.create()),
    };
    let first = untrack(key);
    open(first.clone());
    let state = Memo::new(move |_| data.load_state());
    let (last, held) = (Cell::new(first), Cell::new(None));
    effect(move || {
        let key = key();
        let known = last.replace(key.clone());
        let is_discarded = key.is_none() && state.get() == LoadState::Empty;
        if is_discarded || key != known {
            open(key);
        }
        // A `Suspense` provides itself only after its children are made.
        let suspense =
            use_context::<SuspenseContext>().filter(|_| state.get() == LoadState::Loading);
        held.set(suspense.map(|suspense| suspense.task_id()));
    });
    let view = move || match state.get() {
        LoadState::Ready => {
            let children = children.clone();
            untrack(|| {
                let form = Form { data, mode };
                let lock = lock_notice(form, settings);
                view! { {lock}<Provider value=form>{children()}</Provider> }.into_any()
            })
        }
        LoadState::Failed(error) => (
            load_failed(settings, &error, Box::new(move || drop(data.refresh()))),
            Err::<(), _>(error),
        )
            .into_any(),
        LoadState::Loading => loading(settings),
        _ => notice(settings.word(Word::NoRecord), Vec::new()),
    };
    live(view)
}

/// The record of the nearest [`DataGraph`] or, in a grid's cell, the row.
///
/// # Panics
/// If there is no `DataGraph` above the caller.
#[track_caller]
pub fn use_data_set() -> DataSet {
    use_context::<Form>().expect("there is no <DataGraph> above this component").data
}
