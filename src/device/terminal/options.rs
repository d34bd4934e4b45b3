//! The device parameters that only a terminal has.

use super::escape::ESCAPE;
use crate::meter::CtrlC;
use crate::mode::Unit;
use crate::system::terminal::Modes;

pub const CTRL_C: u32 = 3;

/// One of those parameters.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Setting {
    Canonical(bool),
    Cenable(bool),
    Convert(bool),
    Ctrap,
    Echo(bool),
    Editing(bool),
    EmptyTerminates(bool),
    Escape(bool),
    HostSync(bool),
    Insert(bool),
    PassThrough(bool),
    ReadSync(bool),
    Terminator(bool),
    TerminalSync(bool),
    TypeAhead(bool),
}

#[derive(Clone)]
pub struct Options {
    is_canonical: bool,
    is_cenabled: bool,
    pub(super) converts: bool,
    /// In order.
    traps: Vec<u8>,
    pub(super) echoes: bool,
    edits: bool,
    pub(super) empty_terminates: bool,
    pub(super) takes_escapes: bool,
    host_sync: Option<bool>,
    pub(super) inserts: bool,
    pub(super) passes_through: bool,
    pub syncs_reads: bool,
    /// In order, or `None` for the usual ones.
    terminators: Option<Vec<u8>>,
    terminal_sync: Option<bool>,
    pub takes_type_ahead: bool,
    pub(super) erase_key: Option<u8>,
}

fn set_of(bytes: &[u8], highest: u8) -> Vec<u8> {
    (0..=highest).filter(|byte| bytes.contains(byte)).collect()
}

fn listed(bytes: &[u8]) -> String {
    bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(",")
}

impl Options {
    pub(super) fn new(erase_key: Option<u8>) -> Options {
        Options {
            is_canonical: false,
            is_cenabled: true,
            converts: false,
            traps: Vec::new(),
            echoes: true,
            edits: false,
            empty_terminates: false,
            takes_escapes: false,
            host_sync: None,
            inserts: true,
            passes_through: false,
            syncs_reads: false,
            terminators: None,
            terminal_sync: None,
            takes_type_ahead: true,
            erase_key,
        }
    }

    /// Those of a prompt for commands, which must work however the program has left the terminal.
    pub fn for_commands(&self) -> Options {
        Options { edits: true, inserts: self.inserts, ..Options::new(self.erase_key) }
    }

    pub fn set(&mut self, setting: Setting, value: &[u8]) {
        match setting {
            Setting::Canonical(on) => self.is_canonical = on,
            Setting::Cenable(on) => self.is_cenabled = on,
            Setting::Convert(on) => self.converts = on,
            Setting::Ctrap => self.traps = set_of(value, b' ' - 1),
            Setting::Echo(on) => self.echoes = on,
            Setting::Editing(on) => self.edits = on,
            Setting::EmptyTerminates(on) => self.empty_terminates = on,
            Setting::Escape(on) => self.takes_escapes = on,
            Setting::HostSync(on) => self.host_sync = Some(on),
            Setting::Insert(on) => self.inserts = on,
            Setting::PassThrough(on) => self.passes_through = on,
            Setting::ReadSync(on) => self.syncs_reads = on,
            Setting::Terminator(false) => self.terminators = Some(Vec::new()),
            Setting::Terminator(true) if value.is_empty() => self.terminators = None,
            Setting::Terminator(true) => self.terminators = Some(set_of(value, u8::MAX)),
            Setting::TerminalSync(on) => self.terminal_sync = Some(on),
            Setting::TypeAhead(on) => self.takes_type_ahead = on,
        }
    }

    pub(super) fn is_trapped(&self, code: u32) -> bool {
        u8::try_from(code).is_ok_and(|byte| self.traps.contains(&byte))
    }

    pub(super) fn is_terminator(&self, code: u32, unit: Unit) -> bool {
        let is_wide = unit != Unit::Byte;
        match (&self.terminators, u8::try_from(code)) {
            (Some(chosen), Ok(byte)) => chosen.contains(&byte) && (byte.is_ascii() || !is_wide),
            (Some(_), Err(_)) => false,
            (None, Ok(b'\r' | b'\n' | ESCAPE)) => true,
            (None, _) => is_wide && matches!(code, 0x0c | 0x85 | 0x2028 | 0x2029),
        }
    }

    pub(super) fn is_editing(&self) -> bool {
        self.edits && self.echoes && !self.passes_through
    }

    pub fn ctrl_c(&self) -> CtrlC {
        if self.is_trapped(CTRL_C) {
            CtrlC::Trapped
        } else if self.is_cenabled {
            CtrlC::Stops
        } else {
            CtrlC::Ignored
        }
    }

    /// Where nothing hears Ctrl-C's signal, it would end the host. So a program that wants otherwise gets it as a key.
    pub(super) fn modes(&self, is_signal_heard: bool) -> Modes {
        Modes {
            is_canonical: self.is_canonical,
            passes_ctrl_c: !is_signal_heard && self.ctrl_c() != CtrlC::Stops,
            output_flow: self.terminal_sync,
            input_flow: self.host_sync,
        }
    }

    /// The words of `ZSHOW "D"`, in GT.M's order. `wrap` and `page` are those that other devices have too.
    pub fn describe(&self, wrap: &str, page: &str) -> String {
        let traps = format!("CTRA=$C({}) ", listed(&self.traps));
        let terminators = format!("TERM=$C({}) ", listed(self.terminators.as_deref().unwrap_or_default()));
        let words = [
            (!self.is_cenabled, "NOCE "),
            (!self.traps.is_empty(), &traps),
            (!self.echoes, "NOECHO "),
            (true, if self.passes_through { "PAST " } else { "NOPAST " }),
            (!self.takes_escapes, "NOESCA "),
            (true, if self.syncs_reads { "READS " } else { "NOREADONLY " }),
            (true, if self.takes_type_ahead { "TYPE " } else { "NOTY " }),
            (true, wrap),
            (self.terminators.is_some(), &terminators),
            (true, page),
            (self.edits, "ED "),
            (!self.inserts, "NOINSE "),
            (self.empty_terminates, "EMPTERM "),
            (self.is_canonical, "CANONICAL "),
        ];
        words.into_iter().filter(|(is_shown, _)| *is_shown).map(|(_, word)| word).collect()
    }
}
