use std::fs::File;
use std::io;
use std::ops::Range;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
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

pub fn set(file: &File, byte: u64, mode: Mode) -> io::Result<bool> {
    match fcntl(file, FcntlArg::F_OFD_SETLK(&request(byte..byte + 1, mode))) {
        Ok(_) => Ok(true),
        Err(Errno::EAGAIN | Errno::EACCES | Errno::EINTR) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

pub fn is_held(file: &File, bytes: Range<u64>) -> io::Result<bool> {
    let mut holder = request(bytes, Mode::Exclusive);
    fcntl(file, FcntlArg::F_OFD_GETLK(&mut holder))?;
    Ok(i32::from(holder.l_type) != libc::F_UNLCK)
}
