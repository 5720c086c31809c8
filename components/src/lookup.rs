//! Finds records by what the user typed.

use leptos_dataset::{
    EntitySchema, Error, ErrorKind, Field, FieldKind, FieldVisibility, Filter, FilterKind, Graph,
    ODataClient, Page, Query, Value,
};

/// How many candidates are read at a time.
pub(crate) const PAGE: usize = 25;

/// Each field that stands in for the title can cost a request.
const STAND_INS: usize = 3;

/// A record or an allowed value that the user may mean.
#[derive(Clone, PartialEq)]
pub(crate) struct Candidate {
    pub value: Value,
    pub title: String,
}

impl Candidate {
    /// It starts with what the field will show, which for an allowed value is its code.
    pub fn label(&self) -> String {
        match self.value.to_string() {
            shown if self.title.is_empty() || shown == self.title => shown,
            code => format!("{code} ({})", self.title),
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
        Candidate { title: value.to_string(), value }
    });
    Ok(Candidates { found: found.collect(), has_more: page.has_more() })
}

/// Uses `$search`. For a service that refuses it, the text is looked for in a field instead.
pub(crate) async fn search(
    client: ODataClient,
    set: &str,
    query: Query,
    text: &str,
) -> Result<Page, Error> {
    let text = text.trim();
    let mut outcome = client.query(query.clone().search(text)).await;
    if text.is_empty() || !outcome.as_ref().is_err_and(is_refusal) {
        return outcome;
    }
    let schema = client.schema(set).await?;
    // One at a time, since a service may have no `or`.
    for field in searched_fields(&schema) {
        let page = client.query(query.clone().filter(Filter::contains(field.name(), text))).await?;
        if !page.records().is_empty() {
            return Ok(page);
        }
        outcome = Ok(page);
    }
    outcome
}

fn is_refusal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Refused)
        || matches!(error.status(), Some(400 | 501))
}

/// The title or, if it can't be filtered, the names and numbers that it is likely made of.
fn searched_fields(schema: &EntitySchema) -> Vec<&Field> {
    let can_hold = |field: &&Field| field.can_filter(FilterKind::Contains);
    let names = |field: &&Field| {
        field.visibility() == FieldVisibility::Shown
            && match field.kind() {
                FieldKind::Multilingual => field.is_required() || field.is_sortable(),
                kind => kind == FieldKind::Text && field.is_sortable(),
            }
    };
    match schema.title_field() {
        Some(title) if !can_hold(&title) => {
            schema.fields().filter(can_hold).filter(names).take(STAND_INS).collect()
        }
        title => title.into_iter().collect(),
    }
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
