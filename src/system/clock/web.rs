use std::ops::Add;
use std::time::Duration;

use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

use crate::system::host;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Instant(Duration);

impl Instant {
    pub fn now() -> Instant {
        Instant(uptime())
    }

    pub fn elapsed(&self) -> Duration {
        Instant::now().saturating_duration_since(*self)
    }

    pub fn saturating_duration_since(&self, earlier: Instant) -> Duration {
        self.0.saturating_sub(earlier.0)
    }

    pub fn checked_add(&self, duration: Duration) -> Option<Instant> {
        self.0.checked_add(duration).map(Instant)
    }
}

impl Add<Duration> for Instant {
    type Output = Instant;

    fn add(self, duration: Duration) -> Instant {
        Instant(self.0.saturating_add(duration))
    }
}

pub fn uptime() -> Duration {
    Duration::from_nanos((host::uptime() * 1e6) as u64)
}

pub fn sleep(duration: Duration) {
    host::sleep(duration.as_secs_f64() * 1e3);
}

pub fn unix_microseconds() -> i64 {
    (host::unix_time() * 1e3) as i64
}

pub fn offset_at(time: Timestamp) -> Offset {
    Offset::from_seconds(host::zone_offset(time.as_millisecond() as f64)).unwrap_or(Offset::UTC)
}

pub fn local_time() -> ZonedDateTime {
    let now = Timestamp::from_microsecond(unix_microseconds()).unwrap_or_default();
    ZonedDateTime::new(now, TimeZone::fixed(offset_at(now)))
}
