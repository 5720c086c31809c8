//! What becomes of each cell of a plan, and what the user has to be told of the rest.

use leptos_dataset::{FieldKind, Value};

use super::{
    cells::{Family, conventions},
    heading::Target,
    names::{Miss, Names},
    plan::{Origin, Plan, Role},
    split::filled,
};
use crate::{lookup::Candidate, words::Word};

/// How many skipped rows are named.
const NAMED: usize = 8;

pub(in crate::grid) enum Meaning {
    Value(Value),
    Found(Candidate),
}

impl Plan {
    /// Each line's row in the table, and in the grid.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let (count, mut next) = (self.end(), self.start);
        self.roles.iter().enumerate().filter_map(move |(line, role)| {
            let is_placed = *role == Role::Line || (*role == Role::Gap && next < count);
            next += usize::from(is_placed);
            (*role == Role::Line).then(|| (line, next - 1))
        })
    }

    /// The cell's text, as its editor would hold it.
    pub fn text(&self, (line, at): (usize, usize)) -> Option<String> {
        let (text, kind) = (self.table[line].get(at)?, self.columns[self.target(at)?].kind());
        Some(if kind == FieldKind::MultilineText { text.clone() } else { text.replace('\n', " ") })
    }

    /// `row` has the values that the cell holds now and on the server. A new row has none.
    pub fn meaning(
        &self,
        names: &Names,
        cell: (usize, usize),
        row: Option<(&Value, &Value)>,
    ) -> Option<Result<Meaning, Miss>> {
        let (text, column) = (self.text(cell)?, self.target(cell.1)?);
        let sample @ (field, usual, _) = self.sample(column, &text)?;
        let (current, confirmed) =
            row.filter(|row| row.0.unit().is_some() || usual.is_null()).unwrap_or((usual, usual));
        let reading = Family::of(field.kind())
            .map(|it| if it == Family::Dates { &self.dates } else { &self.numbers });
        let locale = &conventions(&self.locale)[reading.map_or(0, |it| it.convention)];
        let beyond = self.heading().and_then(|heading| self.table[cell.0].get(heading.len()..));
        let doubt = match self.targets[cell.1] {
            _ if text.trim().is_empty() => None,
            Target::Likely(_) => {
                Some(self.words.say(Word::UnsureColumn, &[self.columns[column].heading()?]))
            }
            _ if beyond.is_some_and(|cells| filled(cells) > 0) => {
                Some(self.words.say(Word::RaggedRow, &[]))
            }
            _ => reading.and_then(|reading| reading.doubt(sample, &self.locale, &self.words)),
        };
        let miss = |reason| Miss { reason, near: None };
        // A message has its examples in the user's own convention.
        let read = locale.read(field, &text, current, confirmed, &self.words).map_err(|reason| {
            self.locale.read(field, &text, current, confirmed, &self.words).err().unwrap_or(reason)
        });
        Some(match (doubt, read, names.finding(cell, &text)) {
            (Some(doubt), ..) => Err(miss(doubt)),
            (_, Ok(value), _) => Ok(Meaning::Value(value)),
            (_, _, Some(finding)) => finding.clone().map(Meaning::Found),
            (_, Err(reason), None) => Err(miss(reason)),
        })
    }

    /// As for a new row, whose empty cells are left for the server to fill.
    pub fn foresee(&self, names: &Names, cell: (usize, usize)) -> Option<Result<Meaning, Miss>> {
        self.table[cell.0].get(cell.1).filter(|text| !text.trim().is_empty())?;
        self.meaning(names, cell, None)
    }

    /// The lines that the grid has a row for, or can add one for.
    pub fn fitting(&self) -> Vec<(usize, usize)> {
        use leptos::prelude::Get;
        let room = if self.sheet.can_add.get() { usize::MAX } else { self.end() };
        self.places().filter(|(_, row)| *row < room).collect()
    }

    /// Says what will not be entered, and how the rest is read where that is not as usual.
    pub fn remarks(&self) -> Vec<String> {
        let (mut remarks, words) = (Vec::new(), &self.words);
        let is_named = self.targets.iter().filter(|it| matches!(it, Target::Sure(_))).count() > 1;
        let end = self.table.iter().rposition(|row| filled(row) > 0).unwrap_or(0);
        let is_skipped = |at: &usize| match self.roles[*at] {
            Role::Line => false,
            Role::Heading => !is_named,
            _ => true,
        };
        let skipped: Vec<_> = (0..=end).take(self.roles.len()).filter(is_skipped).collect();
        if !skipped.is_empty() {
            let numbers: Vec<_> =
                skipped.iter().take(NAMED).map(|at| (at + 1).to_string()).collect();
            let more = if skipped.len() > NAMED { ", …" } else { "" };
            remarks.push(words.say(Word::SkippedRows, &[&(numbers.join(", ") + more)]));
        }
        let label = |column: usize| self.columns[column].heading().unwrap_or("");
        let mut beyond = 0;
        for at in (0..self.targets.len()).filter(|at| self.has_text(*at)) {
            let name = self.heading().and_then(|it| it.get(at)).filter(|it| !it.trim().is_empty());
            match (self.targets[at], name) {
                (Target::Unknown, Some(name)) => {
                    remarks.push(words.say(Word::SkippedColumn, &[name]))
                }
                (Target::Unknown, None) => {
                    beyond += self
                        .lines()
                        .filter_map(|(_, row)| row.get(at..=at))
                        .map(filled)
                        .sum::<usize>()
                }
                (Target::Sure(column) | Target::Likely(column), _) if self.target(at).is_none() => {
                    remarks.push(words.say(Word::SkippedReadOnly, &[label(column)]))
                }
                _ => {}
            }
        }
        beyond += self
            .places()
            .skip(self.fitting().len())
            .map(|(line, _)| filled(&self.table[line]))
            .sum::<usize>();
        remarks.extend((beyond > 0).then(|| words.say(Word::PasteTooWide, &[&beyond.to_string()])));
        remarks.extend(
            self.passed.iter().map(|column| words.say(Word::PassedOver, &[label(*column)])),
        );
        for reading in [&self.numbers, &self.dates].into_iter().filter(|it| !it.is_unsure) {
            remarks.extend(
                reading
                    .example
                    .as_ref()
                    .map(|(text, value)| words.say(Word::ReadLike, &[text, value])),
            );
        }
        remarks
    }

    /// Whether the user should see it before it goes in.
    pub fn is_doubtful(&self, names: &Names) -> bool {
        let is_open = |at: &usize| {
            matches!(self.targets[*at], Target::Likely(_) | Target::Unknown) && self.has_text(*at)
        };
        let is_flagged = |line| {
            (0..self.targets.len())
                .any(|at| matches!(self.foresee(names, (line, at)), Some(Err(_))))
        };
        let has_text =
            |at: &usize| self.roles[*at] == Role::Skipped && filled(&self.table[*at]) > 1;
        self.origin != Origin::Own
            && ((0..self.targets.len()).any(|at| is_open(&at))
                || self.numbers.convention + self.dates.convention > 0
                || (0..self.table.len()).any(|at| has_text(&at) && !self.is_total(&self.table[at]))
                || self.lines().any(|(line, _)| is_flagged(line)))
    }
}
