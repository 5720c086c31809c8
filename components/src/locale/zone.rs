//! The browser's time zone, which only an instant ever meets.

use leptos_dataset::{Date, OffsetDateTime, internal::is_browser};
use time::UtcOffset;

const DAY: i64 = 86_400;

fn offset_at(seconds: i64) -> UtcOffset {
    let behind = || js_sys::Date::new(&(seconds as f64 * 1000.0).into()).get_timezone_offset();
    let minutes = if is_browser() { -behind() as i32 } else { 0 };
    UtcOffset::from_whole_seconds(minutes * 60).unwrap_or(UtcOffset::UTC)
}

pub(crate) fn to_local(instant: OffsetDateTime) -> Option<OffsetDateTime> {
    instant.checked_to_offset(offset_at(instant.unix_timestamp()))
}

pub(super) fn today() -> Option<Date> {
    let now = is_browser().then(js_sys::Date::now)?;
    Some(to_local(OffsetDateTime::from_unix_timestamp((now / 1000.0) as i64).ok()?)?.date())
}

/// The clock's reading, at the offsets of the day before and the day after.
fn readings(clock: OffsetDateTime) -> [OffsetDateTime; 2] {
    [-DAY, DAY].map(|away| clock.replace_offset(offset_at(clock.unix_timestamp() + away)))
}

/// When the clocks read so: never if they skip it, and twice if they are put back over it.
pub(super) fn instants(clock: OffsetDateTime) -> Vec<OffsetDateTime> {
    let mut found = Vec::from(readings(clock));
    found.retain(|instant| offset_at(instant.unix_timestamp()) == instant.offset());
    found.dedup();
    found
}

/// Where the clocks skip midnight, the day starts as they jump.
pub(crate) fn start_of_day(day: Date) -> OffsetDateTime {
    let midnight = day.midnight().assume_utc();
    instants(midnight).first().copied().unwrap_or(readings(midnight)[0])
}
