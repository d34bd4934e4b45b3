use std::io;

use rustix::stdio::stdin;
use rustix::termios::{InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};

pub type Settings = Termios;

pub fn settings() -> io::Result<Settings> {
    Ok(tcgetattr(stdin())?)
}

pub fn apply(settings: &Settings) -> io::Result<()> {
    Ok(tcsetattr(stdin(), OptionalActions::Now, settings)?)
}

pub fn raw(usual: &Settings, takes_interrupts: bool) -> Settings {
    let mut raw = usual.clone();
    raw.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
    raw.local_modes.set(LocalModes::ISIG, takes_interrupts);
    raw.input_modes.remove(InputModes::ICRNL);
    raw.special_codes[SpecialCodeIndex::VMIN] = 1;
    raw.special_codes[SpecialCodeIndex::VTIME] = 0;
    raw
}
