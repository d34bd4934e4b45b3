//! As much of LMDB as the base needs: one transaction at a time, and a cursor in it.
//!
//! LMDB's own locks are off, because any `close` of their file in the process would drop them. The caller sees to it
//! that one process writes at a time, and that nobody reads a version whose pages may have been used again.

cfg_select! {
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
    _ => {
        mod standard;
        use standard as platform;
    }
}

use std::io;

pub use platform::Lmdb;

#[derive(Debug)]
pub enum Error {
    System(io::Error),
    /// The map is too small for the file, or for what is being written.
    MapTooSmall,
    Foreign,
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::System(error)
    }
}

#[derive(Clone, Copy)]
pub enum Move<'a> {
    /// To the first key that is not below this.
    To(&'a [u8]),
    Next,
    Last,
}
