//! Fits a query to what the model says that the service can answer.

use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        filter::Filter,
        query::Query,
        schema::{EntitySchema, Field, FieldKind, FilterKind, Restrictions, Search},
    },
    protocol::options::ruled_out,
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

fn has(restrictions: &Restrictions, name: &str) -> bool {
    let is_listed = |name: &str| restrictions.functions.iter().any(|known| known == name);
    match name {
        "in" if restrictions.no_in => false,
        "tolower" if restrictions.no_tolower => false,
        "contains" | "startswith" | "endswith" | "tolower" => {
            restrictions.functions.is_empty() || is_listed(name)
        }
        _ => !is_listed("eq") || is_listed(name),
    }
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
            && has(&schema.restrictions, "contains")
    };
    let title = schema.title_field().filter(can_hold);
    let title = title.ok_or_else(|| ruled_out(schema, "searching, or filtering by its title"))?;
    let text = std::mem::take(&mut query.search);
    // A field that is limited to certain expressions can't stand inside `tolower`.
    let found = match has(&schema.restrictions, "tolower") && title.filters.is_none() {
        true => Filter::contains_in_any_case(&title.name, &text),
        false => Filter::contains(&title.name, &text),
    };
    *query = query.clone().filter(found);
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
    if !has(restrictions, "in") {
        query.filter = query.filter.take().map(Filter::without_in);
    }
    let mut operators = query.filter.iter().flat_map(Filter::operators);
    match operators.find(|name| !has(restrictions, name)) {
        Some(name) => Err(ruled_out(schema, &format!("`{name}` in a filter"))),
        None => Ok(()),
    }
}

/// Pages are only sure not to overlap if no two rows tie, so their order ends with the key.
fn fit_order(query: &mut Query, schema: &EntitySchema) -> Result<()> {
    let Restrictions { only_ascending, only_descending, .. } = &schema.restrictions;
    for (path, is_down) in &query.order {
        if (if *is_down { only_ascending } else { only_descending }).contains(path) {
            return Err(ruled_out(schema, &format!("sorting by `{path}` in that direction")));
        }
    }
    let is_page = query.top.is_some() || query.skip > 0;
    if !is_page || (query.order.is_empty() && schema.restrictions.pages_by_key) {
        return Ok(());
    }
    for field in schema.key.iter().filter_map(|name| schema.field(name)) {
        let is_new = query.order.iter().all(|(path, _)| *path != field.name);
        if is_new && field.is_sortable() && field.kind != FieldKind::Unsupported {
            query.order.push((field.name.clone(), only_descending.contains(&field.name)));
        }
    }
    Ok(())
}
