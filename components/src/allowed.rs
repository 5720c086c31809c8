//! Fields whose values come from a list on the server.

use leptos::prelude::*;
use leptos_dataset::{
    DataSet, Error, Field, FieldKind,
    internal::{record, spawn},
};

use crate::{
    lookup::{self, Candidate, Candidates, PAGE},
    words::{Word, Words},
};

pub(crate) fn is_listed(field: &Field) -> bool {
    match field.kind() {
        FieldKind::Text | FieldKind::CustomProperty => field.has_allowed_values(),
        FieldKind::Integer | FieldKind::Guid => field.has_value_list(),
        _ => false,
    }
}

/// Whether it takes no other value.
pub(crate) fn is_limited(field: &Field) -> bool {
    is_listed(field) && field.is_limited_to_allowed_values()
}

pub(crate) async fn search(
    data: DataSet,
    path: &str,
    text: &str,
    skip: usize,
) -> Result<Candidates, Error> {
    // The reply does not say whether more follow, so one more is asked for.
    let values = data.allowed_values(path, text.trim(), skip, PAGE + 1).await?;
    let found = values.iter().take(PAGE).map(|allowed| Candidate {
        value: allowed.value().clone(),
        title: allowed.text().into(),
        codes: Vec::new(),
        marks: String::new(),
        listed: Some(allowed.clone()),
    });
    Ok(Candidates { searched: found.len(), found: found.collect(), has_more: values.len() > PAGE })
}

/// The listed value that `text` names, or what to tell the user.
pub(crate) async fn find(
    data: DataSet,
    path: &str,
    text: &str,
    words: &Words,
) -> Result<Candidate, String> {
    let found = search(data, path, text, 0).await.map_err(|error| error.to_string())?.found;
    let named = lookup::named(&found, text).and_then(|at| found.into_iter().nth(at));
    named.ok_or_else(|| words.say(Word::NotAChoice, &[text.trim()]))
}

/// It outlives the editor, whose row may scroll out of the page meanwhile.
pub(crate) fn enter_if_listed(data: DataSet, path: &str, words: Words) {
    let Some((engine, handle)) = record(data) else { return };
    let typed = engine.typed_text(handle, path);
    let Some(text) = typed.filter(|text| !text.trim().is_empty()) else { return };
    let path = path.to_owned();
    spawn(Box::pin(async move {
        let found = find(data, &path, &text, &words).await;
        if untrack(|| engine.typed_text(handle, &path)).as_ref() == Some(&text) {
            match found.map(|found| found.listed) {
                Ok(listed) => listed.iter().for_each(|it| engine.choose(handle, &path, it)),
                Err(reason) => {
                    engine.type_text(handle, &path, text, Err(reason));
                    engine.enter_text(handle, &path);
                }
            }
        }
    }));
}
