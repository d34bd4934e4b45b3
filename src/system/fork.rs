//! Keeping a child of `fork` from holding its parent's file locks, which would then outlive the parent.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, RawFd};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use nix::libc;

static GENERATION: AtomicU32 = AtomicU32::new(0);
static DESCRIPTORS: Mutex<Vec<RawFd>> = Mutex::new(Vec::new());

thread_local! {
    /// The list stays locked across a fork, so that the child finds it whole.
    static FORKING: Cell<Option<MutexGuard<'static, Vec<RawFd>>>> = const { Cell::new(None) };
}

fn descriptors() -> MutexGuard<'static, Vec<RawFd>> {
    DESCRIPTORS.lock().unwrap_or_else(PoisonError::into_inner)
}

extern "C" fn before_fork() {
    let _ = FORKING.try_with(|forking| forking.set(Some(descriptors())));
}

extern "C" fn in_parent() {
    let _ = FORKING.try_with(Cell::take);
}

extern "C" fn in_child() {
    GENERATION.fetch_add(1, Ordering::Relaxed);
    let Ok(Some(mut descriptors)) = FORKING.try_with(Cell::take) else { return };
    for descriptor in descriptors.drain(..) {
        // SAFETY: its owner sees the new generation, and neither uses nor closes it again.
        unsafe { libc::close(descriptor) };
    }
}

/// A file that only the process that opened it has open.
pub struct Uninherited {
    file: Option<File>,
    generation: u32,
}

impl Uninherited {
    pub fn open(open: impl FnOnce() -> io::Result<File>) -> io::Result<Uninherited> {
        static REGISTERED: Once = Once::new();
        REGISTERED.call_once(|| {
            // SAFETY: the child's handler does no more than unlock a mutex and close descriptors.
            unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
        });
        let mut descriptors = descriptors();
        let file = open()?;
        descriptors.push(file.as_raw_fd());
        Ok(Uninherited { file: Some(file), generation: GENERATION.load(Ordering::Relaxed) })
    }

    /// Whether this process is a child of the one that opened the file.
    #[inline(always)]
    pub fn is_left_behind(&self) -> bool {
        self.generation != GENERATION.load(Ordering::Relaxed)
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
            return std::mem::forget(file);
        }
        let mut descriptors = descriptors();
        descriptors.retain(|&descriptor| descriptor != file.as_raw_fd());
        drop(file);
    }
}
