//! No error here comes from a system, so none has a number.

use std::io::{self, ErrorKind};

pub const ALREADY_EXISTS: ErrorKind = ErrorKind::AlreadyExists;
pub const CONNECTION_RESET: ErrorKind = ErrorKind::ConnectionReset;
pub const NOT_OPEN: ErrorKind = ErrorKind::InvalidInput;

pub fn number(_: &io::Error) -> Option<i32> {
    None
}

pub fn numbered(number: i32) -> io::Error {
    io::Error::other(format!("system error {number}"))
}
