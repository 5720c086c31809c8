//! Calendar dates as a locale writes them, and as people shorten them.

use leptos_dataset::{Date, Month, Value};

use super::{
    Locale,
    digits::{is_digits, numbers, plain},
    intl::{Format, Options, lower},
    names::Name,
    zone::today,
};

/// A two-digit year below this is in the 2000s.
const PIVOT: i32 = 70;

/// What may stand between the parts of a date.
const MARKS: &str = "/.-,' ";

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Year,
    Month,
    Day,
}

const ISO: [Piece; 3] = [Piece::Year, Piece::Month, Piece::Day];

/// With no year among the pieces, it is this year.
fn assemble(order: &[Piece], runs: &[&str]) -> Option<Date> {
    let run = |piece| runs.get(order.iter().position(|known| *known == piece)?).copied();
    let year = match run(Piece::Year).map(|run| (run.len(), run.parse().ok())) {
        None => today()?.year(),
        Some((4, year)) => year?,
        Some((2, year)) => year? + if year? < PIVOT { 2000 } else { 1900 },
        _ => return None,
    };
    let small = |piece| run(piece).filter(|run| run.len() <= 2)?.parse::<u8>().ok();
    let month = Month::try_from(small(Piece::Month)?).ok()?;
    Date::from_calendar_date(year, month, small(Piece::Day)?).ok()
}

/// Six or eight digits with nothing between them.
fn unpack(order: &[Piece], digits: &str) -> Option<Date> {
    let (mut runs, mut rest) = (Vec::new(), digits);
    for piece in order {
        let is_long = *piece == Piece::Year && digits.len() == 8;
        let (run, after) = rest.split_at_checked(if is_long { 4 } else { 2 })?;
        runs.push(run);
        rest = after;
    }
    // No eight digits give such a year in two orders.
    assemble(order, &runs).filter(|date| rest.is_empty() && (1900..2100).contains(&date.year()))
}

fn days_from_today(days: i32) -> Option<Date> {
    Date::from_julian_day(today()?.to_julian_day().checked_add(days)?).ok()
}

impl Locale {
    fn dates(&self) -> Format {
        let options = Options {
            calendar: Some("gregory"),
            time_zone: Some("UTC"),
            year: Some("numeric"),
            month: Some("2-digit"),
            day: Some("2-digit"),
            ..Options::default()
        };
        Format::new(self.tag(), options)
    }

    pub(super) fn show_date(&self, date: Date) -> String {
        let milliseconds = date.midnight().assume_utc().unix_timestamp() as f64 * 1000.0;
        // A year of fewer digits would read back as another one.
        let shown = (date.year() >= 1000).then(|| self.dates().text(milliseconds)).flatten();
        shown.unwrap_or_else(|| Value::Date(date).to_string())
    }

    fn order(&self) -> Vec<Piece> {
        let parts = self.dates().parts(0.0);
        let order = parts.iter().filter_map(|part| match part.kind.as_str() {
            "year" => Some(Piece::Year),
            "month" => Some(Piece::Month),
            "day" => Some(Piece::Day),
            _ => None,
        });
        Some(order.collect::<Vec<_>>()).filter(|order| order.len() == 3).unwrap_or(ISO.into())
    }

    /// The text's words, or `None` if it has one that belongs in no date.
    fn names_in(&self, text: &str) -> Option<Vec<Name>> {
        let (literals, mut found, mut rest) = (self.dates().parts(0.0), Vec::new(), text);
        let is_mark = |letter: char| letter.is_ascii_digit() || MARKS.contains(letter);
        loop {
            rest = rest.trim_start_matches(is_mark);
            let Some(letter) = rest.chars().next() else { return Some(found) };
            let names = self.names();
            let length = match names.iter().find(|(name, _)| rest.starts_with(name.as_str())) {
                Some((text, name)) => {
                    found.extend(Some(*name).filter(|name| *name != Name::Filler));
                    text.len()
                }
                None if literals.iter().any(|part| part.text.contains(letter)) => letter.len_utf8(),
                None => return None,
            };
            rest = &rest[length..];
        }
    }

    /// Takes the locale's order or ISO's, with any separator or none; a month's name; a day and a
    /// month of this year; `today`; and so many days from it, as `+7`.
    pub(super) fn read_date(&self, text: &str) -> Option<Date> {
        let text = lower(&plain(text));
        if text.strip_prefix(['+', '-']).is_some_and(|days| is_digits(days) && days.len() <= 3) {
            return days_from_today(text.parse().ok()?);
        }
        let (mut names, mut runs, mut order) =
            (self.names_in(&text)?, numbers(&text), self.order());
        let is_weekday = |name: &Name| matches!(name, Name::Weekday(_));
        let weekday = names.iter().position(is_weekday).map(|at| names.remove(at));
        let month;
        let date = match (&names[..], &runs[..]) {
            ([Name::Relative(days)], []) => days_from_today(*days),
            ([], [digits]) if digits.len() == 8 => unpack(&order, digits).or(unpack(&ISO, digits)),
            ([], [digits]) => unpack(&order, digits),
            // Where dates have no dots, `4.5` is a number.
            ([], [_, _]) if text.contains(',') || text.ends_with(['/', '-']) => None,
            ([], [_, _]) if text.contains('.') && !self.show_date(today()?).contains('.') => None,
            ([], [_, _]) => {
                order.retain(|piece| *piece != Piece::Year);
                assemble(&order, &runs)
            }
            ([], [first, _, _]) => assemble(if first.len() == 4 { &ISO } else { &order }, &runs),
            // A spreadsheet writes April 2026 as `Apr-26`.
            ([Name::Month(_)], [day]) if text.ends_with(&format!("-{day}")) => None,
            ([Name::Month(number)], [first, rest @ ..]) if rest.len() <= 1 => {
                let is_year_first = first.len() == 4;
                let is_clear = order[0] != Piece::Year || rest.iter().all(|it| it.len() == 4);
                month = number.to_string();
                runs.insert(1, &month);
                let order =
                    if is_year_first { ISO } else { [Piece::Day, Piece::Month, Piece::Year] };
                assemble(&order, &runs).filter(|_| is_year_first || is_clear)
            }
            _ => None,
        }?;
        let own = Name::Weekday(date.weekday().number_days_from_monday());
        weekday.is_none_or(|weekday| weekday == own).then_some(date)
    }
}
