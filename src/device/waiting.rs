//! Waiting in slices, so that the engine's limits and interrupts reach inside.

use std::time::Duration;

use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::Instant;

/// When a timeout that starts now will have passed.
pub fn deadline_after(timeout: Option<Duration>) -> Option<Instant> {
    timeout.and_then(|timeout| Instant::now().checked_add(timeout))
}

/// Repeats an attempt until it gives something or the deadline passes. Each is told how long it may take.
///
/// An interrupt may break this off and start the command anew, so an attempt that gives nothing must lose nothing.
pub fn until<T>(
    deadline: Option<Instant>,
    meter: &Meter,
    mut attempt: impl FnMut(Duration) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let since = Instant::now();
    loop {
        let left = deadline.map_or(WAIT_SLICE, |deadline| deadline.saturating_duration_since(Instant::now()));
        let outcome = attempt(left.min(WAIT_SLICE))?;
        if outcome.is_some() || left.is_zero() {
            return Ok(outcome);
        }
        meter.check_idle(since)?;
    }
}
