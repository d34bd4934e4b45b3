//! Locks on ranges of a file's bytes, which the system frees when their holder dies.
//!
//! They belong to an open file and not to a process. So two engines in one process contend as two processes do, and
//! closing another descriptor of the same file frees none.

use std::fs::File;
use std::io;
use std::ops::Range;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;

#[derive(Clone, Copy)]
pub enum Mode {
    Free,
    Shared,
    Exclusive,
}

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

/// Tells whether the byte could be had. It never waits.
pub fn set(file: &File, byte: u64, mode: Mode) -> io::Result<bool> {
    match fcntl(file, FcntlArg::F_OFD_SETLK(&request(byte..byte + 1, mode))) {
        Ok(_) => Ok(true),
        Err(Errno::EAGAIN | Errno::EACCES | Errno::EINTR) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

/// Whether any of the bytes is locked through another open file.
pub fn is_held(file: &File, bytes: Range<u64>) -> io::Result<bool> {
    if bytes.is_empty() {
        return Ok(false);
    }
    let mut holder = request(bytes, Mode::Exclusive);
    fcntl(file, FcntlArg::F_OFD_GETLK(&mut holder))?;
    Ok(i32::from(holder.l_type) != libc::F_UNLCK)
}
