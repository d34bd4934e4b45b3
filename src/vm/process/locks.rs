//! LOCK and HANG: the waits for other processes.

use std::time::Duration;

use smallvec::SmallVec;

use crate::compile::{Code, Index, Place, Slot};
use crate::fault::{self, Result, code};
use crate::meter::{INTERRUPTED, WAIT_SLICE};
use crate::store::{Claim, Key};
use crate::system::clock::{self, Instant};
use crate::value::{Name, Root};
use crate::vm::Machine;

static BADLOCKTYPE: fault::Code = fault::Code::own("BADLOCKTYPE", "COMMAND");

/// A transaction that has made other writers wait keeps them waiting through a HANG of this length, and no longer one.
const LONGEST_HANG_IN_TURN: Duration = Duration::from_secs(2);

/// What ObjectScript's lock type asks for. E and D ask for what happens anyway, since no lock here is escalated.
#[derive(Default)]
struct LockType {
    is_shared: bool,
    is_immediate: bool,
}

impl LockType {
    fn read(letters: &[u8], is_unlock: bool) -> Result<LockType> {
        let letters = letters.to_ascii_uppercase();
        let allowed: &[u8] = if is_unlock { b"SEID" } else { b"SE" };
        let is_immediate = letters.contains(&b'I');
        if !letters.iter().all(|letter| allowed.contains(letter)) || is_immediate && letters.contains(&b'D') {
            return Err(BADLOCKTYPE.because("a lock type is made of S and E, and in an unlock either I or D"));
        }
        Ok(LockType { is_shared: letters.contains(&b'S'), is_immediate })
    }
}

impl Machine {
    fn lock_key(&self, place: &Place) -> Result<Key> {
        let Name { root, subscripts } = self.name(place)?;
        match root {
            Root::Local(slot) => Key::of(self.locals.name(slot), &subscripts),
            Root::Global { name, environment } => {
                if let Some([first, ..]) = environment.as_deref() {
                    self.check_environment(first)?;
                }
                Key::with_caret(&name.text(), &subscripts)
            }
            _ => Err(code::LKNAMEXPECTED.because("expected a name to lock")),
        }
    }

    pub(in crate::vm) fn lock(
        &mut self,
        code: &Code,
        sign: Option<u8>,
        places: &[Index],
        kind: Slot,
        timeout: Slot,
    ) -> Result<()> {
        let LockType { is_shared, is_immediate } = match self.optional(kind)? {
            Some(letters) => LockType::read(&letters.text(), sign == Some(b'-'))?,
            None => LockType::default(),
        };
        let mut names = SmallVec::<[Claim; 2]>::new();
        for &place in places {
            names.push(Claim { name: self.lock_key(&code.places[place as usize])?, is_shared });
        }
        let timeout = self.seconds(timeout)?;
        let succeeded = match sign {
            None => {
                self.check_release(self.globals.locks().has_older_than_transaction())?;
                self.globals.unlock_all(&self.context.meter)?;
                self.acquire(&names, timeout)?
            }
            Some(b'-') => {
                self.check_release(names.iter().any(|name| self.globals.locks().is_older_than_transaction(name)))?;
                for name in &names {
                    if is_immediate {
                        self.globals.unlock_at_once(name, &self.context.meter)?;
                    } else {
                        self.globals.unlock(name, &self.context.meter)?;
                    }
                }
                true
            }
            Some(_) => self.acquire(&names, timeout)?,
        };
        if timeout.is_some() {
            self.control.set_test(succeeded);
        }
        Ok(())
    }

    fn check_release(&self, is_older_than_transaction: bool) -> Result<()> {
        if is_older_than_transaction && !self.is_objectscript() {
            return Err(code::TPLOCK.because("a transaction cannot release a lock that was taken before it began"));
        }
        Ok(())
    }

    fn acquire(&mut self, names: &[Claim], timeout: Option<Duration>) -> Result<bool> {
        if self.globals.try_lock(names, &self.context.meter)? {
            return Ok(true);
        }
        if timeout != Some(Duration::ZERO) {
            self.publish()?;
        }
        self.globals.wait_for_lock(names, timeout, &self.context.meter)
    }

    /// Tells whether the name came in time.
    pub fn host_lock(&mut self, name: &Claim, timeout: Option<Duration>) -> Result<bool> {
        self.start_errand();
        let acquired = self.acquire(std::slice::from_ref(name), timeout);
        match &acquired {
            Ok(true) => self.globals.locks_mut().own(name),
            // As a script would have, the wait has used the interrupt up.
            Err(fault) if fault.is(&INTERRUPTED) && !self.host.is_called() => self.context.meter.clear_interrupt(),
            _ => {}
        }
        self.globals.pause(&self.context.meter).and(acquired)
    }

    pub fn host_unlock(&mut self, name: &Claim) -> Result<()> {
        self.start_errand();
        if self.globals.locks_mut().disown(name) {
            self.globals.unlock(name, &self.context.meter)?;
        }
        self.globals.pause(&self.context.meter)
    }

    pub(in crate::vm) fn hang(&mut self, seconds: Slot) -> Result<()> {
        let duration = self.seconds(seconds)?.unwrap_or_default();
        self.publish()?;
        let start = Instant::now();
        while let Some(left) = duration.checked_sub(start.elapsed()) {
            self.context.meter.check_idle(start)?;
            self.control.check_transaction_time()?;
            if duration <= LONGEST_HANG_IN_TURN {
                self.globals.tick(&self.context.meter)?;
            }
            clock::sleep(left.min(WAIT_SLICE));
        }
        Ok(())
    }
}
