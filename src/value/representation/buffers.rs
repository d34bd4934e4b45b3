//! The memory of long strings.
//!
//! Most are little longer than a short one and live for a moment, so each thread keeps a few of the least size at hand.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr;

/// The bytes before the text, and their alignment.
pub const HEADER: usize = 32;
pub const ALIGNMENT: usize = 8;
/// No buffer has less capacity than this.
pub const LEAST: usize = 32;
const MOST_SPARE: usize = 8;

/// A stack of buffers that belong to nobody else, all of the least capacity.
struct Spare {
    buffers: [Cell<*mut u8>; MOST_SPARE],
    count: Cell<usize>,
}

thread_local! {
    static SPARE: Spare = const {
        Spare {
            buffers: [const { Cell::new(ptr::null_mut()) }; MOST_SPARE],
            count: Cell::new(0),
        }
    };
}

impl Spare {
    #[inline(always)]
    fn pop(&self) -> Option<*mut u8> {
        let last = self.count.get().wrapping_sub(1);
        let buffer = self.buffers.get(last)?.get();
        self.count.set(last);
        Some(buffer)
    }

    #[inline(always)]
    fn push(&self, buffer: *mut u8) -> bool {
        let Some(place) = self.buffers.get(self.count.get()) else { return false };
        place.set(buffer);
        self.count.set(self.count.get() + 1);
        true
    }
}

impl Drop for Spare {
    fn drop(&mut self) {
        while let Some(buffer) = self.pop() {
            // SAFETY: it was given up by its owner, and has the least capacity.
            unsafe { alloc::dealloc(buffer, layout(LEAST)) }
        }
    }
}

fn layout(capacity: usize) -> Layout {
    Layout::from_size_align(HEADER + capacity, ALIGNMENT).expect("a capacity fits 32 bits")
}

/// Room for a header and for `capacity` bytes after it, which is at least [`LEAST`].
#[inline(always)]
pub fn allocate(capacity: usize) -> *mut u8 {
    if capacity == LEAST
        && let Ok(Some(buffer)) = SPARE.try_with(Spare::pop)
    {
        return buffer;
    }
    let layout = layout(capacity);
    // SAFETY: the layout is not empty.
    let buffer = unsafe { alloc::alloc(layout) };
    if buffer.is_null() {
        alloc::handle_alloc_error(layout);
    }
    buffer
}

/// # Safety
/// The buffer came from [`allocate`] with this capacity, and is not used again.
#[inline(always)]
pub unsafe fn free(buffer: *mut u8, capacity: usize) {
    if capacity == LEAST && SPARE.try_with(|spare| spare.push(buffer)) == Ok(true) {
        return;
    }
    // SAFETY: as the caller promises.
    unsafe { alloc::dealloc(buffer, layout(capacity)) }
}
