//! What a cell's text means, by one convention for all the numbers and one for all the dates.

use leptos_dataset::{Field, FieldKind, Value};

use crate::{
    locale::{Locale, is_numeric, plain},
    words::{Word, Words},
};

/// Whether it is a number in anybody's spelling.
pub(super) fn is_number(text: &str) -> bool {
    let text = plain(text);
    text.contains(|it: char| it.is_ascii_digit())
        && text.chars().all(|it| it.is_ascii_digit() || ".,-+' %".contains(it))
}

/// The values whose spelling differs between countries.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::grid) enum Family {
    Numbers,
    Dates,
}

impl Family {
    pub fn of(kind: FieldKind) -> Option<Self> {
        match kind {
            FieldKind::Date | FieldKind::DateTime => Some(Self::Dates),
            _ => is_numeric(kind).then_some(Self::Numbers),
        }
    }
}

/// The user's own convention; a decimal point and the month first; a decimal comma and the day first.
pub(in crate::grid) fn conventions(own: &Locale) -> [Locale; 3] {
    [own.clone(), Locale::new("en-US"), Locale::new("de-DE")]
}

/// How one family's cells are read.
#[derive(Clone, Default, PartialEq)]
pub(in crate::grid) struct Reading {
    /// One of the [`conventions`].
    pub convention: usize,
    /// The text does not settle it, so a cell that another convention reads otherwise is flagged.
    pub is_unsure: bool,
    /// A cell that shows what the choice means: its text, and its value as the user would write it.
    pub example: Option<(String, String)>,
}

/// A cell, with the unit or currency that its column has.
pub(super) type Sample<'a> = (&'a Field, &'a Value, &'a str);

pub(super) fn meanings(
    (field, current, text): Sample<'_>,
    own: &Locale,
    words: &Words,
) -> [Option<Value>; 3] {
    conventions(own).map(|locale| locale.meaning(field, text, current, words).ok())
}

/// Two different values among them, if there are any.
fn disagreement<'a>(mut values: impl Iterator<Item = &'a Value>) -> Option<[&'a Value; 2]> {
    let first = values.next()?;
    Some([first, values.find(|other| *other != first)?])
}

impl Reading {
    /// A spreadsheet copies in the user's own convention, whereas a file may be from anywhere.
    pub(super) fn of(
        family: Family,
        samples: &[Sample<'_>],
        is_file: bool,
        own: &Locale,
        words: &Words,
    ) -> Self {
        // Dates with dots start with the day, wherever people write them so.
        let is_dotted =
            |text: &str| text.split(' ').next().is_some_and(|it| it.matches('.').count() == 2);
        let has_dots = family == Family::Dates && samples.iter().any(|it| is_dotted(it.2));
        let is_own =
            |(field, current, text): &Sample<'_>| own.meaning(field, text, current, words).is_ok();
        if !(is_file || has_dots) && samples.iter().all(is_own) {
            return Self::default();
        }
        let read = samples.iter().map(|sample| (sample, meanings(*sample, own, words)));
        let read: Vec<_> = read.filter(|(_, values)| values.iter().any(Option::is_some)).collect();
        let reads_all = |at: &usize| read.iter().all(|(_, values)| values[*at].is_some());
        let fitting: Vec<_> = (0..3).filter(reads_all).collect();
        let rivals = if fitting.is_empty() { &[0, 1, 2][..] } else { &fitting };
        let is_torn = |values: &[Option<Value>; 3]| {
            disagreement(rivals.iter().filter_map(|at| values[*at].as_ref())).is_some()
        };
        let is_day_first = |at: &usize| read.iter().all(|(_, values)| values[*at] == values[2]);
        let dotted = fitting.iter().copied().find(is_day_first).filter(|_| has_dots);
        let convention = dotted.or(fitting.first().copied()).unwrap_or(0);
        let is_settled =
            dotted == Some(0) || (fitting.first() == Some(&0) && !(is_file || has_dots));
        let is_unsure = !is_settled && read.iter().any(|(_, values)| is_torn(values));
        let changed = read.iter().find(|(_, values)| values[convention] != values[0]);
        let example = changed.and_then(|((field, _, text), values)| {
            Some((text.trim().into(), own.show(field, values[convention].as_ref()?, words)))
        });
        Self { convention, is_unsure, example }
    }

    /// The message for a cell that could be read in two ways.
    pub(super) fn doubt(&self, sample: Sample<'_>, own: &Locale, words: &Words) -> Option<String> {
        let values = self.is_unsure.then(|| meanings(sample, own, words))?;
        let [one, other] = disagreement(values.iter().flatten())?.map(|value| match value {
            // ISO's form is the one that nobody reads the wrong way round.
            Value::Date(_) | Value::DateTime(_) => value.to_string().chars().take(10).collect(),
            _ => own.show_for_copying(sample.0, value, words),
        });
        Some(words.say(Word::TwoReadings, &[&one, &other]))
    }
}
