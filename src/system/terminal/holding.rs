//! The terminals whose settings this process has changed, so that all can be put back whatever happens.
//!
//! Holds stack: they are applied first to last, and undone last to first. A signal's handler walks the list, so it is
//! changed only while the thread takes no signals, and the walk neither waits nor allocates.

use std::fs::File;
use std::sync::{Arc, Mutex, PoisonError};

use super::modes::Modes;
use super::platform::{self, Settings};

static HOLDS: Mutex<Holds> = Mutex::new(Holds { entries: Vec::new(), issued: 0, loans: 0 });

struct Holds {
    entries: Vec<Entry>,
    issued: u64,
    loans: usize,
}

struct Entry {
    id: u64,
    terminal: Arc<File>,
    /// `None` if other code makes the settings.
    modes: Option<Modes>,
    farewell: &'static [u8],
    /// The settings to put back.
    found: Option<Settings>,
    /// Those that other code had made when the terminal was given back.
    displaced: Option<Settings>,
    is_applied: bool,
}

impl Entry {
    /// Whether it was found as it is wanted. Then another hold or another process has it, and will put it back.
    fn is_borrowed(&self) -> bool {
        let (Some(found), Some(modes)) = (&self.found, self.modes) else { return false };
        platform::are_alike(found, &platform::held(found, modes))
    }

    /// A process in the background leaves the terminal to the one in front.
    fn apply(&mut self) {
        self.is_applied = platform::is_in_front(&self.terminal);
        if !self.is_applied {
            return;
        }
        if self.found.is_none() {
            self.found = platform::settings(&self.terminal);
        }
        let wanted = match (&self.found, self.modes) {
            (Some(found), Some(modes)) => Some(platform::held(found, modes)),
            _ => self.displaced.take(),
        };
        if let Some(wanted) = wanted {
            platform::apply(&self.terminal, &wanted);
        }
    }

    /// Tells whether there was anything to undo.
    fn undo(&mut self) -> bool {
        let was_applied = std::mem::take(&mut self.is_applied);
        if self.is_borrowed() {
            self.found = None;
        }
        let Some(found) = &self.found else { return false };
        if !was_applied || !platform::is_in_front(&self.terminal) {
            return false;
        }
        if self.modes.is_none() {
            self.displaced = platform::settings(&self.terminal);
        }
        platform::apply(&self.terminal, found);
        true
    }
}

impl Holds {
    fn apply(&mut self) {
        if self.loans == 0 {
            self.entries.iter_mut().for_each(Entry::apply);
        }
    }

    fn undo(&mut self) {
        for entry in self.entries.iter_mut().rev() {
            if entry.undo() && !entry.farewell.is_empty() {
                platform::show_at_once(&entry.terminal, entry.farewell);
            }
        }
    }
}

fn with_holds<T>(change: impl FnOnce(&mut Holds) -> T) -> T {
    platform::undisturbed(|| change(&mut HOLDS.lock().unwrap_or_else(PoisonError::into_inner)))
}

/// Dropping it gives the terminal back.
pub struct Hold {
    id: u64,
    terminal: Arc<File>,
}

impl Hold {
    pub(super) fn new(terminal: Arc<File>, modes: Option<Modes>, farewell: &'static [u8]) -> Hold {
        with_holds(|holds| {
            holds.issued += 1;
            let id = holds.issued;
            let mut entry = Entry {
                id,
                terminal: terminal.clone(),
                modes,
                farewell,
                found: None,
                displaced: None,
                is_applied: false,
            };
            entry.apply();
            holds.entries.push(entry);
            Hold { id, terminal }
        })
    }

    fn with_entry(&self, change: impl FnOnce(&mut Entry)) {
        with_holds(|holds| holds.entries.iter_mut().find(|entry| entry.id == self.id).map(change));
    }

    /// Changes how the terminal behaves.
    pub fn set(&self, modes: Modes) {
        self.with_entry(|entry| {
            if entry.modes != Some(modes) {
                entry.modes = Some(modes);
                entry.apply();
            }
        });
    }

    /// For before a read. A process in the background is stopped here, until it is brought to the front.
    pub fn insist(&self) {
        platform::wait_for_front(&self.terminal);
        with_holds(|holds| {
            for entry in &mut holds.entries {
                // Whoever had the terminal first may have put it back by now.
                if entry.is_borrowed() {
                    entry.found = platform::settings(&entry.terminal);
                    entry.is_applied = entry.is_borrowed();
                }
                if !entry.is_applied && holds.loans == 0 {
                    entry.apply();
                }
            }
        });
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        with_holds(|holds| {
            if let Some(index) = holds.entries.iter().position(|entry| entry.id == self.id) {
                holds.entries.remove(index).undo();
            }
        });
    }
}

/// While this lives, every terminal is as it was found, for another process to use.
pub struct Loan(());

/// Gives every terminal back for a while.
pub fn lend() -> Loan {
    with_holds(|holds| {
        holds.loans += 1;
        holds.undo();
    });
    Loan(())
}

impl Drop for Loan {
    fn drop(&mut self) {
        with_holds(|holds| {
            holds.loans -= 1;
            holds.apply();
        });
    }
}

/// For the handler of a signal that stops or ends the process.
pub fn give_back_all() {
    if let Ok(mut holds) = HOLDS.try_lock() {
        holds.undo();
    }
}

/// For the handler of the signal by which a stopped process goes on.
pub fn take_again_all() {
    if let Ok(mut holds) = HOLDS.try_lock() {
        holds.apply();
    }
}
