//! Dates and date-times in their OData text form.

use time::{Date, Duration, Month, PrimitiveDateTime, Time};

pub fn date(text: &str) -> Option<Date> {
    let [year, month, day] = text.split('-').collect::<Vec<_>>()[..] else { return None };
    let month = Month::try_from(digits::<u8>(month, 2)?).ok()?;
    let year = digits(year, 4).filter(|year| *year > 0)?;
    Date::from_calendar_date(year, month, digits(day, 2)?).ok()
}

/// Reads a date-time with its offset, such as `2020-05-08T10:30:00.5+02:00`, as UTC.
pub fn parse(text: &str) -> Option<PrimitiveDateTime> {
    let (day, rest) = text.split_once('T')?;
    let (clock, zone) = rest.split_at(rest.find(['Z', '+', '-'])?);
    let offset = match zone.split_at(1) {
        ("Z", "") => Duration::ZERO,
        ("+", offset) if offset.len() == 5 => time(offset)? - Time::MIDNIGHT,
        ("-", offset) if offset.len() == 5 => Time::MIDNIGHT - time(offset)?,
        _ => return None,
    };
    let utc = date(day)?.with_time(time(clock)?).checked_sub(offset)?;
    (utc.year() > 0).then_some(utc)
}

pub fn format(at: PrimitiveDateTime) -> String {
    let (hour, minute, second, nanoseconds) = at.as_hms_nano();
    let fraction = format!(".{nanoseconds:09}");
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{}T{hour:02}:{minute:02}:{second:02}{fraction}Z", at.date())
}

fn time(text: &str) -> Option<Time> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let (hour, minute, second) = match whole.split(':').collect::<Vec<_>>()[..] {
        [hour, minute] => (hour, minute, "00"),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let nanoseconds = digits(&format!("{fraction:0<9.9}"), 9)?;
    Time::from_hms_nano(digits(hour, 2)?, digits(minute, 2)?, digits(second, 2)?, nanoseconds).ok()
}

fn digits<T: std::str::FromStr>(text: &str, count: usize) -> Option<T> {
    let shaped = text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| shaped)
}
