//! Reading lists, and calling the service's actions and functions.

use std::sync::Arc;

use crate::{
    error::{Error, Result},
    graph::Graph,
    odata::{convert::FromValue, filter::Filter},
    schema::Field,
    value::{Key, Reference, Value},
};

/// A request for saved records. It never sees a draft.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub(crate) graph: Graph,
    pub(crate) filter: Option<Filter>,
    pub(crate) search: String,
    /// Paths, each with whether it sorts downwards.
    pub(crate) order: Vec<(String, bool)>,
    pub(crate) skip: usize,
    pub(crate) top: Option<usize>,
    pub(crate) count: bool,
}

impl Query {
    /// Every record of the graph's set, with the graph's fields. Collections are left out.
    pub fn new(graph: Graph) -> Self {
        let order = graph.order_by.iter().map(|path| (path.clone(), false)).collect();
        Self { graph, filter: None, search: String::new(), order, skip: 0, top: None, count: false }
    }

    /// Keeps the records that meet this filter, and any earlier one.
    #[must_use]
    pub fn filter(mut self, filter: Filter) -> Self {
        self.filter = Some(match self.filter {
            Some(earlier) => earlier.and(filter),
            None => filter,
        });
        self
    }

    /// Searches for a phrase, in the fields that the server chooses.
    #[must_use]
    pub fn search(mut self, phrase: &str) -> Self {
        self.search = phrase.trim().into();
        self
    }

    /// Sorts upwards by a path, after any earlier ones.
    #[must_use]
    pub fn order_by(mut self, path: &str) -> Self {
        self.order.push((path.into(), false));
        self
    }

    /// Sorts downwards by a path, after any earlier ones.
    #[must_use]
    pub fn order_by_descending(mut self, path: &str) -> Self {
        self.order.push((path.into(), true));
        self
    }

    /// Leaves out the first records.
    #[must_use]
    pub fn skip(mut self, records: usize) -> Self {
        self.skip = records;
        self
    }

    /// Returns at most this many records.
    #[must_use]
    pub fn top(mut self, records: usize) -> Self {
        self.top = Some(records);
        self
    }

    /// Asks for [`Page::total`].
    #[must_use]
    pub fn count(mut self) -> Self {
        self.count = true;
        self
    }
}

pub(crate) type Columns = Arc<[(String, Arc<Field>)]>;

/// The answer to a [`Query`].
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub(crate) columns: Columns,
    pub(crate) records: Vec<Record>,
    pub(crate) total: Option<u64>,
    pub(crate) has_more: bool,
}

impl Page {
    /// The records.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The graph's paths with their fields, in order.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &Field)> {
        self.columns.iter().map(|(path, field)| (path.as_str(), &**field))
    }

    /// How many records match in all, if the query asked and the server told.
    pub fn total(&self) -> Option<u64> {
        self.total
    }

    /// Whether more records follow these.
    pub fn has_more(&self) -> bool {
        self.has_more
    }
}

/// One record of a [`Page`], as it was when it was read.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub(crate) reference: Reference,
    pub(crate) columns: Columns,
    pub(crate) values: Vec<Value>,
}

impl Record {
    /// The key.
    pub fn key(&self) -> &Key {
        self.reference.key()
    }

    /// The key and title, as the value for a reference field.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// The value at one of the graph's paths. `None` for null, another type or another path.
    pub fn get<T: FromValue>(&self, path: &str) -> Option<T> {
        let at = self.columns.iter().position(|(known, _)| known == path)?;
        T::from_value(self.values.get(at)?.clone())
    }
}

/// A call to an action or a function. It runs on saved data, outside any workflow.
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    pub(crate) name: String,
    pub(crate) is_action: bool,
    pub(crate) record: Option<(String, Key)>,
    pub(crate) parameters: Vec<(String, Value)>,
}

impl Operation {
    /// An action, which may change data. It is never sent twice.
    pub fn action(name: &str) -> Self {
        Self { is_action: true, ..Self::function(name) }
    }

    /// A function, which only reads.
    pub fn function(name: &str) -> Self {
        Self { name: name.into(), is_action: false, record: None, parameters: Vec::new() }
    }

    /// The name of the action or function.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Calls it on one record.
    #[must_use]
    pub fn bound_to(mut self, set: &str, key: impl Into<Key>) -> Self {
        self.record = Some((set.into(), key.into()));
        self
    }

    /// Adds a parameter.
    #[must_use]
    pub fn parameter(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.parameters.push((name.into(), value.into()));
        self
    }
}

/// What an [`Operation`] returned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperationResult(pub(crate) String);

impl OperationResult {
    /// The result's JSON, taken out of OData's `value` wrapper. `null` if there is none.
    pub fn json(&self) -> &str {
        &self.0
    }

    /// Reads the result into a type of your own.
    pub fn deserialize<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.0)
            .map_err(|error| Error::bad_reply(format!("the operation's result: {error}")))
    }
}
