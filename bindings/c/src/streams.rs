//! The host's readers and writers, and the globals that go in and out through them.

use std::ffi::{c_char, c_int, c_void};
use std::io;

use crate::engine::{NO_RESULT, at_rest, mlite_engine};
use crate::raw::{self, HostData, mlite_bytes, put};
use crate::status::INVALID;

/// Takes all of some bytes and gives 0, or fails and gives anything else.
pub type mlite_writer = Option<unsafe extern "C" fn(context: *mut c_void, bytes: mlite_bytes) -> c_int>;

/// Puts up to `capacity` bytes in `buffer`, and gives their count: 0 at the end, and less than 0 for a failure.
pub type mlite_reader =
    Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_char, capacity: usize) -> isize>;

pub(crate) struct Stream<Function>(pub(crate) Function, pub(crate) HostData);

impl io::Write for Stream<unsafe extern "C" fn(*mut c_void, mlite_bytes) -> c_int> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the host's contract.
        match unsafe { self.0(self.1.pointer(), mlite_bytes::of(bytes)) } {
            0 => Ok(bytes.len()),
            status => Err(io::Error::other(format!("the host's writer failed (status {status})"))),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl io::Read for Stream<unsafe extern "C" fn(*mut c_void, *mut c_char, usize) -> isize> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the host's contract.
        let count = unsafe { self.0(self.1.pointer(), buffer.as_mut_ptr().cast(), buffer.len()) };
        match usize::try_from(count) {
            Ok(count) if count <= buffer.len() => Ok(count),
            _ => Err(io::Error::other(format!("the host's reader failed (status {count})"))),
        }
    }
}

/// What has been written since the last call, if the output is captured.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_take_output(engine: *mut mlite_engine, result: *mut mlite_bytes) -> c_int {
    unsafe { at_rest(engine, result, |engine| Ok(mlite::Value::from(engine.take_output()))) }
}

/// Stores the nodes of a ZWR or GO file, all of them or none. `name` is what an error calls the file. `nodes`, which
/// may be null, gets their count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_import(
    engine: *mut mlite_engine,
    name: *const c_char,
    reader: mlite_reader,
    context: *mut c_void,
    nodes: *mut u64,
) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let input = Stream(reader.ok_or(INVALID)?, HostData(context));
            put(nodes, engine.import(raw::path(name)?, input)?);
            Ok(())
        })
    }
}

/// Writes globals in ZWR from one snapshot: those named, with `*` as a wildcard, or all if `count` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_export(
    engine: *mut mlite_engine,
    globals: *const *const c_char,
    count: usize,
    writer: mlite_writer,
    context: *mut c_void,
    nodes: *mut u64,
) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let output = Stream(writer.ok_or(INVALID)?, HostData(context));
            let mut names = Vec::new();
            for &global in raw::slice(globals, count)? {
                names.push(raw::name(global)?);
            }
            put(nodes, engine.export(&names, output)?);
            Ok(())
        })
    }
}
