//! FIFO devices: named pipes, which once they are open behave as files do.

use std::io;
use std::path::Path;

use super::faults::system_fault;
use super::scope::Scope;
use super::waiting;
use crate::fault::Result;
use crate::system::clock::{self, Instant};
use crate::system::files::{self, File};
use crate::value::Value;

/// Makes one, unless something has the name.
pub fn create(path: &Path, name: &Value) -> Result<()> {
    match files::create_fifo(path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(system_fault(&error, name)),
        _ => Ok(()),
    }
}

/// Waits for a reader, since what is written before there is one would be lost at CLOSE.
pub fn open_to_write(path: &Path, name: &Value, deadline: Option<Instant>, scope: &Scope) -> Result<Option<File>> {
    waiting::until(deadline, scope.meter, |slice| {
        let file = File::open_fifo_to_write(path).map_err(|error| system_fault(&error, name))?;
        if file.is_none() {
            clock::sleep(slice);
        }
        Ok(file)
    })
}
