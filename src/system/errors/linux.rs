use std::io;

pub fn number(error: &io::Error) -> Option<i32> {
    error.raw_os_error()
}

pub fn numbered(number: i32) -> io::Error {
    io::Error::from_raw_os_error(number)
}
