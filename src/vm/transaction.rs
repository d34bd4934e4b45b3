//! TSTART, TCOMMIT, TROLLBACK and TRESTART.

use foldhash::HashSet;

use super::Machine;
use super::frame::Frame;
use crate::compile::{Code, Restart, Slot};
use crate::fault::{Result, code};
use crate::store::{Held, Key, Outcome};
use crate::value::{Node, Value};

const DEEPEST: usize = 127;

#[derive(Default)]
pub struct Transaction {
    /// `$TRESTART`.
    pub restarts: i64,
    /// For each level, the frame that began it, and the locks held then.
    levels: Vec<(Option<usize>, Held)>,
    /// `None` once the frame that began it has ended, as between two lines at a prompt.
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
    allows_trestart: bool,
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
        self.levels.iter().position(|level| level.0 == Some(index))
    }

    /// The frame at `index` has ended.
    #[cold]
    pub fn forget_origin(&mut self, index: usize) {
        self.origin.take_if(|origin| origin.index >= index);
        self.levels.iter_mut().for_each(|level| level.0 = level.0.filter(|&frame| frame < index));
    }

    pub fn held_at_start(&self) -> Option<&Held> {
        self.levels.first().map(|level| &level.1)
    }

    pub fn heap_size(&self) -> usize {
        let variables = self.origin.iter().flat_map(|origin| &origin.variables);
        let copies = variables.map(|(_, node)| node.heap_size(&mut Value::heap_size));
        copies.chain(self.levels.iter().map(|level| level.1.heap_size())).sum()
    }
}

fn outside(command: &str) -> crate::fault::Fault {
    code::TLVLZERO.because(format!("{command} is outside any transaction"))
}

impl Machine {
    pub(super) fn start_transaction(&mut self, code: &Code, restart: &Restart, live: u32) -> Result<()> {
        if self.globals.level() >= DEEPEST {
            return Err(code::TPTOODEEP.because("transactions nest deeper than the limit of 127 levels"));
        }
        let slots = match restart {
            Restart::Never => Vec::new(),
            Restart::All => self.locals_except(&[]),
            Restart::Variables(places) => self.local_slots(code, places)?,
        };
        self.globals.begin()?;
        let index = self.level_index();
        self.frames[index].started_transaction = true;
        self.transaction.levels.push((Some(index), self.locks.snapshot()));
        if self.globals.level() == 1 {
            let below: usize = self.frames[index + 1..].iter().map(|frame| frame.live as usize).sum();
            self.transaction.restarts = 0;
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
                allows_trestart: !matches!(restart, Restart::Never),
                restores_all: matches!(restart, Restart::All),
                variables: Vec::new(),
            }))
            .filter(|_| !self.is_objectscript());
        }
        let Some(origin) = &self.transaction.origin else { return Ok(()) };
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
        match self.globals.commit()? {
            Outcome::Conflict => self.restart(),
            Outcome::Committed => {
                self.end_levels();
                Ok(())
            }
        }
    }

    fn end_levels(&mut self) {
        self.transaction.levels.truncate(self.globals.level());
        if self.globals.level() == 0 {
            (self.transaction.restarts, self.transaction.origin) = (0, None);
        }
    }

    pub(super) fn roll_back(&mut self, level: usize) {
        self.globals.rollback(level);
        self.end_levels();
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
            self.transaction.held_at_start().map_or(Ok(()), |held| self.locks.restore(held))?;
        }
        self.roll_back(level as usize);
        Ok(())
    }

    pub(super) fn trestart(&mut self) -> Result<()> {
        match &self.transaction.origin {
            _ if self.globals.level() == 0 => Err(outside("TRESTART")),
            Some(origin) if origin.allows_trestart => self.restart(),
            _ => Err(code::TRESTNOT
                .because("this transaction cannot restart: its TSTART has no list of variables, not even ()")),
        }
    }

    pub(super) fn can_restart(&self) -> bool {
        self.transaction.origin.is_some()
    }

    pub(super) fn restart(&mut self) -> Result<()> {
        let Some(origin) = self.transaction.origin.take() else {
            self.roll_back(0);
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
        self.transaction.held_at_start().map_or(Ok(()), |held| self.locks.restore(held))?;
        self.context.meter.spend(64)?;
        self.globals.restart(&self.context.meter)
    }
}
