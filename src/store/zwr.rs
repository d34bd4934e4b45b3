//! Globals as text.
#![allow(unused_variables)]

use std::io::{Read, Write};

use super::Globals;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect};

/// Loads a ZWR or GO file, all of it or none, and counts its nodes. `progress` is told the nodes read so far.
pub fn import(
    globals: &mut Globals,
    input: &mut dyn Read,
    charset: Charset,
    dialect: Dialect,
    meter: &Meter,
    progress: &mut dyn FnMut(u64),
) -> Result<u64> {
    Err(code::UNIMPLOP.because("import is not available"))
}

/// Writes the named globals (no carets), or all if none is named, from one snapshot, and counts their nodes.
pub fn export(
    globals: &mut Globals,
    names: &[&[u8]],
    output: &mut dyn Write,
    charset: Charset,
    meter: &Meter,
) -> Result<u64> {
    Err(code::UNIMPLOP.because("export is not available"))
}
