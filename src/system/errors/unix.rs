use std::io;

use rustix::io::Errno;

pub const ALREADY_EXISTS: Errno = Errno::EXIST;
pub const CONNECTION_RESET: Errno = Errno::CONNRESET;
pub const NOT_OPEN: Errno = Errno::BADF;

pub fn number(error: &io::Error) -> Option<i32> {
    error.raw_os_error()
}

pub fn numbered(number: i32) -> io::Error {
    io::Error::from_raw_os_error(number)
}
