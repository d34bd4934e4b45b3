//! The allocator. M programs allocate and free many small strings, which mimalloc does faster than the system.
//!
//! Its first use clears several huge pages, which takes longer than all else in `mlite eval 1`. So the first
//! allocations come from a fixed area, and a short run never gets to mimalloc.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned};

const AREA: usize = 512 << 10;
/// That of each part of the area. Hash tables need as much.
const ALIGNMENT: usize = 16;

#[repr(C, align(16))]
pub struct Allocator {
    area: UnsafeCell<[u8; AREA]>,
    used: AtomicUsize,
}

// SAFETY: the area is reached only through the parts that `used` gives out, each to one owner.
unsafe impl Sync for Allocator {}

impl Allocator {
    pub const fn new() -> Allocator {
        Allocator { area: UnsafeCell::new([0; AREA]), used: AtomicUsize::new(0) }
    }

    #[inline(always)]
    fn take(&self, layout: Layout) -> Option<*mut u8> {
        if self.used.load(Relaxed) >= AREA || layout.align() > ALIGNMENT || layout.size() > AREA {
            return None;
        }
        let size = layout.size().next_multiple_of(ALIGNMENT);
        let start = self.used.fetch_add(size, Relaxed);
        (start + size <= AREA).then(|| self.area.get().cast::<u8>().wrapping_add(start))
    }

    #[inline(always)]
    fn holds(&self, pointer: *mut u8) -> bool {
        pointer.addr().wrapping_sub(self.area.get().addr()) < AREA
    }
}

// SAFETY: a part of the area is aligned, large enough, and never used again. All else is mimalloc's, and goes back to it.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: mimalloc takes any size, and any alignment that is a power of two.
        self.take(layout).unwrap_or_else(|| unsafe {
            match layout.align() {
                ..=8 => mi_malloc(layout.size()).cast(),
                alignment => mi_malloc_aligned(layout.size(), alignment).cast(),
            }
        })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, pointer: *mut u8, _: Layout) {
        if !self.holds(pointer) {
            // SAFETY: what is not in the area came from mimalloc.
            unsafe { mi_free(pointer.cast()) }
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size suits the alignment, and that the old block is as `layout` says.
        unsafe {
            if !self.holds(pointer) {
                return mi_realloc_aligned(pointer.cast(), size, layout.align()).cast();
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(pointer, layout.size().min(size));
            }
            moved
        }
    }
}
