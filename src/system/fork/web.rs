use std::io;

use crate::system::files::File;

pub fn generation() -> u32 {
    0
}

pub fn open_listed(open: impl FnOnce() -> io::Result<File>) -> io::Result<File> {
    open()
}

pub fn close_listed(_: File) {}
