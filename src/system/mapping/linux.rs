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

/// A sync of the file finds the pages that were changed through a mapping.
pub fn write_back(_: &File) -> io::Result<()> {
    Ok(())
}
