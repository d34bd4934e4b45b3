//! What a call returns.

use std::ffi::c_int;

use mlite::ErrorKind;

/// The call succeeded.
pub const MLITE_OK: c_int = 0;
/// The variable has no value, or no more children. This is no error.
pub const MLITE_UNDEFINED: c_int = 1;
/// An M error that the script did not trap.
pub const MLITE_ERROR: c_int = 2;
/// Code that does not parse.
pub const MLITE_SYNTAX: c_int = 3;
/// A limit was passed.
pub const MLITE_LIMIT: c_int = 4;
/// `mlite_interrupt` was called.
pub const MLITE_INTERRUPTED: c_int = 5;
/// The script tried what it was not granted.
pub const MLITE_PERMISSION: c_int = 6;
/// A null pointer, a name that is not UTF-8, an unknown option, or a call that cannot be made from here.
pub const MLITE_MISUSE: c_int = 7;
/// A fault in mlite itself. Free the engine.
pub const MLITE_INTERNAL: c_int = 8;
/// Another process kept the lock for as long as the caller would wait. This is no error.
pub const MLITE_BUSY: c_int = 9;

#[derive(Clone)]
pub(crate) enum Failure {
    M(mlite::Error),
    Misuse(&'static str),
    /// A callback returned this status, which is not for us to explain.
    Callback(c_int),
    Panic,
}

pub(crate) const INVALID: Failure = Failure::Misuse("an argument is not valid");

impl From<mlite::Error> for Failure {
    fn from(error: mlite::Error) -> Failure {
        Failure::M(error)
    }
}

impl Failure {
    pub(crate) fn status(&self) -> c_int {
        match self {
            Failure::M(error) => match error.kind() {
                ErrorKind::Syntax => MLITE_SYNTAX,
                ErrorKind::Limit => MLITE_LIMIT,
                ErrorKind::Interrupted => MLITE_INTERRUPTED,
                ErrorKind::Permission => MLITE_PERMISSION,
                _ => MLITE_ERROR,
            },
            Failure::Misuse(_) => MLITE_MISUSE,
            Failure::Callback(status) => *status,
            Failure::Panic => MLITE_INTERNAL,
        }
    }
}
