//! TSTART, TCOMMIT, TROLLBACK and TRESTART.

mod host;

use std::time::Duration;

use foldhash::HashSet;
pub use host::{Attempt, OUTRUN, left_open};

use super::Control;
use super::frames::Frame;
use crate::compile::{Code, Restart, Slot};
use crate::fault::{self, Fault, Result, code};
use crate::store::{Isolation, Key, Outcome, Terms};
use crate::system::clock::Instant;
use crate::value::{Node, Value};
use crate::vm::Machine;

static TPHOST: fault::Code = fault::Code::own("TPHOST", "COMMAND");

const DEEPEST: usize = 127;

#[derive(Default)]
pub(super) struct Transaction {
    restarts: i64,
    /// `$ZMAXTPTIME`.
    limit: i64,
    /// When the open transaction began and how long it may take, if it has a limit that it has yet to pass.
    timer: Option<(Instant, Duration)>,
    /// For each level, the frame that began it.
    levels: Vec<Option<usize>>,
    /// Whether the outermost TSTART allows a restart.
    is_restartable: bool,
    /// `None` if it does not, or once its frame has ended, as between two lines at a prompt.
    origin: Option<Box<Origin>>,
    /// The levels that no script may end: the host's, and those of a script that has called a host function.
    floor: usize,
    /// Whether the host began the outermost level.
    is_hosts: bool,
    /// Whether the host has written in a transaction that a script left open.
    has_host_writes: bool,
}

/// What comes of an error in a transaction that cannot commit, where it may be due to reading two states of the store.
pub(super) enum Restarted {
    /// There is no such transaction, or nobody could restart it: the error is for the traps.
    No,
    Here(Result<()>),
    /// The error goes past the traps, to the Rust that called this code.
    ByCaller,
}

/// All that a restart restores.
struct Origin {
    index: usize,
    /// From that index up: a TSTART may be inside indirection.
    frames: Vec<Frame>,
    spilled: Vec<Value>,
    temporaries: Vec<Value>,
    /// The mark of the hidden variables, and the count of other things scoped.
    hidden: usize,
    scoped: usize,
    test: bool,
    key: Key,
    /// Whether the locals that are not listed are killed.
    restores_all: bool,
    variables: Vec<(Slot, Node)>,
}

impl Transaction {
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.origin.iter().flat_map(|origin| &origin.frames)
    }

    /// The `$TLEVEL` before the frame at `index` began a transaction that is still open.
    pub fn first_begun_in(&self, index: usize) -> Option<usize> {
        self.levels.iter().position(|&frame| frame == Some(index))
    }

    pub fn replace_floor(&mut self, floor: usize) -> usize {
        std::mem::replace(&mut self.floor, floor)
    }

    pub fn heap_size(&self) -> usize {
        let variables = self.origin.iter().flat_map(|origin| &origin.variables);
        variables.map(|(_, node)| node.heap_size(&mut Value::heap_size)).sum()
    }
}

fn is_batch(id: &[u8]) -> bool {
    id.eq_ignore_ascii_case(b"BATCH") || id.eq_ignore_ascii_case(b"BA")
}

fn outside(command: &str) -> Fault {
    code::TLVLZERO.because(format!("{command} is outside any transaction"))
}

fn too_deep() -> Fault {
    code::TPTOODEEP.because("transactions nest deeper than the limit of 127 levels")
}

fn not_its_own(command: &str) -> Fault {
    TPHOST.because(format!("{command} cannot end a transaction that was open when the host ran this code"))
}

impl Control {
    /// Whether the open transaction can restart, but only once the Rust that called this code has returned.
    fn restarts_below_floor(&self) -> bool {
        self.transaction.is_hosts || self.transaction.origin.as_ref().is_some_and(|origin| origin.index < self.floor)
    }

    /// `$TRESTART`.
    pub fn restarts(&self) -> i64 {
        self.transaction.restarts
    }

    /// `$ZMAXTPTIME`.
    pub fn transaction_limit(&mut self) -> &mut i64 {
        &mut self.transaction.limit
    }

    /// Fails once when the transaction has outlasted `$ZMAXTPTIME`. It stays open, for the trap to end.
    pub fn check_transaction_time(&mut self) -> Result<()> {
        if self.transaction.timer.take_if(|(start, limit)| start.elapsed() >= *limit).is_some() {
            return Err(code::TPTIMEOUT.because("the transaction has taken longer than $ZMAXTPTIME allows"));
        }
        Ok(())
    }
}

impl Machine {
    pub(in crate::vm) fn start_transaction(
        &mut self,
        code: &Code,
        restart: &Restart,
        id: Slot,
        live: u32,
    ) -> Result<()> {
        if self.globals.level() >= DEEPEST {
            return Err(too_deep());
        }
        let slots = match restart {
            Restart::Never => Vec::new(),
            Restart::All => self.locals_except(&[]),
            Restart::Variables(places) => self.local_slots(code, places)?.into_vec(),
        };
        let terms = Terms {
            isolation: if self.is_objectscript() { Isolation::Locked } else { Isolation::Serialisable },
            can_restart: !self.is_objectscript() && !matches!(restart, Restart::Never),
            waits_for_disk: !self.optional(id)?.is_some_and(|id| is_batch(&id.text())),
        };
        self.globals.begin(terms, &self.context.meter)?;
        let index = self.control.level_index();
        self.control.frames[index].needs_tidying = true;
        self.control.transaction.levels.push(Some(index));
        if self.globals.level() == 1 {
            self.control.transaction.is_restartable = terms.can_restart;
            if let limit @ 1.. = self.control.transaction.limit {
                self.control.transaction.timer = Some((Instant::now(), Duration::from_secs(limit as u64)));
            }
            if terms.can_restart {
                let origin = self.origin(index, live, matches!(restart, Restart::All));
                self.control.transaction.origin = Some(Box::new(origin));
            }
        }
        self.keep_for_restart(slots)
    }

    fn origin(&self, index: usize, live: u32, restores_all: bool) -> Origin {
        let Control { frames, spilled, scoped, test, .. } = &self.control;
        let spilled_since: usize = frames[index + 1..].iter().map(|frame| frame.live as usize).sum();
        let temporaries = &self.locals.symbols().temporaries()[..live as usize];
        Origin {
            index,
            frames: frames[index..].to_vec(),
            spilled: spilled[spilled.len() - spilled_since..].to_vec(),
            temporaries: temporaries.iter().map(|&slot| self.locals.raw(slot).clone()).collect(),
            hidden: self.locals.mark(),
            scoped: scoped.len(),
            test: *test,
            key: self.references.last_global().clone(),
            restores_all,
            variables: Vec::new(),
        }
    }

    fn keep_for_restart(&mut self, slots: Vec<Slot>) -> Result<()> {
        let Some(origin) = &self.control.transaction.origin else { return Ok(()) };
        if slots.is_empty() {
            return Ok(());
        }
        // A variable that has been NEWed since the outermost TSTART is gone by the time of a restart.
        let mut left_out: HashSet<Slot> = self.locals.hidden_since(origin.hidden).collect();
        left_out.extend(origin.variables.iter().map(|(slot, _)| slot));
        for slot in slots {
            if left_out.contains(&slot) {
                continue;
            }
            let copy = self.copy_of(slot, &[])?;
            if let Some(origin) = &mut self.control.transaction.origin {
                origin.variables.push((slot, copy));
            }
            self.context.meter.check()?;
        }
        Ok(())
    }

    pub(in crate::vm) fn commit(&mut self) -> Result<()> {
        if self.globals.level() == 0 {
            return Err(outside("TCOMMIT"));
        }
        if self.globals.level() <= self.control.transaction.floor {
            return Err(not_its_own("TCOMMIT"));
        }
        self.control.check_transaction_time()?;
        let outcome = self.globals.commit(&self.context.meter);
        self.end_levels();
        match outcome? {
            Outcome::Committed => Ok(()),
            Outcome::Conflict if self.control.transaction.is_restartable => self.restart(),
            Outcome::Conflict => Err(code::TRESTNOT
                .because("another process changed what the transaction read, and it cannot restart")
                .with_hint("TSTART () lets a transaction restart")),
        }
    }

    fn end_levels(&mut self) {
        self.control.transaction.levels.truncate(self.globals.level());
        if self.globals.level() == 0 {
            self.control.transaction.restarts = 0;
            self.control.transaction.timer = None;
            self.control.transaction.origin = None;
            self.control.transaction.is_hosts = false;
            self.control.transaction.has_host_writes = false;
        }
    }

    /// It goes no lower than the floor.
    pub(super) fn roll_back(&mut self, level: usize) -> Result<()> {
        let rolled_back = self.globals.rollback(level.max(self.control.transaction.floor), &self.context.meter);
        self.end_levels();
        rolled_back
    }

    /// The frame at `index` has ended.
    pub(super) fn forget_origin(&mut self, index: usize) {
        if self.control.transaction.origin.take_if(|origin| origin.index >= index).is_some() {
            self.globals.forbid_restart();
        }
        for frame in &mut self.control.transaction.levels {
            *frame = frame.filter(|&frame| frame < index);
        }
    }

    /// TROLLBACK. A negative level counts from the current one, and so does ObjectScript's 1.
    pub(in crate::vm) fn trollback(&mut self, argument: Option<i64>) -> Result<()> {
        let depth = self.globals.level() as i64;
        let level = match argument.unwrap_or(0) {
            _ if depth == 0 => return if self.is_objectscript() { Ok(()) } else { Err(outside("TROLLBACK")) },
            1 if self.is_objectscript() => depth - 1,
            level @ ..=-1 if level >= -depth => depth + level,
            ..=-1 => {
                return Err(
                    code::TROLLBK2DEEP.because(format!("TROLLBACK goes back further than the {depth} open levels"))
                );
            }
            level if level > depth => {
                return Err(code::INVROLLBKLVL.because(format!("TROLLBACK's level is above $TLEVEL, which is {depth}")));
            }
            level => level,
        };
        // Above a floor, to roll back everything is to roll back all the script's own levels.
        let floor = self.control.transaction.floor as i64;
        if level < floor && (level > 0 || depth == floor) {
            return Err(not_its_own("TROLLBACK"));
        }
        if level.max(floor) == 0 && !self.is_objectscript() {
            self.references.restore_last_global(Key::default());
            self.globals.restore_locks(&self.context.meter)?;
        }
        self.roll_back(level as usize)
    }

    pub(in crate::vm) fn trestart(&mut self) -> Result<()> {
        match &self.control.transaction.origin {
            _ if self.globals.level() == 0 => Err(outside("TRESTART")),
            _ if self.control.restarts_below_floor() => {
                self.globals.doom();
                self.check_restart()
            }
            Some(_) => self.restart(),
            _ => Err(code::TRESTNOT
                .because("this transaction cannot restart: its TSTART has no list of variables, not even ()")),
        }
    }

    /// Fails if the open transaction cannot commit and can restart, so that no more code runs in vain.
    pub(in crate::vm) fn check_restart(&self) -> Result<()> {
        let transaction = &self.control.transaction;
        if self.globals.is_doomed() && (transaction.is_hosts || transaction.origin.is_some()) {
            return Err(code::TPRETRY.because("the transaction must restart"));
        }
        Ok(())
    }

    pub(super) fn restart_if_doomed(&mut self) -> Restarted {
        if !self.globals.is_doomed() {
            Restarted::No
        } else if self.control.restarts_below_floor() {
            Restarted::ByCaller
        } else if self.control.transaction.origin.is_some() {
            Restarted::Here(self.restart())
        } else {
            Restarted::No
        }
    }

    fn restart(&mut self) -> Result<()> {
        let Some(origin) = self.control.transaction.origin.take().filter(|origin| origin.index >= self.control.floor)
        else {
            self.roll_back(0)?;
            return Err(code::TPFAIL.because(
                "another process changed what the transaction read, and it cannot restart, so it was rolled back",
            ));
        };
        self.return_to(&origin);
        let transaction = &mut self.control.transaction;
        transaction.levels.truncate(1);
        transaction.restarts += 1;
        transaction.origin = Some(origin);
        self.globals.restart(&self.context.meter)?;
        self.context.meter.spend(64)
    }

    fn return_to(&mut self, origin: &Origin) {
        self.unwind(origin.index + 1);
        self.locals.restore(origin.hidden);
        self.restore_scoped(origin.scoped);
        self.control.frames.truncate(origin.index);
        self.control.frames.extend_from_slice(&origin.frames);
        self.control.spilled.extend_from_slice(&origin.spilled);
        self.control.test = origin.test;
        for (index, value) in origin.temporaries.iter().enumerate() {
            self.locals.store(self.locals.symbols().temporaries()[index], value.clone());
        }
        if origin.restores_all {
            self.kill_except(&[]);
        }
        for (slot, node) in &origin.variables {
            *self.locals.node_mut(*slot) = node.clone();
        }
        self.references.restore_last_global(origin.key.clone());
    }
}
