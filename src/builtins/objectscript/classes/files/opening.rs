//! From a script's name for a file to the open file, and from the system's refusal to the script's exception.

use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::builtins::Call;
use crate::builtins::objectscript::classes::exceptions;
use crate::device::{Passage, is_system_fault};
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::system::errors;
use crate::system::files::{self, Access, File, Kind};

/// The name of the exception for whatever goes wrong with a file. The library makes a status of it.
const FAILURE: &str = "<FILE>";

const READING: Access = Access { reads: true, writes: false, empties: false };
pub const EMPTYING: Access = Access { reads: false, writes: true, empties: true };

/// The path that an argument names. An empty one names nothing, and never the engine's folder.
pub fn path_of(call: &Call, index: usize) -> Result<PathBuf> {
    call.context.host.require_files()?;
    call.context.meter.spend(16)?;
    let name = call.text(index);
    Ok(if name.is_empty() { PathBuf::new() } else { call.context.host.resolve(&name) })
}

/// Linux's number for an error. One that is not the system's counts as an invalid argument.
pub fn error_number(error: &io::Error) -> i64 {
    errors::number(error).unwrap_or(22).into()
}

pub fn failure(error: &io::Error) -> Fault {
    exceptions::general(FAILURE, error_number(error), "", &errors::describe(error))
}

/// The same for a fault in a transfer, unless that is a limit's.
pub fn transfer_failure(fault: Fault) -> Fault {
    if is_system_fault(&fault) {
        return failure(&errors::numbered(fault.code.number as i32));
    }
    if fault.is(&code::IOERROR) { exceptions::general(FAILURE, 5, "", &fault.message) } else { fault }
}

pub fn open_to_read(path: &Path, offset: u64) -> Result<Passage> {
    let open = || {
        let mut file = File::open_at_once(path, READING)?;
        if offset > 0 {
            file.seek(SeekFrom::Start(offset))?;
        }
        Ok(file.into())
    };
    open().map_err(|error| failure(&error))
}

pub fn open_to_write(path: &Path, appends: bool) -> Result<Passage> {
    let opened = if appends { File::open_to_append(path) } else { File::open_at_once(path, EMPTYING) };
    opened.map(Passage::from).map_err(|error| failure(&error))
}

/// Writes one file's bytes in the place of another's, or after them.
pub fn copy(from: &Path, to: &Path, appends: bool, meter: &Meter) -> Result<()> {
    let source = File::open_at_once(from, READING);
    let source = source.map_err(|error| failure(&error))?;
    // Nothing of the target may be lost before it is known that there is something to put there.
    if source.is_at(to) || files::about(from, true).is_ok_and(|about| about.kind == Kind::Folder) {
        return Err(failure(&io::ErrorKind::InvalidInput.into()));
    }
    let (mut source, mut target) = (Passage::from(source), open_to_write(to, appends)?);
    let mut block = vec![0; 1 << 16];
    loop {
        let count = source.receive(&mut block, meter).map_err(transfer_failure)?;
        if count == 0 {
            return Ok(());
        }
        target.send(&block[..count], meter).map_err(transfer_failure)?;
    }
}
