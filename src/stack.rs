//! Recursion that a small stack survives. Whoever recurses also limits the depth.

/// More than any one level of our recursions takes, in a debug build too.
const RESERVE: usize = 128 << 10;
const SEGMENT: usize = 2 << 20;

/// Runs one level of a recursion, on a new segment of stack if this one is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, SEGMENT, level)
}

/// Runs another crate's recursion over something that nests at most `levels` deep.
pub fn with_room<T>(levels: usize, recursion: impl FnOnce() -> T) -> T {
    let needed = RESERVE + levels * (32 << 10);
    stacker::maybe_grow(needed, 2 * needed, recursion)
}
