#![allow(unsafe_code)]

use std::time::Duration;

use windows_sys::Win32::System::Performance::{QueryPerformanceCounter, QueryPerformanceFrequency};

pub type Instant = std::time::Instant;

pub fn uptime() -> Duration {
    let (mut ticks, mut per_second) = (0, 1);
    // SAFETY: each call fills one integer.
    unsafe {
        QueryPerformanceCounter(&mut ticks);
        QueryPerformanceFrequency(&mut per_second);
    }
    Duration::from_nanos_u128(ticks as u128 * 1_000_000_000 / per_second as u128)
}
