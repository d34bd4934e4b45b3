use std::fs::File;
use std::io;

use memmap2::{MmapOptions, MmapRaw, RemapOptions};

pub struct Region(MmapRaw);

impl Region {
    pub fn map(file: &File, offset: u64, bytes: usize) -> io::Result<Region> {
        MmapOptions::new().offset(offset).len(bytes).map_raw(file).map(Region)
    }

    /// It may move. After a failure it is as it was.
    ///
    /// # Safety
    ///
    /// The file must be long enough, and nothing may borrow the old address.
    pub unsafe fn enlarge(&mut self, bytes: usize) -> io::Result<()> {
        // SAFETY: the caller's promise.
        unsafe { self.0.remap(bytes, RemapOptions::new().may_move(true)) }
    }

    pub fn start(&self) -> *mut u8 {
        self.0.as_mut_ptr()
    }
}

pub fn require_address_space(file: &File, bytes: usize) -> io::Result<()> {
    MmapOptions::new().len(bytes).map_raw_read_only(file).map(drop)
}
