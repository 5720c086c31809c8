//! Finds records by what the user typed.

use leptos_dataset::{Error, ErrorKind, Filter, ODataClient, Page, Query, Reference};

/// Uses `$search`. For a service that refuses it, the text is looked for in the title instead.
pub(crate) async fn search(
    client: ODataClient,
    set: &str,
    query: Query,
    text: &str,
) -> Result<Page, Error> {
    let text = text.trim();
    let refusal = match client.query(query.clone().search(text)).await {
        Err(error) if !text.is_empty() && is_refusal(&error) => error,
        outcome => return outcome,
    };
    let schema = client.schema(set).await?;
    let title = schema.title_field().ok_or(refusal)?;
    client.query(query.filter(Filter::contains(title.name(), text))).await
}

fn is_refusal(error: &Error) -> bool {
    error.kind() == ErrorKind::Unsupported || matches!(error.status(), Some(400 | 501))
}

/// The record that `text` must mean: the only one found, or the only one with that title.
pub(crate) fn sure_match(records: &[Reference], text: &str) -> Option<usize> {
    let is_named = |at: &usize| {
        records[*at].title().is_some_and(|title| title.eq_ignore_ascii_case(text.trim()))
    };
    let mut named = (0..records.len()).filter(is_named);
    match (named.next(), named.next()) {
        (Some(at), None) => Some(at),
        _ => (records.len() == 1).then_some(0),
    }
}
