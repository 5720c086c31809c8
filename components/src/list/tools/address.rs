//! Keeps a list's criteria in the page's address. Values are in OData's form, so a link means the
//! same in every locale.

use std::time::Duration;

use leptos::prelude::*;
use leptos_dataset::{
    Error, Field, FieldKind, Key, Reference, Value,
    internal::{Listener, engine, is_browser},
};
use web_sys::Url;

use crate::{
    list::{
        condition::Condition,
        criteria::Criteria,
        source::{List, Start},
    },
    task::Latest,
    words::Word,
};

/// What a filter's parameter starts with, and that of the title of the record that it names.
const FILTER: &str = "f.";
const TITLE: &str = "t.";

/// No list has more pages than this.
const LAST_PAGE: usize = 1_000_000;

type Parameters = Vec<(String, String)>;

fn here() -> Option<Url> {
    Url::new(&window().location().href().ok()?).ok()
}

/// The list's own parameters, without the prefix.
fn own(url: &Url, prefix: &str) -> Parameters {
    let pairs = url.search_params().entries().into_iter().flatten();
    let pair = |pair| {
        let pair = js_sys::Array::from(&pair);
        Some((pair.get(0).as_string()?.strip_prefix(prefix)?.to_owned(), pair.get(1).as_string()?))
    };
    let is_own = |name: &str| {
        matches!(name, "q" | "sort" | "page") || name.starts_with(FILTER) || name.starts_with(TITLE)
    };
    pairs.filter_map(pair).filter(|(name, _)| is_own(name)).collect()
}

pub(super) fn follow(list: List, prefix: String) {
    if !is_browser() {
        return;
    }
    // The page's path, and the parameters that the criteria last stood for.
    let known = StoredValue::new((String::new(), Parameters::new()));
    let (task, prefix) = (Latest::new(), StoredValue::new(prefix));
    let restore = move || {
        list.start.set(Start::Waiting);
        let work = async move {
            let Some(url) = here() else { return };
            let criteria = match read(list, &own(&url, &prefix.get_value())).await {
                Ok(criteria) => criteria,
                Err(error) => return list.start.set(Start::Failed(error)),
            };
            known.set_value((url.pathname(), parameters(&criteria)));
            list.has_filters.set(!criteria.filters.is_empty());
            list.criteria.set(criteria);
            list.start.set(Start::Ready);
        };
        // A router changes the address only after it has drawn the new page.
        task.start(Duration::from_millis(1), Box::pin(work));
    };
    restore();
    Effect::new(move |_: Option<()>| {
        if list.start.get() == Start::Again {
            restore();
        }
    });
    let on_travel = move |_| {
        let Some((url, (path, last))) = here().zip(known.try_get_value()) else { return };
        if url.pathname() == path && own(&url, &prefix.get_value()) != last {
            restore();
        }
    };
    StoredValue::new_local(Listener::new("popstate", false, Box::new(on_travel)));
    Effect::new(move || {
        list.filter.track();
        let now = list.criteria.with(parameters);
        if list.start.get_untracked() == Start::Ready && known.with_value(|known| known.1 != now) {
            write(&prefix.get_value(), &now);
            known.update_value(|known| known.1 = now);
        }
    });
}

/// The address is replaced, so that Back leaves the list and does not step through its filters.
fn write(prefix: &str, parameters: &Parameters) -> Option<()> {
    let (url, history) = (here()?, window().history().ok()?);
    own(&url, prefix)
        .iter()
        .for_each(|(name, _)| url.search_params().delete(&format!("{prefix}{name}")));
    parameters
        .iter()
        .for_each(|(name, text)| url.search_params().append(&format!("{prefix}{name}"), text));
    history.replace_state_with_url(&history.state().ok()?, "", Some(&url.href())).ok()
}

fn parameters(criteria: &Criteria) -> Parameters {
    let mut all = vec![("q".into(), criteria.search.clone())];
    for (path, condition) in
        criteria.filters.iter().filter_map(|(path, it)| Some((path, it.as_ref().ok()?)))
    {
        match condition {
            Condition::Equals(Value::Reference(record)) => all.extend([
                (format!("{FILTER}{path}"), record.key().as_literal().into()),
                (format!("{TITLE}{path}"), record.title().unwrap_or("").into()),
            ]),
            _ => all.push((format!("{FILTER}{path}"), condition.write(&Value::to_string))),
        }
    }
    all.extend(criteria.sort.as_ref().map(|(path, is_down)| {
        ("sort".into(), format!("{}{path}", if *is_down { "-" } else { "" }))
    }));
    all.extend((criteria.page > 0).then(|| ("page".into(), (criteria.page + 1).to_string())));
    all.retain(|(_, text)| !text.is_empty());
    all
}

async fn read(list: List, parameters: &Parameters) -> Result<Criteria, Error> {
    let get = |name: &str| parameters.iter().find(|it| it.0 == name).map_or("", |it| &it.1);
    let filters =
        parameters.iter().filter_map(|(name, text)| Some((name.strip_prefix(FILTER)?, text)));
    let filters: Vec<_> = filters.filter(|(_, text)| !text.trim().is_empty()).collect();
    // With the headings there, the user can get away from a sort or a filter that the service refuses.
    if let Some(engine) =
        engine(list.client).filter(|_| !(filters.is_empty() && get("sort").is_empty()))
    {
        list.set_columns(engine.list_columns(list.graph.get_value()).await?);
    }
    let columns = list.columns.get_untracked();
    let condition = |(path, text): (&str, &String)| {
        let field =
            columns.iter().find(|it| it.0 == path).map(|it| it.1.clone()).unwrap_or_default();
        let condition = match field.kind() {
            FieldKind::Reference => {
                let record = Reference::new(Key::from_literal(text));
                let title = get(&format!("{TITLE}{path}"));
                Ok(Condition::Equals(
                    if title.is_empty() { record } else { record.with_title(title) }.into(),
                ))
            }
            _ => Condition::read(&field, text, &|text| {
                value(&field, text)
                    .ok_or_else(|| untrack(|| list.settings.say(Word::WrongFormat, &[])))
            }),
        };
        (path.into(), condition)
    };
    let sort = Some(get("sort")).filter(|sort| !sort.is_empty());
    Ok(Criteria {
        search: get("q").into(),
        sort: sort.map(|sort| (sort.trim_start_matches('-').into(), sort.starts_with('-'))),
        filters: filters.into_iter().map(condition).collect(),
        page: get("page").parse().unwrap_or(1).clamp(1, LAST_PAGE) - 1,
    })
}

fn value(field: &Field, text: &str) -> Option<Value> {
    let day = (field.kind() == FieldKind::DateTime).then(|| Value::parse(FieldKind::Date, text));
    let value = day.flatten().or_else(|| Value::parse(field.kind(), text));
    if text.is_empty() {
        Some(Value::Null)
    } else {
        value.filter(|it| !matches!(it, Value::Unsupported(_)))
    }
}
