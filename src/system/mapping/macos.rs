use std::fs::File;
use std::io;

use memmap2::{MmapOptions, MmapRaw};

/// A mapping cannot grow, so this keeps what it takes to make a larger one.
pub struct Region {
    memory: MmapRaw,
    file: File,
    offset: u64,
}

impl Region {
    pub fn map(file: &File, offset: u64, bytes: usize) -> io::Result<Region> {
        let memory = MmapOptions::new().offset(offset).len(bytes).map_raw(file)?;
        Ok(Region { memory, file: file.try_clone()?, offset })
    }

    /// It moves. After a failure it is as it was.
    ///
    /// # Safety
    ///
    /// The file must be long enough, and nothing may borrow the old address.
    pub unsafe fn enlarge(&mut self, bytes: usize) -> io::Result<()> {
        self.memory = MmapOptions::new().offset(self.offset).len(bytes).map_raw(&self.file)?;
        Ok(())
    }

    pub fn start(&self) -> *mut u8 {
        self.memory.as_mut_ptr()
    }
}

/// Only `msync` is promised to write mapped pages. They belong to the file, so any mapping of it serves for all.
pub fn write_back(file: &File) -> io::Result<()> {
    // It refuses a length of zero.
    if file.metadata()?.len() == 0 {
        return Ok(());
    }
    MmapOptions::new().map_raw(file)?.flush()
}
