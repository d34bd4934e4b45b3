//! There is no `fork`, and no child inherits a file that it is not given.

use std::io;

use crate::system::files::File;

#[inline(always)]
pub fn generation() -> u32 {
    0
}

pub fn open_listed(open: impl FnOnce() -> io::Result<File>) -> io::Result<File> {
    open()
}

pub fn close_listed(file: File) {
    drop(file);
}
