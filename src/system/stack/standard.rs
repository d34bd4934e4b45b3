//! Every operating system has memory for another segment.

pub use stacker::maybe_grow as with_reserve;

#[inline(always)]
pub fn is_exhausted() -> bool {
    false
}
