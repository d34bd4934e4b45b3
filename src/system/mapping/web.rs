use std::fs::File;
use std::io;

use crate::system::host::lacking;

pub enum Region {}

impl Region {
    pub fn map(_: &File, _offset: u64, _bytes: usize) -> io::Result<Region> {
        Err(lacking("files"))
    }

    /// # Safety
    ///
    /// There is no region to call it on.
    pub unsafe fn enlarge(&mut self, _bytes: usize) -> io::Result<()> {
        match *self {}
    }

    pub fn start(&self) -> *mut u8 {
        match *self {}
    }
}

pub fn require_address_space(_: &File, _bytes: usize) -> io::Result<()> {
    Err(lacking("files"))
}

pub fn write_back(_: &File) -> io::Result<()> {
    Err(lacking("files"))
}
