//! A running total of what values have allocated, which paces the memory limit.
//!
//! Frees are not counted. The total only tells the evaluator when a census of live data is worth its cost.

use std::cell::Cell;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

#[inline]
pub fn note_allocation(bytes: usize) {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(bytes));
}

/// The bytes noted on this thread so far. Only the difference between two readings means anything.
pub fn allocated() -> usize {
    ALLOCATED.get()
}
