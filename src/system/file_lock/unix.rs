#![allow(unsafe_code)]

use std::ffi::{c_int, c_short};
use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::libc;

use super::Mode;

fn request(bytes: Range<u64>, mode: Mode) -> libc::flock {
    let kind = match mode {
        Mode::Free => libc::F_UNLCK,
        Mode::Shared => libc::F_RDLCK,
        Mode::Exclusive => libc::F_WRLCK,
    };
    libc::flock {
        l_type: kind as _,
        l_whence: libc::SEEK_SET as _,
        l_start: bytes.start as _,
        l_len: (bytes.end - bytes.start) as _,
        l_pid: 0,
    }
}

/// macOS has the commands for an open file's locks too, but `nix` and `rustix` do not offer them there.
fn control(file: &File, command: c_int, lock: &mut libc::flock) -> nix::Result<c_int> {
    // SAFETY: the file is open, and each command for locks takes a pointer to one `flock`.
    Errno::result(unsafe { libc::fcntl(file.as_raw_fd(), command, std::ptr::from_mut(lock)) })
}

pub fn set(file: &File, byte: u64, mode: Mode) -> io::Result<bool> {
    match control(file, libc::F_OFD_SETLK, &mut request(byte..byte + 1, mode)) {
        Ok(_) => Ok(true),
        Err(Errno::EAGAIN | Errno::EACCES | Errno::EINTR) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

pub fn is_held(file: &File, bytes: Range<u64>) -> io::Result<bool> {
    let mut holder = request(bytes, Mode::Exclusive);
    control(file, libc::F_OFD_GETLK, &mut holder)?;
    Ok(holder.l_type != libc::F_UNLCK as c_short)
}
