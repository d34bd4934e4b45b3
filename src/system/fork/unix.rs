#![allow(unsafe_code)]

use std::cell::Cell;
use std::io;
use std::os::fd::{AsRawFd, RawFd};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use nix::libc;

use crate::system::files::File;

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

#[inline(always)]
pub fn generation() -> u32 {
    GENERATION.load(Ordering::Relaxed)
}

/// No fork can come between the opening and the listing.
pub fn open_listed(open: impl FnOnce() -> io::Result<File>) -> io::Result<File> {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        // SAFETY: the child's handler does no more than unlock a mutex and close descriptors.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
    });
    let mut descriptors = descriptors();
    let file = open()?;
    descriptors.push(file.0.as_raw_fd());
    Ok(file)
}

pub fn close_listed(file: File) {
    let mut descriptors = descriptors();
    descriptors.retain(|&descriptor| descriptor != file.0.as_raw_fd());
    drop(file);
}
