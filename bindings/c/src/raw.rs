//! C's pointers as Rust's values.

use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use mlite::tools::system::paths;
use mlite::{Argument, Value};

use crate::status::{Failure, INVALID};

/// Bytes, which need not end in NUL. Those that an engine gives last until its next call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mlite_bytes {
    pub data: *const c_char,
    pub length: usize,
}

/// No bytes are so long, so this length marks `data` as pointing to a `Value`.
const STANDS_FOR_A_VALUE: usize = usize::MAX;

impl mlite_bytes {
    pub(crate) fn of(bytes: &[u8]) -> mlite_bytes {
        mlite_bytes { data: bytes.as_ptr().cast(), length: bytes.len() }
    }

    pub(crate) fn standing_for(value: &Value) -> mlite_bytes {
        mlite_bytes { data: std::ptr::from_ref(value).cast(), length: STANDS_FOR_A_VALUE }
    }

    pub(crate) unsafe fn get<'a>(self) -> Result<&'a [u8], Failure> {
        if self.length == STANDS_FOR_A_VALUE {
            return Err(Failure::Misuse("an object was given where text is wanted"));
        }
        // SAFETY: the caller's contract.
        unsafe { slice(self.data.cast(), self.length) }
    }

    pub(crate) unsafe fn value(self) -> Result<Value, Failure> {
        if self.length == STANDS_FOR_A_VALUE {
            // SAFETY: it came from `standing_for`, and its object has not been freed.
            return unsafe { self.data.cast::<Value>().as_ref() }.cloned().ok_or(INVALID);
        }
        // SAFETY: the caller's contract.
        Ok(unsafe { self.get() }?.into())
    }
}

/// Values as C reads them.
#[derive(Default)]
pub(crate) struct Texts {
    pub(crate) views: Vec<mlite_bytes>,
    _owned: Vec<Vec<u8>>,
}

impl Texts {
    pub(crate) fn of(values: &[Value]) -> Texts {
        let owned: Vec<Vec<u8>> = values.iter().map(|value| value.bytes().into_owned()).collect();
        Texts { views: owned.iter().map(|text| mlite_bytes::of(text)).collect(), _owned: owned }
    }
}

/// What the host asked to have passed to a callback.
#[derive(Clone, Copy)]
pub(crate) struct HostData(pub(crate) *mut c_void);

// SAFETY: whoever moves an engine to another thread answers for its callbacks' contexts.
unsafe impl Send for HostData {}
// SAFETY: one thread at a time uses an engine.
unsafe impl Sync for HostData {}

impl HostData {
    /// A closure that named the field would capture the pointer alone, which is not `Send`.
    pub(crate) fn pointer(self) -> *mut c_void {
        self.0
    }
}

pub(crate) unsafe fn slice<'a, T>(start: *const T, length: usize) -> Result<&'a [T], Failure> {
    match (length, start.is_null()) {
        (0, _) => Ok(&[]),
        (_, true) => Err(INVALID),
        // SAFETY: the caller's contract.
        _ => Ok(unsafe { std::slice::from_raw_parts(start, length) }),
    }
}

pub(crate) unsafe fn bytes<'a>(text: *const c_char) -> Result<&'a [u8], Failure> {
    // SAFETY: the caller's contract.
    if text.is_null() { Err(INVALID) } else { Ok(unsafe { CStr::from_ptr(text) }.to_bytes()) }
}

pub(crate) unsafe fn name<'a>(text: *const c_char) -> Result<&'a str, Failure> {
    // SAFETY: the caller's contract.
    str::from_utf8(unsafe { bytes(text) }?).map_err(|_| INVALID)
}

pub(crate) unsafe fn path(text: *const c_char) -> Result<PathBuf, Failure> {
    // SAFETY: the caller's contract.
    Ok(paths::from_bytes(unsafe { bytes(text) }?))
}

/// An argument whose bit is set in `references` is the name of a local.
pub(crate) unsafe fn arguments(
    start: *const mlite_bytes,
    count: usize,
    references: u64,
) -> Result<Vec<Argument>, Failure> {
    let mut arguments = Vec::new();
    // SAFETY: the caller's contract.
    unsafe {
        for (index, argument) in slice(start, count)?.iter().enumerate() {
            if index < 64 && references >> index & 1 == 1 {
                arguments.push(Argument::Reference(String::from_utf8_lossy(argument.get()?).into()));
            } else {
                arguments.push(Argument::Value(argument.value()?));
            }
        }
    }
    Ok(arguments)
}

pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// Writes an answer, unless the caller wants none.
pub(crate) unsafe fn put<T>(target: *mut T, answer: T) {
    if !target.is_null() {
        // SAFETY: the caller's contract.
        unsafe { target.write(answer) };
    }
}

/// Gives the caller something to free, or null if it could not be made.
pub(crate) unsafe fn hand_over<T>(
    target: *mut *mut T,
    make: impl FnOnce() -> Result<T, Failure>,
) -> Result<(), Failure> {
    if target.is_null() {
        return Err(INVALID);
    }
    // SAFETY: the caller's contract.
    unsafe {
        target.write(std::ptr::null_mut());
        target.write(Box::into_raw(Box::new(make()?)));
    }
    Ok(())
}

pub(crate) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller's contract. Nothing may unwind into C.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(unsafe { Box::from_raw(pointer) })));
    }
}

/// The bytes of a NUL-terminated string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_text(text: *const c_char) -> mlite_bytes {
    mlite_bytes::of(unsafe { bytes(text) }.unwrap_or_default())
}
