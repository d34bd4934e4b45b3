//! Windows cannot be asked who has a lock, so a look takes one for a moment, and must not be mistaken for a holder.
//!
//! Each of the caller's bytes is therefore a cell of many. An exclusive holder locks all its slots, and a sharing one
//! locks a single slot, both exclusively. Only looks take shared locks, and so they never see one another, nor the
//! locks of their own file. A look includes a last byte that is no slot, so its end never frees a holder's range.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::windows::io::AsRawHandle;
use std::time::Duration;

use windows_sys::Win32::Foundation::ERROR_LOCK_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::{
    LOCKFILE_EXCLUSIVE_LOCK, LOCKFILE_FAIL_IMMEDIATELY, LockFileEx, UnlockFile,
};
use windows_sys::Win32::System::IO::{OVERLAPPED, OVERLAPPED_0_0};

use super::Mode;
use crate::system::win32::{check, is_code};

const CELL: u64 = 1 << 12;
const SLOTS: u64 = CELL - 1;
/// The top four bits of a byte's number choose a region, in which so many bytes have cells.
const REGION: u64 = (1 << 60) / CELL;
const SHARED: u32 = 0;
/// How often to wait a millisecond for a look to end. Its process may have been suspended.
const PATIENCE: usize = 2000;

fn cell_of(byte: u64) -> u64 {
    (byte >> 60 << 60) + byte % REGION * CELL
}

fn lock(file: &File, start: u64, length: u64, kind: u32) -> io::Result<bool> {
    let mut place = OVERLAPPED::default();
    place.Anonymous.Anonymous = OVERLAPPED_0_0 { Offset: start as u32, OffsetHigh: (start >> 32) as u32 };
    let (flags, low, high) = (kind | LOCKFILE_FAIL_IMMEDIATELY, length as u32, (length >> 32) as u32);
    // SAFETY: the file is open, and the call is done with `place` when it returns.
    match check(unsafe { LockFileEx(file.as_raw_handle(), flags, 0, low, high, &mut place) }) {
        Err(error) if is_code(&error, ERROR_LOCK_VIOLATION) => Ok(false),
        locked => locked.map(|()| true),
    }
}

/// Tells whether this file had that very range.
fn unlock(file: &File, start: u64, length: u64) -> bool {
    let handle = file.as_raw_handle();
    // SAFETY: the file is open.
    unsafe { UnlockFile(handle, start as u32, (start >> 32) as u32, length as u32, (length >> 32) as u32) != 0 }
}

fn is_locked(file: &File, start: u64, length: u64) -> io::Result<bool> {
    let is_free = lock(file, start, length, SHARED)?;
    if is_free {
        unlock(file, start, length);
    }
    Ok(!is_free)
}

/// Fails only if a holder is in the way, and not for a look.
fn take(file: &File, start: u64, length: u64) -> io::Result<bool> {
    for attempt in 0..PATIENCE {
        if lock(file, start, length, LOCKFILE_EXCLUSIVE_LOCK)? {
            return Ok(true);
        }
        if is_locked(file, start, length)? {
            return Ok(false);
        }
        std::thread::sleep(Duration::from_millis(attempt.min(1) as u64));
    }
    Ok(false)
}

/// A byte must be freed before the same file sets it again.
pub fn set(file: &File, byte: u64, mode: Mode) -> io::Result<bool> {
    let cell = cell_of(byte);
    match mode {
        Mode::Exclusive => take(file, cell, SLOTS),
        Mode::Shared => {
            for slot in cell..cell + SLOTS {
                if take(file, slot, 1)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }
        Mode::Free => {
            if !unlock(file, cell, SLOTS) {
                (cell..cell + SLOTS).find(|&slot| unlock(file, slot, 1));
            }
            Ok(true)
        }
    }
}

pub fn is_held(file: &File, bytes: Range<u64>) -> io::Result<bool> {
    is_locked(file, cell_of(bytes.start), (bytes.end - bytes.start).min(REGION) * CELL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_look_sees_the_holds_of_other_files_and_frees_none() {
        let named = tempfile::NamedTempFile::new().unwrap();
        let [one, two, three] = &[(); 3].map(|()| named.reopen().unwrap());
        let byte = (3 << 60) + 7;
        assert!(set(one, byte, Mode::Exclusive).unwrap());
        assert!(!is_held(one, byte..byte + 1).unwrap() && is_held(two, byte..byte + 1).unwrap());
        assert!(!is_held(two, 3 << 60..byte).unwrap() && !set(two, byte, Mode::Shared).unwrap());
        set(one, byte, Mode::Free).unwrap();
        assert!(set(one, byte, Mode::Shared).unwrap() && set(two, byte, Mode::Shared).unwrap());
        set(one, byte, Mode::Free).unwrap();
        assert!(is_held(three, 3 << 60..byte + 1).unwrap() && !set(three, byte, Mode::Exclusive).unwrap());
        set(two, byte, Mode::Free).unwrap();
        assert!(set(three, byte, Mode::Exclusive).unwrap());
    }
}
