//! What the standard library and jiff do alike on every operating system.

use std::time::SystemTime;

use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

pub use std::thread::sleep;

pub fn unix_microseconds() -> i64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(after) => after.as_micros() as i64,
        Err(before) => -(before.duration().as_micros() as i64),
    }
}

pub fn offset_at(time: Timestamp) -> Offset {
    TimeZone::system().to_offset(time)
}

pub fn local_time() -> ZonedDateTime {
    ZonedDateTime::now()
}
