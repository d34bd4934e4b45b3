//! From a script's name for a file to the open file, and from the system's refusal to the script's exception.

use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::builtins::objectscript::classes::exceptions;
use crate::builtins::{Call, Context};
use crate::device::{Passage, is_system_fault};
use crate::fault::{Fault, Result, code};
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

/// What the system has answered to an opening, if the script may have that file.
fn permitted(opened: io::Result<File>, context: &Context) -> Result<File> {
    let file = opened.map_err(|error| failure(&error))?;
    context.host.require_for(&file)?;
    Ok(file)
}

pub fn open_to_read(path: &Path, offset: u64, context: &Context) -> Result<Passage> {
    let mut file = permitted(File::open_at_once(path, READING), context)?;
    if offset > 0 {
        file.seek(SeekFrom::Start(offset)).map_err(|error| failure(&error))?;
    }
    Ok(file.into())
}

pub fn open_to_write(path: &Path, appends: bool, context: &Context) -> Result<Passage> {
    let opened = if appends { File::open_to_append(path) } else { File::open_at_once(path, EMPTYING) };
    permitted(opened, context).map(Passage::from)
}

/// Writes one file's bytes in the place of another's, or after them.
pub fn copy(from: &Path, to: &Path, appends: bool, context: &Context) -> Result<()> {
    let source = permitted(File::open_at_once(from, READING), context)?;
    // Nothing of the target may be lost before it is known that there is something to put there.
    if source.is_at(to) || files::about(from, true).is_ok_and(|about| about.kind == Kind::Folder) {
        return Err(failure(&io::ErrorKind::InvalidInput.into()));
    }
    let (mut source, mut target) = (Passage::from(source), open_to_write(to, appends, context)?);
    let mut block = vec![0; 1 << 16];
    loop {
        let count = source.receive(&mut block, &context.meter).map_err(transfer_failure)?;
        if count == 0 {
            return Ok(());
        }
        target.send(&block[..count], &context.meter).map_err(transfer_failure)?;
    }
}
