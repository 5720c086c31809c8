//! Takes rows from a text, whether it was pasted or comes from a file.
//!
//! A [`Plan`] says where each cell goes. Its names are looked up, the user sees it if it is doubtful
//! and the page has a preview, and then it is entered.

mod apply;
pub(super) mod cells;
pub(super) mod heading;
pub(super) mod names;
pub(super) mod plan;
mod split;
pub(super) mod verdict;

use leptos::prelude::*;
use leptos_dataset::{
    RowWindow,
    internal::{record, spawn},
};

use self::{
    apply::Entry,
    names::Names,
    plan::{Origin, Plan},
};
use super::{
    paged::with_rows,
    sheet::{Block, Cell, Sheet},
    work::Work,
};
use crate::{table_text, words::Word};

const MOST_ROWS: usize = 10_000;
const MOST_MEGABYTES: usize = 5;

/// Tells the user if a text of this many bytes is too long.
pub(super) fn admits(sheet: Sheet, bytes: usize) -> bool {
    let is_admitted = bytes <= MOST_MEGABYTES << 20;
    if !is_admitted {
        sheet.say(Word::TextTooLarge, &[&MOST_MEGABYTES.to_string()]);
    }
    is_admitted
}

pub(super) fn clear(sheet: Sheet, block: Block) {
    fill(sheet, block, "");
}

fn fill(sheet: Sheet, block: Block, text: &str) {
    let table = vec![vec![text.into(); block.columns.clone().count()]; block.rows.clone().count()];
    start(Plan::exact(sheet, block.first(), table), None);
}

/// A single text fills the whole block. A table starts at its first cell.
pub(super) fn paste(sheet: Sheet, block: Block, text: &str, origin: Origin) {
    if !admits(sheet, text.len()) {
        return;
    }
    let plan = match origin {
        Origin::Own => Plan::exact(sheet, block.first(), table_text::read(text, '\t')),
        _ => Plan::new(sheet, block.first(), text, origin),
    };
    match &plan.table[..] {
        [row] if row.len() == 1 => fill(sheet, block, &row[0]),
        _ => start(plan, sheet.layout().tools.preview),
    }
}

/// Where rows go that are added to the grid.
pub(super) fn end_of(sheet: Sheet) -> Cell {
    (sheet.count(), sheet.layout().first_column())
}

pub(super) fn is_within_limit(plan: &Plan) -> bool {
    let is_within = plan.lines().count() <= MOST_ROWS;
    if !is_within {
        plan.sheet.say(Word::PasteTooLarge, &[&MOST_ROWS.to_string()]);
    }
    is_within
}

fn start(mut plan: Plan, preview: Option<fn(Plan, Names)>) {
    if !(plan.sheet.is_editable() && is_within_limit(&plan)) {
        return;
    }
    let (sheet, rows) = (plan.sheet, plan.start..plan.start + plan.table.len());
    let go_on = move |plan: Plan, names| match preview {
        Some(preview) if plan.is_doubtful(&names) => preview(plan, names),
        _ => enter(plan, names),
    };
    let with_window = move |window: Option<RowWindow>| {
        window.into_iter().for_each(|window| plan.reach(window));
        look_up(plan, Names::default(), Box::new(go_on));
    };
    if rows.start < sheet.count() {
        with_rows(sheet, rows, Box::new(with_window))
    } else {
        with_window(None)
    }
}

/// Names are looked up first, so that the cells apply in order: a product before its price.
pub(super) fn look_up(plan: Plan, mut names: Names, then: Box<dyn FnOnce(Plan, Names)>) {
    names.list(&plan);
    let (sheet, count) = (plan.sheet, names.open());
    if count == 0 {
        return then(plan, names);
    }
    // Until then a text in the first cell holds Save back, and Escape or Discard drops the paste with it.
    let first =
        plan.places().next().zip((0..plan.targets.len()).find(|at| plan.target(*at).is_some()));
    let hold = first.and_then(|((line, row), at)| {
        let ((engine, handle), path) =
            (record(plan.row(row)?)?, plan.columns[plan.target(at)?].path.clone());
        let text = plan.text((line, at)).filter(|_| engine.typed_text(handle, &path).is_none())?;
        engine.type_text(handle, &path, text, Err(plan.words.say(Word::Loading, &[])));
        engine.typed_text(handle, &path).map(|_| (engine, handle, path))
    });
    let work = Work::start(sheet, false);
    spawn(Box::pin(async move {
        let is_dropped = || {
            hold.as_ref().is_some_and(|(engine, handle, path)| {
                untrack(|| engine.typed_text(*handle, path)).is_none()
            })
        };
        let goes_on = |done: usize| {
            work.tell(
                plan.words.say(Word::LookingUp, &[&done.to_string(), &count.to_string()]),
                done,
                count,
            );
            !is_dropped()
        };
        let outcome = work.unless_cancelled(Box::pin(names.look_up(&plan, &goes_on))).await;
        hold.iter().for_each(|(engine, handle, path)| engine.drop_text(*handle, path));
        drop(work);
        if outcome.is_some() && !sheet.is_gone() {
            untrack(|| then(plan, names));
        }
    }));
}

pub(super) fn enter(plan: Plan, names: Names) {
    match Entry::new(plan, names) {
        entry if entry.is_short() => entry.apply(),
        entry => spawn(Box::pin(entry.apply_in_turns())),
    }
}
