//! The clock, and M's count of days.

use jiff::civil;

pub use crate::system::clock::{offset_at, unix_microseconds as microseconds};
use crate::value::Value;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

pub const SECONDS_IN_A_DAY: i64 = 86_400;
/// The `$HOROLOG` day of 1 January 1970.
pub const UNIX_DAY: i64 = 47_117;
/// The calendar repeats after 400 years.
const DAYS_IN_A_CYCLE: i64 = 146_097;
/// The days from 1 March 1600, when a cycle began.
const DAY_ZERO_IN_CYCLE: i64 = 87_963;
const DAY_ZERO: civil::Date = civil::date(1840, 12, 31);

#[derive(Clone, Copy, Debug)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    /// The day in `$HOROLOG`.
    pub number: i64,
}

impl Date {
    pub fn from_day(number: i64) -> Date {
        // In years that start with March, the leap day comes last and the months' lengths repeat after five.
        let since = number + DAY_ZERO_IN_CYCLE;
        let quarters = 4 * since.rem_euclid(DAYS_IN_A_CYCLE) as u32 + 3;
        let century = quarters / DAYS_IN_A_CYCLE as u32;
        let quarters = (quarters % DAYS_IN_A_CYCLE as u32) | 3;
        let (in_century, in_year) = (quarters / 1461, quarters % 1461 / 4);
        let after_march = (5 * in_year + 2) / 153;
        let day = in_year - (153 * after_march + 2) / 5 + 1;
        let (month, carry) = if after_march < 10 { (after_march + 3, 0) } else { (after_march - 9, 1) };
        let year = 1600 + since.div_euclid(DAYS_IN_A_CYCLE) * 400 + i64::from(100 * century + in_century + carry);
        Date { year, month: month.into(), day: day.into(), number }
    }

    /// `None` if the calendar has no such date.
    pub fn new(year: i64, month: i64, day: i64) -> Option<Date> {
        let date = civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(Date { year, month, day, number: date.duration_since(DAY_ZERO).as_hours() / 24 })
    }

    /// From 0 for Sunday.
    pub fn weekday(self) -> usize {
        (self.number + 4).rem_euclid(7) as usize
    }
}

/// A moment, in the terms of `$HOROLOG`.
pub struct Moment {
    pub day: i64,
    pub second: i64,
    pub microsecond: i64,
    /// Seconds east of UTC.
    pub offset: i64,
}

/// The local zone's seconds east of UTC outside summer time.
pub fn standard_offset() -> i64 {
    let now = microseconds() / 1_000_000;
    // Summer time may last two thirds of the year, so two readings half a year apart can both be in it.
    least_offset(now, offset_at)
}

fn least_offset(now: i64, offset_at: impl Fn(i64) -> i64) -> i64 {
    (0..6).map(|step| offset_at(now + step * 61 * SECONDS_IN_A_DAY)).min().unwrap_or(0)
}

impl Moment {
    /// The time now, in the local zone unless an offset is given.
    pub fn now(offset: Option<i64>) -> Moment {
        let now = microseconds();
        let unix = now.div_euclid(1_000_000);
        let offset = offset.unwrap_or_else(|| offset_at(unix));
        let local = unix + offset;
        Moment {
            day: local.div_euclid(SECONDS_IN_A_DAY) + UNIX_DAY,
            second: local.rem_euclid(SECONDS_IN_A_DAY),
            microsecond: now.rem_euclid(1_000_000),
            offset,
        }
    }

    pub fn horolog(&self) -> Value {
        format!("{},{}", self.day, self.second).into()
    }

    pub fn with_fraction(&self) -> Value {
        format!("{},{}.{:06}", self.day, self.second, self.microsecond)
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_of_a_cycle_has_its_date() {
        for number in (-100_000..60_000).chain([-672_045, 2_980_013]) {
            let Date { year, month, day, .. } = Date::from_day(number);
            assert_eq!(Date::new(year, month, day).map(|date| date.number), Some(number));
        }
    }

    #[test]
    fn standard_time_is_the_same_on_every_day_of_the_year() {
        for (rule, hours) in [("EST5EDT,M3.2.0,M11.1.0", -5), ("AEST-10AEDT,M10.1.0,M4.1.0/3", 10)] {
            let zone = jiff::tz::TimeZone::posix(rule).unwrap();
            let offset_at = |second| zone.to_offset(jiff::Timestamp::from_second(second).unwrap()).seconds().into();
            for day in 20_000..20_366 {
                assert_eq!(least_offset(day * SECONDS_IN_A_DAY, offset_at), hours * 3600, "{rule} {day}");
            }
        }
    }
}
