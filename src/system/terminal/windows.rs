//! The console. Its keyboard and its screen are two handles, and a terminal here is the keyboard's.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle};

use windows_sys::Win32::System::Console::{
    CONSOLE_SCREEN_BUFFER_INFO, ENABLE_ECHO_INPUT, ENABLE_LINE_INPUT, ENABLE_PROCESSED_INPUT,
    GetConsoleScreenBufferInfo, SetConsoleMode,
};

use super::modes::Modes;
use crate::system::win32::{check, console};

/// The keyboard's mode.
pub type Settings = u32;

pub fn standard_input() -> io::Result<File> {
    let input = File::from(io::stdin().as_handle().try_clone_to_owned()?);
    // The terminals of Cygwin and MSYS are pipes, which echo and edit by themselves.
    settings(&input).map(|_| input).ok_or(io::ErrorKind::Unsupported.into())
}

fn screen() -> Option<File> {
    File::options().read(true).write(true).open("CONOUT$").ok()
}

pub fn name(_: &File) -> Option<Vec<u8>> {
    Some(b"CON".into())
}

pub fn size(_: &File) -> Option<(usize, usize)> {
    let (screen, mut about) = (screen()?, CONSOLE_SCREEN_BUFFER_INFO::default());
    // SAFETY: the screen is open.
    check(unsafe { GetConsoleScreenBufferInfo(screen.as_raw_handle(), &mut about) }).ok()?;
    let window = about.srWindow;
    Some(((window.Right - window.Left + 1) as usize, (window.Bottom - window.Top + 1) as usize))
}

pub fn erase_key(_: &File) -> Option<u8> {
    Some(console::ERASE)
}

pub fn discard_input(terminal: &File) {
    console::discard_input(terminal.as_raw_handle());
}

pub fn show_at_once(_: &File, bytes: &[u8]) {
    if let Some(screen) = screen() {
        let _ = console::write(screen.as_raw_handle(), bytes);
    }
}

pub fn settings(terminal: &File) -> Option<Settings> {
    console::mode(terminal.as_raw_handle())
}

pub fn apply(terminal: &File, settings: &Settings) {
    // SAFETY: the terminal is open.
    unsafe { SetConsoleMode(terminal.as_raw_handle(), *settings) };
}

/// The console has no flow control to set.
pub fn held(found: &Settings, modes: Modes) -> Settings {
    let mut held = found & !(ENABLE_ECHO_INPUT | ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT);
    if modes.is_canonical {
        held |= ENABLE_LINE_INPUT;
    }
    if !modes.passes_ctrl_c {
        held |= ENABLE_PROCESSED_INPUT;
    }
    held
}

pub fn are_alike(one: &Settings, other: &Settings) -> bool {
    one == other
}

/// A console has no background.
pub fn is_in_front(_: &File) -> bool {
    true
}

pub fn wait_for_front(_: &File) {}

/// A handler never breaks into a thread.
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    work()
}
