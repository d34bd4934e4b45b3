use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

pub type Instant = std::time::Instant;

pub fn uptime() -> Duration {
    let time = clock_gettime(ClockId::Monotonic);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
