use std::io;

use crate::system::host::lacking;

pub fn send(_process: i64, _number: i64) -> io::Result<()> {
    Err(lacking("signals"))
}
