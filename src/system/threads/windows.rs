//! Windows sleeps on a word only within one process. So a word has an event, named after its file and its offset.
//!
//! A sleeper makes the event before it looks at the word, and a waker changes the word before it looks for the event.
//! One who cannot have the event, being another user, sleeps for a moment and looks again.
#![allow(unsafe_code)]

use std::io;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use twox_hash::XxHash3_64;
use windows_sys::Win32::System::Memory::{MEMORY_BASIC_INFORMATION, VirtualQuery};
use windows_sys::Win32::System::ProcessStatus::K32GetMappedFileNameW;
use windows_sys::Win32::System::Threading::GetCurrentProcess;

use crate::system::win32::Event;

const MOMENT: Duration = Duration::from_millis(1);

/// The offset is from the start of the view, which is the same part of the file in each process.
fn name_of(word: &AtomicU32) -> String {
    let address = word.as_ptr().cast();
    let (mut view, mut file) = (MEMORY_BASIC_INFORMATION::default(), [0; 1024]);
    // SAFETY: each call is told how much room it has.
    let length = unsafe {
        VirtualQuery(address, &mut view, size_of_val(&view));
        K32GetMappedFileNameW(GetCurrentProcess(), address, file.as_mut_ptr(), file.len() as u32)
    };
    let file = String::from_utf16_lossy(&file[..file.len().min(length as usize)]).to_lowercase();
    format!("{:x}-{:x}", XxHash3_64::oneshot(file.as_bytes()), address.addr() - view.AllocationBase.addr())
}

pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    let event = Event::create(&name_of(word));
    if word.load(SeqCst) != seen {
        return;
    }
    let Ok(event) = event else { return std::thread::sleep(longest.min(MOMENT)) };
    // A ring wakes one, who passes it on.
    if event.wait(Some(longest)) && word.load(SeqCst) != seen {
        event.ring();
    }
}

pub fn wake(word: &AtomicU32, _most: u32) {
    if let Ok(event) = Event::open(&name_of(word)) {
        event.ring();
    }
}

/// The console's events have threads of their own.
pub fn without_signals<T>(spawn: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    spawn()
}
