//! The times of a field, in cfgrib's units: seconds since 1970, and hours for a step.

use gribforge::Message;

use super::label::Label;

pub const TIME: &str = "time";
pub const STEP: &str = "step";
pub const START_STEP: &str = "startStep";
pub const VALID_TIME: &str = "valid_time";

/// The names that `time_dims` may have.
pub const DIMENSIONS: [&str; 6] =
    [TIME, STEP, VALID_TIME, "verifying_time", "indexing_time", "forecastMonth"];

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

/// [`START_STEP`] or one of the [`DIMENSIONS`].
pub fn label(message: &Message, name: &str) -> Label {
    let hours = |seconds: i64| seconds as f64 / HOUR as f64;
    match name {
        TIME => reference(message).into(),
        STEP => end_step(message).map(hours).into(),
        START_STEP => step(message, "startStep").map(hours).into(),
        VALID_TIME => reference(message).map(|time| time + end_step(message).unwrap_or(0)).into(),
        "verifying_time" => {
            long(message, "verifyingMonth").and_then(|month| moment(month * 100 + 1, 0)).into()
        }
        "indexing_time" => moment_in(message, "indexingDate", "indexingTime").into(),
        _ => long(message, name).into(),
    }
}

/// The time that is `hours` after `time`.
pub fn later(time: &Label, hours: &Label) -> Label {
    let seconds = hours.number().map(|hours| (hours * HOUR as f64).round());
    time.number().zip(seconds).map(|(time, seconds)| (time + seconds) as i64).into()
}

fn long(message: &Message, key: &str) -> Option<i64> {
    message.long(key).ok()
}

fn reference(message: &Message) -> Option<i64> {
    moment_in(message, "dataDate", "dataTime")
}

fn end_step(message: &Message) -> Option<i64> {
    let by_calendar =
        || Some(moment_in(message, "validityDate", "validityTime")? - reference(message)?);
    step(message, "endStep").or_else(|| message.is_defined("endStep").then(by_calendar)?)
}

/// A step in seconds, unless its unit (code table 4.4) is a month or longer.
fn step(message: &Message, key: &str) -> Option<i64> {
    let unit = match long(message, "stepUnits")? {
        0 => 60,
        1 => HOUR,
        2 => DAY,
        10 => 3 * HOUR,
        11 => 6 * HOUR,
        12 => 12 * HOUR,
        13 | 254 => 1,
        14 => 15 * 60,
        15 => 30 * 60,
        _ => return None,
    };
    long(message, key)?.checked_mul(unit)
}

fn moment_in(message: &Message, date: &str, time: &str) -> Option<i64> {
    moment(long(message, date)?, long(message, time)?)
}

/// Seconds since 1970, if YYYYMMDD and HHMM are a moment of the Gregorian calendar.
fn moment(date: i64, time: i64) -> Option<i64> {
    let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
    let (hour, minute) = (time / 100, time % 100);
    let is_valid = (1..=9999).contains(&year)
        && (1..=12).contains(&month)
        && (1..=days_before(year, month + 1) - days_before(year, month)).contains(&day)
        && (0..24).contains(&hour)
        && (0..60).contains(&minute);
    let days = days_before(year, month) + day - 1 - days_before(1970, 1);
    is_valid.then_some(days * DAY + hour * HOUR + minute * 60)
}

/// Counts from March of the year 0, so that a leap day comes last in its year.
fn days_before(year: i64, month: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
}
