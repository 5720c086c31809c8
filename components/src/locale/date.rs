//! Dates and times as a locale writes them. Only an instant ever meets the browser's time zone.

use leptos_dataset::{Date, Month, OffsetDateTime, Time, Value, internal::is_browser};
use time::UtcOffset;

use super::{
    Locale,
    digits::{plain, without},
    intl::{Format, Options},
};

const HOUR_MS: f64 = 3_600_000.0;

/// A two-digit year below this is in the 2000s.
const PIVOT: i32 = 70;

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

fn numbers(text: &str) -> Vec<&str> {
    text.split(|letter| !is_digit(letter)).filter(|run| !run.is_empty()).collect()
}

fn local_offset(instant: OffsetDateTime) -> UtcOffset {
    let behind = || {
        js_sys::Date::new(&(instant.unix_timestamp() as f64 * 1000.0).into()).get_timezone_offset()
    };
    let minutes = if is_browser() { -behind() as i32 } else { 0 };
    UtcOffset::from_whole_seconds(minutes * 60).unwrap_or(UtcOffset::UTC)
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

    fn times(&self, style: &'static str) -> Format {
        let options =
            Options { time_zone: Some("UTC"), time_style: Some(style), ..Options::default() };
        Format::new(self.tag(), options)
    }

    pub(super) fn show_date(&self, date: Date) -> String {
        let milliseconds = date.midnight().assume_utc().unix_timestamp() as f64 * 1000.0;
        // A year of fewer digits would read back as another one.
        let shown = (date.year() >= 1000).then(|| self.dates().text(milliseconds)).flatten();
        shown.unwrap_or_else(|| Value::Date(date).to_string())
    }

    pub(super) fn show_time(&self, time: Time) -> String {
        let style = if time.second() == 0 { "short" } else { "medium" };
        let milliseconds = (time - Time::MIDNIGHT).whole_seconds() as f64 * 1000.0;
        self.times(style).text(milliseconds).unwrap_or_else(|| Value::Time(time).to_string())
    }

    pub(super) fn show_instant(&self, instant: OffsetDateTime) -> String {
        match instant.checked_to_offset(local_offset(instant)) {
            Some(local) => {
                format!("{} {}", self.show_date(local.date()), self.show_time(local.time()))
            }
            None => Value::DateTime(instant).to_string(),
        }
    }

    /// As it was sent. Such a field mostly holds a calendar day, which travels as its midnight.
    pub(super) fn show_wall_clock(&self, clock: OffsetDateTime) -> String {
        match clock.time() {
            time if time == Time::MIDNIGHT => self.show_date(clock.date()),
            time => format!("{} {}", self.show_date(clock.date()), self.show_time(time)),
        }
    }

    /// Takes the locale's order or ISO's, with any separator, or eight digits with none.
    pub(super) fn read_date(&self, text: &str) -> Option<Date> {
        let (text, parts) = (plain(text), self.dates().parts(0.0));
        let is_known = |letter| {
            is_digit(letter)
                || "/.-, ".contains(letter)
                || parts.iter().any(|part| part.text.contains(letter))
        };
        let mut order: Vec<_> = parts.iter().map(|part| part.kind.as_str()).collect();
        order.retain(|kind| matches!(*kind, "year" | "month" | "day"));
        let mut runs = numbers(&text);
        if order.len() != 3 || (runs.len() == 3 && runs[0].len() == 4) {
            order = vec!["year", "month", "day"];
        }
        if let [mut rest] = runs[..] {
            runs.clear();
            for kind in &order {
                let (run, after) = rest.split_at_checked(if *kind == "year" { 4 } else { 2 })?;
                runs.push(run);
                rest = after;
            }
            runs.extend((!rest.is_empty()).then_some(rest));
        }
        if runs.len() != 3 || !text.chars().all(is_known) {
            return None;
        }
        let run = |kind| Some(runs[order.iter().position(|known| *known == kind)?]);
        let year = match (run("year")?.len(), run("year")?.parse().ok()?) {
            (4, year) => year,
            (2, year) => year + if year < PIVOT { 2000 } else { 1900 },
            _ => return None,
        };
        let month = Month::try_from(run("month")?.parse::<u8>().ok()?).ok()?;
        Date::from_calendar_date(year, month, run("day")?.parse().ok()?).ok()
    }

    /// Takes a 24-hour time in any locale, and a 12-hour one with its half of the day.
    pub(super) fn read_time(&self, text: &str) -> Option<Time> {
        let (text, format) = (plain(text), self.times("medium"));
        let half = |hour: u8, english: &str| {
            let local = format.part(f64::from(hour) * HOUR_MS, "dayPeriod").unwrap_or_default();
            without(&text, &plain(&local)).or_else(|| without(&text, english))
        };
        let (morning, afternoon) = (half(9, "am"), half(15, "pm"));
        let clock = morning.or(afternoon).unwrap_or(&text);
        let parts = format.parts(0.0);
        let is_known = |letter| {
            let is_literal =
                parts.iter().any(|part| part.kind == "literal" && part.text.contains(letter));
            is_digit(letter) || ":. ".contains(letter) || is_literal
        };
        let has_half = morning.or(afternoon).is_some();
        let (hour, minute, second) = match numbers(clock)[..] {
            _ if !clock.chars().all(is_known) => return None,
            [run] if (3..=4).contains(&run.len()) => {
                (&run[..run.len() - 2], &run[run.len() - 2..], "00")
            }
            [hour] if has_half => (hour, "00", "00"),
            [hour, minute] => (hour, minute, "00"),
            [hour, minute, second] => (hour, minute, second),
            _ => return None,
        };
        let hour = match hour.parse::<u8>().ok()? {
            13.. if has_half => return None,
            hour if has_half => hour % 12 + if morning.is_some() { 0 } else { 12 },
            hour => hour,
        };
        let two_digits = |run: &str| run.parse().ok().filter(|_| run.len() == 2);
        Time::from_hms(hour, two_digits(minute)?, two_digits(second)?).ok()
    }

    /// A date and then a time, with no offset. A date alone is its midnight.
    pub(super) fn read_wall_clock(&self, text: &str) -> Option<OffsetDateTime> {
        let text = plain(text);
        let split_at = |(at, _)| {
            Some(self.read_date(&text[..at])?.with_time(self.read_time(&text[at + 1..])?))
        };
        let local = self.read_date(&text).map(Date::midnight);
        let local = local.or_else(|| text.match_indices([' ', 'T']).take(8).find_map(split_at))?;
        Some(local.assume_utc())
    }

    /// A date and then a time, on the browser's clock.
    pub(super) fn read_instant(&self, text: &str) -> Option<OffsetDateTime> {
        let clock = self.read_wall_clock(text)?;
        // The offset depends on the instant, which depends on the offset. Two rounds settle it.
        let guess = clock.replace_offset(local_offset(clock));
        Some(clock.replace_offset(local_offset(guess)))
    }
}
