//! Which rows of a text are lines, and which column each of its cells goes to.

use leptos::prelude::*;
use leptos_dataset::{DataSet, FieldKind, RowWindow, Value};

use super::{
    cells::{self, Family, Reading, Sample, is_number},
    heading::{self, Heading, Target, squeeze},
    split::{self, Table, filled, is_frame},
};
use crate::{
    grid::{
        column::Column,
        paged::is_paged,
        sheet::{Cell, Sheet},
    },
    locale::Locale,
    words::{Word, Words},
};

/// What a row of sums starts with, beside the page's own word.
const TOTALS: &str = "total totals subtotal grandtotal sum summe gesamt gesamtsumme zwischensumme \
    totale totaal totalt suma summa razem celkem итого всего общо 合計 合计 합계";

#[derive(Clone, Copy, PartialEq)]
pub(in crate::grid) enum Origin {
    /// Copied from a grid of this library, so it has no heading and every cell counts.
    Own,
    Clipboard,
    File,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::grid) enum Role {
    Line,
    /// It passes over a row of the grid, and leaves it as it is.
    Gap,
    Heading,
    Skipped,
}

#[derive(Clone)]
pub(in crate::grid) struct Plan {
    pub sheet: Sheet,
    pub origin: Origin,
    /// The row that the first line goes into. Lines beyond the grid's last row are added.
    pub start: usize,
    pub table: Table,
    pub roles: Vec<Role>,
    /// The grid's columns, with the hidden ones last.
    pub columns: Vec<Column>,
    /// For each column of the table.
    pub targets: Vec<Target>,
    /// The read-only columns that the cells step over.
    pub passed: Vec<usize>,
    pub numbers: Reading,
    pub dates: Reading,
    pub locale: Locale,
    pub words: Words,
    /// For each column, a value with the unit or currency that a new row is likely to get.
    usual: Vec<Value>,
    /// In a paged grid, the rows from `start` on that it goes into, since a read may move them.
    reached: Option<Vec<DataSet>>,
    /// Keeps those rows loaded.
    window: Option<RowWindow>,
}

impl Plan {
    /// Every cell goes into the grid as it stands, from `start` on.
    pub fn exact(sheet: Sheet, (start, first): Cell, table: Table) -> Self {
        let (layout, settings) = (sheet.layout(), sheet.settings);
        let columns: Vec<_> = layout.columns.iter().chain(&layout.hidden).cloned().collect();
        let rows = sheet.loaded();
        let usual = |column: &Column| {
            let has_unit = matches!(column.kind(), FieldKind::Amount | FieldKind::Quantity);
            let rows = rows.iter().filter(|_| has_unit);
            let mut values = rows.filter_map(|row| row.try_get(&column.path).ok());
            let unit = values.find_map(|value| value.unit().map(String::from));
            unit.map(|unit| leptos_dataset::Amount::new(0.into(), &unit).into()).unwrap_or_default()
        };
        let mut plan = Self {
            sheet,
            origin: Origin::Own,
            start,
            roles: vec![Role::Line; table.len()],
            table,
            usual: columns.iter().map(usual).collect(),
            columns,
            reached: is_paged(sheet).then(Vec::new),
            window: None,
            targets: Vec::new(),
            passed: Vec::new(),
            numbers: Reading::default(),
            dates: Reading::default(),
            locale: settings.locale(),
            words: settings.words(),
        };
        plan.targets = plan.placed(first..layout.columns.len());
        plan
    }

    pub fn new(sheet: Sheet, cell: Cell, text: &str, origin: Origin) -> Self {
        let mut plan = Self::exact(sheet, cell, Vec::new());
        let (first, shown) = (cell.1, sheet.layout().columns.len());
        let is_whole = |text: &str| {
            let sample = plan.sample(first, text).filter(|it| Family::of(it.0.kind()).is_some());
            let is_value = sample.is_some_and(|it| {
                cells::meanings(it, &plan.locale, &plan.words).iter().any(Option::is_some)
            });
            is_value || plan.columns[..shown].iter().skip(first + 1).all(|it| !it.is_writable())
        };
        // A Mac keeps accents apart from their letters, and a server would not find them so.
        let text = String::from(js_sys::JsString::from(text).normalize("NFC"));
        let mut table = split::split(&text, &plan.columns, &is_whole);
        table.iter_mut().flatten().for_each(|cell| *cell = cell.trim().into());
        (plan.origin, plan.roles, plan.table) = (origin, vec![Role::Line; table.len()], table);
        let heading = heading::find(&plan.table, &plan.columns);
        plan.assign_roles(heading.as_ref());
        match heading {
            Some(mut heading) => {
                heading.suggest(&plan.table[heading.row], &plan.columns);
                plan.targets = heading.targets;
                plan.targets.resize(plan.width().max(plan.targets.len()), Target::Unknown);
            }
            None => plan.line_up(first..shown),
        }
        (plan.numbers, plan.dates) = (plan.reading(Family::Numbers), plan.reading(Family::Dates));
        plan
    }

    /// Settles which rows of a paged grid it goes into, now that they are loaded.
    pub fn reach(&mut self, window: RowWindow) {
        let rows = (self.start..).map_while(|at| self.sheet.row(at)).take(self.table.len());
        (self.reached, self.window) = (Some(rows.collect()), Some(window));
    }

    /// The grid's row at a position from `start` on. `None` for one that is to be added.
    pub fn row(&self, at: usize) -> Option<DataSet> {
        match &self.reached {
            Some(rows) => rows.get(at.checked_sub(self.start)?).copied(),
            None => self.sheet.row(at),
        }
    }

    /// The position from which rows are added.
    pub fn end(&self) -> usize {
        self.reached.as_ref().map_or_else(|| self.sheet.count(), |rows| self.start + rows.len())
    }

    pub fn lines(&self) -> impl Iterator<Item = (usize, &Vec<String>)> {
        self.table.iter().enumerate().filter(|(at, _)| self.roles[*at] == Role::Line)
    }

    pub fn heading(&self) -> Option<&Vec<String>> {
        self.table.get(self.roles.iter().position(|role| *role == Role::Heading)?)
    }

    /// Whether any line has text in this column of the table.
    pub fn has_text(&self, at: usize) -> bool {
        self.lines().any(|(_, row)| row.get(at).is_some_and(|text| !text.trim().is_empty()))
    }

    /// The writable column that this one of the table goes to.
    pub fn target(&self, at: usize) -> Option<usize> {
        self.targets.get(at)?.column().filter(|column| self.columns[*column].is_writable())
    }

    pub(super) fn sample<'a>(&'a self, column: usize, text: &'a str) -> Option<Sample<'a>> {
        Some((self.columns.get(column)?.field.as_deref()?, &self.usual[column], text))
    }

    fn width(&self) -> usize {
        self.lines().map(|(_, row)| row.len()).max().unwrap_or(0)
    }

    fn placed(&self, columns: impl Iterator<Item = usize>) -> Vec<Target> {
        columns
            .map(Target::Sure)
            .chain(std::iter::repeat(Target::Unknown))
            .take(self.width())
            .collect()
    }

    pub(super) fn is_total(&self, row: &[String]) -> bool {
        let mut texts = row.iter().filter(|text| !text.trim().is_empty());
        let label = texts.next().map(|text| squeeze(text)).unwrap_or_default();
        (TOTALS.split(' ').any(|word| word == label)
            || label == squeeze(&self.words.say(Word::Total, &[])))
            && filled(row) > 1
            && texts.all(|text| text.contains(|it: char| it.is_ascii_digit()))
    }

    fn assign_roles(&mut self, heading: Option<&Heading>) {
        let (width, table) = (self.width(), &self.table);
        let is_text = |row: &Vec<String>| filled(row) > 0 && !is_frame(row);
        let first = table.iter().position(|row| is_text(row) && filled(row) > 1);
        // A line with only a product looks like a title, unless it is shorter or set apart.
        let is_title = |at: usize| {
            first.is_some_and(|first| {
                at < first && (table[at].len() == 1 || filled(&table[first - 1]) == 0)
            })
        };
        // A file whose first row has no digit, above rows that have, has a heading that we don't know.
        let has_digits = |row: &Vec<String>| row.iter().any(|text| is_number(text));
        let foreign = first.filter(|at| {
            self.origin == Origin::File
                && !has_digits(&table[*at])
                && table[*at..].iter().any(has_digits)
        });
        let top = heading.map(|heading| heading.row).or(foreign);
        let role = |(at, row): (usize, &Vec<String>)| match top {
            Some(top) if at == top => Role::Heading,
            Some(top) if at < top || *row == table[top] => Role::Skipped,
            None if is_title(at) => Role::Skipped,
            // In a single column, closing the gap would move the cells below it to other lines.
            _ if filled(row) == 0 && width == 1 && table[..at].iter().any(is_text) => Role::Gap,
            _ if !is_text(row) || self.is_total(row) => Role::Skipped,
            _ => Role::Line,
        };
        self.roles = table.iter().enumerate().map(role).collect();
    }

    /// How many cells these targets have no place or no reading for.
    fn misfits(&self, targets: &[Target]) -> usize {
        let is_misfit = |(text, target): &(&String, &Target)| match target
            .column()
            .map(|at| self.sample(at, text))
        {
            _ if text.trim().is_empty() => false,
            Some(Some(sample)) if Family::of(sample.0.kind()).is_some() => {
                cells::meanings(sample, &self.locale, &self.words).iter().all(Option::is_none)
            }
            Some(Some((field, ..))) => field.kind() == FieldKind::Reference && is_number(text),
            Some(None) => false,
            None => true,
        };
        self.lines()
            .take(50)
            .map(|(_, row)| row.iter().zip(targets).filter(is_misfit).count())
            .sum()
    }

    /// With no names to go by, the cells either mirror the grid or leave out its read-only columns.
    fn line_up(&mut self, columns: std::ops::Range<usize>) {
        let is_writable = |at: &usize| self.columns[*at].is_writable();
        let (mirrored, packed) =
            (self.placed(columns.clone()), self.placed(columns.clone().filter(is_writable)));
        let used: Vec<_> = (0..mirrored.len()).filter(|at| self.has_text(*at)).collect();
        let is_lost = |at: &usize| mirrored[*at].column().is_some_and(|it| !is_writable(&it));
        let fits = |targets: &[Target]| used.iter().all(|at| targets[*at].column().is_some());
        let is_first_lost = self.origin != Origin::File
            && !columns.clone().next().is_some_and(|it| is_writable(&it));
        let (is_packed, is_sure) = match self.misfits(&packed).cmp(&self.misfits(&mirrored)) {
            _ if is_first_lost || !used.iter().any(is_lost) => (false, true),
            std::cmp::Ordering::Equal if fits(&mirrored) && !fits(&packed) => (false, true),
            std::cmp::Ordering::Equal => (true, used.last().is_some_and(is_lost)),
            order => (order.is_lt(), true),
        };
        let chosen = if is_packed { &packed } else { &mirrored };
        let last = used.iter().filter_map(|at| chosen[*at].column()).max().unwrap_or(0);
        self.passed =
            columns.clone().filter(|at| is_packed && *at < last && !is_writable(at)).collect();
        // A file was not made for this grid, so only the user can vouch for its order.
        let is_sure =
            |at: usize| self.origin != Origin::File && (is_sure || packed[at] == mirrored[at]);
        let target = |(at, target): (usize, &Target)| match *target {
            Target::Sure(column) if !is_sure(at) => Target::Likely(column),
            target => target,
        };
        self.targets = chosen.iter().enumerate().map(target).collect();
    }

    pub fn reading(&self, family: Family) -> Reading {
        let mut samples = Vec::new();
        for (at, column) in (0..self.targets.len()).filter_map(|at| Some((at, self.target(at)?))) {
            let texts = self.lines().filter_map(|(_, row)| row.get(at));
            // Digits alone read the same everywhere.
            let is_plain = |text: &&String| {
                family == Family::Numbers && text.bytes().all(|it| it.is_ascii_digit())
            };
            if Family::of(self.columns[column].kind()) == Some(family) {
                samples.extend(
                    texts.filter(|it| !is_plain(it)).filter_map(|text| self.sample(column, text)),
                );
            }
        }
        untrack(|| {
            Reading::of(family, &samples, self.origin == Origin::File, &self.locale, &self.words)
        })
    }
}
