//! Keeping a child of `fork` from holding its parent's file locks, which would then outlive the parent.
//!
//! On a platform that has no `fork` the generation never changes, and nothing need be listed.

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

use super::files::File;

/// A file that only the process that opened it has open.
pub struct Uninherited {
    file: Option<File>,
    /// How many forks lay between the first process and the one that opened the file.
    generation: u32,
}

impl Uninherited {
    pub fn open(open: impl FnOnce() -> io::Result<File>) -> io::Result<Uninherited> {
        let file = platform::open_listed(open)?;
        Ok(Uninherited { file: Some(file), generation: platform::generation() })
    }

    /// Whether this process is a child of the one that opened the file.
    #[inline(always)]
    pub fn is_left_behind(&self) -> bool {
        self.generation != platform::generation()
    }

    pub fn file(&self) -> io::Result<&File> {
        match &self.file {
            Some(file) if !self.is_left_behind() => Ok(file),
            _ => Err(io::Error::other("it was opened before a fork, and only the parent may use it")),
        }
    }
}

impl Drop for Uninherited {
    fn drop(&mut self) {
        let Some(file) = self.file.take() else { return };
        if self.is_left_behind() {
            // The fork has closed it.
            std::mem::forget(file);
        } else {
            platform::close_listed(file);
        }
    }
}
