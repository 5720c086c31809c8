//! Reads the whole result of a list, page by page, and hands it to the browser as a file.

use std::{collections::BTreeSet, time::Duration};

use leptos::prelude::*;
use leptos_dataset::{
    Query,
    internal::{sleep, spawn},
};
use wasm_bindgen::JsCast;
use web_sys::{Blob, BlobPropertyBag, HtmlElement, Url};

use super::csv::Csv;
use crate::{
    list::source::{Failure, List},
    notice::{button_if, live_text},
    task::Latest,
    words::{Phrase, Word},
};

const PAGE: usize = 500;
const MOST_RECORDS: usize = 100_000;

/// How long the browser has to start reading the file, in milliseconds.
const LINK_LIFE: u64 = 60_000;

/// While the export runs, the same button cancels it.
pub(super) fn button(list: List) -> AnyView {
    let (settings, task) = (list.settings, Latest::new());
    settings.style("lds-list-tools", include_str!("tools.css"));
    let (is_running, status) = (RwSignal::new(false), RwSignal::new(String::new()));
    let click = move || {
        if is_running.get_untracked() {
            task.cancel();
            status.set(untrack(|| settings.say(Word::Cancelled, &[])));
        } else {
            let work = async move {
                status.set(export(list, status).await.unwrap_or_else(|reason| reason));
                is_running.set(false);
            };
            task.start(Duration::ZERO, Box::pin(work));
        }
        is_running.update(|is_running| *is_running ^= true);
    };
    let name = Signal::derive(move || {
        settings.say(if is_running.get() { Word::Cancel.into() } else { Phrase::Export }, &[])
    });
    let has_columns = Signal::derive(move || list.columns.with(|columns| !columns.is_empty()));
    view! { {button_if(has_columns, name, Box::new(click))}<span class="lds-export" role="status">{live_text(status.into())}</span> }
        .into_any()
}

/// Either way, it gives what the user is to be told.
async fn export(list: List, status: RwSignal<String>) -> Result<String, String> {
    let (criteria, filter, words) =
        untrack(|| (list.criteria.get(), list.filter.get(), list.settings.words()));
    let mut csv = untrack(|| Csv::new(list.columns.get(), list.settings.locale(), words.clone()));
    let failed = |reason: &str| words.say(Phrase::ExportFailed, &[reason]);
    let mut keys = BTreeSet::new();
    loop {
        let done = keys.len();
        status.set(words.say(Phrase::Exporting, &[&done.to_string()]));
        let window = |query: Query| {
            if done == 0 { query.top(PAGE).count() } else { query.skip(done).top(PAGE) }
        };
        let page =
            list.read(&criteria, filter.clone(), &window).await.map_err(
                |failure| match failure {
                    Failure::BadFilter(reason) => failed(&reason),
                    Failure::Other(error) => failed(&error.to_string()),
                },
            )?;
        if page.total().unwrap_or((done + page.records().len()) as u64) > MOST_RECORDS as u64 {
            return Err(words.say(Phrase::ExportTooLarge, &[&MOST_RECORDS.to_string()]));
        }
        for record in page.records() {
            // Where pages overlap, they may also have left a record out.
            if !keys.insert(record.key().as_literal().to_owned()) {
                return Err(failed(&words.say(Phrase::ExportShifted, &[])));
            }
            csv.add(record);
        }
        if !page.has_more() || page.records().is_empty() {
            break;
        }
    }
    save(&csv.finish(), &list.label.get_untracked())
        .ok_or_else(|| failed(&words.say(Word::Failed, &[])))?;
    Ok(words.say(Phrase::Exported, &[&keys.len().to_string()]))
}

fn save(text: &str, name: &str) -> Option<()> {
    let options = BlobPropertyBag::new();
    options.set_type("text/csv;charset=utf-8");
    let file = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options)
        .ok()?;
    let (url, link) =
        (Url::create_object_url_with_blob(&file).ok()?, document().create_element("a").ok()?);
    link.set_attribute("href", &url).ok()?;
    link.set_attribute("download", &format!("{name}.csv")).ok()?;
    link.unchecked_into::<HtmlElement>().click();
    spawn(Box::pin(async move {
        sleep(LINK_LIFE).await;
        let _ = Url::revoke_object_url(&url);
    }));
    Some(())
}
