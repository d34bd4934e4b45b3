#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::windows::io::AsRawHandle;
use std::ptr::null;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;

use memmap2::{MmapOptions, MmapRaw};
use windows_sys::Win32::System::Memory::{
    CreateFileMappingW, MEM_RELEASE, MEM_RESERVE, PAGE_NOACCESS, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};

use crate::system::win32::own;

const PAGE: u64 = 4096;

pub struct Region {
    view: MmapRaw,
    /// A view cannot grow, so a larger one is made from this.
    file: File,
    offset: u64,
}

fn view_of(file: &File, offset: u64, bytes: usize) -> io::Result<MmapRaw> {
    MmapOptions::new().offset(offset).len(bytes).map_raw(file)
}

impl Region {
    pub fn map(file: &File, offset: u64, bytes: usize) -> io::Result<Region> {
        Ok(Region { view: view_of(file, offset, bytes)?, file: file.try_clone()?, offset })
    }

    /// It moves. After a failure it is as it was.
    ///
    /// # Safety
    ///
    /// The file must be long enough, and nothing may borrow the old address.
    pub unsafe fn enlarge(&mut self, bytes: usize) -> io::Result<()> {
        self.view = view_of(&self.file, self.offset, bytes)?;
        Ok(())
    }

    pub fn start(&self) -> *mut u8 {
        self.view.as_mut_ptr()
    }
}

pub fn require_address_space(_: &File, bytes: usize) -> io::Result<()> {
    // SAFETY: the addresses are new, and are given back unused.
    unsafe {
        let start = VirtualAlloc(null(), bytes, MEM_RESERVE, PAGE_NOACCESS);
        if start.is_null() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        VirtualFree(start, 0, MEM_RELEASE);
    }
    Ok(())
}

/// Making a section lengthens its file and never shortens it, whoever else is doing the same.
pub fn lengthen(file: &File, length: u64) -> io::Result<()> {
    if file.metadata()?.len() >= length {
        return Ok(());
    }
    let (high, low) = ((length >> 32) as u32, length as u32);
    // SAFETY: the file is open, and the section has no name.
    unsafe { own(CreateFileMappingW(file.as_raw_handle(), null(), PAGE_READWRITE, high, low, null())).map(drop) }
}

/// A flush is sure to find only the pages that were written through its own view. So a word of each is written again.
pub fn write_back(file: &File, bytes: Range<u64>) -> io::Result<()> {
    let (start, end) = (bytes.start / PAGE * PAGE, bytes.end.min(file.metadata()?.len()) / 8 * 8);
    if start >= end {
        return Ok(());
    }
    let view = view_of(file, start, (end - start) as usize)?;
    for offset in (0..view.len()).step_by(PAGE as usize) {
        // SAFETY: the word is mapped and aligned, and all processes treat it as an atomic.
        let word = unsafe { AtomicU64::from_ptr(view.as_mut_ptr().add(offset).cast()) };
        let _ = word.fetch_update(SeqCst, SeqCst, |same| Some(std::hint::black_box(same)));
    }
    view.flush_async()
}
