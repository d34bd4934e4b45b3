//! The stack of Rust's own calls, which a platform either extends or says the end of.

cfg_select! {
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
    _ => {
        mod standard;
        use standard as platform;
    }
}

/// Runs `work` with `reserve` bytes of stack, on a new segment of size `segment` if need be, where stacks can grow.
#[inline(always)]
pub fn with_reserve<T>(reserve: usize, segment: usize, work: impl FnOnce() -> T) -> T {
    platform::with_reserve(reserve, segment, work)
}

/// Whether the stack is nearly used up, and cannot grow.
#[inline(always)]
pub fn is_exhausted() -> bool {
    platform::is_exhausted()
}
