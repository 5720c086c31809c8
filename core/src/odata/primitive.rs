//! The text forms of OData's primitive values, as they appear inside JSON and URLs.

use std::fmt;

use rust_decimal::Decimal;
use time::{Date, Month, OffsetDateTime, PrimitiveDateTime, Time, UtcOffset};
use uuid::Uuid;

use super::double;
use crate::model::{schema::FieldKind, value::Value};

/// Reads `text` as a value of `kind`; `None` if it is malformed.
///
/// Well-formed text that the Rust type can't hold exactly comes back as [`Value::Unsupported`].
pub fn parse(kind: FieldKind, text: &str) -> Option<Value> {
    let exact = match kind {
        FieldKind::Boolean => Some(Value::Boolean(text.parse().ok()?)),
        FieldKind::Integer => match decimal(text)?.map(|number| number.normalize()) {
            Some(number) if number.scale() > 0 => return None,
            whole => whole.and_then(|number| number.mantissa().try_into().ok()).map(Value::Integer),
        },
        FieldKind::Decimal | FieldKind::Percent | FieldKind::Amount | FieldKind::Quantity => {
            if matches!(text, "INF" | "-INF" | "NaN") {
                None
            } else {
                decimal(text)?.map(Value::Decimal)
            }
        }
        FieldKind::Double => Some(Value::Double(match text {
            "INF" => f64::INFINITY,
            "-INF" => f64::NEG_INFINITY,
            "NaN" => f64::NAN,
            _ => decimal(text).and_then(|_| double::parse(text))?,
        })),
        FieldKind::Guid if text.len() == 36 => Some(Value::Guid(Uuid::try_parse(text).ok()?)),
        FieldKind::Date => date(text)?.map(Value::Date),
        FieldKind::Time => time(text)?.map(Value::Time),
        FieldKind::DateTime => date_time(text)?.map(Value::DateTime),
        FieldKind::Enum => Some(Value::Text(text.into())),
        FieldKind::Unsupported => None,
        kind if kind.is_text() => Some(Value::Text(text.into())),
        _ => return None,
    };
    Some(exact.unwrap_or_else(|| Value::Unsupported(text.into())))
}

/// `None` is malformed; `Some(None)` is well-formed but out of the type's range.
type Parsed<T> = Option<Option<T>>;

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The usual case, in one pass and with no 128-bit arithmetic, which is slow in WebAssembly.
fn short_decimal(text: &str) -> Option<Decimal> {
    let (mut mantissa, mut point) = (0_i64, None);
    if !(1..=18).contains(&text.len()) {
        return None;
    }
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() && at > 0 && at + 1 < text.len() => point = Some(at),
            _ => return None,
        }
    }
    Decimal::try_new(mantissa, point.map_or(0, |at| text.len() - at - 1) as u32).ok()
}

fn decimal(text: &str) -> Parsed<Decimal> {
    if let Some(number) = short_decimal(text) {
        return Some(Some(number));
    }
    let (negative, unsigned) = split_sign(text);
    let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = match digits.split_once('.') {
        Some((whole, fraction)) if all_digits(fraction) => (whole, fraction),
        Some(_) => return None,
        None => (digits, ""),
    };
    if !all_digits(whole) || !all_digits(split_sign(exponent).1) {
        return None;
    }
    let build = |fraction: &str| {
        let push = |sum: i128, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        let mantissa = whole.bytes().chain(fraction.bytes()).try_fold(0, push)?;
        let scale = i32::try_from(fraction.len()).ok()?.checked_sub(exponent.parse().ok()?)?;
        let mantissa = match scale {
            0.. => mantissa,
            _ => mantissa.checked_mul(10_i128.checked_pow(scale.unsigned_abs())?)?,
        };
        let signed = if negative { -mantissa } else { mantissa };
        Decimal::try_from_i128_with_scale(signed, scale.max(0).unsigned_abs()).ok()
    };
    Some(build(fraction).or_else(|| build(fraction.trim_end_matches('0'))))
}

fn two_digits(text: &str, most: u8) -> Option<u8> {
    text.parse().ok().filter(|number| text.len() == 2 && all_digits(text) && *number <= most)
}

fn date(text: &str) -> Parsed<Date> {
    let mut parts = text.rsplitn(3, '-');
    let day = two_digits(parts.next()?, 31)?;
    let month = Month::try_from(two_digits(parts.next()?, 12)?).ok()?;
    let year = parts.next()?;
    let unsigned = year.strip_prefix('-').unwrap_or(year);
    match unsigned.len() {
        _ if !all_digits(unsigned) => None,
        ..4 => None,
        4 => Date::from_calendar_date(year.parse().ok()?, month, day).ok().map(Some),
        _ => Some(None),
    }
}

fn time(text: &str) -> Parsed<Time> {
    let (clock, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let mut parts = clock.splitn(3, ':');
    let (hour, minute) = (two_digits(parts.next()?, 23)?, two_digits(parts.next()?, 59)?);
    let second = match parts.next() {
        Some(second) => two_digits(second, 60)?,
        None if clock == text => 0,
        None => return None,
    };
    if !all_digits(fraction) || fraction.len() > 12 {
        return None;
    }
    let picos = fraction.parse::<u64>().ok()? * 10_u64.pow(12 - fraction.len() as u32);
    Some(
        Time::from_hms_nano(hour, minute, second, (picos / 1000) as u32)
            .ok()
            .filter(|_| picos.is_multiple_of(1000)),
    )
}

fn date_time(text: &str) -> Parsed<OffsetDateTime> {
    let (day, rest) = text.split_once(['T', 't'])?;
    let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-'])?);
    let offset = if zone.eq_ignore_ascii_case("Z") {
        UtcOffset::UTC
    } else {
        let (negative, unsigned) = split_sign(zone);
        let (hours, minutes) = unsigned.split_once(':')?;
        let seconds =
            i32::from(two_digits(hours, 23)?) * 3600 + i32::from(two_digits(minutes, 59)?) * 60;
        UtcOffset::from_whole_seconds(if negative { -seconds } else { seconds }).ok()?
    };
    let both = date(day)?.zip(time(clock)?);
    Some(both.map(|(day, clock)| PrimitiveDateTime::new(day, clock).assume_offset(offset)))
}

fn write_date(f: &mut fmt::Formatter<'_>, date: Date) -> fmt::Result {
    let sign = if date.year() < 0 { "-" } else { "" };
    write!(f, "{sign}{:04}-{:02}-{:02}", date.year().abs(), u8::from(date.month()), date.day())
}

fn write_time(f: &mut fmt::Formatter<'_>, time: Time) -> fmt::Result {
    write!(f, "{:02}:{:02}:{:02}", time.hour(), time.minute(), time.second())?;
    match time.nanosecond() {
        0 => Ok(()),
        nanos => f.write_str(format!(".{nanos:09}").trim_end_matches('0')),
    }
}

/// The value in no locale: OData's text form, with the unit after a number and a reference's title.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Boolean(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Decimal(value) => value.fmt(f),
            Self::Double(value) if value.is_infinite() => {
                f.write_str(if *value < 0.0 { "-INF" } else { "INF" })
            }
            Self::Double(value) => f.write_str(&double::write(*value)),
            Self::Text(text) | Self::Unsupported(text) => f.write_str(text),
            Self::Guid(value) => value.hyphenated().fmt(f),
            Self::Date(date) => write_date(f, *date),
            Self::Time(time) => write_time(f, *time),
            Self::DateTime(instant) => {
                write_date(f, instant.date())?;
                f.write_str("T")?;
                write_time(f, instant.time())?;
                match instant.offset().whole_minutes() {
                    0 => f.write_str("Z"),
                    minutes => {
                        let sign = if minutes < 0 { '-' } else { '+' };
                        write!(f, "{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
                    }
                }
            }
            Self::Amount(_) | Self::Quantity(_) => {
                self.number().unwrap_or_default().fmt(f)?;
                self.unit().map_or(Ok(()), |unit| write!(f, " {unit}"))
            }
            Self::Multilingual(texts) => f.write_str(
                texts.get("en").or(texts.iter().next().map(|(_, text)| text)).unwrap_or(""),
            ),
            Self::CustomProperty(property) => f.write_str(property.value()),
            Self::Reference(reference) => {
                f.write_str(reference.title().unwrap_or(reference.key().as_literal()))
            }
        }
    }
}
