//! The host's own transactions and snapshots.
//!
//! A level that the host begins is a floor: no script can commit it or roll it back. A conflict ends whatever script
//! is running, past its traps, and the host starts its work again.

use super::{DEEPEST, too_deep};
use crate::fault::{Code, Fault, Result, code};
use crate::store::{Isolation, Outcome, TRIES, Terms};
use crate::vm::Machine;

static TPOPEN: Code = Code::own("TPOPEN", "COMMAND");

/// How things stood before the host began a level.
#[derive(Clone, Copy)]
pub struct Savepoint {
    level: usize,
    floor: usize,
    snapshots: usize,
}

/// How one try of the host's work has ended.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Attempt {
    Succeeded,
    Failed,
    /// By a limit, an interrupt or a panic, which another try must not hide.
    Stopped,
}

pub fn left_open(consequence: &str) -> Fault {
    TPOPEN
        .because(format!("a script has left a transaction open, {consequence}"))
        .with_hint("each TSTART needs its TCOMMIT or TROLLBACK")
}

/// A host's transaction has lost all its tries. To a script it is the same error as a failure of its own.
pub static OUTRUN: Code = Code { name: "CONFLICT", ..code::TPFAIL };

impl Machine {
    pub fn begin_host_transaction(&mut self) -> Result<Savepoint> {
        let (level, floor) = (self.globals.level(), self.control.transaction.floor);
        if level > floor && !self.host.is_called() {
            return Err(left_open("so the host's could not commit"));
        }
        if level >= DEEPEST {
            return Err(too_deep());
        }
        self.start_errand();
        let terms = Terms { isolation: Isolation::Serialisable, can_restart: true, waits_for_disk: true };
        self.globals.begin(terms, &self.context.meter)?;
        let transaction = &mut self.control.transaction;
        transaction.levels.push(None);
        transaction.floor = level + 1;
        transaction.is_hosts |= level == 0;
        Ok(Savepoint { level, floor, snapshots: self.globals.snapshots() })
    }

    /// Commits the level or rolls it back; or begins it again after a conflict, and then gives false.
    pub fn end_host_transaction(&mut self, savepoint: Savepoint, attempt: Attempt) -> Result<bool> {
        self.start_errand();
        while self.globals.snapshots() > savepoint.snapshots {
            self.globals.end_snapshot();
        }
        let is_over = self.commit_or_restart(savepoint.level, attempt);
        if let Ok(false) = is_over {
            return is_over;
        }
        self.control.transaction.floor = savepoint.floor;
        let mut unlocked = Ok(());
        if savepoint.level == 0 && self.globals.level() > 0 {
            unlocked = self.globals.restore_locks(&self.context.meter);
        }
        let rolled_back = self.roll_back(savepoint.level);
        unlocked.and(rolled_back).and(self.globals.pause(&self.context.meter)).and(is_over)
    }

    /// Gives false if it has restarted. `outer` is the level outside the host's.
    fn commit_or_restart(&mut self, outer: usize, attempt: Attempt) -> Result<bool> {
        if let Some(stop) = self.host.stop() {
            return if attempt == Attempt::Succeeded { Err(stop.clone()) } else { Ok(true) };
        }
        // An inner level leaves a conflict to the outermost.
        let is_lost = outer == 0 && self.globals.is_doomed();
        if attempt == Attempt::Stopped || attempt == Attempt::Failed && !is_lost {
            return Ok(true);
        }
        if !is_lost {
            if self.globals.level() > outer + 1 {
                return Err(left_open("so the host's was rolled back"));
            }
            if self.globals.commit(&self.context.meter)? == Outcome::Committed {
                return Ok(true);
            }
        }
        let transaction = &mut self.control.transaction;
        transaction.restarts += 1;
        if transaction.restarts == i64::from(TRIES) {
            return Err(OUTRUN.because("the transaction met a conflict in each of four tries, and was rolled back"));
        }
        transaction.levels.truncate(1);
        self.globals.restart(&self.context.meter).map(|()| false)
    }

    /// Comes after the host's write to a global.
    #[inline]
    pub fn note_host_write(&mut self) {
        if self.globals.level() > 0 && self.control.transaction.floor == 0 && !self.host.is_called() {
            self.control.transaction.has_host_writes = true;
        }
    }

    /// For before a rollback that the host has not asked for: fails if writes of its own would go with that.
    pub(in crate::vm::control) fn check_host_writes(&self) -> Result<()> {
        if self.control.transaction.has_host_writes {
            return Err(left_open("and the host's writes since its TSTART were rolled back with it"));
        }
        Ok(())
    }

    pub fn sync(&mut self) -> Result<()> {
        if self.control.transaction.has_host_writes {
            return Err(left_open("and the host's writes since its TSTART are not stored until it commits"));
        }
        self.start_errand();
        self.globals.flush(&self.context.meter)?;
        self.globals.pause(&self.context.meter)
    }

    pub fn begin_snapshot(&mut self) -> Result<()> {
        self.start_errand();
        self.globals.begin_snapshot(&self.context.meter)
    }

    /// A transaction that was begun in the snapshot ends with it, since nothing would check what that has read.
    pub fn end_snapshot(&mut self) -> Result<()> {
        let is_last = self.globals.snapshots() == 1;
        let ends_transaction = is_last && self.globals.is_transaction_in_snapshot();
        if self.globals.snapshots() == 0 {
            return Err(code::TLVLZERO.because("no snapshot is open"));
        }
        if ends_transaction && (self.control.transaction.floor > 0 || self.host.is_called()) {
            return Err(TPOPEN.because("a snapshot cannot end inside a transaction that was begun in it"));
        }
        self.start_errand();
        let rolled_back = if ends_transaction { self.roll_back(0) } else { Ok(()) };
        self.globals.end_snapshot();
        rolled_back.and(self.globals.pause(&self.context.meter))
    }
}
