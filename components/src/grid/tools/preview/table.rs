//! The rows of a preview: where each column goes, and what each cell will become.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{
    choices::select,
    review::{Review, State},
};
use crate::{
    grid::paste::{heading::Target, names::Miss, plan::Role, verdict::Meaning},
    notice::{self, live, nothing},
    words::Phrase,
};

/// How many rows are drawn.
const SHOWN: usize = 100;

/// The rows are chosen once for each reading of the text, so that none moves under the user's hand.
pub(super) fn view(review: Review) -> AnyView {
    review.readings.track();
    untrack(|| draw(review))
}

fn draw(review: Review) -> AnyView {
    let State { plan, flagged, .. } = &*review.get();
    let settings = plan.sheet.settings;
    let has_text = |line: &usize| plan.table[*line].iter().any(|text| !text.trim().is_empty());
    let mut lines: Vec<_> = (0..plan.table.len()).filter(has_text).collect();
    let mut part = String::new();
    if lines.len() > SHOWN {
        part = settings.say(Phrase::PreviewPart, &[&SHOWN.to_string(), &lines.len().to_string()]);
        let (first, rest): (Vec<_>, Vec<_>) =
            lines.iter().partition(|it| flagged[**it] > 0 || plan.roles[**it] != Role::Line);
        lines = first.into_iter().chain(rest).take(SHOWN).collect();
    }
    let width = plan.targets.len();
    let headings: Vec<_> = (0..width).map(|at| heading(review, at)).collect();
    let rows: Vec<_> = lines.into_iter().map(|line| row(review, line, width)).collect();
    let title = settings.word(Phrase::PreviewTitle);
    view! {
        <div class="lds-preview-rows" role="group" tabindex="0" aria-label=title>
            <table>
                <thead><tr><th scope="col">{settings.word(Phrase::Row)}</th>{headings}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
        <p>{part}</p>
    }
    .into_any()
}

fn heading(review: Review, at: usize) -> AnyView {
    let plan = &review.get().plan;
    let settings = plan.sheet.settings;
    let given = plan.heading().and_then(|it| it.get(at)).filter(|it| !it.trim().is_empty());
    let name = settings.say(Phrase::ColumnFor, &[&given.cloned().unwrap_or((at + 1).to_string())]);
    let writable = (0..plan.columns.len()).filter(|it| plan.columns[*it].is_writable());
    let columns =
        StoredValue::new([None].into_iter().chain(writable.map(Some)).collect::<Vec<_>>());
    let label = |column: Option<usize>| match column.and_then(|it| plan.columns[it].heading()) {
        Some(label) => label.to_owned(),
        None => settings.say(Phrase::LeaveOut, &[]),
    };
    let chosen = Signal::derive(move || {
        let target = review.get().plan.target(at);
        columns.get_value().iter().position(|it| *it == target).unwrap_or(0)
    });
    let choose = move |entry: usize| {
        let column = columns.get_value().get(entry).copied().flatten();
        review.change(&|plan, _| {
            // Two columns of the text can't fill one cell.
            let rivals =
                plan.targets.iter_mut().filter(|it| column.is_some() && it.column() == column);
            rivals.for_each(|target| *target = Target::Unknown);
            plan.targets
                .iter_mut()
                .skip(at)
                .take(1)
                .for_each(|it| *it = column.map_or(Target::Dropped, Target::Sure));
        });
    };
    let list = select(
        name.clone(),
        columns.get_value().into_iter().map(label).collect(),
        chosen,
        Box::new(choose),
    );
    view! { <th scope="col"><span class="lds-unseen">{name}</span>{list}</th> }.into_any()
}

fn row(review: Review, line: usize, width: usize) -> AnyView {
    let settings = review.get().plan.sheet.settings;
    let is_taken = Memo::new(move |_| review.get().plan.roles.get(line) == Some(&Role::Line));
    let take = move |event| {
        let role = if event_target_checked(&event) { Role::Line } else { Role::Skipped };
        review
            .change(&|plan, _| plan.roles.iter_mut().skip(line).take(1).for_each(|it| *it = role));
    };
    let number = (line + 1).to_string();
    let name = settings.say(Phrase::TakeRow, &[&number]);
    let cells: Vec<_> = (0..width).map(|at| live(move || cell(review, (line, at)))).collect();
    view! {
        <tr>
            <th scope="row">
                <label class="lds-check"><input type="checkbox" aria-label=name prop:checked=is_taken on:change=take />{number}</label>
            </th>
            {cells}
        </tr>
    }
    .into_any()
}

fn cell(review: Review, cell: (usize, usize)) -> AnyView {
    let State { plan, names, .. } = &*review.get();
    let Some(text) = plan.table.get(cell.0).and_then(|row| row.get(cell.1)).cloned() else {
        return view! { <td /> }.into_any();
    };
    let column = plan.target(cell.1).filter(|_| plan.roles[cell.0] == Role::Line);
    let field = column.and_then(|at| plan.columns[at].field.as_deref());
    let (class, shown, note) = match (field, untrack(|| plan.foresee(names, cell))) {
        (None, _) => ("lds-left-out", text, nothing()),
        (Some(field), Some(Ok(Meaning::Value(value)))) => {
            ("", plan.locale.show(field, &value, &plan.words), nothing())
        }
        (_, Some(Ok(Meaning::Found(found)))) => ("", found.label(), nothing()),
        (_, Some(Err(miss))) if names.open() == 0 => {
            ("lds-flagged", text.clone(), flag(review, cell, text, miss))
        }
        _ => ("", text, nothing()),
    };
    view! { <td class=class><div>{shown}</div>{note}</td> }.into_any()
}

fn flag(
    review: Review,
    cell: (usize, usize),
    text: String,
    Miss { reason, near }: Miss,
) -> AnyView {
    let settings = untrack(|| review.get()).plan.sheet.settings;
    let offer = near.map_or_else(nothing, |near| {
        let take = move || {
            // The button is about to go.
            let rows = document()
                .active_element()
                .and_then(|it: Element| it.closest(".lds-preview-rows").ok()?);
            let _ = rows.map(|rows| rows.unchecked_into::<HtmlElement>().focus());
            review.change(&|_, names| names.take_near(cell, &text));
        };
        notice::button(
            Signal::stored(settings.say(Phrase::UseMatch, &[&near.label()])),
            Box::new(take),
        )
    });
    view! { <small>{reason}</small>{offer} }.into_any()
}
