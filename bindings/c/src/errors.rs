//! The last error, and the errors in a file.

use std::ffi::{CString, c_char, c_int, c_void};

use crate::engine::{LastError, NO_RESULT, at_rest, mlite_engine};
use crate::raw;
use crate::status::INVALID;

unsafe fn text(engine: *const mlite_engine, part: fn(&LastError) -> &CString) -> *const c_char {
    unsafe { engine.as_ref() }.map_or(c"".as_ptr(), |engine| part(&engine.error.borrow()).as_ptr())
}

/// The last error's mnemonic, such as `UNDEF`. This text and the next three last until the next error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_code(engine: *const mlite_engine) -> *const c_char {
    unsafe { text(engine, |error| &error.code) }
}

/// The last error in one line, with its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_message(engine: *const mlite_engine) -> *const c_char {
    unsafe { text(engine, |error| &error.message) }
}

/// The last error with its source marked, and the M stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_report(engine: *const mlite_engine) -> *const c_char {
    unsafe { text(engine, |error| &error.report) }
}

/// What a person might do about the last error. It may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_hint(engine: *const mlite_engine) -> *const c_char {
    unsafe { text(engine, |error| &error.hint) }
}

/// The line of the last error, from 1; or 0 if it has no place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_line(engine: *const mlite_engine) -> usize {
    unsafe { engine.as_ref() }.map_or(0, |engine| engine.error.borrow().line)
}

/// Its column in characters, from 1; or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_column(engine: *const mlite_engine) -> usize {
    unsafe { engine.as_ref() }.map_or(0, |engine| engine.error.borrow().column)
}

/// An error or a warning in a file, with the parts that `mlite_error_code` and its kin give.
#[repr(C)]
pub struct mlite_problem {
    pub code: *const c_char,
    pub message: *const c_char,
    pub report: *const c_char,
    pub hint: *const c_char,
    pub line: usize,
    pub column: usize,
    pub is_warning: bool,
}

/// Is told of a problem, which lasts until it returns.
pub type mlite_problem_handler = Option<unsafe extern "C" fn(context: *mut c_void, problem: *const mlite_problem)>;

/// Tells `handler` of every error and warning in a file of routines or a class, which is neither run nor loaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_check(
    engine: *mut mlite_engine,
    path: *const c_char,
    handler: mlite_problem_handler,
    context: *mut c_void,
) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let handler = handler.ok_or(INVALID)?;
            for error in engine.check(raw::path(path)?)? {
                let parts = LastError::of(&error);
                let problem = mlite_problem {
                    code: parts.code.as_ptr(),
                    message: parts.message.as_ptr(),
                    report: parts.report.as_ptr(),
                    hint: parts.hint.as_ptr(),
                    line: parts.line,
                    column: parts.column,
                    is_warning: error.is_warning(),
                };
                handler(context, &problem);
            }
            Ok(())
        })
    }
}
