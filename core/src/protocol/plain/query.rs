//! Fits a query to what the model says that the service can answer.

use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        filter::Filter,
        query::Query,
        schema::{EntitySchema, Field, FilterKind, Restrictions, Search},
    },
    protocol::options::{break_ties, ruled_out},
};

pub(super) fn fit(query: &mut Query, schema: &EntitySchema) -> Result<()> {
    let restrictions = &schema.restrictions;
    if schema.depth > 0 {
        let message = format!("the rows of {} can only be read through their parent", schema.set);
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    fit_search(query, schema)?;
    fit_filter(query, schema)?;
    fit_order(query, schema)?;
    query.count &= !restrictions.no_count;
    // The caller passes over the rows that the service will not skip, and stops at the last one.
    if restrictions.no_skip {
        query.top = query.top.map(|top| top.saturating_add(query.skip));
        query.skip = 0;
    }
    query.top = query.top.filter(|_| !restrictions.no_top);
    Ok(())
}

/// Where `$search` can't take the text, it is looked for in the title.
fn fit_search(query: &mut Query, schema: &EntitySchema) -> Result<()> {
    let is_word = query.search.chars().all(char::is_alphabetic)
        && !matches!(&*query.search, "AND" | "OR" | "NOT");
    match schema.restrictions.search {
        _ if query.search.is_empty() => return Ok(()),
        _ if query.searches_title => {}
        Search::Unknown | Search::Phrases => return Ok(()),
        Search::Words if is_word => {
            query.searches_word = true;
            return Ok(());
        }
        Search::Words | Search::Nothing => {}
    }
    let can_hold = |title: &&Field| {
        title.kind.is_text()
            && title.can_filter(FilterKind::Contains)
            && schema.restrictions.has("contains")
    };
    let title = schema.title_field().filter(can_hold);
    let title = title.ok_or_else(|| ruled_out(schema, "searching, or filtering by its title"))?;
    let text = std::mem::take(&mut query.search);
    *query = query.clone().filter(Filter::contains_in_any_case(&title.name, &text));
    Ok(())
}

fn fit_filter(query: &mut Query, schema: &EntitySchema) -> Result<()> {
    let restrictions = &schema.restrictions;
    let paths = query.filter.as_ref().map(Filter::paths).unwrap_or_default();
    if let Some(path) = restrictions.filtered_by.iter().find(|it| !paths.contains(&it.as_str())) {
        return Err(ruled_out(schema, &format!("a list that is not filtered by `{path}`")));
    }
    if restrictions.requires_filter && paths.is_empty() {
        return Err(ruled_out(schema, "a list with no filter"));
    }
    if !restrictions.has("in") {
        query.filter = query.filter.take().map(Filter::without_in);
    }
    let mut operators = query.filter.iter().flat_map(Filter::operators);
    match operators.find(|name| !restrictions.has(name)) {
        Some(name) => Err(ruled_out(schema, &format!("`{name}` in a filter"))),
        None => Ok(()),
    }
}

fn fit_order(query: &mut Query, schema: &EntitySchema) -> Result<()> {
    let Restrictions { only_ascending, only_descending, .. } = &schema.restrictions;
    for (path, is_down) in &query.order {
        if (if *is_down { only_ascending } else { only_descending }).contains(path) {
            return Err(ruled_out(schema, &format!("sorting by `{path}` in that direction")));
        }
    }
    if !(query.order.is_empty() && schema.restrictions.pages_by_key) {
        break_ties(query, schema);
    }
    Ok(())
}
