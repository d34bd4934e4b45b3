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
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

/// What parts the folders of a list, where users have such a habit and their folders' names have spaces.
pub const LIST_SEPARATOR: Option<u8> = if cfg!(windows) { Some(b';') } else { None };

/// The path that these bytes spell.
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    // M programs name it so, wherever they run.
    if cfg!(windows) && bytes == b"/dev/null" {
        return r"\\.\NUL".into();
    }
    word(bytes).into()
}

/// Whether it parts a path's folders: a slash, or on Windows a backslash too.
pub fn is_separator(byte: u8) -> bool {
    std::path::is_separator(byte.into())
}

/// Whether it is the name of the device that is always empty.
pub fn is_null(name: &[u8]) -> bool {
    name == b"/dev/null" || cfg!(windows) && name.eq_ignore_ascii_case(b"NUL")
}

/// What a name is compared as, in a search for those that fit a pattern.
pub fn folded(name: &[u8]) -> Cow<'_, [u8]> {
    if cfg!(windows) { name.to_lowercase().into() } else { name.into() }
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
    cfg_select! {
        // In the form that users know, `C:\…`, wherever that means the same.
        windows => dunce::canonicalize(path),
        _ => path.canonicalize(),
    }
}
