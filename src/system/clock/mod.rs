//! The time: a clock that never goes back, the calendar's clock, and the local zone.

cfg_select! {
    unix => {
        mod standard;
        mod unix;
        use standard as common;
        use unix as platform;
    }
    windows => {
        mod standard;
        mod windows;
        use standard as common;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
        use web as common;
    }
}

use std::time::Duration;

use jiff::{Timestamp, ZonedDateTime};

/// A reading of the clock that never goes back, with the methods of the standard library's.
pub type Instant = platform::Instant;

/// The time since some fixed moment, such as the machine's start.
pub fn uptime() -> Duration {
    platform::uptime()
}

/// Does nothing for at least so long.
pub fn sleep(duration: Duration) {
    common::sleep(duration);
}

/// Microseconds since 1970 began in UTC. This clock may be set back.
pub fn unix_microseconds() -> i64 {
    common::unix_microseconds()
}

/// The local zone's seconds east of UTC at a Unix time.
pub fn offset_at(second: i64) -> i64 {
    Timestamp::from_second(second).map_or(0, |time| common::offset_at(time).seconds().into())
}

/// The date and time in the local zone.
pub fn local_time() -> ZonedDateTime {
    common::local_time()
}
