//! Searches a set for a text, in a way that the service heeds.
//!
//! A service may refuse `$search`, or ignore it and answer with every record. It may also rightly
//! match on a field that was not read, such as a code. So a record that does not show the text proves
//! nothing, and a search for nonsense settles it.

use std::cell::RefCell;

use leptos_dataset::{
    EntitySchema, Error, ErrorKind, Filter, ODataClient, Page, Query, Record, Value,
    internal::engine,
};

/// No record holds this. It is short and plain, so that any field can be compared with it.
const NONSENSE: &str = "qzxjvwkq";

#[derive(Clone, PartialEq)]
enum Means {
    Search,
    /// The protocol's own filter on the title, which takes any letter case where the model allows.
    Title,
    Field(String),
}

/// One way to search one set.
#[derive(Clone, PartialEq)]
struct Way {
    client: ODataClient,
    set: String,
    means: Means,
}

thread_local! {
    /// The ways that were put to the test, each with whether the service heeds it.
    static TESTED: RefCell<Vec<(Way, bool)>> = const { RefCell::new(Vec::new()) };
}

/// Uses `$search`. For a service that refuses or ignores it, the text is looked for in a field instead.
pub(crate) async fn search(
    client: ODataClient,
    set: &str,
    query: Query,
    text: &str,
) -> Result<Page, Error> {
    let text = text.trim();
    if text.is_empty() {
        return client.query(query).await;
    }
    let mut way = Way { client, set: set.into(), means: Means::Search };
    let mut outcome = way.find(&query, text).await;
    if outcome.as_ref().is_err_and(is_refusal) {
        let search = way.clone();
        way.means = Means::Title;
        outcome = way.find(&query, text).await;
        match &outcome {
            Ok(_) => search.note(false),
            Err(error) if is_refusal(error) && search.is_heeded() == Some(false) => way.note(false),
            Err(_) => {}
        }
    }
    if !outcome.as_ref().is_err_and(is_refusal) {
        return outcome;
    }
    let schema = client.schema(set).await?;
    // One at a time, since a service may have no `or`.
    for field in schema.searched_fields() {
        way.means = Means::Field(field.name().into());
        let page = way.find(&query, text).await?;
        if !page.records().is_empty() {
            return Ok(page);
        }
        outcome = Ok(page);
    }
    outcome
}

impl Way {
    async fn find(&self, query: &Query, text: &str) -> Result<Page, Error> {
        let ignored = || {
            let message = format!("the service ignores a search of {}", self.set);
            Error::new(ErrorKind::Unsupported, message)
        };
        let is_heeded = self.is_heeded();
        if is_heeded == Some(false) {
            return Err(ignored());
        }
        let page = self.client.query(self.narrow(query.clone(), text)).await?;
        if is_heeded.is_some() || speaks_for_itself(&page, text) {
            return Ok(page);
        }
        let test = self.narrow(query.clone().skip(0).top(1), NONSENSE);
        let is_heeded = self.client.query(test).await?.records().is_empty();
        self.note(is_heeded);
        if is_heeded { Ok(page) } else { Err(ignored()) }
    }

    fn narrow(&self, query: Query, text: &str) -> Query {
        match &self.means {
            Means::Search => query.search(text),
            Means::Title => query.search_title(text),
            Means::Field(field) => query.filter(Filter::contains(field, text)),
        }
    }

    fn note(&self, is_heeded: bool) {
        TESTED.with_borrow_mut(|tested| {
            tested.retain(|(way, _)| engine(way.client).is_some() && way != self);
            tested.push((self.clone(), is_heeded));
        });
    }

    fn is_heeded(&self) -> Option<bool> {
        TESTED.with_borrow(|tested| Some(tested.iter().find(|(way, _)| way == self)?.1))
    }
}

/// Whether the page is right even if the search was ignored. A total counts records that it lacks.
fn speaks_for_itself(page: &Page, text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let holds = |value: Value| value.to_string().to_ascii_lowercase().contains(&text);
    let shows_text = |record: &Record| {
        holds(record.reference().clone().into())
            || page.columns().filter_map(|(path, _)| record.get(path)).any(holds)
    };
    let is_all_seen = page.total().is_none_or(|total| total == page.records().len() as u64);
    is_all_seen && page.records().iter().all(shows_text)
}

/// Whether the model leaves any way to search the set.
pub(crate) fn is_possible(schema: &EntitySchema) -> bool {
    schema.is_searchable() || !schema.searched_fields().is_empty()
}

pub(crate) fn is_refusal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Refused)
        || matches!(error.status(), Some(400 | 501))
}
