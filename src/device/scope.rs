//! What a device needs of its engine.

use super::host::Host;
use crate::meter::Meter;
use crate::mode::{Charset, Dialect, Unit};

/// The engine's settings that an operation on a device depends on.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub host: &'a Host,
    pub meter: &'a Meter,
    pub charset: Charset,
    pub dialect: Dialect,
    /// The most bytes that one READ may give.
    pub max_string: usize,
}

impl Scope<'_> {
    /// What a character is on a device that has no CHSET.
    pub(super) fn unit(&self) -> Unit {
        if self.charset == Charset::Bytes { Unit::Byte } else { Unit::CodePoint }
    }
}
