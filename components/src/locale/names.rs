//! The words in a date, as `Intl` has them. English ones are understood everywhere.

use std::{cell::RefCell, rc::Rc};

use super::{
    Locale,
    digits::plain,
    intl::{Format, Options, lower, relative_day},
};

const DAY_MS: f64 = 86_400_000.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// From 1.
    Month(u8),
    /// Monday is 0.
    Weekday(u8),
    /// So many days from today.
    Relative(i32),
    /// Such as the Spanish `de`.
    Filler,
}

type Names = Rc<[(String, Name)]>;

thread_local! {
    static KNOWN: RefCell<Vec<(String, Names)>> = const { RefCell::new(Vec::new()) };
}

/// Lower case, with no dots.
pub(super) fn bare(text: &str) -> String {
    lower(&plain(text)).replace('.', "")
}

fn collect(tag: &str, names: &mut Vec<(String, Name)>) {
    // Some languages bend a month's name after a day.
    for (width, day) in [("long", true), ("short", true), ("long", false), ("short", false)] {
        let numeric = day.then_some("numeric");
        let options = Options {
            calendar: Some("gregory"),
            time_zone: Some("UTC"),
            month: Some(width),
            weekday: day.then_some(width),
            day: numeric,
            year: numeric,
            ..Options::default()
        };
        let format = Format::new(tag, options);
        for month in 0..12_u8 {
            // Steps of 31 days from Thursday, 1 January 1970, meet each month and each weekday.
            let days = u32::from(month) * 31;
            for part in format.parts(f64::from(days) * DAY_MS).iter() {
                let text = bare(&part.text);
                match part.kind.as_str() {
                    "weekday" => names.push((text, Name::Weekday(((days + 3) % 7) as u8))),
                    "month" if !text.contains(|it: char| it.is_ascii_digit()) => {
                        names.push((text, Name::Month(month + 1)))
                    }
                    _ => {
                        let words =
                            text.split(|it: char| it.is_ascii() && !it.is_ascii_alphabetic());
                        names.extend(words.map(|word| (word.into(), Name::Filler)));
                    }
                }
            }
        }
    }
    for days in -1..=1 {
        names.extend(relative_day(tag, days).map(|name| (bare(&name), Name::Relative(days))));
    }
}

impl Locale {
    /// Longer names come first, and among equals the locale's own months.
    pub(super) fn names(&self) -> Names {
        KNOWN.with_borrow_mut(|known| {
            if let Some((_, names)) = known.iter().find(|(tag, _)| tag == self.tag()) {
                return names.clone();
            }
            let mut found = Vec::new();
            collect(self.tag(), &mut found);
            collect("en-US", &mut found);
            found.push(("sept".into(), Name::Month(9)));
            found.extend(["st", "nd", "rd", "th", "er", "of"].map(|it| (it.into(), Name::Filler)));
            let mut names: Vec<(String, Name)> = Vec::new();
            // The Spanish `mar` is March before it is Tuesday.
            for is_month in [true, false] {
                for name in found.iter().filter(|it| matches!(it.1, Name::Month(_)) == is_month) {
                    if !name.0.is_empty() && names.iter().all(|known| known.0 != name.0) {
                        let at = names.partition_point(|known| known.0.len() >= name.0.len());
                        names.insert(at, name.clone());
                    }
                }
            }
            let names = Names::from(names);
            known.push((self.tag().into(), names.clone()));
            names
        })
    }
}
