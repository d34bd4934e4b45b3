//! WebAssembly has two stacks, and neither grows. Calls are on the host's. What has an address is on one at the start
//! of memory, which grows down to zero.

use std::cell::Cell;

use crate::system::host;

/// Enough for the recursions that only count their levels, and for reporting an error.
const HOST_RESERVE: usize = 192 << 10;
const OWN_RESERVE: usize = 512 << 10;
/// Asking the host takes microseconds, so it is not asked about the first levels.
const UNASKED_LEVELS: usize = 4;

thread_local! {
    static LEVELS: Cell<usize> = const { Cell::new(0) };
}

pub fn with_reserve<T>(_reserve: usize, _segment: usize, work: impl FnOnce() -> T) -> T {
    LEVELS.set(LEVELS.get() + 1);
    let result = work();
    LEVELS.set(LEVELS.get() - 1);
    result
}

pub fn is_exhausted() -> bool {
    if LEVELS.get() < UNASKED_LEVELS {
        return false;
    }
    let marker = 0u8;
    let own_room = std::ptr::from_ref(std::hint::black_box(&marker)).addr();
    own_room < OWN_RESERVE || !host::has_stack(HOST_RESERVE)
}
