//! Finds the row that names the columns, and which of ours each name means.

use super::{
    cells::is_number,
    split::{Table, filled},
};
use crate::{grid::column::Column, lookup::fold};

/// How far down a heading is looked for.
const DEPTH: usize = 20;

/// Where one column of the text goes.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::grid) enum Target {
    Sure(usize),
    /// Only a part of its name fits, or its place is all that speaks for it.
    Likely(usize),
    Unknown,
    /// The user has said that it goes nowhere.
    Dropped,
}

impl Target {
    pub fn column(self) -> Option<usize> {
        match self {
            Self::Sure(at) | Self::Likely(at) => Some(at),
            _ => None,
        }
    }
}

pub(super) struct Heading {
    pub row: usize,
    pub targets: Vec<Target>,
}

/// Its letters and digits alone, in lower case.
pub(super) fn squeeze(text: &str) -> String {
    fold(text).chars().filter(|it| !it.is_ascii() || it.is_ascii_alphanumeric()).collect()
}

/// What the user sees comes first.
fn names(column: &Column) -> [String; 3] {
    let label = column.field.as_ref().map_or("", |field| field.label());
    [column.heading().unwrap_or(""), label, &column.path].map(squeeze)
}

/// `Price` for `Unit price`, `Quantity (pcs)` for `Quantity`, or `Qty`.
fn is_like(given: &str, own: &str) -> bool {
    let mut letters = own.chars();
    let is_short = given.chars().next() == own.chars().next()
        && given.chars().all(|letter| letters.any(|it| it == letter));
    given.len() >= 3 && own.len() >= 3 && (is_short || own.contains(given) || given.contains(own))
}

impl Heading {
    fn of(row: usize, texts: &[String], names: &[[String; 3]]) -> Self {
        let mut targets = Vec::new();
        for text in texts.iter().map(|text| squeeze(text)) {
            let at = (0..3).find_map(|kind| names.iter().position(|names| names[kind] == text));
            let target = at.filter(|_| !text.is_empty()).map(Target::Sure);
            targets.push(target.filter(|it| !targets.contains(it)).unwrap_or(Target::Unknown));
        }
        Self { row, targets }
    }

    pub fn named(&self) -> usize {
        self.targets.iter().filter(|target| matches!(target, Target::Sure(_))).count()
    }

    /// Gives each unknown name the one free column that it is like.
    pub fn suggest(&mut self, texts: &[String], columns: &[Column]) {
        for (at, text) in texts.iter().map(|text| squeeze(text)).enumerate() {
            let mut alike = (0..columns.len()).filter(|column| {
                columns[*column].is_writable()
                    && self.targets.iter().all(|target| target.column() != Some(*column))
                    && names(&columns[*column]).iter().any(|own| is_like(&text, own))
            });
            if let (Target::Unknown, Some(column), None) =
                (self.targets[at], alike.next(), alike.next())
            {
                self.targets[at] = Target::Likely(column);
            }
        }
    }
}

pub(super) fn find(table: &Table, columns: &[Column]) -> Option<Heading> {
    let names: Vec<_> = columns.iter().map(names).collect();
    let mut best: Option<Heading> = None;
    for (at, row) in table.iter().enumerate().take(DEPTH) {
        let heading = Heading::of(at, row, &names);
        let is_writable =
            |target: &Target| target.column().is_some_and(|at| columns[at].is_writable());
        // One name alone may be a cell that happens to read so.
        let is_plausible = heading.named() > 1
            || (heading.targets.iter().any(is_writable)
                && table[..at].iter().all(|above| filled(above) < filled(row))
                && table[at + 1..].iter().any(|below| filled(below) > 0));
        if is_plausible
            && !row.iter().any(|text| is_number(text))
            && best.as_ref().is_none_or(|best| heading.named() > best.named())
        {
            best = Some(heading);
        }
    }
    best
}
