use std::fs::File;
use std::io;
use std::ops::Range;

use super::Mode;
use crate::system::host::lacking;

pub fn set(_: &File, _byte: u64, _: Mode) -> io::Result<bool> {
    Err(lacking("files"))
}

pub fn is_held(_: &File, _bytes: Range<u64>) -> io::Result<bool> {
    Err(lacking("files"))
}
