//! Puts a plan's cells into the grid, as one step for Undo.
//!
//! Each text is read as if it were typed: a bad one stays in its cell, flagged, and the others apply.

use leptos::prelude::*;
use leptos_dataset::{
    DataSet, FieldKind, Value,
    internal::{record, sleep},
};

use super::{names::Names, plan::Plan, split::filled, verdict::Meaning};
use crate::{binding::look, grid::work::Work, lookup::Candidate, words::Word};

/// How many rows one task enters. The rest follow in later tasks, so that none is long.
const AT_ONCE: usize = 100;

pub(super) struct Entry {
    plan: Plan,
    names: Names,
    /// Each line, with its row unless that is to be added. They are settled first, since rows may move.
    lines: Vec<(usize, Option<DataSet>)>,
    remarks: Vec<String>,
    /// The columns in which some row did not take its cell.
    refused: Vec<usize>,
}

impl Entry {
    pub fn new(plan: Plan, names: Names) -> Self {
        let lines = plan.fitting().into_iter().map(|(line, row)| (line, plan.row(row)));
        let lines =
            lines.filter(|(line, row)| row.is_some() || filled(&plan.table[*line]) > 0).collect();
        Self { lines, remarks: plan.remarks(), plan, names, refused: Vec::new() }
    }

    pub fn is_short(&self) -> bool {
        self.lines.len() <= AT_ONCE
    }

    pub fn apply(mut self) {
        let client = self.plan.sheet.layout().owner.client();
        client.group_edits(|| self.enter(0));
        self.report();
    }

    /// Nothing else can be edited meanwhile, so that the step is the paste's alone.
    pub async fn apply_in_turns(mut self) {
        let (sheet, count) = (self.plan.sheet, self.lines.len());
        let Some((engine, _)) = record(sheet.layout().owner) else { return };
        let work = Work::start(sheet, true);
        let total = count.to_string();
        for from in (0..count).step_by(AT_ONCE) {
            let done = from.to_string();
            work.tell(self.plan.words.say(Word::Entering, &[&done, &total]), from, count);
            sleep(1).await;
            if work.is_cancelled() {
                match engine.stages_edits() {
                    _ if from == 0 || sheet.is_gone() => {}
                    true => engine.undo(),
                    false => {
                        sheet.remark.set(self.plan.words.say(Word::StoppedAfter, &[&done, &total]))
                    }
                }
                return;
            }
            let edits = &mut || untrack(|| self.enter(from));
            if from == 0 { engine.group(edits) } else { engine.extend_group(edits) }
        }
        self.report();
    }

    fn enter(&mut self, from: usize) {
        let collection = self.plan.sheet.collection();
        // The grid's order is the one that a clerk would type in: a product before its price.
        let mut order: Vec<_> = Vec::new();
        for column in 0..self.plan.columns.len() {
            order.extend(
                (0..self.plan.targets.len()).filter(|at| self.plan.target(*at) == Some(column)),
            );
        }
        for at in from..self.lines.len().min(from + AT_ONCE) {
            let (line, known) = self.lines[at];
            let row = match known.map_or_else(|| collection.add(), Ok) {
                Ok(row) => row,
                Err(error) => return self.remarks.push(error.to_string()),
            };
            order.iter().for_each(|at| self.put(row, (line, *at), known.is_none()).unwrap_or(()));
        }
    }

    fn put(&mut self, row: DataSet, cell: (usize, usize), is_new: bool) -> Option<()> {
        let (at, text) = (self.plan.target(cell.1)?, self.plan.text(cell)?);
        let (column, (engine, handle)) = (&self.plan.columns[at], record(row)?);
        let (path, field) = (&column.path, column.field.as_ref()?);
        // In a new row, an empty cell is left for the server to fill.
        if text.trim().is_empty() && (is_new || field.kind() == FieldKind::Password) {
            return None;
        }
        let current = row.try_get(path).unwrap_or_default();
        if matches!(current, Value::Unsupported(_))
            || look(row, path, field).is_hidden()
            || !engine.is_writable(handle, path)
        {
            self.refused
                .extend(Some(at).filter(|at| !(text.is_empty() || self.refused.contains(at))));
            return None;
        }
        let confirmed = engine.confirmed_value(handle, path);
        let meaning = match self.plan.meaning(&self.names, cell, Some((&current, &confirmed)))? {
            Ok(Meaning::Found(Candidate { listed: Some(choice), .. })) => {
                engine.choose(handle, path, &choice);
                return None;
            }
            Ok(Meaning::Found(Candidate { value, .. }) | Meaning::Value(value)) => Ok(value),
            Err(miss) => Err(miss.reason),
        };
        engine.type_text(handle, path, text, meaning);
        engine.enter_text(handle, path);
        Some(())
    }

    fn report(mut self) {
        for at in self.refused {
            let label = self.plan.columns[at].heading().unwrap_or("");
            self.remarks.push(self.plan.words.say(Word::SkippedReadOnly, &[label]));
        }
        self.plan.sheet.remark.try_set(self.remarks.join(" "));
    }
}
