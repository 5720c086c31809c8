//! A record whose reads and writes are checked.

use std::{
    fmt,
    hash::{Hash, Hasher},
    marker::PhantomData,
    ops::Deref,
};

use leptos::prelude::{Signal, untrack};

use super::{Fits, Kind, Many, Path, rules::MayWrite};
use crate::{DataSet, Error, FromValue, Graph, ODataClient, Pending, Value};

/// A [`DataSet`] that holds a record of the set `S`, and takes that set's checked paths.
///
/// It has the DataSet's other methods too. For a path that is a string, use [`data`](Self::data).
pub struct Typed<S>(DataSet, PhantomData<fn(S)>);

impl DataSet {
    /// The same record, for checked paths. The first of them tells which set it is of.
    pub fn typed<S>(self) -> Typed<S> {
        Typed(self, PhantomData)
    }
}

impl ODataClient {
    /// Makes the fields of a [`graph!`](crate::graph) known with no record to load, so that strings
    /// can name them: in a saga's steps, for instance.
    pub fn include(self, graph: &Graph) {
        self.engine().into_iter().for_each(|engine| engine.include(graph));
    }
}

impl<S> Typed<S> {
    /// The DataSet.
    pub fn data(self) -> DataSet {
        self.0
    }

    /// The value at a path of the graph. `None` while loading and for null.
    ///
    /// A value that the field's type can't hold, such as an enum's new member, is logged as an error.
    #[track_caller]
    pub fn get<K: Kind, W, Q>(self, path: Path<S, K, W, Q>) -> Option<K::Value> {
        read(self.0, &path.name())
    }

    /// As [`get`](Self::get), without tracking the cell.
    pub fn get_untracked<K: Kind, W, Q>(self, path: Path<S, K, W, Q>) -> Option<K::Value> {
        untrack(|| self.get(path))
    }

    /// [`get`](Self::get) as a signal.
    pub fn signal<K: Kind<Value: Send + Sync + 'static>, W, Q>(
        self,
        path: Path<S, K, W, Q>,
    ) -> Signal<Option<K::Value>> {
        let (data, path) = (self.0, path.name());
        Signal::derive(move || read(data, &path))
    }

    /// Sets a value. It shows at once; the future ends when the server has answered.
    pub fn set<K, W: MayWrite, Q>(
        self,
        path: Path<S, K, W, Q>,
        value: impl Fits<K>,
    ) -> Pending<()> {
        self.0.set(&path.name(), value)
    }

    /// Sets the field to null.
    pub fn clear<K: Kind, W: MayWrite, Q>(self, path: Path<S, K, W, Q>) -> Pending<()> {
        self.0.set(&path.name(), Value::Null)
    }

    /// The rows of a collection. It tracks their coming and going, not their values.
    #[track_caller]
    pub fn rows<T, W, Q>(self, path: Path<S, Many<T>, W, Q>) -> Vec<Typed<T>> {
        self.0.collection(&path.name()).rows().into_iter().map(DataSet::typed).collect()
    }

    /// Adds an empty row to a collection.
    pub fn add_row<T, W: MayWrite, Q>(
        self,
        path: Path<S, Many<T>, W, Q>,
    ) -> Result<Typed<T>, Error> {
        self.0.collection(&path.name()).add().map(DataSet::typed)
    }
}

#[track_caller]
fn read<V: FromValue>(data: DataSet, path: &str) -> Option<V> {
    let value = data.get::<Value>(path).filter(|value| !value.is_null())?;
    V::from_value(value.clone()).or_else(|| {
        leptos::logging::error!(
            "`{path}` holds `{value}`, which the page's copy of the model does not allow"
        );
        None
    })
}

impl<S> Deref for Typed<S> {
    type Target = DataSet;

    fn deref(&self) -> &DataSet {
        &self.0
    }
}

impl<S> Clone for Typed<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Typed<S> {}

impl<S> PartialEq for Typed<S> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<S> Eq for Typed<S> {}

impl<S> Hash for Typed<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<S> fmt::Debug for Typed<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
