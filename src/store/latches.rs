//! Signals between the users of a database, as locks on the bytes of an empty file.
//!
//! The kernel drops them when their holder dies. They belong to an open file and not to a process, so two engines in
//! one process contend as two processes do.

use std::fs::File;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;

use crate::fault::{Fault, Result, code};
use crate::meter::{Meter, WAIT_SLICE};

/// Shared by all who have the database open.
const PRESENT: i64 = 0;
/// Held by a lone user who has not committed all that others would be entitled to see.
const KEEP_OUT: i64 = 1;
/// Held by a transaction that keeps losing.
const TURN: i64 = 2;
/// The bytes from here on stand for LOCK's names.
pub const FIRST_NAME: i64 = 16;

/// The longest that a writer gives way, so that one who waits or computes in its turn holds nobody up for long.
const COURTESY: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Mode {
    Free,
    Shared,
    Exclusive,
}

pub struct Latches {
    path: PathBuf,
    file: Option<File>,
    is_keeping_out: bool,
    has_turn: bool,
}

/// Tries again, at growing intervals, until `attempt` succeeds or the time runs out.
pub fn persist(patience: Option<Duration>, mut attempt: impl FnMut() -> Result<bool>) -> Result<bool> {
    let start = Instant::now();
    while !attempt()? {
        let waited = start.elapsed();
        if patience.is_some_and(|patience| waited >= patience) {
            return Ok(false);
        }
        std::thread::sleep((waited / 8).clamp(Duration::from_micros(50), WAIT_SLICE / 2));
    }
    Ok(true)
}

fn range(byte: i64, mode: Mode) -> libc::flock {
    let kind = [libc::F_UNLCK, libc::F_RDLCK, libc::F_WRLCK][mode as usize];
    libc::flock { l_type: kind as _, l_whence: libc::SEEK_SET as _, l_start: byte, l_len: 1, l_pid: 0 }
}

impl Latches {
    pub fn new(path: PathBuf) -> Latches {
        Latches { path, file: None, is_keeping_out: false, has_turn: false }
    }

    fn fault(&self, error: impl std::fmt::Display) -> Fault {
        code::DBFILERR.because(format!("cannot use the lock file {}: {error}", self.path.display()))
    }

    fn control(&mut self, argument: FcntlArg) -> Result<bool> {
        let open = || File::options().read(true).write(true).create(true).truncate(false).open(&self.path);
        let file = self.file.take().map_or_else(open, Ok).map_err(|error| self.fault(error))?;
        match fcntl(&*self.file.insert(file), argument) {
            Ok(_) => Ok(true),
            Err(Errno::EAGAIN | Errno::EACCES | Errno::EINTR) => Ok(false),
            Err(error) => Err(self.fault(error)),
        }
    }

    /// Tells whether the byte could be had. It never waits.
    pub fn set(&mut self, byte: i64, mode: Mode) -> Result<bool> {
        self.control(FcntlArg::F_OFD_SETLK(&range(byte, mode)))
    }

    fn is_free(&mut self, byte: i64) -> Result<bool> {
        let mut holder = range(byte, Mode::Exclusive);
        Ok(self.control(FcntlArg::F_OFD_GETLK(&mut holder))? && i32::from(holder.l_type) == libc::F_UNLCK)
    }

    pub fn arrive(&mut self) -> Result<()> {
        self.set(PRESENT, Mode::Shared)?;
        persist(None, || self.is_free(KEEP_OUT)).map(drop)
    }

    pub fn is_alone(&mut self) -> Result<bool> {
        self.is_free(PRESENT)
    }

    pub fn is_keeping_out(&self) -> bool {
        self.is_keeping_out
    }

    /// If nobody else is here, makes whoever comes wait until [`Latches::let_in`].
    pub fn keep_out(&mut self) -> Result<bool> {
        self.is_keeping_out = self.is_alone()? && self.set(KEEP_OUT, Mode::Exclusive)?;
        if self.is_keeping_out && !self.is_alone()? {
            self.let_in()?;
        }
        Ok(self.is_keeping_out)
    }

    pub fn let_in(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_keeping_out) { self.set(KEEP_OUT, Mode::Free).map(drop) } else { Ok(()) }
    }

    pub fn take_turn(&mut self, meter: &Meter) -> Result<()> {
        self.has_turn =
            self.has_turn || persist(Some(COURTESY), || meter.check().and_then(|()| self.set(TURN, Mode::Exclusive)))?;
        Ok(())
    }

    pub fn end_turn(&mut self) {
        // If this fails, the others lose no more than their courtesy.
        self.has_turn = self.has_turn && self.set(TURN, Mode::Free).is_err();
    }

    pub fn give_way(&mut self) -> Result<()> {
        persist(Some(COURTESY), || self.is_free(TURN)).map(drop)
    }
}
