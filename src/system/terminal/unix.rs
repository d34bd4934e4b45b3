//! A call that fails here has met a terminal that has gone, which needs no settings.

use std::fs::File;
use std::io;

use nix::sys::signal::{SigSet, SigmaskHow};
use rustix::process::getpgrp;
use rustix::stdio::stdin;
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios};

use super::modes::Modes;
use crate::system::streams;

pub type Settings = Termios;

const NO_KEY: u8 = nix::libc::_POSIX_VDISABLE;

pub fn standard_input() -> io::Result<File> {
    stdin().try_clone_to_owned().map(File::from)
}

pub fn name(terminal: &File) -> Option<Vec<u8>> {
    termios::ttyname(terminal, Vec::new()).ok().map(Into::into)
}

pub fn size(terminal: &File) -> Option<(usize, usize)> {
    termios::tcgetwinsize(terminal).ok().map(|size| (size.ws_col.into(), size.ws_row.into()))
}

pub fn erase_key(terminal: &File) -> Option<u8> {
    Some(settings(terminal)?.special_codes[SpecialCodeIndex::VERASE]).filter(|&key| key != NO_KEY)
}

pub fn discard_input(terminal: &File) {
    if is_in_front(terminal) {
        let _ = termios::tcflush(terminal, QueueSelector::IFlush);
    }
}

/// Shows a few bytes, unless that would mean waiting.
pub fn show_at_once(terminal: &File, bytes: &[u8]) {
    if streams::unix::has_room(terminal) {
        let _ = rustix::io::write(terminal, bytes);
    }
}

pub fn settings(terminal: &File) -> Option<Settings> {
    termios::tcgetattr(terminal).ok()
}

pub fn apply(terminal: &File, settings: &Settings) {
    let _ = termios::tcsetattr(terminal, OptionalActions::Now, settings);
}

pub fn held(found: &Settings, modes: Modes) -> Settings {
    let mut held = found.clone();
    held.local_modes.remove(LocalModes::ECHO);
    held.local_modes.set(LocalModes::ICANON, modes.is_canonical);
    // The system ends a line only at an LF.
    held.input_modes.set(InputModes::ICRNL, modes.is_canonical);
    if !modes.is_canonical {
        held.special_codes[SpecialCodeIndex::VMIN] = 1;
        held.special_codes[SpecialCodeIndex::VTIME] = 0;
    }
    if modes.passes_ctrl_c {
        held.special_codes[SpecialCodeIndex::VINTR] = NO_KEY;
    }
    if let Some(is_on) = modes.output_flow {
        held.input_modes.set(InputModes::IXON, is_on);
    }
    if let Some(is_on) = modes.input_flow {
        held.input_modes.set(InputModes::IXOFF, is_on);
    }
    held
}

/// Whether they agree in all that [`held`] may change.
pub fn are_alike(one: &Settings, other: &Settings) -> bool {
    let codes = [SpecialCodeIndex::VMIN, SpecialCodeIndex::VTIME, SpecialCodeIndex::VINTR];
    one.local_modes == other.local_modes
        && one.input_modes == other.input_modes
        && codes.into_iter().all(|code| one.special_codes[code] == other.special_codes[code])
}

/// Only the process's controlling terminal has a foreground to be outside of.
pub fn is_in_front(terminal: &File) -> bool {
    match termios::tcgetpgrp(terminal) {
        Ok(front) => front == getpgrp(),
        Err(_) => true,
    }
}

pub fn wait_for_front(terminal: &File) {
    if !is_in_front(terminal) {
        // This changes nothing, yet has the system stop a process in the background.
        let _ = termios::tcdrain(terminal);
    }
}

/// Runs `work` while no handler of a signal can run on this thread.
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let outcome = work();
    if let Ok(mask) = mask {
        let _ = mask.thread_set_mask();
    }
    outcome
}
