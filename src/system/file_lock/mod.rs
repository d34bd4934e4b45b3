//! Locks on ranges of a file's bytes, which the system frees when their holder dies.
//!
//! They belong to an open file and not to a process. So two engines in one process contend as two processes do, and
//! closing the same file where it was opened a second time frees none. The bytes may lie beyond the file's end.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::io;
use std::ops::Range;

use super::files::File;

#[derive(Clone, Copy)]
pub enum Mode {
    Free,
    Shared,
    Exclusive,
}

/// Tells whether the byte could be had. It never waits.
pub fn set(file: &File, byte: u64, mode: Mode) -> io::Result<bool> {
    platform::set(&file.0, byte, mode)
}

/// Whether any of the bytes is locked through another open file.
pub fn is_held(file: &File, bytes: Range<u64>) -> io::Result<bool> {
    if bytes.is_empty() {
        return Ok(false);
    }
    platform::is_held(&file.0, bytes)
}
