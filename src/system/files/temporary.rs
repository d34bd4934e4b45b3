//! Files with names of their own that last no longer than they are needed.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use super::platform;

/// A file that is removed when this is dropped, if it still has its name.
pub struct Temporary(tempfile::TempPath);

impl Temporary {
    /// A new empty file in a folder. It has the permissions of any new file, unless it `is_private` to its owner.
    pub fn create(folder: &Path, suffix: &OsStr, is_private: bool) -> io::Result<Temporary> {
        // The library's own errors would hide the system's number.
        folder.metadata()?;
        platform::check_writable(folder)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix("mlite-").suffix(suffix);
        if !is_private {
            platform::share(&mut builder);
        }
        Ok(Temporary(builder.tempfile_in(folder)?.into_temp_path()))
    }

    /// It is absolute.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Leaves the file to the caller.
    pub fn keep(self) -> io::Result<PathBuf> {
        Ok(self.0.keep()?)
    }
}
