//! Who is using a database, told by locks on bytes far beyond the end of its data file.
//!
//! The system frees them when their holder dies, and they mean the same in every container and for every user.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;

use super::paths::{Paths, foreign, refused, unusable, unwritable};
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::{self, Instant};
use crate::system::file_lock::{self, Mode};
use crate::system::files::File;
use crate::system::fork::Uninherited;

/// Held by whoever is joining or leaving.
const GATE: u64 = 1 << 60;
/// Each member holds the byte of its ticket.
const TICKETS: u64 = 2 << 60;
/// Each snapshot shares the byte of the commit that it reads.
const PINS: u64 = 3 << 60;

pub struct Presence {
    file: Uninherited,
    path: PathBuf,
}

pub struct Gate<'a>(&'a Presence);

impl Drop for Gate<'_> {
    fn drop(&mut self) {
        let _ = self.0.set(GATE, Mode::Free);
    }
}

fn open_or_create(paths: &Paths) -> io::Result<File> {
    match File::open_plain(&paths.data, true) {
        Err(error) if error.kind() == ErrorKind::NotFound => match File::create_private(&paths.data) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => File::open_plain(&paths.data, true),
            created => created,
        },
        opened => opened,
    }
}

impl Presence {
    /// Creates an empty data file if there is none.
    pub fn for_writing(paths: &Paths) -> Result<Presence> {
        let file = Uninherited::open(|| open_or_create(paths)).map_err(|error| unwritable(&paths.data, error))?;
        Presence::of(paths, file)
    }

    pub fn for_reading(paths: &Paths) -> Result<Option<Presence>> {
        match Uninherited::open(|| File::open_plain(&paths.data, false)) {
            Ok(file) => Presence::of(paths, file).map(Some),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unusable(&paths.data, error)),
        }
    }

    fn of(paths: &Paths, file: Uninherited) -> Result<Presence> {
        let presence = Presence { file, path: paths.data.clone() };
        let is_regular = presence.checked(presence.file()?.is_regular())?;
        if is_regular { Ok(presence) } else { Err(foreign(&paths.data)) }
    }

    fn checked<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| unusable(&self.path, error))
    }

    /// Fails in the child of a fork.
    pub fn file(&self) -> Result<&File> {
        self.checked(self.file.file())
    }

    #[inline(always)]
    pub fn is_left_behind(&self) -> bool {
        self.file.is_left_behind()
    }

    pub fn require_in_place(&self) -> Result<()> {
        if self.file()?.is_at(&self.path) {
            return Ok(());
        }
        Err(refused(&self.path, "the file has been moved or removed while in use"))
    }

    fn set(&self, byte: u64, mode: Mode) -> Result<bool> {
        self.checked(file_lock::set(self.file()?, byte, mode))
    }

    fn is_held(&self, first: u64, count: u64) -> Result<bool> {
        self.checked(file_lock::is_held(self.file()?, first..first + count))
    }

    pub fn pass_gate(&self, meter: &Meter) -> Result<Gate<'_>> {
        let since = Instant::now();
        while !self.set(GATE, Mode::Exclusive)? {
            meter.check_wait(since)?;
            clock::sleep((since.elapsed() / 8).clamp(Duration::from_micros(50), WAIT_SLICE));
        }
        Ok(Gate(self))
    }

    /// Tells whether it was free.
    pub fn take_ticket(&self, ticket: u32) -> Result<bool> {
        self.set(TICKETS + u64::from(ticket), Mode::Exclusive)
    }

    pub fn return_ticket(&self, ticket: u32) -> Result<()> {
        self.set(TICKETS + u64::from(ticket), Mode::Free).map(drop)
    }

    /// Whether another engine has this ticket.
    pub fn is_alive(&self, ticket: u32) -> Result<bool> {
        self.is_held(TICKETS + u64::from(ticket), 1)
    }

    /// Whether another engine has any.
    pub fn has_company(&self) -> Result<bool> {
        self.is_held(TICKETS, 1 << 32)
    }

    pub fn pin(&self, commit: u64) -> Result<()> {
        if self.set(PINS + commit % GATE, Mode::Shared)? {
            return Ok(());
        }
        Err(refused(&self.path, "another program has locked the file"))
    }

    pub fn unpin(&self, commit: u64) -> Result<()> {
        self.set(PINS + commit % GATE, Mode::Free).map(drop)
    }

    /// Whether a snapshot reads a commit before this one.
    pub fn is_pinned_before(&self, commit: u64) -> Result<bool> {
        self.is_held(PINS, commit % GATE)
    }
}
