//! No file is a terminal here, so nothing has settings.

use std::convert::Infallible;
use std::fs::File;
use std::io;

use super::modes::Modes;
use crate::system::host::lacking;

pub struct Settings(Infallible);

pub fn standard_input() -> io::Result<File> {
    Err(lacking("terminal"))
}

pub fn name(_: &File) -> Option<Vec<u8>> {
    None
}

pub fn size(_: &File) -> Option<(usize, usize)> {
    None
}

pub fn erase_key(_: &File) -> Option<u8> {
    None
}

pub fn discard_input(_: &File) {}

pub fn show_at_once(_: &File, _: &[u8]) {}

pub fn settings(_: &File) -> Option<Settings> {
    None
}

pub fn apply(_: &File, settings: &Settings) {
    match settings.0 {}
}

pub fn held(found: &Settings, _: Modes) -> Settings {
    match found.0 {}
}

pub fn are_alike(one: &Settings, _: &Settings) -> bool {
    match one.0 {}
}

pub fn is_in_front(_: &File) -> bool {
    false
}

pub fn wait_for_front(_: &File) {}

pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    work()
}
