//! Reading lists of records.

use std::sync::Arc;

use crate::annotations::Look;
use crate::model::{
    convert::FromValue,
    filter::Filter,
    graph::Graph,
    marks::DraftState,
    part::{Part, Parts},
    schema::Field,
    value::{Key, Reference, Value},
};

/// A request for records. It reads saved data, unless it is [`in_draft`](Self::in_draft).
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub(crate) graph: Graph,
    pub(crate) filter: Option<Filter>,
    pub(crate) search: String,
    /// The search is one word, and goes without quotes.
    pub(crate) searches_word: bool,
    /// The service was found to ignore `$search`.
    pub(crate) searches_title: bool,
    /// Paths, each with whether it sorts downwards.
    pub(crate) order: Vec<(String, bool)>,
    pub(crate) skip: usize,
    pub(crate) top: Option<usize>,
    pub(crate) count: bool,
    pub(crate) in_draft: bool,
    pub(crate) with_drafts: bool,
}

/// An order of records, which a checked path gives. See [`Query::sort`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sort {
    path: String,
    is_descending: bool,
    parts: Parts,
}

impl Sort {
    #[doc(hidden)]
    pub fn new(path: String, is_descending: bool, parts: Vec<&'static [Part]>) -> Self {
        Self { path, is_descending, parts: Parts(parts) }
    }
}

impl Query {
    /// Every record of the graph's set, with the graph's fields. Collections are left out.
    pub fn new(graph: Graph) -> Self {
        let order = graph.order_by.iter().map(|path| (path.clone(), false)).collect();
        let (filter, search, searches_word, skip, top, count, in_draft) = Default::default();
        Self {
            graph,
            filter,
            search,
            searches_title: false,
            with_drafts: false,
            searches_word,
            order,
            skip,
            top,
            count,
            in_draft,
        }
    }

    /// Keeps the records that meet this filter, and any earlier one.
    #[must_use]
    pub fn filter(mut self, filter: Filter) -> Self {
        self.graph.parts.0.extend_from_slice(&filter.1.0);
        self.filter = Some(match self.filter {
            Some(earlier) => earlier.and(filter),
            None => filter,
        });
        self
    }

    /// Searches for a phrase, in the fields that the server chooses.
    ///
    /// Where the service is known to have no `$search`, it is looked for in the title. If that
    /// can't be filtered either, the query fails with [`Unsupported`](crate::ErrorKind::Unsupported).
    #[must_use]
    pub fn search(mut self, phrase: &str) -> Self {
        self.search = phrase.trim().into();
        self
    }

    /// Searches as if the model ruled out `$search`, on a protocol that has another way.
    #[doc(hidden)]
    #[must_use]
    pub fn search_title(self, phrase: &str) -> Self {
        Self { searches_title: true, ..self.search(phrase) }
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

    /// Sorts by a checked path, after any earlier ones.
    #[must_use]
    pub fn sort(mut self, mut sort: Sort) -> Self {
        self.graph.parts.0.append(&mut sort.parts.0);
        self.order.push((sort.path, sort.is_descending));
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

    /// Reads the page's draft, if it has one, after the edits made so far. A record that was made
    /// in the draft is then found too.
    #[must_use]
    pub fn in_draft(mut self) -> Self {
        self.in_draft = true;
        self
    }

    /// On a service that stores drafts, lists the user's own in place of their records, and their new ones.
    #[must_use]
    pub fn with_drafts(self) -> Self {
        Self { with_drafts: true, ..self }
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
    /// Those of the columns that have annotations.
    pub(crate) looks: Vec<(String, Look)>,
    pub(crate) set: Arc<str>,
    pub(crate) etag: Option<String>,
    pub(crate) draft: Option<DraftState>,
}

impl Record {
    /// The key.
    pub fn key(&self) -> &Key {
        self.reference.key()
    }

    /// The entity set.
    pub fn set(&self) -> &str {
        &self.set
    }

    /// Whose unsaved changes it has, on a service that stores drafts.
    pub fn draft_state(&self) -> Option<&DraftState> {
        self.draft.as_ref()
    }

    /// The key and title, as the value for a reference field.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// What annotations make of a column in this record.
    #[doc(hidden)]
    pub fn look(&self, path: &str) -> Option<&Look> {
        self.looks.iter().find(|(known, _)| known == path).map(|(_, look)| look)
    }

    /// The value at one of the graph's paths. `None` for null, another type or another path.
    pub fn get<T: FromValue>(&self, path: &str) -> Option<T> {
        let at = self.columns.iter().position(|(known, _)| known == path)?;
        T::from_value(self.values.get(at)?.clone())
    }
}
