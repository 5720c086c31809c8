//! Times of day as a locale writes them, alone or after a date.

use leptos_dataset::{Date, OffsetDateTime, Time, Value};
use time::UtcOffset;

use super::{
    Locale,
    digits::{is_digits, numbers, plain, without},
    intl::{Format, Options},
    zone::{instants, to_local},
};
use crate::words::{Word, Words};

const HOUR_MS: f64 = 3_600_000.0;

fn is_zeros(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte == b'0')
}

/// Takes off the ` -05:00` that ends a text.
fn split_offset(text: &str) -> Option<(&str, UtcOffset)> {
    let (clock, offset) = text.rsplit_once(' ').filter(|(_, it)| it.starts_with(['+', '-']))?;
    let (hours, minutes) = offset.split_once(':').filter(|(_, minutes)| is_digits(minutes))?;
    let sign = if hours.starts_with('-') { -1 } else { 1 };
    let offset = UtcOffset::from_hms(hours.parse().ok()?, sign * minutes.parse::<i8>().ok()?, 0);
    Some((clock, offset.ok()?))
}

fn show_offset(instant: OffsetDateTime) -> String {
    let minutes = instant.offset().whole_minutes();
    format!(
        "{}{:02}:{:02}",
        if minutes < 0 { '-' } else { '+' },
        minutes.abs() / 60,
        minutes.abs() % 60
    )
}

impl Locale {
    fn times(&self, style: &'static str) -> Format {
        let options =
            Options { time_zone: Some("UTC"), time_style: Some(style), ..Options::default() };
        Format::new(self.tag(), options)
    }

    pub(super) fn show_time(&self, time: Time) -> String {
        let style = if time.second() == 0 { "short" } else { "medium" };
        let milliseconds = (time - Time::MIDNIGHT).whole_seconds() as f64 * 1000.0;
        self.times(style).text(milliseconds).unwrap_or_else(|| Value::Time(time).to_string())
    }

    pub(super) fn show_instant(&self, instant: OffsetDateTime) -> String {
        match to_local(instant) {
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

    /// Takes a 24-hour time in any locale, and a 12-hour one with its half of the day.
    pub(super) fn read_time(&self, text: &str) -> Option<Time> {
        let (text, format) = (plain(text), self.times("medium"));
        // A spreadsheet or a database may add a fraction of a second that says nothing.
        let text = match text.rsplit_once('.') {
            Some((whole, zeros)) if whole.matches(':').count() == 2 && is_zeros(zeros) => {
                whole.into()
            }
            _ => text,
        };
        let half = |hour: u8, english: &str| {
            let local = format.part(f64::from(hour) * HOUR_MS, "dayPeriod").unwrap_or_default();
            without(&text, &plain(&local)).or_else(|| without(&text, english))
        };
        let (morning, afternoon) = (half(9, "am"), half(15, "pm"));
        let clock = morning.or(afternoon).unwrap_or(&text);
        let parts = format.parts(0.0);
        let is_known = |letter: char| {
            let is_literal =
                parts.iter().any(|part| part.kind == "literal" && part.text.contains(letter));
            letter.is_ascii_digit() || ":. ".contains(letter) || is_literal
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
        let split_at = |(at, _): (usize, &str)| {
            let (date, time) = (text[..at].trim_end_matches(" at"), &text[at + 1..]);
            // After a day and a month, bare digits are a mistyped year.
            let is_year = is_digits(time)
                && (1..=4).contains(&numbers(date).concat().len())
                && numbers(date).len() < 3;
            Some(self.read_date(date).filter(|_| !is_year)?.with_time(self.read_time(time)?))
        };
        let local = self.read_date(&text).map(Date::midnight);
        let local = local.or_else(|| text.rmatch_indices([' ', 'T']).take(6).find_map(split_at))?;
        Some(local.assume_utc())
    }

    /// A date and then a time, on the browser's clock unless an offset follows. A time that the
    /// clocks pass twice stays on the side of the change that `current` is on.
    pub(super) fn read_instant(
        &self,
        text: &str,
        current: &Value,
        words: &Words,
    ) -> Result<Option<OffsetDateTime>, String> {
        let text = plain(text);
        if let Some((clock, offset)) = split_offset(&text) {
            return Ok(self.read_wall_clock(clock).map(|clock| clock.replace_offset(offset)));
        }
        let Some(clock) = self.read_wall_clock(&text) else { return Ok(None) };
        let current =
            if let Value::DateTime(current) = current { to_local(*current) } else { None };
        let is_beside = |instant: &OffsetDateTime| {
            current.is_some_and(|it| it.date() == instant.date() && it.offset() == instant.offset())
        };
        match instants(clock)[..] {
            [only] => Ok(Some(only)),
            [first, second] => {
                [first, second].into_iter().find(is_beside).map(Some).ok_or_else(|| {
                    words.say(Word::RepeatedTime, &[&show_offset(first), &show_offset(second)])
                })
            }
            _ => Err(words.say(Word::SkippedTime, &[])),
        }
    }
}
