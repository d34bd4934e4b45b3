//! What the host has granted, and the engine's own view of the operating system.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use bstr::BStr;
use foldhash::HashMap;

use super::faults::system_fault;
use crate::fault::{Result, code};
use crate::system::exposure::{self, Exposure};
use crate::system::files::{File, Temporary};
use crate::system::processes::Child;
use crate::system::{clock, environment, files, paths};
use crate::value::Value;

#[derive(Clone, Copy, Debug, Default)]
pub struct Permissions {
    pub files: bool,
    pub processes: bool,
    pub environment: bool,
    pub network: bool,
}

/// A `$ZSEARCH` that has begun.
#[derive(Default)]
pub(super) struct Search {
    pub pattern: Vec<u8>,
    /// The matches still to come, last first.
    pub remaining: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Host {
    pub permissions: Permissions,
    /// What the commands that are started write to, if they are to be kept from this process's standard streams.
    pub children_output: Option<files::File>,
    /// `$JOB`, if a database has chosen it. It is the process's id, unless one in another container has that.
    pub job: Option<i64>,
    /// VIEW "JOBPID": whether the names of a job's output files end with its id.
    pub numbers_job_files: bool,
    /// `$SYSTEM.Process.SetZEOF`: whether an ObjectScript READ past the end sets `$ZEOF` and is no error.
    pub only_flags_end: Cell<bool>,
    /// `$ZDIRECTORY`, once it is set. The process's own is never changed, since other engines share it.
    directory: RefCell<Option<PathBuf>>,
    /// One for each stream of `$ZSEARCH`.
    pub(super) searches: RefCell<Option<HashMap<u8, Search>>>,
    /// Processes that nobody waits for, kept so that they can be reaped.
    children: RefCell<Vec<Child>>,
    /// The temporary files of streams. The command line ends without dropping what holds them.
    temporaries: RefCell<Vec<Weak<Temporary>>>,
    /// How many sockets have been given a handle.
    handles: Cell<u64>,
}

fn require(is_granted: bool, what: &str) -> Result<()> {
    if !environment::HAS_OUTSIDE {
        let system = environment::system_name();
        return Err(code::RESTRICTEDOP.because(format!("on {system} an engine has no way to use {what}")));
    }
    if is_granted {
        return Ok(());
    }
    Err(code::RESTRICTEDOP
        .because(format!("this engine may not use {what}"))
        .with_hint("the host grants that; on the command line, leave out --sandbox"))
}

impl Host {
    pub fn require_files(&self) -> Result<()> {
        require(self.permissions.files, "files")
    }

    /// Fails if a file that has been opened gives away what needs more than the permission to use files.
    pub fn require_for(&self, file: &File) -> Result<()> {
        if self.permissions.environment && self.permissions.processes {
            return Ok(());
        }
        match exposure::of(file) {
            Some(Exposure::Environment) => self.require_environment(),
            Some(Exposure::Memory) => self.require_processes(),
            None => Ok(()),
        }
    }

    pub fn require_processes(&self) -> Result<()> {
        require(self.permissions.processes, "other processes")
    }

    pub fn require_environment(&self) -> Result<()> {
        require(self.permissions.environment, "the environment")
    }

    pub fn require_network(&self) -> Result<()> {
        require(self.permissions.network, "the network")
    }

    /// A name for a socket, in GT.M's form.
    pub(super) fn new_handle(&self) -> Value {
        let count = self.handles.replace(self.handles.get() + 1);
        format!("h{}{count:03}", clock::unix_microseconds() / 1_000_000).into()
    }

    pub fn environment_variable(&self, name: &[u8]) -> Result<Value> {
        self.require_environment()?;
        let value = environment::variable(paths::word(name)).unwrap_or_default();
        Ok(Value::string(&paths::to_bytes(value)))
    }

    /// `$ZDIRECTORY`, with a slash at its end.
    pub fn directory(&self) -> Result<Vec<u8>> {
        self.require_files()?;
        let directory = match &*self.directory.borrow() {
            Some(directory) => directory.clone(),
            None => environment::current_folder().map_err(|error| system_fault(&error, "the working folder"))?,
        };
        Ok(paths::to_bytes(directory.join("")))
    }

    pub fn set_directory(&self, name: &[u8]) -> Result<()> {
        self.require_files()?;
        match paths::canonical(&self.resolve(name)) {
            Ok(directory) if files::is_folder(&directory) => *self.directory.borrow_mut() = Some(directory),
            _ => return Err(code::SETZDIR.because(format!("{} is not a folder", BStr::new(name)))),
        }
        Ok(())
    }

    /// The path that `name` means, seen from the engine's directory. Asks for no permission.
    pub fn resolve(&self, name: &[u8]) -> PathBuf {
        self.directory.borrow().as_deref().unwrap_or(Path::new("")).join(paths::from_bytes(name))
    }

    /// Has a file removed by [`Host::remove_temporaries`], if it lasts until then.
    pub fn watch_over(&self, file: Temporary) -> Arc<Temporary> {
        let (file, mut all) = (Arc::new(file), self.temporaries.borrow_mut());
        if all.len() == all.capacity() {
            all.retain(|other| other.strong_count() > 0);
            let living = all.len();
            all.reserve(living);
        }
        all.push(Arc::downgrade(&file));
        file
    }

    /// At exit.
    pub fn remove_temporaries(&self) {
        for file in self.temporaries.take().iter().filter_map(Weak::upgrade) {
            // The script may have moved it, and nobody is left to tell.
            let _ = files::remove(file.path());
        }
    }

    /// Keeps a process that nobody will wait for, until [`Host::reap`] finds that it has ended.
    pub(super) fn adopt(&self, child: Child) {
        self.children.borrow_mut().push(child);
    }

    pub(super) fn reap(&self) {
        self.children.borrow_mut().retain_mut(|child| matches!(child.status(), Ok(None)));
    }
}
