//! Paths, and the system's other strings, as the bytes that M has for them.
//!
//! On Unix they are those very bytes. A platform whose names are Unicode takes and gives UTF-8.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
}

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};

/// The path that these bytes spell.
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    word(bytes).into()
}

/// The same for what is no path: a program's argument, or the name of a variable of the environment.
pub fn word(bytes: &[u8]) -> OsString {
    platform::from_bytes(bytes)
}

/// The bytes that spell a path or a word.
pub fn to_bytes(text: impl AsRef<OsStr>) -> Vec<u8> {
    platform::to_bytes(text.as_ref())
}

/// The path as seen from the root. It need not lead anywhere.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(path)
}

/// The absolute path of something that is there, with no symbolic link, `.` or `..` in it.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}
