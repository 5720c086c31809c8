//! The lists in a preview that say how the text is read.

use leptos::prelude::*;

use super::review::Review;
use crate::{
    grid::{paste::cells::Family, tools::decode::CODE_PAGES},
    notice::nothing,
    words::Phrase,
};

/// A list whose entries are known by their place.
pub(super) fn select(
    name: String,
    entries: Vec<String>,
    chosen: Signal<usize>,
    choose: Box<dyn Fn(usize) + Send>,
) -> AnyView {
    let option = |(at, text): (usize, String)| {
        view! { <option value=at.to_string() prop:selected=move || chosen.get() == at>{text}</option> }.into_any()
    };
    let options: Vec<_> = entries.into_iter().enumerate().map(option).collect();
    let change = move |event| event_target_value(&event).parse().into_iter().for_each(&choose);
    view! { <span class="lds-control"><select aria-label=name on:change=change>{options}</select></span> }.into_any()
}

fn labelled(name: String, is_shown: Signal<bool>, select: AnyView) -> AnyView {
    view! { <label hidden=move || !is_shown.get()><span class="lds-label">{name}</span>{select}</label> }.into_any()
}

pub(super) fn view(review: Review) -> AnyView {
    let settings = review.get().plan.sheet.settings;
    let say = |phrase| settings.say(phrase, &[]);
    let convention = |family: Family, name: String, others: [String; 2]| {
        let is_used = Signal::derive(move || {
            let plan = &review.get().plan;
            let mut columns = (0..plan.targets.len()).filter_map(|at| plan.target(at));
            columns.any(|at| Family::of(plan.columns[at].kind()) == Some(family))
        });
        let chosen = Signal::derive(move || {
            let plan = &review.get().plan;
            if family == Family::Dates { plan.dates.convention } else { plan.numbers.convention }
        });
        let entries = [say(Phrase::AsUsual)].into_iter().chain(others).collect();
        labelled(
            name.clone(),
            is_used,
            select(name, entries, chosen, Box::new(move |at| review.set_convention(family, at))),
        )
    };
    let numbers = convention(
        Family::Numbers,
        say(Phrase::DecimalMark),
        ["1,234.5", "1.234,5"].map(String::from),
    );
    let dates = convention(
        Family::Dates,
        say(Phrase::DateOrder),
        [Phrase::MonthFirst, Phrase::DayFirst].map(say),
    );
    let encoding = review.encoding().map_or_else(nothing, |encoding| {
        let chosen = Signal::stored(CODE_PAGES.iter().position(|it| it.0 == encoding).unwrap_or(0));
        let choose = move |at: usize| {
            CODE_PAGES.get(at).into_iter().for_each(|it| review.set_encoding(it.0))
        };
        let list = select(
            say(Phrase::Encoding),
            CODE_PAGES.map(|it| it.0.into()).into(),
            chosen,
            Box::new(choose),
        );
        labelled(say(Phrase::Encoding), Signal::stored(true), list)
    });
    view! { <div class="lds-choices">{numbers}{dates}{encoding}</div> }.into_any()
}
