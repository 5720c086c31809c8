//! The line beneath a list: which records show, and the way to the others.

use leptos::prelude::*;
use leptos_dataset::Page;

use super::criteria::Criteria;
use crate::{
    notice::{button_if, live_text},
    settings::Settings,
    words::Word,
};

pub(super) fn pager(
    criteria: RwSignal<Criteria>,
    shown: RwSignal<Option<(usize, Page)>>,
    page_size: usize,
    settings: Settings,
) -> AnyView {
    let range = move || {
        let (before, page) = shown.get().filter(|(_, page)| !page.records().is_empty())?;
        let range = format!("{}–{}", before + 1, before + page.records().len());
        Some(
            page.total()
                .map(|total| settings.say(Word::RangeOfTotal, &[&range, &total.to_string()]))
                .unwrap_or(range),
        )
    };
    let has_previous = Signal::derive(move || criteria.with(|criteria| criteria.page > 0));
    let has_next = Signal::derive(move || {
        shown.with(|shown| shown.as_ref().is_some_and(|(_, page)| page.has_more()))
    });
    let previous = move || criteria.update(|criteria| criteria.page -= 1);
    // Counted from the page on screen, so that quick clicks can't run past the end.
    let next = move || {
        let before = shown.with_untracked(|shown| shown.as_ref().map_or(0, |(before, _)| *before));
        criteria.update(|criteria| criteria.page = before / page_size + 1);
    };
    view! {
        <div class="lds-pager">
            <span role="status">{live_text(Signal::derive(move || range().unwrap_or_default()))}</span>
            {button_if(has_previous, settings.word(Word::Previous), Box::new(previous))}
            {button_if(has_next, settings.word(Word::Next), Box::new(next))}
        </div>
    }
    .into_any()
}
