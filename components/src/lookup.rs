//! Finds records by what the user typed.

use leptos_dataset::{AllowedValue, Error, Filter, Graph, ODataClient, Query, Value};

use crate::search::search;

/// How many candidates are read at a time.
pub(crate) const PAGE: usize = 25;

/// A record or an allowed value that the user may mean.
#[derive(Clone, PartialEq)]
pub(crate) struct Candidate {
    pub value: Value,
    pub title: String,
    pub listed: Option<AllowedValue>,
}

impl Candidate {
    /// It starts with what the field will show, which for an allowed value is its code.
    pub fn label(&self) -> String {
        let name = match self.value.to_string() {
            shown if self.title.is_empty() || shown == self.title => shown,
            code => format!("{code} ({})", self.title),
        };
        match self.listed.as_ref().map_or("", AllowedValue::details) {
            "" => name,
            details => format!("{name} – {details}"),
        }
    }
}

pub(crate) struct Candidates {
    pub found: Vec<Candidate>,
    pub has_more: bool,
}

/// The records that a reference may be set to, those made in the draft included.
pub(crate) async fn records(
    client: ODataClient,
    set: &str,
    filter: Option<Filter>,
    text: &str,
    skip: usize,
) -> Result<Candidates, Error> {
    let query = Query::new(Graph::new(set)).skip(skip).top(PAGE).in_draft();
    let page = search(client, set, filter.into_iter().fold(query, Query::filter), text).await?;
    let found = page.records().iter().map(|record| {
        let value = Value::from(record.reference().clone());
        Candidate { title: value.to_string(), value, listed: None }
    });
    Ok(Candidates { found: found.collect(), has_more: page.has_more() })
}

/// The only candidate whose title or code is `text`.
pub(crate) fn named(candidates: &[Candidate], text: &str) -> Option<usize> {
    let is = |name: &str| !name.is_empty() && name.eq_ignore_ascii_case(text.trim());
    let is_named =
        |at: &usize| is(&candidates[*at].title) || is(&candidates[*at].value.to_string());
    let mut named = (0..candidates.len()).filter(is_named);
    named.next().filter(|_| named.next().is_none())
}

/// The candidate that `text` must mean: the only one found, or the only one of that name.
pub(crate) fn sure_match(candidates: &[Candidate], text: &str) -> Option<usize> {
    named(candidates, text).or((candidates.len() == 1).then_some(0))
}
