//! On Windows, the handler that hears Ctrl-C and that gives the console back. It runs on a thread of its own.
#![allow(unsafe_code)]

use std::io;
use std::os::windows::io::AsRawHandle;
use std::sync::atomic::{AtomicBool, Ordering};

use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::System::Console::{
    CTRL_C_EVENT, ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, SetConsoleCtrlHandler, SetConsoleMode,
};
use windows_sys::core::BOOL;

use crate::system::terminal;
use crate::system::win32::console;

static IS_HEARD: AtomicBool = AtomicBool::new(false);
static CTRL_C: AtomicBool = AtomicBool::new(false);

/// After any event that this does not take, such as Ctrl-Break, Windows ends the process.
extern "system" fn on_event(event: u32) -> BOOL {
    if event == CTRL_C_EVENT && IS_HEARD.load(Ordering::Relaxed) {
        CTRL_C.store(true, Ordering::Relaxed);
        return 1;
    }
    terminal::give_back_all();
    0
}

/// It also has the console obey escape sequences, for colour and the cursor.
pub fn protect_terminals() {
    // SAFETY: the handler lasts as long as the process.
    unsafe { SetConsoleCtrlHandler(Some(on_event), 1) };
    for output in [io::stdout().as_raw_handle(), io::stderr().as_raw_handle()] {
        if let Some(mode) = console::mode(output) {
            // SAFETY: the handle is a console's.
            unsafe { SetConsoleMode(output, mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING) };
        }
    }
}

/// It is heard once [`protect_terminals`] has set the handler.
pub fn hear_ctrl_c() -> &'static AtomicBool {
    IS_HEARD.store(true, Ordering::Relaxed);
    &CTRL_C
}

pub fn end_by_ctrl_c() {
    terminal::give_back_all();
    std::process::exit(STATUS_CONTROL_C_EXIT);
}
