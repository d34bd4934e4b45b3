//! What the host has granted, and the engine's own view of the operating system.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Child;

use bstr::BStr;
use foldhash::HashMap;

use crate::fault::{Code, Fault, Result, code};
use crate::value::Value;

#[derive(Clone, Copy, Debug, Default)]
pub struct Permissions {
    pub files: bool,
    pub processes: bool,
    pub environment: bool,
}

#[derive(Default)]
pub struct Host {
    pub permissions: Permissions,
    /// `$JOB`, if a database has chosen it. It is the process's id, unless one in another container has that.
    pub job: Option<i64>,
    /// `$ZDIRECTORY`, once it is set. The process's own is never changed, since other engines share it.
    pub(super) directory: RefCell<Option<PathBuf>>,
    /// One for each stream of `$ZSEARCH`.
    pub(super) searches: RefCell<Option<HashMap<u8, Search>>>,
    /// Processes that nobody waits for, kept so that they can be reaped.
    pub(super) children: RefCell<Vec<Child>>,
}

fn require(is_granted: bool, what: &str) -> Result<()> {
    let refusal = || {
        code::RESTRICTEDOP
            .because(format!("this engine may not use {what}"))
            .with_hint("the host grants that; on the command line, leave out --sandbox")
    };
    if is_granted { Ok(()) } else { Err(refusal()) }
}

impl Host {
    pub fn require_files(&self) -> Result<()> {
        require(self.permissions.files, "files")
    }

    pub fn require_processes(&self) -> Result<()> {
        require(self.permissions.processes, "other processes")
    }

    pub fn environment_variable(&self, name: &[u8]) -> Result<Value> {
        require(self.permissions.environment, "the environment")?;
        let value = std::env::vars_os().find(|(other, _)| other.as_bytes() == name);
        Ok(value.map_or(Value::EMPTY, |(_, value)| Value::string(value.as_bytes())))
    }

    /// `$ZDIRECTORY`, with a slash at its end.
    pub fn directory(&self) -> Result<Vec<u8>> {
        self.require_files()?;
        let directory = self.directory.borrow().clone().map_or_else(std::env::current_dir, Ok);
        let directory = directory.map_err(|error| system_fault(&error, "the working folder"))?;
        Ok(directory.join("").into_os_string().as_bytes().to_vec())
    }

    pub fn set_directory(&self, name: &[u8]) -> Result<()> {
        self.require_files()?;
        let directory = self.resolve(name).canonicalize().ok().filter(|path| path.is_dir());
        let missing = || code::SETZDIR.because(format!("{} is not a folder", BStr::new(name)));
        *self.directory.borrow_mut() = Some(directory.ok_or_else(missing)?);
        Ok(())
    }

    /// The path that `name` means, seen from the engine's directory. Asks for no permission.
    pub fn resolve(&self, name: &[u8]) -> PathBuf {
        self.directory.borrow().as_deref().unwrap_or(Path::new("")).join(OsStr::from_bytes(name))
    }
}

/// The system's words for an error.
pub fn describe(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

macro_rules! system_codes {
    ($($number:literal)*) => {
        [$(Code { mnemonic: concat!("ENO", $number), number: $number, standard: "", name: "NOTOPEN" }),*]
    };
}

/// GT.M gives a system error under its own number.
static SYSTEM: [Code; 22] = system_codes!(1 2 5 6 9 11 12 13 16 17 18 20 21 22 24 26 27 28 30 32 36 39);

pub fn system_fault(error: &io::Error, subject: impl std::fmt::Display) -> Fault {
    let code = SYSTEM.iter().find(|code| error.raw_os_error() == Some(code.number as i32));
    code.unwrap_or(&code::IOERROR).because(format!("{}: {subject}", describe(error)))
}

pub(super) fn is_system(fault: &Fault) -> bool {
    SYSTEM.contains(fault.code)
}

/// A pattern, and the matches still to come, last first.
type Search = (Vec<u8>, Vec<PathBuf>);
