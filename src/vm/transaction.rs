//! TSTART, TCOMMIT, TROLLBACK and TRESTART.

use foldhash::HashSet;

use super::Machine;
use super::frame::Frame;
use crate::compile::{Code, Restart, Slot};
use crate::fault::{Fault, Result, code};
use crate::store::{Isolation, Key, Outcome, Terms};
use crate::value::{Node, Value};

const DEEPEST: usize = 127;

#[derive(Default)]
pub struct Transaction {
    /// `$TRESTART`.
    pub restarts: i64,
    /// For each level, the frame that began it.
    levels: Vec<Option<usize>>,
    /// Whether the outermost TSTART allows a restart.
    is_restartable: bool,
    /// `None` if it does not, or once its frame has ended, as between two lines at a prompt.
    origin: Option<Box<Origin>>,
}

/// All that a restart restores.
struct Origin {
    index: usize,
    /// From that index up: a TSTART may be inside indirection.
    frames: Vec<Frame>,
    spilled: Vec<Value>,
    temporaries: Vec<Value>,
    saved: usize,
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

impl Machine {
    pub(super) fn start_transaction(&mut self, code: &Code, restart: &Restart, id: Slot, live: u32) -> Result<()> {
        if self.globals.level() >= DEEPEST {
            return Err(code::TPTOODEEP.because("transactions nest deeper than the limit of 127 levels"));
        }
        let slots = match restart {
            Restart::Never => Vec::new(),
            Restart::All => self.locals_except(&[]),
            Restart::Variables(places) => self.local_slots(code, places)?,
        };
        let terms = Terms {
            isolation: if self.is_objectscript() { Isolation::Locked } else { Isolation::Serialisable },
            can_restart: !self.is_objectscript() && !matches!(restart, Restart::Never),
            waits_for_disk: !self.optional(id)?.is_some_and(|id| is_batch(&id.text())),
        };
        self.globals.begin(terms, &self.context.meter)?;
        let index = self.level_index();
        self.frames[index].started_transaction = true;
        self.transaction.levels.push(Some(index));
        if self.globals.level() == 1 {
            self.transaction.is_restartable = terms.can_restart;
        }
        if self.globals.level() == 1 && terms.can_restart {
            let below: usize = self.frames[index + 1..].iter().map(|frame| frame.live as usize).sum();
            self.transaction.origin = Some(Box::new(Origin {
                index,
                frames: self.frames[index..].to_vec(),
                spilled: self.spilled[self.spilled.len() - below..].to_vec(),
                temporaries: self.symbols.temporaries()[..live as usize]
                    .iter()
                    .map(|&slot| self.raw(slot).clone())
                    .collect(),
                saved: self.saved.len(),
                test: self.test,
                key: self.key.clone(),
                restores_all: matches!(restart, Restart::All),
                variables: Vec::new(),
            }));
        }
        let Some(origin) = self.transaction.origin.as_ref().filter(|_| !slots.is_empty()) else { return Ok(()) };
        // A variable that has been NEWed since the outermost TSTART is gone by the time of a restart.
        let known = origin.variables.iter().map(|known| known.0);
        let left_out: HashSet<Slot> = known.chain(self.saved[origin.saved..].iter().map(|saved| saved.slot)).collect();
        for slot in slots.into_iter().filter(|slot| !left_out.contains(slot)) {
            let copy = self.copy_of(slot, &[])?;
            if let Some(origin) = &mut self.transaction.origin {
                origin.variables.push((slot, copy));
            }
            self.context.meter.check()?;
        }
        Ok(())
    }

    pub(super) fn commit(&mut self) -> Result<()> {
        if self.globals.level() == 0 {
            return Err(outside("TCOMMIT"));
        }
        let outcome = self.globals.commit(&self.context.meter);
        self.end_levels();
        match outcome? {
            Outcome::Committed => Ok(()),
            Outcome::Conflict if self.transaction.is_restartable => self.restart(),
            Outcome::Conflict => Err(code::TRESTNOT
                .because("another process changed what the transaction read, and it cannot restart")
                .with_hint("TSTART () lets a transaction restart")),
        }
    }

    fn end_levels(&mut self) {
        self.transaction.levels.truncate(self.globals.level());
        if self.globals.level() == 0 {
            (self.transaction.restarts, self.transaction.origin) = (0, None);
        }
    }

    pub(super) fn roll_back(&mut self, level: usize) -> Result<()> {
        let rolled_back = self.globals.rollback(level, &self.context.meter);
        self.end_levels();
        rolled_back
    }

    /// The frame at `index` has ended.
    #[cold]
    pub(super) fn forget_origin(&mut self, index: usize) {
        if self.transaction.origin.take_if(|origin| origin.index >= index).is_some() {
            self.globals.forbid_restart();
        }
        for frame in &mut self.transaction.levels {
            *frame = frame.filter(|&frame| frame < index);
        }
    }

    /// TROLLBACK. A negative level counts from the current one, and so does ObjectScript's 1.
    pub(super) fn trollback(&mut self, argument: Option<i64>) -> Result<()> {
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
        if level == 0 && !self.is_objectscript() {
            self.key.clear();
            self.globals.restore_locks(&self.context.meter)?;
        }
        self.roll_back(level as usize)
    }

    pub(super) fn trestart(&mut self) -> Result<()> {
        match &self.transaction.origin {
            _ if self.globals.level() == 0 => Err(outside("TRESTART")),
            Some(_) => self.restart(),
            _ => Err(code::TRESTNOT
                .because("this transaction cannot restart: its TSTART has no list of variables, not even ()")),
        }
    }

    pub(super) fn can_restart(&self) -> bool {
        self.transaction.origin.is_some()
    }

    pub(super) fn restart(&mut self) -> Result<()> {
        let Some(origin) = self.transaction.origin.take() else {
            self.roll_back(0)?;
            return Err(code::TPFAIL.because(
                "another process changed what the transaction read, and it cannot restart, so it was rolled back",
            ));
        };
        self.unwind(origin.index + 1);
        self.restore(origin.saved);
        self.frames.splice(origin.index.., origin.frames.iter().copied());
        self.spilled.extend_from_slice(&origin.spilled);
        for (index, value) in origin.temporaries.iter().enumerate() {
            self.store(self.symbols.temporaries()[index], value.clone());
        }
        if origin.restores_all {
            self.kill_except(&[]);
        }
        origin.variables.iter().for_each(|(slot, node)| *self.node_mut(*slot) = node.clone());
        (self.test, self.key) = (origin.test, origin.key.clone());
        self.transaction.levels.truncate(1);
        self.transaction.restarts += 1;
        self.transaction.origin = Some(origin);
        self.globals.restart(&self.context.meter)?;
        self.context.meter.spend(64)
    }
}
