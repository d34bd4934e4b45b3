//! Recursion that a small stack survives. Whoever recurses also limits the depth.

use crate::fault::{Result, code};
use crate::system::stack;

/// More than any one level of our recursions takes, in a debug build too.
const RESERVE: usize = 128 << 10;
const SEGMENT: usize = 2 << 20;

/// Runs one level of a recursion, on a new segment of stack if this one is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stack::with_reserve(RESERVE, SEGMENT, level)
}

/// Runs another crate's recursion over something that nests at most `levels` deep.
pub fn with_room<T>(levels: usize, recursion: impl FnOnce() -> T) -> T {
    let needed = RESERVE + levels * (32 << 10);
    stack::with_reserve(needed, 2 * needed, recursion)
}

/// For a recursion that may go deeper than a stack holds which cannot grow, as WebAssembly's cannot.
#[inline(always)]
pub fn require_room() -> Result<()> {
    if stack::is_exhausted() {
        return Err(code::STACKCRIT.because("this nests deeper than the host's stack has room for"));
    }
    Ok(())
}
