//! What the files for Windows share: its conventions for strings and failures, named events, and the console.
#![allow(unsafe_code)]

pub mod console;

use std::ffi::OsStr;
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::ptr::null;
use std::time::Duration;

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE, WAIT_OBJECT_0};
use windows_sys::Win32::System::Threading::{
    CreateEventW, EVENT_MODIFY_STATE, INFINITE, OpenEventW, OpenProcess, PROCESS_SYNCHRONIZE, SetEvent,
    WaitForSingleObject,
};
use windows_sys::core::BOOL;

use super::errors;

pub fn check(has_succeeded: BOOL) -> io::Result<()> {
    if has_succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub fn is_code(error: &io::Error, code: u32) -> bool {
    error.raw_os_error() == Some(code as i32)
}

pub fn lacking(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("Windows has no {what}"))
}

/// UTF-16, with a zero at its end.
pub fn wide(text: impl AsRef<OsStr>) -> io::Result<Vec<u16>> {
    let mut units: Vec<u16> = text.as_ref().encode_wide().collect();
    if units.contains(&0) {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    units.push(0);
    Ok(units)
}

/// # Safety
///
/// The handle must have been returned just now, by a call that makes one.
pub unsafe fn own(handle: HANDLE) -> io::Result<OwnedHandle> {
    if handle.is_null() || handle == INVALID_HANDLE_VALUE {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

/// Rounded up, so that a short wait is still one.
pub fn milliseconds(duration: Duration) -> u32 {
    duration.as_micros().div_ceil(1000).min(i32::MAX as u128) as u32
}

/// Tells whether an event, a process or a console is signalled within `longest`.
pub fn wait_for(handle: HANDLE, longest: Option<Duration>) -> bool {
    // SAFETY: the call takes no pointer, and refuses what is no handle.
    unsafe { WaitForSingleObject(handle, longest.map_or(INFINITE, milliseconds)) == WAIT_OBJECT_0 }
}

/// A process that has not ended, with these rights.
pub fn open_process(id: i64, rights: u32) -> io::Result<OwnedHandle> {
    let gone = || errors::numbered(3);
    // Windows ignores an id's last two bits.
    let Some(id) = u32::try_from(id).ok().filter(|id| *id > 0 && id % 4 == 0) else { return Err(gone()) };
    // SAFETY: the call takes no pointer.
    match unsafe { own(OpenProcess(rights | PROCESS_SYNCHRONIZE, 0, id)) } {
        Ok(process) if !wait_for(process.as_raw_handle(), Some(Duration::ZERO)) => Ok(process),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(errors::numbered(1)),
        _ => Err(gone()),
    }
}

/// A bell that all the processes of this user can find by name, for as long as any has it. A ring wakes one waiter.
pub struct Event(OwnedHandle);

impl Event {
    fn full_name(name: &str) -> io::Result<Vec<u16>> {
        wide(format!("Global\\mlite-{name}"))
    }

    /// Makes it unless it is there.
    pub fn create(name: &str) -> io::Result<Event> {
        let name = Event::full_name(name)?;
        // SAFETY: the name ends with a zero.
        unsafe { own(CreateEventW(null(), 0, 0, name.as_ptr())).map(Event) }
    }

    /// Only to ring it.
    pub fn open(name: &str) -> io::Result<Event> {
        let name = Event::full_name(name)?;
        // SAFETY: the name ends with a zero.
        unsafe { own(OpenEventW(EVENT_MODIFY_STATE, 0, name.as_ptr())).map(Event) }
    }

    pub fn ring(&self) {
        // SAFETY: the handle is open.
        unsafe { SetEvent(self.0.as_raw_handle()) };
    }

    pub fn wait(&self, longest: Option<Duration>) -> bool {
        wait_for(self.0.as_raw_handle(), longest)
    }
}
