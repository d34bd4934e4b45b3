//! The time: a clock that never goes back, the calendar's clock, and the local zone.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
}

use std::time::{Duration, SystemTime};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

/// A reading of the clock that never goes back, with the methods of the standard library's.
pub type Instant = platform::Instant;

/// The time since some fixed moment, such as the machine's start.
pub fn uptime() -> Duration {
    platform::uptime()
}

/// Does nothing for at least so long.
pub fn sleep(duration: Duration) {
    std::thread::sleep(duration);
}

/// Microseconds since 1970 began in UTC. This clock may be set back.
pub fn unix_microseconds() -> i64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(after) => after.as_micros() as i64,
        Err(before) => -(before.duration().as_micros() as i64),
    }
}

/// The local zone's seconds east of UTC at a Unix time.
pub fn offset_at(second: i64) -> i64 {
    Timestamp::from_second(second).map_or(0, |time| TimeZone::system().to_offset(time).seconds().into())
}

/// The date and time in the local zone.
pub fn local_time() -> ZonedDateTime {
    ZonedDateTime::now()
}
